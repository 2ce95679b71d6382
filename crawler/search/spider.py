"""The spider that asks remote engines and stores each answer as it comes."""

import asyncio
from collections.abc import AsyncIterator, Coroutine
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from scrapy import Request, Spider

from corpus.progress import Progress
from corpus.store import Store, web
from corpus.store.connection import now
from corpus.store.web import Query
from crawler import limits, urls
from crawler.http.addresses import AddressRule
from crawler.http.downloader import Downloader
from crawler.http.scrapy_settings import scrapy_settings
from crawler.process import run_spider
from crawler.search.client import Client
from crawler.search.engines import APIS
from crawler.search.engines.base import Api, Call, EngineError, Reply
from crawler.search.pages import ResultPages
from crawler.search.plan import Plan, SearchReport
from crawler.workers import Workers
from settings.project import Settings
from settings.web import engine_for

_FULL_PAGE = 10  # no engine's full page of results is shorter
_FULL_SHARE = 0.75  # of the first page; merged and filtered pages vary in length
_PAGES_BETWEEN_TRIMS = 200


def collect(
    store_path: Path, settings: Settings, plan: Plan, report: SearchReport, progress: Progress
) -> SearchReport:
    """In the child process: carry out the plan."""
    apis = {
        lang: APIS[engine.kind](engine, lang)
        for lang in dict.fromkeys(query.lang for query in plan.queries + plan.page_queries)
        if (engine := engine_for(settings.engines, lang))
    }
    configuration = scrapy_settings(settings.crawl.contact, settings.web.timeout)
    with Store(store_path) as store:
        store.db.execute("PRAGMA synchronous = NORMAL")  # a cache need not wait for the disk
        spider = run_spider(
            SearchSpider,
            configuration,
            **{"store": store, "apis": apis, "plan": plan, "report": report, "progress": progress},
            cache_bytes=settings.web.cache_megabytes * limits.MEGABYTE,
            page_delay=settings.crawl.delay,
        )
    if spider.error:
        raise spider.error
    return report


