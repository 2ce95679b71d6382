"""From a page's bytes to a Document."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from lxml.html import Element, HtmlElement

from corpus.document import Document
from corpus.languages.identify import identify
from crawler import limits
from crawler.extract import completion, notices, obstacles
from crawler.extract.body import choose_body, remove_furniture, without_surroundings
from crawler.extract.canonical import canonical_address
from crawler.extract.headline import find_headline
from crawler.extract.markup import (
    HEADINGS,
    Line,
    decode_response,
    has_control,
    lines_of,
    parse_html,
    squeezed,
    weight,
)
from crawler.extract.metadata import Metadata, distinct_alternates, read_metadata
from crawler.extract.pagination import NextPage, next_article_page
from crawler.extract.publication import Hints, date_line, date_order, publication_day
from crawler.extract.screening import is_index, is_too_short, other_language, teaser_lines
from crawler.extract.wording import Kind, kind_titled
from crawler.refusals import Reason, Refusal, guarded
from crawler.urls import day_in
from settings.errors import YakugoError

_BINARY = (
    b"%PDF",
    b"PK\x03\x04",
    b"\x89PNG",
    b"GIF8",
    b"\xff\xd8\xff",
    b"\x1f\x8b",
    b"ID3",
    b"RIFF",
)
_EDGE_LINES = 3
# In Latin letters.
_LONGEST_CHALLENGE = 200
_LONGEST_DOUBTFUL = 3000


class Article(NamedTuple):
    document: Document  # its id is the address at which it was read
    following: NextPage | None
    canonical: str
    is_doubtful: bool  # short, with neither an article's markup nor a date of its own


@dataclass(frozen=True)
class _Reading:
    document: Document
    is_index: bool
    is_marked: bool  # as an article, or with a date of its own
    own_lines: list[str]  # the text less any teasers
    notices: dict[Line, Kind]
    has_control: bool  # a button or a field stands by the text


def read_html(page: bytes, url: str, lang: str | None) -> Document:
    """A saved page. It was chosen by a person, so only a page without any text is refused."""
    try:
        return guarded(_read_saved, page, url, lang)
    except Refusal as refusal:
        raise YakugoError(
            f"Cannot read {url or 'the page'}: {refusal}. Save the article's text as a text file."
        ) from None


def _read_saved(page: bytes, url: str, lang: str | None) -> Document:
    tree = _parse(page, "", lang)
    metadata = read_metadata(tree, url)
    reading = _read(tree, metadata, Hints(lang), is_news=metadata.claims_article)
    if reading.document.text:
        return reading.document
    if not reading.notices:
        raise Refusal(Reason.TOO_SHORT, "it has no text outside its menus")
    return replace(reading.document, text="\n".join(line.text for line in reading.notices))


def read_text(body: bytes, content_type: str, url: str, lang: str) -> str:
    """The main text of any page that a search engine found. Raises Refusal if it has none."""
    if content_type.lower().startswith("text/plain"):
        return decode_response(body, content_type, lang)
    tree = _parse(body, content_type, lang)
    metadata = read_metadata(tree, url)
    reading = _read(tree, metadata, Hints(lang))
    _refuse_obstacle(reading, metadata, body)
    _refuse_remains(reading)
    if not reading.document.text:
        raise Refusal(Reason.TOO_SHORT)
    return reading.document.text


def read_article(
    body: bytes, content_type: str, url: str, hints: Hints, permalink: str = ""
) -> Article:
    """A crawled page. Raises Refusal if it is no article of the source's."""
    if not body.strip():
        raise obstacles.refusal_for("script")
    tree = _parse(body, content_type, hints.lang)
    metadata = read_metadata(tree, url)
    following = next_article_page(tree, metadata, url, 2)
    reading = _read(tree, metadata, hints)
    document = reading.document
    _refuse_obstacle(reading, metadata, body)
    if reading.is_index:
        raise Refusal(Reason.INDEX_PAGE)
    _refuse_remains(reading)
    if not (document.text or document.title):
        raise obstacles.refusal_for("script")
    if is_too_short(document) and not following:
        raise Refusal(Reason.TOO_SHORT)
    if other := other_language(document):
        # An obstacle may speak the language of the country from which it is asked.
        kind = None if reading.is_marked else obstacles.kind_of_text(document.title, document.text)
        raise obstacles.refusal_for(kind) if kind else Refusal(Reason.WRONG_LANGUAGE, other)
    canonical = canonical_address(metadata, document.lang, permalink)
    alternates = distinct_alternates(_untracked(document.alternates, url, canonical), canonical)
    is_doubtful = not reading.is_marked and weight(document.text) <= _LONGEST_DOUBTFUL
    return Article(replace(document, alternates=alternates), following, canonical, is_doubtful)


def _untracked(links: tuple[str, ...], url: str, canonical: str) -> Iterator[str]:
    """Templates copy the request's tracking parameters into their hreflang links."""
    if not url.startswith((f"{canonical}?", f"{canonical}&")):
        return iter(links)
    tracking = url[len(canonical) + 1 :]
    return (link.removesuffix(f"?{tracking}").removesuffix(f"&{tracking}") for link in links)


