"""Which of a source's listings to read, in what order, and when to stop."""

import datetime as dt
import logging
import re
from collections.abc import Sequence
from urllib.parse import urljoin

from corpus.languages import codes
from crawler import limits, urls
from crawler.news import ledger
from crawler.news.articles import Articles
from crawler.news.ledger import Reading
from crawler.news.listings import Listing
from crawler.news.visit import Visit
from crawler.refusals import OBSTACLES, Reason, Refusal

_USUAL_PLACES = ("sitemap.xml", "feed")
_NOT_NEWS = re.compile(r"(?<![a-z])(?:tags?|categor(?:y|ies)|authors?|users|taxonomies)(?![a-z])")
_NOTHING_LISTED = "%s leads to no article. Try the address of the site's feed or sitemap."
_ALWAYS_READ = 2  # of an index's sitemaps, the newest ones: lastmod is often left as it was
_TRUST_LASTMOD = dt.timedelta(7)
_LASTMOD_SLACK = dt.timedelta(1)


class Walk:
    def __init__(self, visit: Visit, articles: Articles) -> None:
        self._visit = visit
        self._articles = articles
        self._seen: set[str] = set()
        self._finished = True  # every chain of pages was followed as far as it had news
        self._has_sitemap = False
        state = visit.state
        # Usually a chain of pages is followed only as far as it has new articles.
        self._to_the_end = state.walked_since != visit.scope.days[0]
        self._waiting_at_start = state.count_waiting()

    async def run(self) -> None:
        """Raises Refusal if the source itself cannot be read."""
        visit = self._visit
        self._seen.add(visit.home)
        try:
            reading = await ledger.read(visit, visit.home)
        except Refusal as refusal:
            # A site without a readable front page may still name its sitemaps in robots.txt.
            homeless = refusal.reason in (Reason.GONE, *OBSTACLES) and urls.is_home(visit.home)
            if not (homeless and await self._discover(visit.home, [])):
                raise
            visit.report.kind = "home page"
        else:
            listing = reading.listing
            visit.report.kind = listing.kind
            if listing.damage and not (listing.entries or listing.children):
                raise Refusal(Reason.UNREADABLE, listing.damage)
            self._note_damage(reading)
            if listing.kind == "index page":
                await self._explore(reading)
                if not visit.state.has_pages():
                    logging.getLogger("yakugo").warning(_NOTHING_LISTED, visit.source.url)
            else:
                await self._follow(reading, 0)
        if self._finished:
            visit.state.walked(visit.scope.days[0])

    async def _explore(self, reading: Reading) -> None:
        """An HTML source: a home page leads to the site's listings, an index page to its own."""
        visit, listing = self._visit, reading.listing
        feeds = [url for url, _ in listing.children]
        is_home = urls.is_home(visit.home) or urls.is_home(reading.url)
        if not is_home:
            section = reading.url.rpartition("/")[0] + "/"
            own = [(url, "") for url in feeds if not listing.entries or url.startswith(section)]
            await self._descend(own, 0)
            await self._page_through(reading)
            return
        visit.report.kind = "home page"
        found = await self._discover(reading.url, feeds)
        if not self._has_sitemap:
            await self._page_through(reading)
        if found:
            return
        await self._articles.fetch()
        sections = [*listing.menu, *visit.state.rejected_as(Reason.INDEX_PAGE)]
        for url in list(dict.fromkeys(sections))[: limits.SECTIONS]:
            if section_page := await self._read(url, optional=True):
                await self._follow(section_page, 1)

    async def _discover(self, home: str, feeds: list[str]) -> bool:
        """Read the site's feeds and sitemaps. Return whether it has any."""
        named = [*feeds, *await self._visit.fetcher.sitemaps(home)]
        found = False
        for url in self._in_language([url for url in named if url in self._visit.site]):
            if reading := await self._read(url, optional=True):
                found = True
                await self._follow(reading, 0)
        for place in () if found else _USUAL_PLACES:
            reading = await self._read(urljoin(home, place), guessed=True)
            if reading and reading.listing.kind != "index page":
                found = True
                await self._follow(reading, 0)
        return found

    def _in_language(self, addresses: list[str]) -> list[str]:
        """Without the listings whose address names another language alone."""
        own = self._visit.source.lang
        others = [code for code in codes() if code != own]
        kept = [
            url
            for url in addresses
            if urls.names_language(url, own)
            or not any(urls.names_language(url, code) for code in others)
        ]
        return kept or addresses

    async def _follow(self, reading: Reading, depth: int) -> None:
        self._has_sitemap |= reading.listing.kind == "sitemap"
        if reading.listing.kind == "sitemap index":
            await self._descend(reading.listing.children, depth + 1)
        elif reading.listing.kind != "sitemap":
            await self._page_through(reading)

    async def _descend(self, children: Sequence[tuple[str, str]], depth: int) -> None:
        visit, scope = self._visit, self._visit.scope
        if depth > limits.SITEMAP_NESTING:
            visit.report.reject(Reason.TOO_DEEP, len(children))
            return
        lastmods = dict(children)
        news = [url for url in lastmods if not _NOT_NEWS.search(url.rpartition("/")[2])]
        spans = {url: _span(url, lastmods[url]) for url in self._in_language(news)}
        # Sitemaps that are only numbered usually grow at the end.
        newest_first = sorted(spans, key=lambda url: spans[url][1])[::-1]
        for position, url in enumerate(newest_first):
            first, last = spans[url]
            if last < scope.days[0] or first > scope.days[1]:
                continue
            if visit.budget is not None:
                newer = visit.state.count_waiting(*scope.days, recency=last)
                if newer >= visit.budget:
                    return
            if position >= _ALWAYS_READ and self._is_settled(url, lastmods[url]):
                continue
            if reading := await self._read(url, lastmods[url]):
                await self._follow(reading, depth)

    def _is_settled(self, url: str, lastmod: str) -> bool:
        """Whether the sitemap was read lately, well after the change that its index reports."""
        record = self._visit.state.listing(url)
        if not (lastmod and record and record.lastmod == lastmod):
            return False
        read = dt.date.fromisoformat(record.read[:10])
        lately = dt.date.today() - read < _TRUST_LASTMOD
        is_leaf = ledger.remembered(record).kind == "sitemap"
        return is_leaf and lately and lastmod[:10] < str(read - _LASTMOD_SLACK)

    async def _page_through(self, reading: Reading | None) -> None:
        visit, scope = self._visit, self._visit.scope
        met: set[str] = set()  # a box of the latest articles repeats on every page
        while reading:
            entries = [entry.url for entry in reading.listing.entries if entry.url not in met]
            met.update(entries)
            older = reading.listing.older
            if scope.since or scope.max_pages:
                # Only the articles themselves can tell how far back this page is.
                await self._articles.fetch(entries)
                if visit.budget == 0 and older and self._goes_on(reading.listing, entries):
                    self._finished = False
                    return
            if not older or not self._goes_on(reading.listing, entries):
                return
            reading = await self._read(older, optional=True)

    def _goes_on(self, listing: Listing, entries: list[str]) -> bool:
        state, since = self._visit.state, self._visit.scope.since
        if not entries or (since and state.all_before(entries, since)):
            return False
        # A feed's archive that was only guessed is for catching up, unless a date asks for it.
        if listing.older_is_guess and not since:
            if state.walked_since is None:
                return False
        elif self._to_the_end:
            return True
        return state.any_unwalked(entries[-1:] if listing.kind == "feed" else entries)

    async def _read(
        self, url: str, lastmod: str = "", optional: bool = False, guessed: bool = False
    ) -> Reading | None:
        """A listing that fails costs itself alone. An optional one may be missing or forbidden."""
        visit = self._visit
        if url in self._seen:
            return None
        self._seen.add(url)
        if len(self._seen) > visit.scope.max_listings or self._is_full():
            self._finished = False
            return None
        try:
            reading = await ledger.read(visit, url, lastmod)
        except Refusal as refusal:
            barred = refusal.reason in (
                Reason.ROBOTS,
                Reason.ROBOTS_AFTER_REDIRECT,
                Reason.OFF_SITE,
            )
            is_missing = refusal.reason in (Reason.GONE, Reason.ERROR_PAGE, Reason.STAND_IN)
            is_closed = refusal.reason in (Reason.MEMBERS_ONLY, Reason.NO_TEXT)
            # A listing that was read before has not simply been left out.
            is_new = refusal.reason == Reason.GONE or not visit.state.listing(url)
            if guessed or (optional and (barred or ((is_missing or is_closed) and is_new))):
                return None
            if barred or refusal.reason == Reason.GONE:
                visit.report.reject(refusal.reason)
            else:
                visit.report.fail(url, refusal)
                self._finished &= not optional  # a sitemap is asked for in every run anyway
            return None
        self._note_damage(reading)
        return reading

    def _is_full(self) -> bool:
        visit = self._visit
        may_be = self._waiting_at_start + visit.report.listed >= limits.WAITING_PAGES
        return may_be and visit.state.count_waiting(*visit.scope.days) >= limits.WAITING_PAGES

    def _note_damage(self, reading: Reading) -> None:
        if reading.listing.damage:
            self._visit.report.fail(reading.url, reading.listing.damage)
            self._finished &= reading.listing.kind != "feed"


def _span(url: str, lastmod: str) -> tuple[str, str]:
    """The days between which a sitemap's articles were published, as far as can be told."""
    first, last = "", "9999"
    if lastmod:
        last = str(dt.date.fromisoformat(lastmod[:10]) + _LASTMOD_SLACK)
    if period := urls.period_in(url):
        first = str(period[0] - _LASTMOD_SLACK)
        last = min(last, str(period[1] + _LASTMOD_SLACK))
    return first, last
