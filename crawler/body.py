"""An article's text. trafilatura chooses it; the words are then taken from the page itself,
because trafilatura changes spaces and Unicode forms and may run paragraphs together."""

import re
from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any

from lxml import etree
from lxml.html import HtmlElement

from crawler.markup import Line, lines_of, names

_NEVER_TEXT = (
    *("head", "script", "style", "template", "svg", "iframe", "select", "button", "textarea"),
    *("rt", "rp", "rtc", "figcaption", "dialog", "video", "audio"),
)
_FURNITURE_TAGS = frozenset({"nav", "aside", "menu", "noscript"})
_FURNITURE_ROLES = frozenset({"navigation", "complementary", "contentinfo", "dialog", "search"})
_FURNITURE_NAME = re.compile(
    r"(?:^|[\s_-])(?:comments?|comment[-_]?(?:list|area|body|box)|comentarios?|commentaires?"
    r"|trackbacks?|disqus|breadcrumbs?|sidebar|g?navi?|navbar|navigation|menu|related|pager"
    r"|pagination|sr-only|visually-?hidden|screen-reader-text|furigana|caption)(?:$|[\s_-])"
)
_HIDDEN = re.compile(r"display\s*:\s*none", re.I)
_LEAST_COVER = 0.9


def remove_furniture(tree: HtmlElement) -> None:
    """Drop furigana, menus and readers' comments, which trafilatura keeps on short pages."""
    etree.strip_elements(tree, *_NEVER_TEXT, with_tail=False)
    etree.strip_tags(tree, "ruby", "rb", "wbr")
    suspects = [element for element in tree.iterdescendants() if _is_furniture(element)]
    if not suspects:
        return
    # A wrapper such as <div class="has-sidebar">, or a tag left open, holds the article itself.
    headings = tree.xpath("//h1[not(a)]|//main|//*[@itemprop='articleBody']")
    holders = {holder for heading in headings for holder in (heading, *heading.iterancestors())}
    whole = _prose(tree)
    for element in suspects:
        is_comment = "comment" in names(element) and whole > _prose(element)
        if element not in holders and (
            is_comment or 3 * _prose(element) <= 2 * whole or whole < 200
        ):
            element.drop_tree()


def _is_furniture(element: HtmlElement) -> bool:
    if element.tag in _FURNITURE_TAGS:
        return True
    if element.tag == "footer":
        return next(element.iterancestors("article", "blockquote"), None) is None
    if not element.attrib or element.tag in ("body", "article", "main", "a"):
        return False
    if element.get("role") in _FURNITURE_ROLES or _HIDDEN.search(element.get("style", "")):
        return True
    return bool(_FURNITURE_NAME.search(names(element)))


def _prose(element: HtmlElement) -> int:
    """Characters in stretches as long as a clause, outside links."""
    return sum(map(len, _long_texts(element)))


_long_texts = etree.XPath(
    ".//text()[string-length(normalize-space()) > 25][not(ancestor::a)]", smart_strings=False
)


def choose_body(tree: HtmlElement, lines: list[Line], unwanted: list[Line]) -> list[Line]:
    """The lines of the article, less `unwanted`."""
    for line in unwanted:
        if _fills_block(line):
            line.block.clear(keep_tail=True)
    extracted = _extractor()(tree)
    if extracted is None:
        return []
    chosen = _with_gaps_filled(_locate(lines_of(extracted.body), lines), lines)
    return [line for line in chosen if line not in unwanted]


def _fills_block(line: Line) -> bool:
    return "".join(line.block.text_content().split()) == "".join(line.text.split())


@cache
def _extractor() -> Callable[[HtmlElement], Any]:
    """Imported late: the spider's own process leaves extraction to its workers."""
    from trafilatura import bare_extraction
    from trafilatura.settings import Extractor

    return partial(bare_extraction, options=Extractor(output_format="txt", comments=False))


def _locate(extracted: list[Line], lines: list[Line]) -> list[Line]:
    """The page's own lines for those that trafilatura gave."""
    places: dict[str, list[int]] = {}
    for number, line in enumerate(lines):
        places.setdefault(line.key, []).append(number)
    chosen: dict[Line, None] = {}
    at = 0
    for piece in extracted:
        if numbers := places.get(piece.key):
            at = next((number for number in numbers if number >= at), numbers[0]) + 1
            chosen[lines[at - 1]] = None
        else:
            chosen |= dict.fromkeys(_parts(piece, lines) or [piece])
    return list(chosen)


def _parts(piece: Line, lines: Iterable[Line]) -> list[Line]:
    """The lines that were run together in `piece`, or the one that it is most of."""
    parts, at = [], 0
    for line in lines:
        if piece.key in line.key and 2 * len(piece.key) > len(line.key):
            return [line]
        if line.key and piece.key.startswith(line.key, at):
            parts.append(line)
            at += len(line.key)
    return parts if at >= _LEAST_COVER * len(piece.key) else []


def _with_gaps_filled(chosen: list[Line], lines: list[Line]) -> list[Line]:
    """Add the plain paragraphs that stand among the chosen ones and are marked up like them."""
    known = set(lines)
    if not known.issuperset(chosen):
        return chosen
    kinds = {_kind(line) for line in chosen if line.block.tag == "p" and not line.is_link}
    taken = set(chosen)
    return [line for line in lines if line in taken or (line.key and _kind(line) in kinds)]


def _kind(line: Line) -> tuple[object, str, str]:
    return line.block.getparent(), line.block.tag, names(line.block)
