"""Scrapy spiders for news sites and search engines."""

import warnings

# trafilatura imports an optional part of urllib3 that yakugo never uses.
warnings.filterwarnings("ignore", "SOCKS support in urllib3")
