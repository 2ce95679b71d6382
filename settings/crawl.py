"""Settings of the news crawler."""

import datetime as dt
from urllib.parse import urlsplit

from pydantic import Field, field_validator

from settings.base import Section


class Source(Section):
    url: str
    lang: str
    delay: float | None = Field(default=None, ge=0, le=3600)
    # The site's zone, such as Asia/Tokyo. Empty: times count in the zone they are written in.
    timezone: str = ""
    sites: tuple[str, ...] = ()  # other domains that hold this source's articles
    public_only: bool = False  # refuse private and loopback addresses, wherever it leads

    @field_validator("url")
    @classmethod
    def _web_address(cls, url: str) -> str:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0:
            raise ValueError("give a whole address that starts with http:// or https://")
        return url

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        try:
            time_zone(name)
        except (KeyError, ValueError, OSError):
            raise ValueError("unknown time zone; give a name such as Asia/Tokyo") from None
        return name


class CrawlSettings(Section):
    contact: str = ""  # the operator's e-mail address or URL, sent in the User-Agent
    delay: float = Field(default=1.0, ge=0, le=3600)
    timeout: float = Field(default=30.0, gt=0, le=3600)  # seconds for one whole response
    max_pages: int | None = Field(default=None, ge=1)  # articles a source in one run
    since: dt.date | None = None  # older articles are left alone
    stale_days: int = Field(default=14, ge=1)


def time_zone(name: str) -> dt.tzinfo | None:
    if not name:
        return None
    from zoneinfo import ZoneInfo

    return ZoneInfo(name)
