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
from crawler.http.addresses import AddressRule
from crawler.http.downloader import Downloader
from crawler.http.fetcher import Fetcher, Policy
from crawler.http.pacing import Pace
from crawler.http.scrapy_settings import scrapy_settings
from crawler.news import recovery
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
    settings = scrapy_settings(crawl.contact, crawl.timeout)
    with Store(store_path) as store:
        spider = run_spider(
            NewsSpider,
            settings,
            store=store,
            sources=sources,
            delay=crawl.delay,
            scope=scope,
            progress=progress,
        )
        crawls.forget_abandoned(store)
    return spider.report


class NewsSpider(Spider):
    """Its queue is the store, which survives a kill, so it drives the downloader itself."""

    name = "news"

    def __init__(
        self,
        store: Store,
        sources: Sequence[Source],
        delay: float,
        scope: Scope,
        progress: Progress,
    ) -> None:
        super().__init__()
        self._store, self._sources, self._scope, self._progress = store, sources, scope, progress
        self._usual_delay = delay
        self._workers = Workers()
        self._done = self._total = 0
        self.report = CrawlReport([SourceReport(source.url, source.lang) for source in sources])

    async def start(self) -> AsyncIterator[Any]:
        self._downloader = Downloader(self.crawler)
        for source in self._sources:  # sources on one host share the longest of their delays
            self._pace(source).slow_down(self._delay(source))
            state = crawls.SourceState(self._store, source.url, source.lang)
            recovery.review_once(state, source.url)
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
            self._workers.close()
        self._progress("Crawling", self._done, self._done)
        return
        yield  # Scrapy wants a generator

    def _delay(self, source: Source) -> float:
        return self._usual_delay if source.delay is None else source.delay

    def _pace(self, source: Source) -> Pace:
        return self._downloader.pace(urls.host(_home(source)), self._delay(source))

    def _advance(self, done: int, added: int) -> None:
        self._done += done
        self._total += added
        self._progress("Crawling", self._done, max(self._total, self._done))

    async def _crawl(self, source: Source, report: SourceReport) -> None:
        home = _home(source)
        state = crawls.SourceState(self._store, source.url, source.lang)
        site, delay = urls.Site(home, source.sites), self._pace(source).delay
        policy = Policy(delay, site, AddressRule() if source.public_only else None)
        fetcher = Fetcher(self._downloader, policy)
        visit = Visit(source, home, site, self._scope, state, fetcher, self._workers, report)
        articles = Articles(visit, delay > 0, self._advance)
        failure = await _harvest(visit, articles)
        articles.setbacks.warn()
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
