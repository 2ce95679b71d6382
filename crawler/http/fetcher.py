"""Fetching a page politely, for the news spider and the search spider alike.

Redirects are followed here, a step at a time, so that every address on the way is checked like
the first: against the site, the address rule and robots.txt.
"""

import asyncio
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from protego import Protego
from scrapy.http import Response

from crawler import limits, urls
from crawler.extract.refresh import refresh_target
from crawler.http.addresses import AddressRule, may_fetch
from crawler.http.downloader import Downloader, header
from crawler.http.pacing import retry_after
from crawler.http.robots import ROBOT_NAME, rules_in
from crawler.refusals import Reason, Refusal

REDIRECT_STATUSES = (301, 302, 303, 307, 308)
_PERMANENT_STATUSES = (301, 308)
_GONE_STATUSES = (404, 410, 451)
_RETRIED_STATUSES = (408, 429, 500, 502, 503, 504, 522, 524)
# Not a timeout: a server that stalled once would most likely cost the whole of it again.
_RETRIED_REASONS = (Reason.CONNECTION, Reason.CUT_SHORT)
_FIRST_BACKOFF_SECONDS = 0.5


@dataclass(frozen=True)
class Policy:
    delay: float  # seconds between requests to a host that has no pace yet
    site: urls.Site | None = None  # where it may go; None: to any site
    addresses: AddressRule | None = None  # None: to any address
    retries: int = limits.RETRIES
    longest_pause: float = limits.RETRY_AFTER_SECONDS  # a longer Retry-After closes the host
    longest_delay: float = limits.CRAWL_DELAY_SECONDS  # a longer Crawl-delay counts as this


class Reply(NamedTuple):
    url: str  # after redirects
    body: bytes
    content_type: str
    etag: str
    modified: str
    unchanged: bool
    detour: bool  # a temporary redirect led here, so another day may bring another page


class Fetcher:
    def __init__(self, downloader: Downloader, policy: Policy) -> None:
        self._downloader = downloader
        self._policy = policy

    async def get(
        self,
        url: str,
        validators: Mapping[str, str] | None = None,
        size: int = limits.PAGE_BYTES,
        is_known: Callable[[str], bool] | None = None,
    ) -> Reply:
        """Raises Refusal or SiteClosed. A redirect to an address that `is_known` is a duplicate."""
        detour = False
        try:
            for hop in range(limits.REDIRECTS + 1):
                await self._admit(url, redirected=hop > 0)
                response = await self._download(url, validators or {}, size)
                if not (target := _onward(response, url)):
                    return _reply(url, response, bool(validators), detour)
                url = target
                detour |= response.status not in _PERMANENT_STATUSES
                if is_known and is_known(url):
                    raise Refusal(Reason.DUPLICATE, url)
            raise Refusal(Reason.REDIRECTS)
        except Refusal as refusal:
            refusal.detour = url if detour else ""
            raise

    async def allows(self, url: str) -> bool:
        return (await self._rules(url)).can_fetch(url, ROBOT_NAME)

    async def crawl_delay(self, url: str) -> float:
        return (await self._rules(url)).crawl_delay(ROBOT_NAME) or 0

    async def sitemaps(self, url: str) -> list[str]:
        named = (urls.absolute(link, url) for link in (await self._rules(url)).sitemaps)
        return [link for link in named if link]

    async def _admit(self, url: str, redirected: bool) -> None:
        if self._policy.site and url not in self._policy.site:
            raise Refusal(Reason.OFF_SITE, f"it leads to {url}; {urls.how_to_admit(url)}")
        if not await self.allows(url):
            reason = Reason.ROBOTS_AFTER_REDIRECT if redirected else Reason.ROBOTS
            raise Refusal(reason, "the site forbids it")

    async def _rules(self, url: str) -> Protego:
        origin = urls.origin(url)
        key = origin, self._policy.addresses  # what one rule refuses, another may read
        return await self._downloader.robots.rules(key, partial(self._read_robots, origin))

    async def _read_robots(self, origin: str) -> Protego:
        """The file may be anywhere on the web, and under any name."""
        url = f"{origin}/robots.txt"
        for _ in range(limits.REDIRECTS + 1):
            response = await self._download(url, {}, limits.PAGE_BYTES)
            if response.status not in REDIRECT_STATUSES:
                break
            url = _location(response, url)
            if url not in (self._policy.site or urls.Site(f"{origin}/")):
                await self._keep_out_of_private_networks(url, origin)
        rules = rules_in(response)
        delay = min(rules.crawl_delay(ROBOT_NAME) or 0, self._policy.longest_delay)
        self._downloader.pace(urls.host(origin), self._policy.delay).slow_down(delay)
        return rules

    async def _keep_out_of_private_networks(self, url: str, origin: str) -> None:
        resolver = self._downloader.resolver
        address = await resolver.address(url)
        if address and not may_fetch(address, await resolver.address(origin)):
            raise Refusal(Reason.PRIVATE_ADDRESS, "its robots.txt redirects to one")

    async def _download(self, url: str, headers: Mapping[str, str], size: int) -> Response:
        """With retries that wait as long as the server asks, which Scrapy's own do not."""
        if self._policy.addresses:
            await self._policy.addresses.check(url, self._downloader.resolver)
        for attempt in range(self._policy.retries):
            asked_pause = None
            try:
                response = await self._send(url, headers, size)
                if response.status not in _RETRIED_STATUSES:
                    return response
                asked_pause = retry_after(response)
            except Refusal as refusal:
                if refusal.reason not in _RETRIED_REASONS:
                    raise
            backoff = _FIRST_BACKOFF_SECONDS * 2**attempt
            await asyncio.sleep(backoff if asked_pause is None else asked_pause)
        return await self._send(url, headers, size)

    async def _send(self, url: str, headers: Mapping[str, str], size: int) -> Response:
        pace = self._downloader.pace(urls.host(url), self._policy.delay)
        async with pace.turn():
            response = await self._downloader.send(url, headers, size)
            refused = response.status in _RETRIED_STATUSES
            pace.note_answer(retry_after(response) if refused else None, self._policy.longest_pause)
        return response


def _onward(response: Response, url: str) -> str | None:
    if response.status in REDIRECT_STATUSES:
        return _location(response, url)
    if response.status != 200:
        return None
    content_type, refresh = header(response, "Content-Type"), header(response, "Refresh")
    return refresh_target(response.body, content_type, refresh, url)


def _location(response: Response, url: str) -> str:
    target = urls.absolute(header(response, "Location"), url)
    if not target:
        raise Refusal(Reason.OFF_SITE, "it redirects to no web address")
    return target


def _reply(url: str, response: Response, conditional: bool, detour: bool) -> Reply:
    unchanged = conditional and response.status == 304
    if response.status in _GONE_STATUSES:
        raise Refusal(Reason.GONE, f"HTTP {response.status}")
    if response.status not in (200, 203) and not unchanged:
        raise Refusal(Reason.HTTP_ERROR, str(response.status))
    headers = (header(response, name) for name in ("Content-Type", "ETag", "Last-Modified"))
    content_type, etag, modified = headers
    return Reply(url, response.body, content_type, etag, modified, unchanged, detour)
