"""What the crawler remembers between runs."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from corpus.store import documents
from corpus.store.connection import Store, now

REMEMBERED_PAGES = 500_000  # finished ones, of one source
_MOST_REVISIONS = 5
_FAILED_RUNS = 10
_FAILING_DAYS = 7
_LISTING_DAYS = 90
_SOURCE_DAYS = 365
_REFRESHES = (
    (
        "state = 'waiting', revisions = revisions + 1",
        "state = 'stored' AND updated != '' AND updated < :updated AND revisions < :most",
    ),
    ("updated = :updated", "updated < :updated"),
    (
        "published = :published, recency = :recency, earliest = :earliest, latest = :latest",
        "state = 'waiting' AND published = '' AND :published != '' AND earliest != latest",
    ),
    ("alternates = :alternates", "state = 'waiting' AND :alternates != ''"),
)


class Page(NamedTuple):
    """An address that a listing gave. Days are in ISO form, times as the listing wrote them."""

    url: str
    recency: str = ""
    earliest: str = "0000"
    latest: str = "9999"
    published: str = ""
    updated: str = ""
    alternates: str = ""
    revisions: int = 0


class ListingRecord(NamedTuple):
    etag: str
    modified: str
    digest: str
    lastmod: str
    read: str
    outline: str


@dataclass(frozen=True)
class SourceHealth:
    url: str
    last_attempt: str | None
    last_success: str | None
    newest_article: str | None
    stale: bool
    why: str
    waiting: int = 0  # articles that are listed but not yet fetched


class SourceState:
    """The rows of one source."""

    def __init__(self, store: Store, url: str, lang: str) -> None:
        self.store, self.lang = store, lang
        with store.writing():
            if self._documents_withdrawn(url):
                forget(store, url)
            store.db.execute(
                "INSERT OR IGNORE INTO crawl_sources (url, lang) VALUES (?, ?)", (url, lang)
            )
            self.number, self.resting_until, self.walked_since, self.walked_pages = store.rows(
                "SELECT number, resting_until, walked_since, walked_pages FROM crawl_sources "
                "WHERE url = ? AND lang = ?",
                url,
                lang,
            )[0]

    def _documents_withdrawn(self, url: str) -> bool:
        """The source was removed with its documents, and has been added again."""
        last = self.store.value(
            "SELECT outcome FROM crawl_pages WHERE state = 'stored' AND source = "
            "(SELECT number FROM crawl_sources WHERE url = ? AND lang = ?) ORDER BY number DESC",
            url,
            self.lang,
        )
        return last is not None and not documents.has(self.store, last)

    def _set(self, assignments: str, *values: object) -> None:
        sql = f"UPDATE crawl_sources SET {assignments} WHERE number = ?"
        self.store.db.execute(sql, (*values, self.number))

    def attempted(self, failure: str) -> None:
        moment = now()
        success = None if failure else moment
        self._set(
            "attempted = ?, failure = ?, succeeded = coalesce(?, succeeded)",
            moment,
            failure,
            success,
        )

    def rest(self, seconds: float) -> None:
        self._set("resting_until = ?", _from_now(dt.timedelta(seconds=seconds)))

    def walked(self, since: str) -> None:
        highest = self.store.value("SELECT max(number) FROM crawl_pages") or 0
        self._set("walked_since = ?, walked_pages = ?", since, highest)

    def any_unwalked(self, urls: Iterable[str]) -> bool:
        """Whether any of the pages was found since the last finished walk."""
        sql = "SELECT 1 FROM crawl_pages WHERE url IN {} AND +source = ? AND +number > ?"
        return bool(self.store.rows_in(sql, urls, self.number, self.walked_pages))

    def all_before(self, urls: Iterable[str], day: dt.date) -> bool:
        """Whether some of the pages have a known day, and none of those is as late as `day`."""
        sql = "SELECT max(latest) FROM crawl_pages WHERE url IN {} AND +source = ? AND latest < '9'"
        latest = self.store.rows_in(sql, urls, self.number)[0][0]
        return latest is not None and latest < day.isoformat()

    def saw_article(self, day: dt.date) -> None:
        self._set("newest = max(coalesce(newest, ''), ?)", day.isoformat())

    def listing(self, url: str) -> ListingRecord | None:
        columns = ", ".join(ListingRecord._fields)
        sql = f"SELECT {columns} FROM crawl_listings WHERE source = ? AND url = ?"
        return next(map(ListingRecord._make, self.store.rows(sql, self.number, url)), None)

    def keep_listing(self, url: str, record: ListingRecord) -> None:
        sql = "REPLACE INTO crawl_listings VALUES (?,?,?,?,?,?,?,?)"
        self.store.db.execute(sql, (self.number, url, *record))

    def add_pages(self, pages: Sequence[Page]) -> None:
        """Queue the new, and the stored ones that their feed calls updated."""
        sql = "SELECT url, number FROM crawl_pages WHERE url IN {} AND +source = ?"
        known = dict(self.store.rows_in(sql, (page.url for page in pages), self.number))
        found = now()
        self.store.write_many(
            f"INSERT OR IGNORE INTO crawl_pages (source, found, {', '.join(Page._fields)}) "
            "VALUES (?,?,?,?,?,?,?,?,?,?)",
            ((self.number, found, *page) for page in pages if page.url not in known),
        )
        for page in pages:
            if page.url in known and (page.published or page.updated or page.alternates):
                self._refresh(known[page.url], page)

    def _refresh(self, number: int, page: Page) -> None:
        """Take in what another listing, or a later copy of one, adds about a known page."""
        values = {**page._asdict(), "number": number, "most": _MOST_REVISIONS}
        for change, condition in _REFRESHES:
            sql = f"UPDATE crawl_pages SET {change} WHERE number = :number AND {condition}"
            self.store.db.execute(sql, values)

    def waiting(self, since: str, until: str, among: Iterable[str] | None = None) -> list[Page]:
        """Newest first; pages that have failed before come last, so they never block the rest."""
        sql = (
            f"SELECT {', '.join(Page._fields)} FROM crawl_pages WHERE %s AND latest >= ? "
            "AND earliest <= ? ORDER BY failures, recency DESC, found DESC, number"
        )
        values = (self.number, since, until)
        if among is None:
            rows = self.store.rows(sql % "source = ? AND state = 'waiting'", *values)
        else:
            chosen = "url IN {} AND +source = ? AND +state = 'waiting'"
            rows = self.store.rows_in(sql % chosen, among, *values)
        return list(map(Page._make, rows))

    def count_waiting(self, since: str = "", until: str = "9999", recency: str = "") -> int:
        return self.store.value(
            "SELECT count(*) FROM crawl_pages WHERE source = ? AND state = 'waiting' "
            "AND latest >= ? AND earliest <= ? AND recency >= ?",
            self.number,
            since,
            until,
            recency,
        )

    def rejection(self, url: str) -> str | None:
        """Why this or another source of the language has rejected the address."""
        return self.store.value(
            "SELECT outcome FROM crawl_pages AS p JOIN crawl_sources AS s ON s.number = p.source "
            "WHERE p.url = ? AND state = 'rejected' AND lang = ?",
            url,
            self.lang,
        )

    def rejected_as(self, reason: str) -> list[str]:
        sql = "SELECT url FROM crawl_pages WHERE source = ? AND state = 'rejected' AND outcome = ?"
        return [row[0] for row in self.store.rows(f"{sql} ORDER BY number", self.number, reason)]

    def settle(self, url: str, state: str, outcome: str) -> None:
        self.store.db.execute(
            "INSERT INTO crawl_pages (source, url, state, outcome, found, recency, earliest, "
            "latest, published, updated, alternates) VALUES (?,?,?,?,?,'','0000','9999','','','') "
            "ON CONFLICT DO UPDATE SET state = excluded.state, outcome = excluded.outcome",
            (self.number, url, state, outcome, now()),
        )

    def date(self, url: str, day: dt.date) -> None:
        """Note the page's real day. If it waits, only a run that wants that day takes it."""
        self.store.db.execute(
            "UPDATE crawl_pages SET earliest = ?1, latest = ?1, recency = ?1 "
            "WHERE url = ?2 AND source = ?3",
            (day.isoformat(), url, self.number),
        )

    def fail(self, url: str, reason: str) -> None:
        """The page is tried again, until it has failed both often and for long."""
        self.store.db.execute(
            "UPDATE crawl_pages SET failures = failures + 1, outcome = ?, "
            "state = iif(failures + 1 >= ? AND found < ?, 'rejected', state) "
            "WHERE url = ? AND source = ?",
            (reason, _FAILED_RUNS, _from_now(-dt.timedelta(_FAILING_DAYS)), url, self.number),
        )

    def prune(self) -> None:
        """Stored pages go first, since their documents still say that they are known."""
        with self.store.writing():
            self.store.db.execute(
                "DELETE FROM crawl_listings WHERE source = ? AND read < ?",
                (self.number, _from_now(-dt.timedelta(_LISTING_DAYS))),
            )
            finished = "FROM crawl_pages WHERE source = ? AND state IN ('stored', 'rejected')"
            excess = self.store.value(f"SELECT count(*) {finished}", self.number) - REMEMBERED_PAGES
            if excess > 0:
                self.store.db.execute(
                    "DELETE FROM crawl_pages WHERE number IN "
                    f"(SELECT number {finished} ORDER BY state DESC, number LIMIT ?)",
                    (self.number, excess),
                )


