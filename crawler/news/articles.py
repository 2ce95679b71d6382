"""Fetching a source's waiting articles and storing what comes of each."""

import asyncio
import logging
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from corpus.document import Document
from corpus.store import crawled, documents
from corpus.store.crawls import Page
from crawler import limits
from crawler.extract import pagination
from crawler.extract.markup import squeezed
from crawler.extract.metadata import distinct_alternates
from crawler.extract.pages import Article, read_article, read_further_page
from crawler.extract.publication import Hints
from crawler.news import setbacks
from crawler.news.keeping import Keeper
from crawler.news.visit import Visit
from crawler.refusals import Reason, Refusal, SiteClosed

# More than the site's connections: most are being parsed, or waiting to be retried.
_UNTHROTTLED_AT_ONCE = 48
_THROTTLED_AT_ONCE = 2
_COMMIT_SECONDS = 0.2
_LONG_LINE = 40
_LONG_CRAWL_SECONDS = 600


class Articles:
    def __init__(self, visit: Visit, throttled: bool, advance: Callable[[int, int], None]) -> None:
        self._visit = visit
        self._at_once = _THROTTLED_AT_ONCE if throttled else _UNTHROTTLED_AT_ONCE
        self._advance = advance  # (articles done, articles added to the work)
        self._writes: list[Callable[[], None]] = []
        self._keeper = Keeper(visit)
        self.setbacks = setbacks.Setbacks(visit)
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
        count = len(pages) if budget is None else min(len(pages), budget)
        self._advance(0, count)
        await self._warn_if_slow(count)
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

    async def _warn_if_slow(self, count: int) -> None:
        delay = min(
            await self._visit.fetcher.crawl_delay(self._visit.home), limits.CRAWL_DELAY_SECONDS
        )
        if count * delay >= _LONG_CRAWL_SECONDS:
            logging.getLogger("yakugo").warning(
                "%s asks for %g seconds between requests (Crawl-delay), so its %d articles take "
                "about %d minutes. You may stop at any time: the next crawl goes on from there.",
                *(self._visit.source.url, delay, count, count * delay / 60),
            )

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
        if not page.revisions and (original := self._known(page)):
            self._writes.append(partial(self._note_alias, page, original.id))
            return
        if (reason := state.rejection(page.url)) not in (None, Reason.ROBOTS, Reason.OFF_SITE):
            self._writes.append(partial(state.settle, page.url, "rejected", str(reason)))
            return
        report.fetched += 1
        try:
            article = await self._first_page(page)
            document, further = await self._whole(page, article)
        except Refusal as raised:
            refusal = setbacks.explained(raised)
            if refusal.reason == Reason.ROBOTS:
                report.fetched -= 1
            self._writes.append(partial(self._refuse, page, refusal))
            is_failure = setbacks.is_failure(refusal)
            self._failures_in_a_row = self._failures_in_a_row + 1 if is_failure else 0
            if self._failures_in_a_row >= limits.FAILURES_IN_A_ROW:
                why = f"{limits.FAILURES_IN_A_ROW} pages in a row failed; the last: {refusal}"
                raise SiteClosed(why) from None
        else:
            self._failures_in_a_row = 0
            article = article._replace(document=document)
            self._writes.append(partial(self._keep, page, article, further))

    def _known(self, page: Page) -> Document | None:
        """The document that the page is, if that can be told without asking for it."""
        state = self._visit.state
        if self._is_stored(page.url):
            return crawled.find(state.store, page.url)
        others = [address for address in state.documents_at([page.url]) if address != page.url]
        # Some feeds give their links new parameters every time they are read.
        path = page.url.partition("?")[0]
        again = [each for each in state.stored_under_guid(page) if each.partition("?")[0] == path]
        for address in others + again:
            found = crawled.find(state.store, address)
            if found and (address in others or squeezed(found.title) == squeezed(page.title)):
                return None if state.is_doubted(found.digest) else found
        return None

    def _is_stored(self, url: str) -> bool:
        """Not if another page only claimed the address as its canonical one."""
        state = self._visit.state
        if not documents.has(state.store, url):
            return False
        return state.read_at(url).partition("?")[0] in ("", url.partition("?")[0])

    def _is_stored_article(self, url: str) -> bool:
        found = crawled.find(self._visit.state.store, url) if self._is_stored(url) else None
        return found is not None and not self._visit.state.is_doubted(found.digest)

    async def _first_page(self, page: Page) -> Article:
        source, fetcher, workers = self._visit.source, self._visit.fetcher, self._visit.workers
        is_known = None if page.revisions else self._is_stored_article
        reply = await fetcher.get(page.url, is_known=is_known)
        hints = Hints(source.lang, source.timezone, page.published, page.updated)
        try:
            article = await workers.call(
                read_article, reply.body, reply.content_type, reply.url, hints, page.guid
            )
            if article.is_doubtful and reply.url != page.url:
                setbacks.refuse_gate(page.url, reply.url)
        except Refusal as refusal:
            refusal.detour = reply.url if reply.detour else ""
            raise
        return article

    async def _whole(self, page: Page, article: Article) -> tuple[Document, list[str]]:
        """The article with all of its pages, and the addresses of the further ones."""
        fetcher, workers = self._visit.fetcher, self._visit.workers
        document, following = article.document, article.following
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
            except Refusal as raised:
                refusal = setbacks.explained(raised)
                is_missing = refusal.reason == Reason.ERROR_PAGE
                if link.certain and setbacks.is_failure(refusal) and not is_missing:
                    raise refusal from None
                break
            seen = set(lines)  # each page may repeat the lead
            new = [line for line in part.text.split("\n") if line and line not in seen]
            # A body from JSON-LD holds the later pages already, perhaps as one paragraph.
            new = [line for line in new if len(line) < _LONG_LINE or line not in document.text]
            if not new or not (link.certain or _same_title(document.title, part.title)):
                break
            lines += new
            further.append(link.url)
        alternates = (*document.alternates, *page.alternates.splitlines())
        return replace(
            document,
            text="\n".join(filter(None, lines)),
            source=self._visit.source.url,
            alternates=distinct_alternates(alternates, document.url),
        ), further

    def _note_alias(self, page: Page, document_id: str) -> None:
        if original := crawled.find(self._visit.state.store, document_id):
            self._keeper.note_alias(page, original)

    def _refuse(self, page: Page, refusal: Refusal) -> None:
        if refusal.reason == Reason.DUPLICATE and not refusal.detour:
            self._visit.report.reject(refusal.reason)
            self._note_alias(page, refusal.detail)
        else:
            self.setbacks.note(page.url, refusal)

    def _keep(self, page: Page, article: Article, further: list[str]) -> None:
        state, document = self._visit.state, article.document
        if self.setbacks.is_stand_in(page, document, article.is_doubtful):
            return
        if document.date:
            state.date(page.url, document.date)
            if not self._visit.scope.includes(document.date):
                self._visit.report.reject(Reason.OUT_OF_RANGE)
                return
        for url in further:
            state.settle(url, "rejected", Reason.FURTHER_PAGE)
        self._keeper.keep(page, document, article.canonical)


def _continues(url: str, stems: set[str]) -> bool:
    numbered = pagination.numbered(url)
    return bool(numbered and 2 <= numbered[1] <= limits.ARTICLE_PAGES and numbered[0] in stems)


def _same_title(first: str, second: str) -> bool:
    """But for a page count such as (2/3)."""
    count = r"\(?\d+/\d+(?:ページ)?\)?|\(\d+\)|\(?\d+ページ目?\)?|\W?(?:page|p[aá][gx]ina)\d+"
    bare = [re.sub(count, "", squeezed(title).lower()) for title in (first, second)]
    return bool(bare[0]) and bare[0] == bare[1]
