"""Reading whatever lists articles: feeds, sitemaps and index pages."""

import datetime as dt
import gzip
import io
import re
import sys
import zlib
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from lxml import etree
from lxml.html import HtmlElement

from corpus.dates import parse_moment, written_day
from crawler import limits, urls
from crawler.extract import notices, obstacles
from crawler.extract.body import remove_furniture
from crawler.extract.headline import find_headline
from crawler.extract.markup import decode_response, lines_of, parse_html, tidy
from crawler.extract.metadata import Metadata, distinct_alternates, read_metadata
from crawler.extract.pagination import next_index_page
from crawler.extract.wording import kind_said, kind_titled
from crawler.news import index_pages
from crawler.refusals import Reason, Refusal

Kind = Literal["feed", "sitemap", "sitemap index", "index page"]

_ROOT = re.compile(r"<(?:\w+:)?(rss|feed|RDF|urlset|sitemapindex|html)[\s>]", re.I)
# Between whole sitemaps that were joined into one file.
_SEAM = re.compile(r"</(urlset|sitemapindex)>[\s\ufeff]*(?:<\?[^<>]*\?>\s*)*<\1\b[^<>]*>")
_BARE_AMPERSAND = re.compile(
    r"(?s)(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)"
)
_CHARACTER_REFERENCE = re.compile(r"&#([xX]?)([0-9a-fA-F]+);")
_XHTML_PREFIX = re.compile(r"""(xmlns:\w+=["'])http://www\.w3\.org/1999/xhtml""")
_LABEL_CHARACTERS = 300
FEW_LINKS = 5  # a consent page has as many, to its policies


class Entry(NamedTuple):
    url: str
    published: dt.date | None = None
    updated: dt.date | None = None  # as a feed says
    lastmod: dt.date | None = None  # as a sitemap says: never the day of publication
    lang: str = ""
    alternates: tuple[str, ...] = ()
    guid: str = ""
    title: str = ""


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
        return _sitemap(_SEAM.sub("", text[root.start() :]), url, name == "sitemapindex")
    if not root and text.lstrip().startswith(("http://", "https://")):
        _check_count(text.count("\n"))
        addresses = map(urls.absolute, text.split())
        return Listing("sitemap", [Entry(address) for address in addresses if address])
    if len(body) > limits.PAGE_BYTES:
        raise Refusal(Reason.TOO_LARGE, f"over {limits.PAGE_BYTES // limits.MEGABYTE} MB")
    if root and name != "html":
        return _feed(text[root.start() :], url, lang)
    if not root and not re.search(r"(?i)<(?:a|body|link|!doctype html)\b", text[:65536]):
        raise Refusal(Reason.UNREADABLE, "not a feed, a sitemap or an HTML page")
    return _index_page(text, url, lang)


def _gunzip(body: bytes) -> bytes:
    """Of all its members: some sites append one each time their sitemap grows."""
    plain = bytearray()
    with gzip.GzipFile(fileobj=io.BytesIO(body)) as members:
        try:
            while len(plain) <= limits.LISTING_BYTES and (part := members.read1(limits.MEGABYTE)):
                plain += part
        except (OSError, EOFError, zlib.error) as error:
            if not plain:  # otherwise the XML shows whether anything is missing
                raise Refusal(Reason.UNREADABLE, "broken gzip") from error
    if len(plain) > limits.LISTING_BYTES:
        raise Refusal(Reason.TOO_LARGE, f"over {limits.LISTING_BYTES // limits.MEGABYTE} MB")
    return bytes(plain)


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
        lang=_primary(fields.get("language") or translations.get(url)),
        alternates=distinct_alternates(list(translations), url),
        title=_label(fields.get("title")),
    )


def _local_name(element: Any) -> str:
    return re.split("[}:]", str(element.tag))[-1]


def _moment(text: str | None) -> dt.date | None:
    moment = parse_moment(text) if text else None
    return moment if moment and urls.is_plausible(written_day(moment)) else None


