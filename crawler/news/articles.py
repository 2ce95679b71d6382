"""Fetching a source's waiting articles and storing what comes of each."""

import asyncio
import datetime as dt
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from corpus.document import Document
from corpus.store import documents
from corpus.store.crawls import Page
from crawler import limits
from crawler.extract import pagination
from crawler.extract.markup import squeezed
from crawler.extract.metadata import distinct_alternates
from crawler.extract.pages import read_article, read_further_page
from crawler.extract.publication import Hints
from crawler.news.visit import Visit
from crawler.refusals import Reason, Refusal, SiteClosed

# More than the site's connections: most are being parsed, or waiting to be retried.
_UNTHROTTLED_AT_ONCE = 48
_THROTTLED_AT_ONCE = 2
_COMMIT_SECONDS = 0.2


class Articles:
    def __init__(self, visit: Visit, throttled: bool, advance: Callable[[int, int], None]) -> None:
        self._visit = visit
        self._at_once = _THROTTLED_AT_ONCE if throttled else _UNTHROTTLED_AT_ONCE
        self._advance = advance  # (articles done, articles added to the work)
        self._writes: list[Callable[[], None]] = []
        self._tried: set[str] = set()
        self._failures_in_a_row = 0
        self._closed: SiteClosed | None = None

    async def fetch(self, among: Iterable[str] | None = None) -> None:
        """Fetch what is waiting, as far as the budget goes."""
        waiting = self._visit.state.waiting(*self._visit.scope.days, among)
        pages = [page for page in waiting if page.url not in self._tried]
        # What looks like another article's second page waits to see whether that one claims it.
        stems = {pagination.stem(page.url) for page in pages}
        late = {page.url for page in pages if _continues(page.url, stems)}
        for batch in ([p for p in pages if p.url not in late], [p for p in pages if p.url in late]):
            if batch and not self._closed:
                await self._fetch_all(batch)
        if self._closed:
            raise self._closed

    async def _fetch_all(self, pages: list[Page]) -> None:
        budget = self._visit.budget
        self._advance(0, len(pages) if budget is None else min(len(pages), budget))
        queue = iter(pages)
        tasks = {asyncio.create_task(self._work(queue)) for _ in pages[: self._at_once]}
        try:
            while tasks:
                done, tasks = await asyncio.wait(tasks, timeout=_COMMIT_SECONDS)
                self._commit()
                for task in done:
                    task.result()
        finally:
            for task in tasks:
                task.cancel()

    def _commit(self) -> None:
        writes, self._writes = self._writes, []
        if writes:
            with self._visit.state.store.writing():
                for write in writes:
                    write()

    async def _work(self, queue: Iterator[Page]) -> None:
        while not self._closed and self._visit.budget != 0 and (page := next(queue, None)):
            self._tried.add(page.url)
            try:
                await self._take(page)
            except SiteClosed as closed:
                self._closed = closed
            self._advance(1, 0)

    async def _take(self, page: Page) -> None:
        state, report = self._visit.state, self._visit.report
        if not page.revisions and documents.has(state.store, page.url):
            self._writes.append(partial(state.settle, page.url, "stored", page.url))
            return
        if (reason := state.rejection(page.url)) not in (None, Reason.ROBOTS, Reason.OFF_SITE):
            self._writes.append(partial(state.settle, page.url, "rejected", str(reason)))
            return
        report.fetched += 1
        try:
            document, further = await self._read(page)
        except Refusal as refusal:
            if refusal.reason == Reason.ROBOTS:
                report.fetched -= 1
            self._writes.append(partial(self._refuse, page, refusal))
            self._failures_in_a_row = self._failures_in_a_row + 1 if refusal.passing else 0
            if self._failures_in_a_row >= limits.FAILURES_IN_A_ROW:
                why = f"{limits.FAILURES_IN_A_ROW} pages in a row failed; the last: {refusal}"
                raise SiteClosed(why) from None
        else:
            self._failures_in_a_row = 0
            self._writes.append(partial(self._keep, page, document, further))

    async def _read(self, page: Page) -> tuple[Document, list[str]]:
        """The whole article, and the addresses of its further pages."""
        source, fetcher, workers = self._visit.source, self._visit.fetcher, self._visit.workers
        is_stored = None if page.revisions else partial(documents.has, self._visit.state.store)
        reply = await fetcher.get(page.url, is_known=is_stored)
        hints = Hints(source.lang, source.timezone, page.published, page.updated)
        document, following = await workers.call(
            read_article, reply.body, reply.content_type, reply.url, hints
        )
        further: list[str] = []
        lines = document.text.split("\n")
        wanted = not document.date or self._visit.scope.includes(document.date)
        while wanted and following and following.url not in (document.url, *further):
            if len(further) + 1 >= limits.ARTICLE_PAGES:
                raise Refusal(Reason.TOO_MANY_PAGES)
            link = following
            try:
                reply = await fetcher.get(link.url)
                part, following = await workers.call(
                    read_further_page,
                    reply.body,
                    reply.content_type,
                    reply.url,
                    document,
                    len(further) + 2,
                )
            except Refusal as refusal:
                if refusal.passing and link.certain:
                    raise
                break
            seen = set(lines)  # each page may repeat the lead
            new = [line for line in part.text.split("\n") if line and line not in seen]
            if not new or not (link.certain or _same_title(document.title, part.title)):
                break
            lines += new
            further.append(link.url)
        alternates = (*document.alternates, *page.alternates.splitlines())
        return replace(
            document,
            text="\n".join(filter(None, lines)),
            source=source.url,
            alternates=distinct_alternates(alternates, document.url),
        ), further

    def _refuse(self, page: Page, refusal: Refusal) -> None:
        state, report = self._visit.state, self._visit.report
        if refusal.passing:
            report.fail(page.url, refusal)
            state.fail(page.url, refusal.reason)
        else:
            report.reject(refusal.reason)
            state.settle(page.url, "rejected", refusal.reason)

    def _keep(self, page: Page, document: Document, further: list[str]) -> None:
        state, report = self._visit.state, self._visit.report
        if document.date:
            state.date(page.url, document.date)
            if not self._visit.scope.includes(document.date):
                report.reject(Reason.OUT_OF_RANGE)
                return
        for url in further:
            state.settle(url, "rejected", Reason.FURTHER_PAGE)
        known = documents.has(state.store, document.id)
        is_copy = not page.revisions if known else documents.has_copy(state.store, document)
        if is_copy:
            self._refuse(page, Refusal(Reason.DUPLICATE))
            return
        report.stored += not documents.add(state.store, [document])["known"]
        state.settle(page.url, "stored", document.id)
        state.saw_article(document.date or dt.date.today())


def _continues(url: str, stems: set[str]) -> bool:
    numbered = pagination.numbered(url)
    return bool(numbered and 2 <= numbered[1] <= limits.ARTICLE_PAGES and numbered[0] in stems)


def _same_title(first: str, second: str) -> bool:
    """But for a page count such as (2/3)."""
    count = r"\(?\d+/\d+(?:ページ)?\)?|\(\d+\)|\(?\d+ページ目?\)?|\W?(?:page|p[aá][gx]ina)\d+"
    bare = [re.sub(count, "", squeezed(title).lower()) for title in (first, second)]
    return bool(bare[0]) and bare[0] == bare[1]
