"""Reading whatever lists articles: feeds, sitemaps and index pages."""

import datetime as dt
import io
import re
import zlib
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from lxml import etree

from corpus.dates import parse_moment, written_day
from crawler import limits, urls
from crawler.extract.markup import decode_response, parse_html
from crawler.extract.metadata import distinct_alternates, read_metadata
from crawler.extract.pagination import next_index_page
from crawler.news import index_pages
from crawler.refusals import Reason, Refusal

Kind = Literal["feed", "sitemap", "sitemap index", "index page"]

_ROOT = re.compile(r"<(?:\w+:)?(rss|feed|RDF|urlset|sitemapindex|html)[\s>]", re.I)
_BARE_AMPERSAND = re.compile(
    r"(<!\[CDATA\[[^\]]*\]\]>)|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)"
)


class Entry(NamedTuple):
    url: str
    published: dt.date | None = None
    updated: dt.date | None = None  # as a feed says
    lastmod: dt.date | None = None  # as a sitemap says: never the day of publication
    lang: str = ""
    alternates: tuple[str, ...] = ()


@dataclass
class Listing:
    kind: Kind
    entries: list[Entry] = field(default_factory=list)
    children: list[tuple[str, str]] = field(default_factory=list)  # address, lastmod
    older: str | None = None  # its next page
    older_is_guess: bool = False
    menu: list[str] = field(default_factory=list)  # a home page's sections
    damage: str = ""  # what is wrong with it, if only a part could be read


def read_listing(body: bytes, content_type: str, url: str, lang: str | None = None) -> Listing:
    """The content decides what it is, since servers label feeds and sitemaps at random."""
    if body.startswith(b"\x1f\x8b"):
        body = _gunzip(body)
    text = decode_response(body, content_type, lang)
    root = _ROOT.search(text, 0, 65536)
    name = root[1].lower() if root else ""
    # Cutting off the prolog drops any DOCTYPE, and with it every entity that could be expanded.
    if root and name in ("urlset", "sitemapindex"):
        return _sitemap(text[root.start() :], url, name == "sitemapindex")
    if not root and text.lstrip().startswith(("http://", "https://")):
        _check_count(text.count("\n"))
        addresses = map(urls.absolute, text.split())
        return Listing("sitemap", [Entry(address) for address in addresses if address])
    if len(body) > limits.PAGE_BYTES:
        raise Refusal(Reason.TOO_LARGE, f"over {limits.PAGE_BYTES // limits.MEGABYTE} MB")
    if root and name != "html":
        return _feed(text[root.start() :], url)
    if not root and not re.search(r"(?i)<(?:a|body|link|!doctype html)\b", text[:65536]):
        raise Refusal(Reason.UNREADABLE, "not a feed, a sitemap or an HTML page")
    return _index_page(text, url, lang)


def _gunzip(body: bytes) -> bytes:
    inflater = zlib.decompressobj(wbits=31)
    try:
        plain = inflater.decompress(body, limits.LISTING_BYTES + 1)
    except zlib.error as error:
        raise Refusal(Reason.UNREADABLE, "broken gzip") from error
    if len(plain) > limits.LISTING_BYTES:
        raise Refusal(Reason.TOO_LARGE, f"over {limits.LISTING_BYTES // limits.MEGABYTE} MB")
    return plain


def _check_count(entries: int) -> None:
    if entries > limits.LISTING_ENTRIES:
        raise Refusal(Reason.TOO_LARGE, f"more than {limits.LISTING_ENTRIES:,} entries")


def _sitemap(text: str, url: str, is_index: bool) -> Listing:
    _check_count(text.count("</url>") + text.count("</sitemap>"))
    if text.count("<") > 40 * limits.LISTING_ENTRIES:
        raise Refusal(Reason.TOO_LARGE, "too many elements")
    if "&" in text:
        text = _BARE_AMPERSAND.sub(lambda match: match[1] or "&amp;", text)
    listing = Listing("sitemap index" if is_index else "sitemap")
    elements = etree.iterparse(
        io.BytesIO(text.encode(errors="replace")),
        tag=("{*}url", "{*}sitemap"),
        recover=True,
        resolve_entities=False,
        remove_comments=True,
        remove_pis=True,
    )
    try:
        for _, element in elements:
            if entry := _sitemap_entry(element, url):
                listing.entries.append(entry)
                _check_count(len(listing.entries))
            element.clear()
    except etree.XMLSyntaxError as error:
        listing.damage = f"broken XML: {error.msg}"
    if not _is_closed(text):
        listing.damage = "broken XML: it ends too early"
        if text.rfind("<loc") > text.rfind("</loc>"):
            del listing.entries[-1:]  # its address is cut
    else:
        for fault in elements.error_log:
            # Caches and plug-ins leave harmless notes after the last tag.
            if fault.level_name == "FATAL" and fault.type_name != "ERR_DOCUMENT_END":
                listing.damage = f"broken XML: {fault.message}"
    if is_index:
        listing.children = [
            (entry.url, entry.lastmod.isoformat() if entry.lastmod else "")
            for entry in listing.entries
        ]
        listing.entries = []
    return listing


