"""The Scrapy settings that every spider starts from."""

import re
from importlib import metadata
from typing import Any

from crawler import limits
from crawler.http.robots import ROBOT_NAME

_NEVER_REACHED = 1000


def user_agent(contact: str) -> str:
    try:
        product = f"{ROBOT_NAME}/{metadata.version('yakugo')}"
    except metadata.PackageNotFoundError:  # run from a checkout that is not installed
        product = ROBOT_NAME
    printable = re.sub(r"[\x00-\x20\x7f]+", " ", contact).strip()
    return f"{product} (+{printable})" if printable else product


def scrapy_settings(contact: str, timeout: float) -> dict[str, Any]:
    return {
        "USER_AGENT": user_agent(contact),
        "DEFAULT_REQUEST_HEADERS": {"Accept": "text/html,application/xml;q=0.9,*/*;q=0.8"},
        # The fetcher does all of these, and holds each step to its rules.
        "ROBOTSTXT_OBEY": False,
        "REDIRECT_ENABLED": False,
        "METAREFRESH_ENABLED": False,
        "RETRY_ENABLED": False,
        "DOWNLOAD_DELAY": 0,
        "CONCURRENT_REQUESTS": _NEVER_REACHED,
        "CONCURRENT_REQUESTS_PER_DOMAIN": _NEVER_REACHED,
        "DOWNLOAD_TIMEOUT": timeout,
        "DNS_TIMEOUT": timeout,
        "DNSCACHE_SIZE": 10**7,  # a host that fell out would be looked up again, unchecked
        "DOWNLOAD_MAXSIZE": limits.PAGE_BYTES,
        "DOWNLOAD_WARNSIZE": 0,
        "DOWNLOAD_VERIFY_CERTIFICATES": True,
        "DOWNLOAD_HANDLERS": dict.fromkeys(("data", "file", "ftp", "s3")),
        "DOWNLOADER_MIDDLEWARES": {
            "scrapy.downloadermiddlewares.httpauth.HttpAuthMiddleware": None,
            "scrapy.downloadermiddlewares.offsite.OffsiteMiddleware": None,
        },
        "DOWNLOADER_STATS": False,
        "COOKIES_ENABLED": False,
        "TELNETCONSOLE_ENABLED": False,
        "REMOTE_CONTROL_ENABLED": False,
        "EXTENSIONS_BASE": {},
        "LOG_ENABLED": False,
        "LOG_INSTALL_ROOT_HANDLER": True,
        "LOG_LEVEL": "CRITICAL",
        "LOG_VERSIONS": [],
    }
