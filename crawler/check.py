"""The earlier address of crawler.news.check."""

from crawler.news.check import SourceCheck, check_source

__all__ = ["SourceCheck", "check_source"]
