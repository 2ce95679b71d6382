"""Fetching result pages from the sites that hold them."""

import asyncio
from collections.abc import Callable, Sequence

from crawler import urls
from crawler.extract.pages import read_text
from crawler.http.addresses import AddressRule
from crawler.http.downloader import Downloader
from crawler.http.fetcher import Fetcher, Policy
from crawler.refusals import UNKNOWN_HOST, Reason, Refusal, SiteClosed
from crawler.search.engines.base import PAGE_CHARACTERS, plain
from crawler.search.plan import SearchReport
from crawler.workers import Workers

_PARALLEL_SITES = 16
_FAILURES_IN_A_ROW = 3
_LONGEST_CRAWL_DELAY_SECONDS = 10
_LABELS = {
    Reason.NOT_HTML: "not text",
    Reason.OFF_SITE: "bad address",
    Reason.ROBOTS_AFTER_REDIRECT: "robots.txt",
    Reason.TOO_SHORT: "no main text",
}


class ResultPages:
    """The pages that one engine pointed to, in one language."""

    def __init__(
        self,
        downloader: Downloader,
        workers: Workers,
        addresses: AddressRule,
        delay: float,
        lang: str,
        report: SearchReport,
    ) -> None:
        # Someone may be waiting for a look-up, so trouble is left to a later search.
        policy = Policy(
            delay,
            addresses=addresses,
            retries=0,
            longest_pause=0,
            longest_delay=_LONGEST_CRAWL_DELAY_SECONDS,
        )
        self._fetcher = Fetcher(downloader, policy)
        self._workers = workers
        self._lang = lang
        self._report = report
        self._sites = asyncio.Semaphore(_PARALLEL_SITES)

    async def fetch(self, keys: Sequence[str], keep: Callable[[str, str], None]) -> None:
        """Call `keep(key, text)` for each page; the text is empty for one that cannot be had."""
        by_site: dict[str, list[str]] = {}
        for key in keys:
            by_site.setdefault(key.split("/")[2], []).append(key)
        await asyncio.gather(*(self._fetch_site(listed, keep) for listed in by_site.values()))

    async def _fetch_site(self, keys: list[str], keep: Callable[[str, str], None]) -> None:
        failures, visited = 0, False
        async with self._sites:
            for done, key in enumerate(keys):
                try:
                    text = await self._text(key, visited)
                    visited = True
                except SiteClosed as closed:
                    label = "Retry-After" if closed.seconds else str(closed)
                    self._report.skip_pages(label, len(keys) - done)
                    return
                except Refusal as refusal:
                    failures = 0 if _is_final(refusal) else failures + 1
                    if failures >= _FAILURES_IN_A_ROW or _holds_for_site(refusal):
                        self._report.skip_pages(_label(refusal), len(keys) - done)
                        return
                    self._report.skip_pages(_label(refusal))
                    if _is_final(refusal):
                        keep(key, "")
                else:
                    failures = 0
                    keep(key, text)

    async def _text(self, key: str, visited: bool) -> str:
        if not (url := urls.absolute(key)):
            raise Refusal(Reason.BAD_ADDRESS)
        if visited and await self._fetcher.crawl_delay(url) > _LONGEST_CRAWL_DELAY_SECONDS:
            raise SiteClosed("long Crawl-delay")
        reply = await self._fetcher.get(url)
        arguments = (reply.body, reply.content_type, reply.url, self._lang)
        return plain(await self._workers.call(read_text, *arguments), PAGE_CHARACTERS)


def _status(refusal: Refusal) -> int:
    return int(refusal.detail[:3]) if refusal.reason == Reason.HTTP_ERROR else 0


def _is_final(refusal: Refusal) -> bool:
    """Whether asking again would change nothing before the answer expires."""
    if status := _status(refusal):
        return status < 500 and status != 429
    return not refusal.passing or refusal.reason == Reason.REDIRECTS


def _holds_for_site(refusal: Refusal) -> bool:
    unreachable = refusal.reason in (Reason.TIMEOUT, Reason.CERTIFICATE, Reason.PROXY)
    return unreachable or refusal.detail.startswith(UNKNOWN_HOST) or _status(refusal) == 429


def _label(refusal: Refusal) -> str:
    if refusal.detail.startswith(UNKNOWN_HOST):
        return "host not found"
    if status := _status(refusal):
        return f"HTTP {status}"
    if refusal.reason == Reason.GONE:
        return refusal.detail
    return _LABELS.get(refusal.reason, str(refusal.reason))
