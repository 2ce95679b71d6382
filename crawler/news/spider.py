"""The news spider: all sources at once, each failing alone."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from pathlib import Path
from typing import Any

from scrapy import Spider

from corpus.progress import Progress
from corpus.store import Store, crawls
from corpus.store.connection import now
from crawler import urls
from crawler.http.fetcher import Fetcher, RobotsCache
from crawler.http.scrapy_settings import scrapy_settings, slot
from crawler.news.articles import Articles
from crawler.news.reports import CrawlReport, SourceReport
from crawler.news.scope import Scope
from crawler.news.visit import Visit
from crawler.news.walk import Walk
from crawler.process import run_spider
from crawler.refusals import Reason, Refusal, SiteClosed
from crawler.workers import Workers
from settings.crawl import CrawlSettings, Source

_SOURCES_AT_ONCE = 32


def run(
    store_path: Path,
    sources: Sequence[Source],
    crawl: CrawlSettings,
    scope: Scope,
    progress: Progress,
) -> CrawlReport:
    """In a child process: crawl the sources into the store."""
    delays: dict[str, float] = {}
    for source in sources:  # sources on one host share the longest of their delays
        host = urls.host(_home(source))
        delay = crawl.delay if source.delay is None else source.delay
        delays[host] = max(delay, delays.get(host, 0))
    settings = scrapy_settings(
        crawl,
        DOWNLOAD_SLOTS={host: slot(delay) for host, delay in delays.items()},
        # The fetcher does both, and holds each redirect to the site and its robots.txt.
        ROBOTSTXT_OBEY=False,
        REDIRECT_ENABLED=False,
        DOWNLOADER_STATS=False,
    )
    with Store(store_path) as store:
        spider = run_spider(
            NewsSpider, settings, store=store, sources=sources, scope=scope, progress=progress
        )
        crawls.forget_abandoned(store)
    return spider.report


class NewsSpider(Spider):
    """Its queue is the store, which survives a kill, so it drives the downloader itself."""

    name = "news"

    def __init__(
        self, store: Store, sources: Sequence[Source], scope: Scope, progress: Progress
    ) -> None:
        super().__init__()
        self._store, self._sources, self._scope, self._progress = store, sources, scope, progress
        self._robots = RobotsCache()
        self._workers = Workers()
        self._done = self._total = 0
        self.report = CrawlReport([SourceReport(source.url, source.lang) for source in sources])

    async def start(self) -> AsyncIterator[Any]:
        room = asyncio.Semaphore(_SOURCES_AT_ONCE)
        # A site's feed and sitemap list the same articles, so they take turns.
        turns: dict[tuple[str, str], asyncio.Lock] = {}

        async def crawl(source: Source, report: SourceReport) -> None:
            async with (
                turns.setdefault((urls.host(_home(source)), source.lang), asyncio.Lock()),
                room,
            ):
                await self._crawl(source, report)

        self._progress("Crawling", 0, None)
        try:
            await asyncio.gather(*map(crawl, self._sources, self.report.sources))
        finally:
            await self._workers.close()
        self._progress("Crawling", self._done, self._done)
        return
        yield  # Scrapy wants a generator

    def _advance(self, done: int, added: int) -> None:
        self._done += done
        self._total += added
        self._progress("Crawling", self._done, max(self._total, self._done))

    async def _crawl(self, source: Source, report: SourceReport) -> None:
        home = _home(source)
        state = crawls.SourceState(self._store, source.url, source.lang)
        fetcher = Fetcher(self.crawler, home, urls.Site(home, source.sites), self._robots)
        visit = Visit(source, home, self._scope, state, fetcher, self._workers, report)
        throttled = self.settings["DOWNLOAD_SLOTS"][urls.host(home)]["delay"] > 0
        failure = await _harvest(visit, Articles(visit, throttled, self._advance))
        if failure:
            report.fail(source.url, failure)
        report.waiting = state.count_waiting(*self._scope.days)
        state.attempted("".join(filter(str.isprintable, failure)))
        state.prune()


async def _harvest(visit: Visit, articles: Articles) -> str:
    """Read a source's listings and articles. Return what stopped that, if anything."""
    if (visit.state.resting_until or "") > now():
        return f"the site asked for a pause until {visit.state.resting_until} (Retry-After)"
    failure = ""
    try:
        await _reconsider(visit)
        try:
            await Walk(visit, articles).run()
            visit.report.reached = True
        except Refusal as refusal:
            failure = str(refusal)
        await visit.fetcher.allows(visit.home)  # no article is tried while the site is down
        await articles.fetch()
    except Refusal as refusal:
        return failure or str(refusal)
    except SiteClosed as closed:
        if closed.seconds:
            visit.state.rest(closed.seconds)
        return str(closed)
    return failure


async def _reconsider(visit: Visit) -> None:
    """Queue the pages that robots.txt once forbade and now allows."""
    for url in visit.state.rejected_as(Reason.ROBOTS):
        if urls.origin(url) == urls.origin(visit.home) and await visit.fetcher.allows(url):
            visit.state.settle(url, "waiting", "")


def _home(source: Source) -> str:
    return urls.absolute(source.url) or source.url