def _is_closed(text: str) -> bool:
    ending = r"</(?:\w+:)?(?:urlset|sitemapindex|rss|feed|RDF)\s*>"
    return bool(re.search(ending, text[-65536:]) or re.fullmatch(r"<[^<>]*/>\s*", text))


def _sitemap_entry(element: Any, base: str) -> Entry | None:
    fields: dict[str, str] = {}
    translations: dict[str | None, str] = {}
    for child in element:
        name = _local_name(child)
        if name == "link" and child.get("hreflang", "x-default") != "x-default":
            translations[urls.absolute(child.get("href"), base)] = child.get("hreflang")
        for part in child.iter() if name == "news" else (child,):
            fields.setdefault(_local_name(part), (part.text or "").strip())
    url = urls.absolute(fields.get("loc"), base)
    if not url:
        return None
    return Entry(
        url,
        published=_moment(fields.get("publication_date")),
        lastmod=_moment(fields.get("lastmod")),
        lang=re.split("[-_]", fields.get("language") or translations.get(url, ""))[0].lower(),
        alternates=distinct_alternates(list(translations), url),
    )


def _local_name(element: Any) -> str:
    return re.split("[}:]", str(element.tag))[-1]


def _moment(text: str | None) -> dt.date | None:
    moment = parse_moment(text) if text else None
    return moment if moment and urls.is_plausible(written_day(moment)) else None


def _feed(text: str, url: str) -> Listing:
    import feedparser

    _check_count(text.count("</item>") + text.count("</entry>"))
    parsed = feedparser.parse(
        io.BytesIO(text.encode(errors="replace")),  # a string could be taken for a file's name
        response_headers={
            "content-type": "application/xml; charset=utf-8",
            "content-location": url,
        },
        sanitize_html=False,
        resolve_relative_uris=False,
    )
    listing = Listing("feed")
    is_atom = parsed.get("version", "").startswith("atom")
    for item in map(dict, parsed.entries):
        link = urls.absolute(item.get("feedburner_origlink") or item.get("link"), url)
        if not link:
            continue
        published = _moment(item.get("published") or item.get("created"))
        updated = _moment(item.get("updated"))
        if not (published or is_atom):  # RSS 1.0's dc:date
            published, updated = updated, None
        translations = [
            urls.absolute(other.get("href"), url)
            for other in item.get("links", [])
            if other.get("hreflang") and other.get("rel") == "alternate"
        ]
        alternates = distinct_alternates(translations, link)
        listing.entries.append(Entry(link, published, updated, alternates=alternates))
    if parsed.bozo and not (listing.entries and _is_closed(text)):
        listing.damage = f"broken XML: {parsed.bozo_exception}"
    for link in parsed.feed.get("links", []):
        if link.get("rel") in ("next", "prev-archive"):
            listing.older = urls.absolute(link.get("href"), url)
    if not listing.older and "wordpress" in parsed.feed.get("generator", "").lower():
        listing.older, listing.older_is_guess = _wordpress_archive(url), True
    return listing


def _wordpress_archive(url: str) -> str:
    if page := re.search(r"(?<=[?&]paged=)\d{1,6}", url):
        return f"{url[: page.start()]}{int(page[0]) + 1}{url[page.end() :]}"
    return f"{url}{'&' if '?' in url else '?'}paged=2"


def _index_page(text: str, url: str, lang: str | None) -> Listing:
    tree = parse_html(text)
    page = read_metadata(tree, url)
    older = next_index_page(tree, page)
    articles, menu = index_pages.links(tree, page)
    return Listing(
        "index page",
        entries=[Entry(link) for link in articles if link != older],
        children=[(feed, "") for feed in index_pages.advertised(tree, page, lang)],
        older=older,
        menu=menu,
    )