def _refuse_obstacle(reading: _Reading, page: Metadata, body: bytes) -> None:
    titles = (reading.document.title, page.title)
    kind = obstacles.kind_of_page(titles, reading.own_lines, reading.is_marked)
    if not (kind or reading.is_marked):  # any page may have a notice, but not under such a title
        kind = kind_titled(titles[0], list(set(reading.notices.values())))
    if not (kind or reading.is_marked or reading.is_index):
        signs = reading.has_control + ("noindex" in page.tags.get("robots", "").lower())
        kind = obstacles.kind_by_topic(titles[0], reading.own_lines, signs)
    is_bare = not reading.is_marked and sum(map(weight, reading.own_lines)) < _LONGEST_CHALLENGE
    if not (kind or reading.is_index) and is_bare and obstacles.has_challenge(body):
        kind = "bot"
    if kind and not (reading.is_index and kind in notices.KINDS):
        raise obstacles.refusal_for(kind)


def _refuse_remains(reading: _Reading) -> None:
    found = list(reading.notices.values())
    if kind := obstacles.kind_of_remains(found, reading.own_lines, reading.is_marked):
        # A gallery under a cookie banner has no text either, and its site is not closed.
        raise obstacles.refusal_for("script" if kind == "consent" and _is_banner(reading) else kind)


def _is_banner(reading: _Reading) -> bool:
    blocks = [line.block for line in reading.notices]
    inside = any(next(block.iterancestors("article", "main"), None) is not None for block in blocks)
    return reading.is_marked and not inside


def read_further_page(
    body: bytes, content_type: str, url: str, first: Document, number: int
) -> tuple[Document, NextPage | None]:
    tree = _parse(body, content_type, first.lang)
    metadata = read_metadata(tree, url)
    following = next_article_page(tree, metadata, first.url, number + 1)
    reading = _read(tree, metadata, Hints(first.lang))
    _refuse_obstacle(reading, metadata, body)
    return reading.document, following


def _parse(body: bytes, content_type: str, lang: str | None) -> HtmlElement:
    if len(body) > limits.PAGE_BYTES:
        raise Refusal(Reason.TOO_LARGE, f"over {limits.PAGE_BYTES // limits.MEGABYTE} MB")
    labelled_other = content_type and "html" not in content_type.lower()
    if body.startswith(_BINARY) or (labelled_other and not re.search(rb"(?i)<html", body[:2048])):
        raise Refusal(Reason.NOT_HTML, content_type)
    return parse_html(decode_response(body, content_type, lang))


def _read(tree: HtmlElement, page: Metadata, hints: Hints, is_news: bool = True) -> _Reading:
    remove_furniture(tree)
    lines = lines_of(tree)
    if not hints.lang:
        prose = "\n".join(line.text for line in lines if not line.is_link)
        hints = replace(hints, lang=identify(prose) or page.locale.partition("-")[0])
    title, heading = find_headline(page, lines)
    order = date_order(page, hints.lang)

    def gives_date(line: Line, surely: bool) -> bool:
        shown = date_line(line, hints.lang, order)
        return shown is not None and (shown.marked or shown.bare or not surely)

    top = lines.index(heading[-1]) + 1 if heading else 0
    bylines = [line for line in lines[top : top + 1] if gives_date(line, surely=False)]
    teasers = teaser_lines(page, lines, heading)
    found = notices.find_notices(tree, lines, heading, hints.lang, is_news)
    unwanted = {*heading, *bylines, *found}
    body = [line for line in choose_body(tree, lines, unwanted) if not line.is_link]
    body = without_surroundings(body, lines, heading, teasers)
    body = _completed(body, lines, unwanted | teasers, page, "offer" in found.values())
    has_prose = any(line.block.tag not in HEADINGS for line in body)
    while has_prose and body[-1].block.tag in HEADINGS:  # of the links that follow
        body.pop()
    edges = body[:_EDGE_LINES] + body[-_EDGE_LINES:]
    noise = [line for line in edges if gives_date(line, surely=True)]
    noise += [line for line in body[:-1][:_EDGE_LINES] if line.text == title]
    body = [line for line in body if line not in noise]
    document = Document(
        id=page.url,
        lang=hints.lang or "",
        text="\n".join(line.text for line in body),
        title=title,
        date=publication_day(page, lines, heading, body, hints),
        url=page.url,
        alternates=page.alternates,
    )
    # Any page can be served at a dated address, or be listed with a date.
    own_date = document.date
    if (
        own_date
        and not page.claims_article
        and (hints.published or hints.updated or day_in(page.url))
    ):
        own_date = publication_day(replace(page, url=""), lines, heading, body, Hints(hints.lang))
    is_marked = page.claims_article or own_date is not None
    own_lines = [line.text for line in body if line not in teasers]
    lists = is_index(page, body, teasers, has_byline=bool(heading and bylines))
    box = body[-1].block.getparent() if body and not is_marked else None
    return _Reading(
        document, lists, is_marked, own_lines, found, box is not None and has_control(box)
    )


def _completed(
    body: list[Line], lines: list[Line], barred: set[Line], page: Metadata, has_offer: bool
) -> list[Line]:
    stated = completion.stated_paragraphs(page)
    body = completion.with_sibling_blocks(body, lines, barred)
    body = completion.with_stated_lines(body, lines, barred, stated)
    # What a site keeps from those who do not pay is not taken from its metadata either.
    if not (page.is_paywalled or has_offer) and completion.lacks_stated_text(body, stated):
        return [Line(Element("p"), text, squeezed(text)) for text in stated]
    return body