def forget(store: Store, url: str) -> None:
    """Drop the crawl state of a source that is removed. Its documents are another matter."""
    owned = "source IN (SELECT number FROM crawl_sources WHERE url = ?)"
    with store.writing():
        store.db.execute(f"DELETE FROM crawl_pages WHERE {owned}", (url,))
        store.db.execute(f"DELETE FROM crawl_listings WHERE {owned}", (url,))
        store.db.execute("DELETE FROM crawl_sources WHERE url = ?", (url,))


def forget_abandoned(store: Store) -> None:
    """Drop the state of sources that no run has asked for in a year."""
    sql = "SELECT url FROM crawl_sources GROUP BY url HAVING max(attempted) < ?"
    for (url,) in store.rows(sql, _from_now(-dt.timedelta(_SOURCE_DAYS))):
        forget(store, url)


def source_health(store: Store, urls: Iterable[str], stale_days: int = 14) -> list[SourceHealth]:
    return [_health(store, url, stale_days) for url in urls]


def _health(store: Store, url: str, stale_days: int) -> SourceHealth:
    rows = store.rows(
        "SELECT attempted, succeeded, newest, failure, "
        "(SELECT count(*) FROM crawl_pages WHERE source = s.number AND state = 'waiting') "
        "FROM crawl_sources AS s WHERE url = ? AND attempted IS NOT NULL ORDER BY succeeded",
        url,
    )
    if not rows:
        return SourceHealth(url, None, None, None, False, "not crawled yet")
    attempted, succeeded, newest, failure, waiting = rows[0]
    horizon = _from_now(-dt.timedelta(stale_days))
    if failure:
        why = f"the last crawl failed: {failure}"
    elif attempted < horizon:
        why = f"not crawled since {attempted[:10]}"
    elif not newest:
        why = "it has given no article"
    elif newest < horizon[:10]:
        why = f"its newest article is from {newest}"
    else:
        why = ""
    return SourceHealth(url, attempted, succeeded, newest, bool(why), why, waiting)


def _from_now(span: dt.timedelta) -> str:
    return (dt.datetime.now(dt.UTC) + span).isoformat(timespec="seconds")
