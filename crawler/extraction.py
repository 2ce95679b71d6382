"""The earlier address of crawler.extract.pages."""

from crawler.extract.pages import read_html

__all__ = ["read_html"]
