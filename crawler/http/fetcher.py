"""One source's requests: on its site, allowed by robots.txt, and within the limits."""

import asyncio
from collections.abc import Callable, Mapping
from typing import NamedTuple

from protego import Protego
from scrapy import Request, exceptions
from scrapy.crawler import Crawler
from scrapy.http import Response

from crawler import limits, urls
from crawler.http.retry import SiteResting, retry_after
from crawler.http.scrapy_settings import ROBOT_NAME
from crawler.refusals import Reason, Refusal, SiteClosed

_REDIRECTS = (301, 302, 303, 307, 308)
_GONE = (404, 410, 451)
_ROBOTS_BYTES = 512 * 1024  # RFC 9309 lets a crawler ignore the rest
_FAILURES = (
    (exceptions.DownloadTimeoutError, Reason.TIMEOUT, ""),
    (exceptions.ResponseDataLossError, Reason.CUT_SHORT, ""),
    (exceptions.DownloadCancelledError, Reason.TOO_LARGE, ""),
    (exceptions.IgnoreRequest, Reason.TOO_LARGE, "once decompressed"),
    (exceptions.CannotResolveHostError, Reason.CONNECTION, "unknown host"),
    (exceptions.DownloadConnectionRefusedError, Reason.CONNECTION, "refused"),
)


class Reply(NamedTuple):
    url: str  # after redirects
    body: bytes
    content_type: str
    etag: str
    modified: str
    unchanged: bool


class RobotsCache(dict[str, asyncio.Task[Protego | Refusal]]):
    """robots.txt by origin, shared by all sources for one run."""


class Fetcher:
    def __init__(self, crawler: Crawler, home: str, site: urls.Site, robots: RobotsCache) -> None:
        self._crawler = crawler
        self._slot = urls.host(home)
        self._robots = robots
        self.site = site

    async def get(
        self,
        url: str,
        validators: Mapping[str, str] | None = None,
        size: int = limits.PAGE_BYTES,
        is_known: Callable[[str], bool] | None = None,
    ) -> Reply:
        """Redirects are followed here, so that every hop is checked like a first request."""
        for hop in range(limits.REDIRECTS + 1):
            if url not in self.site:
                raise Refusal(Reason.OFF_SITE, f"it leads to {url}")
            if not await self.allows(url):
                reason = Reason.ROBOTS_AFTER_REDIRECT if hop else Reason.ROBOTS
                raise Refusal(reason, "the site forbids it")
            response = await self._download(url, validators or {}, size)
            if response.status not in _REDIRECTS:
                return _reply(url, response, conditional=bool(validators))
            url = _location(response, url)
            if is_known and is_known(url):
                raise Refusal(Reason.DUPLICATE)
        raise Refusal(Reason.REDIRECTS)

    async def allows(self, url: str) -> bool:
        return (await self._rules(url)).can_fetch(url, ROBOT_NAME)

    async def sitemaps(self, url: str) -> list[str]:
        named = (urls.absolute(link, url) for link in (await self._rules(url)).sitemaps)
        return [link for link in named if link]

    async def _rules(self, url: str) -> Protego:
        origin = urls.origin(url)
        if origin not in self._robots:
            self._robots[origin] = asyncio.create_task(self._read_robots(f"{origin}/robots.txt"))
        task = self._robots[origin]
        rules = task.result() if task.done() else await asyncio.shield(task)
        if isinstance(rules, Refusal):
            raise Refusal(rules.reason, ", ".join(filter(None, (rules.detail, "at robots.txt"))))
        return rules

    async def _read_robots(self, url: str) -> Protego | Refusal:
        """As RFC 9309 says: a missing file allows everything, an unreachable one nothing."""
        text = ""
        try:
            for _ in range(limits.REDIRECTS):
                response = await self._download(url, {}, limits.PAGE_BYTES)
                if response.status >= 500 or response.status == 429:
                    return Refusal(Reason.HTTP_ERROR, str(response.status))
                if response.status == 200:
                    text = response.body[:_ROBOTS_BYTES].decode("utf-8-sig", "replace")
                if response.status not in _REDIRECTS:
                    break
                url = _location(response, url)
                if url not in self.site and not url.endswith("/robots.txt"):
                    break
        except Refusal as refusal:
            return refusal if refusal.passing else Refusal(Reason.CONNECTION, str(refusal))
        rules = Protego.parse(text)
        if delay := rules.crawl_delay(ROBOT_NAME):
            self._slow_down(min(delay, limits.CRAWL_DELAY_SECONDS))
        return rules

    def _slow_down(self, delay: float) -> None:
        downloader = self._crawler.engine.downloader
        settings = downloader.per_slot_settings[self._slot]
        settings.update(delay=max(delay, settings["delay"]), concurrency=1)
        if slot := downloader.slots.get(self._slot):
            slot.delay, slot.concurrency = settings["delay"], 1

    async def _download(self, url: str, headers: Mapping[str, str], size: int) -> Response:
        try:
            meta = {"download_slot": self._slot, "download_maxsize": size}
            request = Request(url, headers=dict(headers), meta=meta)
            response = await self._crawler.engine.download_async(request)
        except SiteResting as resting:
            raise SiteClosed(str(resting), resting.seconds) from None
        except Exception as error:  # Twisted, OpenSSL and each decompressor have their own
            raise _refusal(error) from None
        wait = retry_after(response) if response.status in (429, 503) else None
        if wait and wait > limits.RETRY_AFTER_SECONDS:
            raise SiteClosed(str(SiteResting(wait)), wait)
        return response


def _refusal(error: Exception) -> Refusal:
    for kind, reason, detail in _FAILURES:
        if isinstance(error, kind):
            return Refusal(reason, detail)
    if "certificate" in str(error).lower():
        return Refusal(Reason.CONNECTION, "its TLS certificate is not trusted")
    return Refusal(Reason.CONNECTION, type(error).__name__)


def _header(response: Response, name: str) -> str:
    text = (response.headers.get(name) or b"").decode(errors="replace")
    return "".join(filter(str.isprintable, text[: limits.URL_CHARACTERS + 1]))


def _location(response: Response, url: str) -> str:
    target = urls.absolute(_header(response, "Location"), url)
    if not target:
        raise Refusal(Reason.OFF_SITE, "it redirects to no web address")
    return target


def _reply(url: str, response: Response, conditional: bool) -> Reply:
    unchanged = conditional and response.status == 304
    if response.status in _GONE:
        raise Refusal(Reason.GONE, f"HTTP {response.status}")
    if response.status not in (200, 203) and not unchanged:
        raise Refusal(Reason.HTTP_ERROR, str(response.status))
    headers = (_header(response, name) for name in ("Content-Type", "ETag", "Last-Modified"))
    content_type, etag, modified = headers
    return Reply(url, response.body, content_type, etag, modified, unchanged)
