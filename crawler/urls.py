"""What an address says: its plain form, its site, and the date or language in its path."""

import calendar
import datetime as dt
import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any
from urllib.parse import urljoin, urlsplit, urlunsplit

from w3lib.url import safe_url_string

from corpus.dates import valid_date
from crawler import limits

_PLAIN = re.compile(
    r"https?://[a-z0-9.-]+(?::(?!80/|443/)\d{1,4}|:[1-5]\d{4})?/[\w/.~-]*", re.ASCII
)
_TRACKING = re.compile(
    r"(?:utm_\w+|at_(?:medium|campaign)|fbclid|gclid|mc_[ce]id|xtor|phpsessid|ref=rss\w*)(?:=|$)",
    re.I,
)
_DAY = re.compile(r"(?<![^\W_])((?:19|20)\d\d)(?:([-/_])(\d\d?)\2(\d\d?)|(\d\d)(\d\d))(?![^\W_])")
_MONTH = re.compile(r"(?<!\d)((?:19|20)\d\d)[-/_]?(0[1-9]|1[0-2])(?!\d)")
_HOME = re.compile(r"(?:/[a-z]{2}(?:-\w\w)?)?/?(?:(?:index|home|default)\.\w{3,4})?")


def absolute(link: str | None, base: str = "") -> str | None:
    """The one spelling under which a link is fetched and stored; None if it is no web address."""
    link = (link or "").strip()
    if not link or len(link) > limits.URL_CHARACTERS:
        return None
    if _PLAIN.fullmatch(link) and "/." not in link:
        return link
    try:
        parts = urlsplit(safe_url_string(urljoin(base, link)))
        default_port = {"http": 80, "https": 443}.get(parts.scheme)
        if not default_port or not parts.hostname:
            return None
        host = parts.netloc.rpartition("@")[2].lower()
        if parts.port == default_port:
            host = host.rpartition(":")[0]
    except ValueError:
        return None
    query = "&".join(field for field in parts.query.split("&") if not _TRACKING.match(field))
    path = re.sub(r"(?i);jsessionid=[^/]*", "", parts.path)
    return urlunsplit((parts.scheme, host, path or "/", query, ""))


def origin(url: str) -> str:
    return "/".join(url.split("/", 3)[:3])


def host(url: str) -> str:
    """Host and port of an address from `absolute`, without www."""
    return url.split("/", 3)[2].removeprefix("www.")


def is_home(url: str) -> bool:
    """The top of a site, or of one of its language editions."""
    parts = urlsplit(url)
    return bool(_HOME.fullmatch(parts.path)) and not parts.query


class Site:
    """Where a source may lead: its own registered domain, and those that the user added."""

    def __init__(self, url: str, others: Iterable[str] = ()) -> None:
        added = (absolute(other if "//" in other else f"http://{other}") for other in others)
        self._hosts = {host(address) for address in (url, *added) if address}

    def __contains__(self, url: str) -> bool:
        name = host(url)
        return name in self._hosts or _domain(name) in map(_domain, self._hosts)


def how_to_admit(url: str) -> str:
    return f"to go there, name {host(url)} in this source's `sites` in yakugo.toml"


@lru_cache(maxsize=1024)
def _domain(name: str) -> str:
    parts = _public_suffixes()(name)
    return f"{parts.domain}.{parts.suffix}" if parts.suffix and ":" not in name else name


@cache
def _public_suffixes() -> Any:
    from tldextract import TLDExtract

    # The list inside the package: nothing is downloaded or cached on disk.
    return TLDExtract(suffix_list_urls=(), cache_dir=None, include_psl_private_domains=True)


def day_in(url: str) -> dt.date | None:
    for match in _DAY.finditer(_after_host(url)):
        day = valid_date(int(match[1]), int(match[3] or match[5]), int(match[4] or match[6]))
        if day and is_plausible(day):
            return day
    return None


def period_in(url: str) -> tuple[dt.date, dt.date] | None:
    """The day or month that a sitemap is named after."""
    if day := day_in(url):
        return day, day
    if match := _MONTH.search(_after_host(url)):
        year, month = int(match[1]), int(match[2])
        return dt.date(year, month, 1), dt.date(year, month, calendar.monthrange(year, month)[1])
    return None


def is_plausible(day: dt.date) -> bool:
    """Neither a system's zero date nor the future."""
    is_epoch = dt.date(1969, 12, 31) <= day <= dt.date(1970, 1, 1)
    return day.year > 1900 and not is_epoch and day <= dt.date.today() + dt.timedelta(2)


def names_language(url: str, code: str) -> bool:
    return bool(re.search(rf"[/_.=-]{re.escape(code)}(?:[/_.&-]|$)", _after_host(url)))


def _after_host(url: str) -> str:
    return url[len(origin(url)) :]
