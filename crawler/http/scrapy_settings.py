"""The Scrapy settings that every spider starts from."""

import re
from importlib import metadata
from typing import Any

from crawler import limits
from settings.crawl import CrawlSettings

ROBOT_NAME = "yakugo"
_PARALLEL_REQUESTS = 8


def user_agent(contact: str) -> str:
    try:
        product = f"{ROBOT_NAME}/{metadata.version('yakugo')}"
    except metadata.PackageNotFoundError:  # run from a checkout that is not installed
        product = ROBOT_NAME
    printable = re.sub(r"[\x00-\x20\x7f]+", " ", contact).strip()
    return f"{product} (+{printable})" if printable else product


def slot(delay: float) -> dict[str, float]:
    """A value of DOWNLOAD_SLOTS: one request at a time, `delay` apart, unless that is 0."""
    return {"delay": delay, "concurrency": 1 if delay else _PARALLEL_REQUESTS}


def scrapy_settings(crawl: CrawlSettings, **overrides: Any) -> dict[str, Any]:
    return {
        "USER_AGENT": user_agent(crawl.contact),
        "DEFAULT_REQUEST_HEADERS": {"Accept": "text/html,application/xml;q=0.9,*/*;q=0.8"},
        "ROBOTSTXT_OBEY": True,
        "ROBOTSTXT_USER_AGENT": ROBOT_NAME,
        "DOWNLOAD_DELAY": crawl.delay,
        "DOWNLOAD_DELAY_JITTER": 0,
        "CONCURRENT_REQUESTS": 64,
        "CONCURRENT_REQUESTS_PER_DOMAIN": slot(crawl.delay)["concurrency"],
        "DOWNLOAD_TIMEOUT": crawl.timeout,
        "DNS_TIMEOUT": crawl.timeout,
        "DOWNLOAD_MAXSIZE": limits.PAGE_BYTES,
        "DOWNLOAD_WARNSIZE": 0,
        "DOWNLOAD_VERIFY_CERTIFICATES": True,
        "DOWNLOAD_HANDLERS": dict.fromkeys(("data", "file", "ftp", "s3")),
        "REDIRECT_MAX_TIMES": limits.REDIRECTS,
        "URLLENGTH_LIMIT": limits.URL_CHARACTERS,
        "RETRY_TIMES": limits.RETRIES,
        "DOWNLOADER_MIDDLEWARES": {
            "scrapy.downloadermiddlewares.retry.RetryMiddleware": None,
            "scrapy.downloadermiddlewares.httpauth.HttpAuthMiddleware": None,
            "scrapy.downloadermiddlewares.offsite.OffsiteMiddleware": None,
            "crawler.http.retry.RetryAfterMiddleware": 550,
        },
        "COOKIES_ENABLED": False,
        "METAREFRESH_ENABLED": False,
        "TELNETCONSOLE_ENABLED": False,
        "REMOTE_CONTROL_ENABLED": False,
        "EXTENSIONS_BASE": {},
        "LOG_ENABLED": False,
        "LOG_INSTALL_ROOT_HANDLER": True,
        "LOG_LEVEL": "CRITICAL",
        "LOG_VERSIONS": [],
        **overrides,
    }
