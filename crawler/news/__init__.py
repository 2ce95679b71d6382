"""Crawling news sources: their feeds, sitemaps and index pages, and the articles they list."""

from crawler.news.run import crawl

__all__ = ["crawl"]