class SearchSpider(Spider):
    name = "search"
    store: Store
    apis: dict[str, Api]  # by language
    plan: Plan
    report: SearchReport
    progress: Progress
    cache_bytes: float
    page_delay: float
    error: Exception | None = None

    async def start(self) -> AsyncIterator[Request]:
        self._downloader, self._workers = Downloader(self.crawler), Workers()
        for api in self.apis.values():  # pages on an engine's own host go at the engine's pace
            self._downloader.pace(urls.host(urls.absolute(api.url) or api.url), api.engine.pause)
        named = {api.name: api for api in self.apis.values()}
        self._clients = {name: Client(named[name], self._downloader, self.report) for name in named}
        self._unsized = {lang for lang in self.apis if not web.knows_size(self.store, lang)}
        self._done = self._total = 0
        try:
            await self._search_all()
            await self._read_all_pages()
        except* Exception as errors:  # Scrapy would only log them
            self.error = errors.exceptions[0]
        finally:
            self._workers.close()
        for client in self._clients.values():
            client.finish()
        return
        yield  # Scrapy wants a generator, but every request here is awaited where it is made

    def _spend(self) -> bool:
        """Count one request, if the budget has room for it."""
        room = self.plan.budget is None or self.report.requests < self.plan.budget
        self.report.requests += room
        return room

    def _step(self, stage: str) -> None:
        self._done += 1
        self.progress(stage, self._done, self._total)

    async def _search_all(self) -> None:
        """Queries start strictly in order, so that the budget goes to the first ones."""
        self._done, self._total = 0, len(self.plan.queries)
        async with asyncio.TaskGroup() as tasks:
            for query in self.plan.queries:
                api = self.apis[query.lang]
                client = self._clients[api.name]
                await client.turns.acquire()
                work = self._follow if query.links else self._search
                tasks.create_task(_in_turn(client, work(api, client, query)))

    async def _follow(self, api: Api, client: Client, query: Query) -> None:
        talk = api.links(query.phrase, self.store.other_language(api.lang))
        if (senses := await client.converse(talk, self._spend)) is not None:
            web.save_senses(self.store, api.name, api.lang, query.phrase, senses)
        self._step("Searching the web")

    async def _search(self, api: Api, client: Client, query: Query) -> None:
        phrase, wanted, texts = query.phrase, query.results or 1, bool(self.plan.page_queries)
        replies: list[Reply] = []
        results: dict[str, web.Result] = {}
        depth, complete = wanted, False
        while not complete and len(results) < wanted and len(replies) < api.max_requests:
            call = api.search(phrase, len(replies), wanted, texts)
            reply = await client.ask(call, partial(api.read, texts=texts), self._spend)
            if reply is None:
                depth = len(results)  # usable, but a later search goes for the rest
                break
            replies.append(reply)
            new = {result.key: result for result in reply.results if result.key not in results}
            results |= new
            full = max(min(_FULL_PAGE, wanted), _FULL_SHARE * len(replies[0].results))
            ran_dry = api.max_requests > 1 and (len(reply.results) < full or not new)
            complete = not reply.more or ran_dry
        if replies:
            kept = tuple(results.values())[:wanted]
            complete = complete and len(kept) == len(results)
            first = replies[0]
            answer = web.Found(first.hits, first.estimated, kept, complete, api.name, now())
            web.save(self.store, api.lang, phrase, answer, depth)
            self.report.searched += 1
            await self._ask_size(api, client)
        self._step("Searching the web")

    async def _ask_size(self, api: Api, client: Client) -> None:
        if api.lang in self._unsized and (call := api.size()) and self._spend():
            self._unsized.remove(api.lang)
            with suppress(EngineError):  # a later run asks again
                size = await client.ask_quietly(call, api.read_size)
                web.save_size(self.store, api.name, api.lang, size)

    async def _read_all_pages(self) -> None:
        keys = {}
        for lang, api in self.apis.items():
            if not api.pages_in_reply:
                missing = (
                    web.missing_pages(self.store, lang, [query.phrase], query.results or 1)
                    for query in self.plan.page_queries
                    if query.lang == lang
                )
                listed = [key for one in missing for each in one.values() for key in each]
                keys[lang] = list(dict.fromkeys(listed))
        self._done, self._total = 0, sum(map(len, keys.values()))
        for lang, listed in keys.items():
            await self._read_pages(self.apis[lang], listed)

    async def _read_pages(self, api: Api, keys: list[str]) -> None:
        client = self._clients[api.name]
        addresses = []
        async with asyncio.TaskGroup() as tasks:
            for key in keys:
                if call := api.page(key):
                    await client.turns.acquire()
                    tasks.create_task(_in_turn(client, self._ask_page(api, client, key, call)))
                else:
                    addresses.append(key)
        if addresses:
            rule = AddressRule(guide=await self._downloader.resolver.address(api.url))
            pages = ResultPages(
                self._downloader, self._workers, rule, self.page_delay, api.lang, self.report
            )
            await pages.fetch(addresses, partial(self._keep_page, api))

    async def _ask_page(self, api: Api, client: Client, key: str, call: Call) -> None:
        text = await client.ask(call, api.read_page, lambda: True)
        if not text:
            self.report.skip_pages("the engine gave no text")
        if text is not None:
            self._keep_page(api, key, text)

    def _keep_page(self, api: Api, key: str, text: str) -> None:
        web.save_page(self.store, api.name, api.lang, key, text)
        self.report.pages += bool(text)
        self._step("Fetching result pages")
        if self._done % _PAGES_BETWEEN_TRIMS == 0:
            web.trim(self.store, self.cache_bytes)


async def _in_turn(client: Client, work: Coroutine[Any, Any, None]) -> None:
    try:
        await work
    finally:
        client.turns.release()
