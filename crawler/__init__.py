"""Scrapy spiders for news sites and search engines."""
