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
FAILING_DAYS = 7
_LISTING_DAYS = 90
_SOURCE_DAYS = 365
_ALIASES = "outcome = ?1 AND state = 'stored' AND outcome != url"
_OWN_ADDRESS = "url = ?1 AND +state = 'stored' AND outcome = url"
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
    ("guid = :guid, title = :title", "guid != :guid AND :guid != ''"),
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
    guid: str = ""
    title: str = ""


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
                "INSERT OR IGNORE INTO crawl_sources (url, lang, reviewed) VALUES (?, ?, 1)",
                (url, lang),
            )
            (row,) = store.rows(
                "SELECT number, resting_until, walked_since, walked_pages, reviewed "
                "FROM crawl_sources WHERE url = ? AND lang = ?",
                url,
                lang,
            )
        self.number, self.resting_until, self.walked_since, self.walked_pages, self.reviewed = row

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

    def mark_reviewed(self) -> None:
        self._set("reviewed = 1")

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
            "VALUES (?,?,?,?,?,?,?,?,?,?,?,?)",
            ((self.number, found, *page) for page in pages if page.url not in known),
        )
        for page in pages:
            if page.url in known and (
                page.published or page.updated or page.alternates or page.guid
            ):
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

    def has_pages(self) -> bool:
        return bool(self.store.value("SELECT 1 FROM crawl_pages WHERE source = ?", self.number))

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

    def settle(self, url: str, state: str, outcome: str, read_at: str = "") -> None:
        self.store.db.execute(
            "INSERT INTO crawl_pages (source, url, state, outcome, read_at, found, recency, "
            "earliest, latest, published, updated, alternates) "
            "VALUES (?,?,?,?,?,?,'','0000','9999','','','') ON CONFLICT DO UPDATE SET "
            "state = excluded.state, outcome = excluded.outcome, read_at = excluded.read_at",
            (self.number, url, state, outcome, read_at, now()),
        )

    def outcome(self, url: str) -> str:
        sql = "SELECT outcome FROM crawl_pages WHERE url = ? AND source = ?"
        return self.store.value(sql, url, self.number) or ""

    def documents_at(self, urls: Iterable[str]) -> list[str]:
        """The ids of the documents that these addresses gave, to any source."""
        sql = "SELECT outcome FROM crawl_pages WHERE url IN {} AND +state = 'stored'"
        return [outcome for (outcome,) in self.store.rows_in(sql, urls)]

    def stored_under_guid(self, page: Page) -> list[str]:
        """The ids of the documents that came with the page's guid, the latest first."""
        sql = (
            "SELECT outcome FROM crawl_pages WHERE guid = ? AND guid != '' AND +source = ? "
            "AND +state = 'stored' ORDER BY number DESC"
        )
        return [row[0] for row in self.store.rows(sql, page.guid, self.number)] if page.guid else []

    def read_at(self, document_id: str) -> str:
        """Where a document was read, if that is not the canonical address that is its id."""
        sql = f"SELECT max(read_at) FROM crawl_pages WHERE {_ALIASES}"
        return self.store.value(sql, document_id) or ""

    def readdress(self, old_id: str, new_id: str) -> None:
        """A document has been replaced, so the addresses that gave it now give the new one."""
        sql = "UPDATE crawl_pages SET outcome = ?2, read_at = '' WHERE "
        self._for_addresses(sql, old_id, new_id)

    def reopen(self, document_id: str) -> int:
        """Queue the addresses that gave a withdrawn document, and return their number."""
        sql = "UPDATE crawl_pages SET state = 'waiting', outcome = '', read_at = '' WHERE "
        return self._for_addresses(sql, document_id)

    def revise(self, document_id: str) -> int:
        """Queue the addresses that gave a document, to replace it. Return their number."""
        sql = "UPDATE crawl_pages SET state = 'waiting', revisions = max(revisions, 1) WHERE "
        return self._for_addresses(sql, document_id)

    def _for_addresses(self, update: str, *values: str) -> int:
        """Complete an UPDATE for the rows that gave the document whose id is the first value."""
        conditions = (_ALIASES, _OWN_ADDRESS)  # each has its own index
        return sum(self.store.db.execute(update + each, values).rowcount for each in conditions)

    def requeue(self, reasons: Iterable[str]) -> int:
        """Queue what was rejected for these reasons, and return how many pages that is."""
        sql = (
            "UPDATE crawl_pages SET state = 'waiting', outcome = '', failures = 0 "
            "WHERE state = 'rejected' AND url = ?"  # another source's rejection would hold too
        )
        urls = [url for reason in reasons for url in self.rejected_as(reason)]
        self.store.write_many(sql, ((url,) for url in urls))
        return len(urls)

    def doubt(self, url: str, digest: str) -> list[tuple[str, str]]:
        """Note a text that may be no article. Return the address and title of all that gave it."""
        sql = "UPDATE crawl_pages SET doubt = ?1 WHERE url = ?2 AND source = ?3 AND doubt != ?1"
        self.store.db.execute(sql, (digest, url, self.number))
        sql = "SELECT url, title FROM crawl_pages WHERE doubt = ? AND doubt != '' AND +source = ?"
        return self.store.rows(f"{sql} LIMIT 20", digest, self.number) if digest else []

    def is_doubted(self, digest: str) -> bool:
        sql = "SELECT 1 FROM crawl_pages WHERE doubt = ? AND doubt != ''"
        return self.store.value(sql, digest) is not None

    def date(self, url: str, day: dt.date) -> None:
        """Note the page's real day. If it waits, only a run that wants that day takes it."""
        self.store.db.execute(
            "UPDATE crawl_pages SET earliest = ?1, latest = ?1, recency = ?1 "
            "WHERE url = ?2 AND source = ?3",
            (day.isoformat(), url, self.number),
        )

    def fail(self, url: str, reason: str, days: int = FAILING_DAYS) -> None:
        """The page is tried again, until it has failed often and is `days` old."""
        self.store.db.execute(
            "UPDATE crawl_pages SET failures = failures + 1, outcome = ?, "
            "state = iif(failures + 1 >= ? AND found < ?, 'rejected', state) "
            "WHERE url = ? AND source = ?",
            (reason, _FAILED_RUNS, _from_now(-dt.timedelta(days)), url, self.number),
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