def _feed(text: str, url: str, lang: str | None) -> Listing:
    import feedparser

    _check_count(text.count("</item>") + text.count("</entry>"))
    text = _CHARACTER_REFERENCE.sub(_if_a_character, text)
    if "hreflang" in text:  # feedparser lists Atom's links, but not those of XHTML
        text = _XHTML_PREFIX.sub(r"\1http://www.w3.org/2005/Atom", text)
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
        link = urls.absolute(_article_link(item, lang, parsed.feed.get("language")), url)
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
        guid, title = (_label(item.get(name)) for name in ("id", "title"))
        listing.entries.append(Entry(link, published, updated, None, "", alternates, guid, title))
    _drop_shared_guids(listing.entries)
    if parsed.bozo and not (listing.entries and _is_closed(text)):
        listing.damage = f"broken XML: {parsed.bozo_exception}"
    for link in parsed.feed.get("links", []):
        if link.get("rel") in ("next", "prev-archive"):
            listing.older = urls.absolute(link.get("href"), url)
    if not listing.older and "wordpress" in parsed.feed.get("generator", "").lower():
        listing.older, listing.older_is_guess = _wordpress_archive(url), True
    return listing


def _if_a_character(reference: re.Match[str]) -> str:
    """Some feeds write an emoji as two surrogates, on which feedparser gives up the whole feed."""
    digits = reference[2].lstrip("0")[:9] or "0"
    code = int(digits, 16 if reference[1] or not digits.isdecimal() else 10)
    return "" if 0xD800 <= code <= 0xDFFF or code > sys.maxunicode else reference[0]


def _article_link(item: dict[str, Any], lang: str | None, feed_lang: str | None) -> str | None:
    """feedparser's own choice is the last alternate link, which may be a translation."""
    pages = [
        (_primary(link.get("hreflang")), link.get("href"))
        for link in item.get("links", [])
        if link.get("rel") == "alternate" and "html" in link.get("type", "html")
    ]
    if item.get("feedburner_origlink") or not any(code for code, _ in pages):
        return item.get("feedburner_origlink") or item.get("link")
    own = _primary(feed_lang)
    order = ("", lang) if own in ("", lang) else (lang, "", own)
    wanted = (address for choice in order for code, address in pages if code == choice)
    permalink = item.get("id") if item.get("guidislink") else None
    return next(wanted, permalink or pages[0][1])


def _primary(tag: str | None) -> str:
    return re.split("[-_]", (tag or "").strip().lower())[0]


def _label(text: object) -> str:
    return (
        tidy(text)[:_LABEL_CHARACTERS].encode(errors="replace").decode()
        if isinstance(text, str)
        else ""
    )


def _drop_shared_guids(entries: list[Entry]) -> None:
    """A guid that one feed gives to different articles identifies none."""
    counts = Counter(guid for guid, _ in {(e.guid, e.url) for e in entries})
    entries[:] = [e._replace(guid="") if counts[e.guid] > 1 else e for e in entries]


def _wordpress_archive(url: str) -> str:
    if page := re.search(r"(?<=[?&]paged=)\d{1,6}", url):
        return f"{url[: page.start()]}{int(page[0]) + 1}{url[page.end() :]}"
    return f"{url}{'&' if '?' in url else '?'}paged=2"


def _index_page(text: str, url: str, lang: str | None) -> Listing:
    tree = parse_html(text)
    page = read_metadata(tree, url)
    older = next_index_page(tree, page)
    articles, menu = index_pages.links(tree, page)
    listing = Listing(
        "index page",
        entries=[Entry(link) for link in articles if link != older],
        children=[(feed, "") for feed in index_pages.advertised(tree, page, lang)],
        older=older,
        menu=menu,
    )
    _refuse_obstacle(tree, page, text, listing)
    return listing


def _refuse_obstacle(tree: HtmlElement, page: Metadata, text: str, listing: Listing) -> None:
    """An error page may list the latest articles, and any index may have a cookie banner."""
    kind = kind_titled(page.title, ("bot", "missing"))
    if not kind and len(listing.entries) < FEW_LINKS:
        remove_furniture(tree)
        lines = lines_of(tree)
        title, heading = find_headline(page, lines)
        prose = [line.text for line in lines if not (line.is_link or line in heading)]
        kind = obstacles.kind_of_page((title, page.title), prose, is_article=False)
        if not (kind or listing.entries):
            kind = obstacles.kind_by_topic(title, prose, 0)
        if listing.entries and kind in ("offer", "outage"):  # "No more news: check back later."
            kind = None
        if not (kind or listing.entries or listing.children or len(listing.menu) >= FEW_LINKS):
            said = (kind_said(line, notices.KINDS) for line in prose)
            challenged = obstacles.has_challenge(text.encode(errors="replace"))
            kind = "bot" if challenged else next(filter(None, said), None)
    if kind:
        raise obstacles.refusal_for(kind)
