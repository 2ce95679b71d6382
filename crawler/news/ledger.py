"""Fetching a listing, and queueing its entries in the transaction that remembers it."""

import datetime as dt
import hashlib
import json
from typing import NamedTuple

from corpus.dates import written_day
from corpus.store.connection import now
from corpus.store.crawls import ListingRecord, Page
from crawler import limits, urls
from crawler.http.fetcher import Reply
from crawler.news import index_pages, setbacks
from crawler.news.listings import FEW_LINKS, Entry, Listing, read_listing
from crawler.news.visit import Visit
from crawler.refusals import Reason, Refusal, guarded

_PARSED_IN_PLACE_BYTES = 100_000  # anything longer would hold up the other sources
_ZONE_SLACK = dt.timedelta(1)
_DRAFT_SLACK = dt.timedelta(31)  # an address may carry the day on which writing began


class Reading(NamedTuple):
    listing: Listing  # if it has not changed: only addresses, and of a sitemap not even those
    url: str  # after redirects


async def read(visit: Visit, url: str, lastmod: str = "") -> Reading:
    """Raises Refusal."""
    record = visit.state.listing(url)
    known = {"If-None-Match": record.etag, "If-Modified-Since": record.modified} if record else {}
    validators = {name: value for name, value in known.items() if value}
    try:
        reply = await visit.fetcher.get(url, validators, limits.LISTING_BYTES)
    except Refusal as refusal:
        raise setbacks.explained(refusal) from None
    digest = hashlib.blake2b(reply.body, digest_size=12).hexdigest()
    if record and (reply.unchanged or digest == record.digest):
        if not reply.unchanged:
            record = record._replace(etag=reply.etag, modified=reply.modified)
        visit.state.keep_listing(url, record._replace(lastmod=lastmod, read=now()))
        return Reading(remembered(record), reply.url)
    arguments = (reply.body, reply.content_type, reply.url, visit.source.lang)
    if len(reply.body) < _PARSED_IN_PLACE_BYTES and not reply.body.startswith(b"\x1f\x8b"):
        listing = guarded(read_listing, *arguments)
    else:
        listing = await visit.workers.call(read_listing, *arguments)
    if listing.kind == "index page":
        _refuse_stand_in(url, reply, listing, record)
    with visit.state.store.writing():
        whole = _keep_own_entries(visit, listing)
        visit.state.add_pages([_page(entry) for entry in listing.entries])
        if not listing.damage:
            paged = [] if listing.kind == "sitemap" else [entry.url for entry in listing.entries]
            outline = json.dumps({**vars(listing), "entries": paged})
            # Entries that were left out must be seen again once `sites` admits them.
            marks = (reply.etag, reply.modified, digest, lastmod) if whole else ("", "", "", "")
            visit.state.keep_listing(url, ListingRecord(*marks, now(), outline))
    _count(visit, listing.entries)
    return Reading(listing, reply.url)


def _refuse_stand_in(url: str, reply: Reply, page: Listing, record: ListingRecord | None) -> None:
    """Raises Refusal if a web page has come in the place of a feed, a sitemap or an index."""
    if record and (kind := remembered(record).kind) != "index page":
        raise Refusal(Reason.STAND_IN, f"it answers with a web page, and no longer with a {kind}")
    if index_pages.names_feed(url) and not page.children and len(page.entries) < FEW_LINKS:
        raise Refusal(Reason.STAND_IN, "it answers with a web page, not with a feed or sitemap")
    if reply.detour and len(page.entries) < FEW_LINKS:
        setbacks.refuse_gate(url, reply.url)


def remembered(record: ListingRecord) -> Listing:
    outline = json.loads(record.outline)
    return Listing(**outline | {"entries": list(map(Entry, outline["entries"]))})


def _keep_own_entries(visit: Visit, listing: Listing) -> bool:
    """Drop the entries of other sites and languages. Return whether all were on the site."""
    on_site = [entry for entry in listing.entries if entry.url in visit.site]
    own = [entry for entry in on_site if entry.lang in ("", visit.source.lang)]
    elsewhere = len(listing.entries) - len(on_site)
    if listing.kind != "index page":  # any page links to other sites
        visit.report.reject(Reason.OFF_SITE, elsewhere)
        if elsewhere and not on_site:
            listing.damage = (
                f"its articles are on another site; {urls.how_to_admit(listing.entries[0].url)}"
            )
    visit.report.reject(Reason.WRONG_LANGUAGE, len(on_site) - len(own))
    listing.entries = own
    return not elsewhere or listing.kind == "index page"


def _count(visit: Visit, entries: list[Entry]) -> None:
    report = visit.report
    report.listed += len(entries)
    moments = (entry.published or entry.updated or entry.lastmod for entry in entries)
    days = [written_day(moment) for moment in (*moments, report.newest_listed) if moment]
    report.newest_listed = max(days, default=None)


def _day_bounds(entry: Entry) -> tuple[dt.date | None, dt.date | None]:
    """The first and last day on which the article can have been published."""
    if entry.published:
        day = written_day(entry.published)
        is_utc = isinstance(entry.published, dt.datetime) and not entry.published.utcoffset()
        return (day - _ZONE_SLACK, day + _ZONE_SLACK) if is_utc else (day, day)
    named = urls.day_in(entry.url)
    changed = entry.updated or entry.lastmod
    ends = [written_day(changed) + _ZONE_SLACK] if changed else []
    ends += [named + _DRAFT_SLACK] if named else []
    return (named - _ZONE_SLACK if named else None), min(ends, default=None)


def _page(entry: Entry) -> Page:
    earliest, latest = _day_bounds(entry)
    recency = entry.published or urls.day_in(entry.url) or entry.updated or entry.lastmod
    return Page(
        entry.url,
        recency=str(written_day(recency)) if recency else "",
        earliest=str(earliest or "0000"),
        latest=str(latest or "9999"),
        published=entry.published.isoformat() if entry.published else "",
        updated=entry.updated.isoformat() if entry.updated else "",
        alternates="\n".join(entry.alternates),
        guid=entry.guid,
        title=entry.title,
    )
