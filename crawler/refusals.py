"""Why an address gave no document."""

from collections.abc import Callable
from enum import StrEnum
from typing import TypeVar

Result = TypeVar("Result")

# Details of Reason.CONNECTION.
REFUSED = "refused"
UNKNOWN_HOST = "unknown host"


class Reason(StrEnum):
    BAD_ADDRESS = "bad address"
    DUPLICATE = "duplicate"
    FURTHER_PAGE = "further page"
    GONE = "not found"
    INDEX_PAGE = "index page"
    NOT_HTML = "not HTML"
    OFF_SITE = "off site"
    OUT_OF_RANGE = "outside the dates"
    PRIVATE_ADDRESS = "private address"
    ROBOTS = "robots.txt"
    ROBOTS_AFTER_REDIRECT = "robots.txt, after a redirect"
    TOO_DEEP = "nested too deeply"
    TOO_LARGE = "too large"
    TOO_MANY_PAGES = "too many pages"
    TOO_SHORT = "too short"
    UNREADABLE = "unreadable"
    WRONG_LANGUAGE = "wrong language"
    # These may pass, so the page is tried again in the next run.
    BOT_CHECK = "bot check"
    CERTIFICATE = "certificate not trusted"
    CONNECTION = "connection failed"
    CONSENT = "consent page"
    CUT_SHORT = "cut short"
    ERROR_PAGE = "error page"
    HTTP_ERROR = "HTTP error"
    MEMBERS_ONLY = "for subscribers only"
    NO_TEXT = "no text without JavaScript"
    PARSER_STOPPED = "parsing failed"
    PROXY = "proxy failed"
    REDIRECTS = "too many redirects"
    STAND_IN = "stand-in page"
    TIMEOUT = "timed out"


OBSTACLES = {
    Reason.BOT_CHECK,
    Reason.CONSENT,
    Reason.ERROR_PAGE,
    Reason.MEMBERS_ONLY,
    Reason.NO_TEXT,
    Reason.STAND_IN,
}
_PASSING = OBSTACLES | {
    Reason.CERTIFICATE,
    Reason.CONNECTION,
    Reason.CUT_SHORT,
    Reason.HTTP_ERROR,
    Reason.PARSER_STOPPED,
    Reason.PROXY,
    Reason.REDIRECTS,
    Reason.TIMEOUT,
}


class Refusal(Exception):
    """Costs one page or listing, and is counted."""

    def __init__(self, reason: Reason, detail: str = "") -> None:
        super().__init__(reason, detail)
        self.reason = reason
        self.detail = detail
        self.detour = ""  # where a temporary redirect had led, if one had

    @property
    def passing(self) -> bool:
        return self.reason in _PASSING

    def __str__(self) -> str:
        return f"{self.reason} ({self.detail})" if self.detail else str(self.reason)


class SiteClosed(Exception):
    """Nothing more may be asked of the site in this run."""

    def __init__(self, why: str, seconds: float = 0) -> None:
        super().__init__(why)
        self.seconds = seconds  # how long it asked to be left alone


def guarded(function: Callable[..., Result], *arguments: object) -> Result:
    """Whatever a parser raises on a strange page is that page's refusal."""
    try:
        return function(*arguments)
    except Refusal:
        raise
    except Exception as error:
        raise Refusal(Reason.PARSER_STOPPED, f"{type(error).__name__}: {error}"[:200]) from None
