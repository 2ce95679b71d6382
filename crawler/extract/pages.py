"""From a page's bytes to a Document."""

import re
from dataclasses import dataclass, replace

from lxml.html import HtmlElement

from corpus.document import Document
from corpus.languages.identify import identify
from crawler import limits
from crawler.extract.body import choose_body, remove_furniture, without_surroundings
from crawler.extract.headline import find_headline
from crawler.extract.markup import HEADINGS, Line, decode_response, lines_of, parse_html
from crawler.extract.metadata import Metadata, read_metadata
from crawler.extract.pagination import NextPage, next_article_page
from crawler.extract.publication import Hints, date_line, date_order, publication_day
from crawler.extract.screening import is_index, is_too_short, other_language, teaser_lines
from crawler.refusals import Reason, Refusal, guarded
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


@dataclass(frozen=True)
class _Reading:
    document: Document
    is_index: bool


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
    document = _read(tree, read_metadata(tree, url), Hints(lang)).document
    if not document.text:
        raise Refusal(Reason.TOO_SHORT, "it has no text outside its menus")
    return document


def read_text(body: bytes, content_type: str, url: str, lang: str) -> str:
    """The main text of any page that a search engine found. Raises Refusal if it has none."""
    if content_type.lower().startswith("text/plain"):
        return decode_response(body, content_type, lang)
    tree = _parse(body, content_type, lang)
    if not (text := _read(tree, read_metadata(tree, url), Hints(lang)).document.text):
        raise Refusal(Reason.TOO_SHORT)
    return text


def read_article(
    body: bytes, content_type: str, url: str, hints: Hints
) -> tuple[Document, NextPage | None]:
    """A crawled page, and where it goes on. Raises Refusal if it is no article of the source's."""
    tree = _parse(body, content_type, hints.lang)
    metadata = read_metadata(tree, url)
    following = next_article_page(tree, metadata, url, 2)
    reading = _read(tree, metadata, hints)
    if reading.is_index:
        raise Refusal(Reason.INDEX_PAGE)
    if is_too_short(reading.document) and not following:
        raise Refusal(Reason.TOO_SHORT)
    if other := other_language(reading.document):
        raise Refusal(Reason.WRONG_LANGUAGE, other)
    return reading.document, following


def read_further_page(
    body: bytes, content_type: str, url: str, first: Document, number: int
) -> tuple[Document, NextPage | None]:
    tree = _parse(body, content_type, first.lang)
    metadata = read_metadata(tree, url)
    following = next_article_page(tree, metadata, first.url, number + 1)
    return _read(tree, metadata, Hints(first.lang)).document, following


def _parse(body: bytes, content_type: str, lang: str | None) -> HtmlElement:
    if len(body) > limits.PAGE_BYTES:
        raise Refusal(Reason.TOO_LARGE, f"over {limits.PAGE_BYTES // limits.MEGABYTE} MB")
    labelled_other = content_type and "html" not in content_type.lower()
    if body.startswith(_BINARY) or (labelled_other and not re.search(rb"(?i)<html", body[:2048])):
        raise Refusal(Reason.NOT_HTML, content_type)
    return parse_html(decode_response(body, content_type, lang))


def _read(tree: HtmlElement, page: Metadata, hints: Hints) -> _Reading:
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
    body = [line for line in choose_body(tree, lines, heading + bylines) if not line.is_link]
    body = without_surroundings(body, lines, heading, teasers)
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
    return _Reading(document, is_index(page, body, teasers, has_byline=bool(heading and bylines)))
