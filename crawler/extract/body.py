"""An article's text. trafilatura chooses it; the words are then taken from the page itself,
because trafilatura changes spaces and Unicode forms and may run paragraphs together."""

import re
from collections.abc import Callable
from functools import cache, partial
from itertools import islice
from typing import Any

from lxml import etree
from lxml.html import HtmlElement

from crawler.extract.completion import BODY_NAME
from crawler.extract.markup import HELD_BUTTON, Line, lines_of, names, weight

_NEVER_TEXT = (
    "head",
    "script",
    "style",
    "template",
    "svg",
    "iframe",
    "select",
    "button",
    "textarea",
    "rt",
    "rp",
    "rtc",
    "figcaption",
    "dialog",
    "video",
    "audio",
)
_FURNITURE_TAGS = frozenset({"nav", "aside", "menu", "noscript"})
_FURNITURE_ROLES = frozenset({"navigation", "complementary", "contentinfo", "dialog", "search"})
_COMMENTS = r"comments?|comment(?:list|area|body|box)|comentarios?|commentaires?|trackbacks?|disqus"
_FURNITURE_NAME = re.compile(
    rf"(?:^|[\s_-])(?:{_COMMENTS}|breadcrumbs?|sidebar|g?navi?|navbar|navigation|menu|related"
    r"|pager|pagination|caption)(?:$|[\s_-])"
)
_COMMENTS_NAME = re.compile(rf"(?:^|\s)(?:{_COMMENTS})(?:$|[\s_-])")
# Classes that describe an article instead of naming a part of the page.
_TRAIT = re.compile(r"(?<!\S)(?:(?:has|no|with|is|tag|category)-\S+|\S+-(?:open|closed|enabled))")
_UNSEEN_NAME = re.compile(r"sr-only|visually-?hidden|screen-reader-text|furigana")
_HIDDEN = re.compile(r"display\s*:\s*none", re.I)
_LEAST_COVER = 0.9
_MOST_OPENERS = 5
_LONGEST_SCRAP = 80
_CLAUSE = "text()[string-length(normalize-space()) > 25]"
_long_texts = etree.XPath(f".//{_CLAUSE}[not(ancestor::a)]", smart_strings=False)
_linked_titles = etree.XPath(f"boolean(.//a//{_CLAUSE})")
_has_paragraphs = etree.XPath(f"count(.//p[{_CLAUSE}]) > 1")
_linked_headings = etree.XPath("boolean(.//*[self::h2 or self::h3 or self::h4][a or parent::a])")
_follows_headline = etree.XPath(
    f"boolean(preceding::*[self::h1 or self::p[{_CLAUSE}]][1][self::h1])"
)
_prose_above = etree.XPath(f"boolean(preceding::{_CLAUSE}[not(ancestor::a or ancestor::h1)])")


def remove_furniture(tree: HtmlElement) -> None:
    """Drop furigana, menus and readers' comments, which trafilatura keeps on short pages."""
    for button in tree.iterdescendants("button"):
        button.getparent().set(HELD_BUTTON, "")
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
        if element in holders:
            continue
        if _is_body(element):
            element.attrib.clear()
            element.set("class", "article-body")  # or trafilatura would go by its name too
        elif _is_dispensable(element, whole):
            element.drop_tree()


def _is_furniture(element: HtmlElement) -> bool:
    if element.tag in ("aside", "footer") and _is_byline(element):
        return False
    if element.tag in _FURNITURE_TAGS:
        return True
    if element.tag == "footer":
        return next(element.iterancestors("article", "blockquote"), None) is None
    if not element.attrib or element.tag in ("body", "main"):
        return False
    name = names(element)
    if _HIDDEN.search(element.get("style", "")) or _UNSEEN_NAME.search(name):
        return True
    if element.tag in ("a", "span", "em", "strong", "code"):
        return False
    if element.get("role") in _FURNITURE_ROLES:
        return True
    return bool(_FURNITURE_NAME.search(name) and _FURNITURE_NAME.search(_TRAIT.sub("", name)))


def _is_byline(element: HtmlElement) -> bool:
    return (
        element.find(".//time") is not None
        and not _linked_titles(element)
        and _prose(element) < 100
    )


def _is_dispensable(element: HtmlElement, whole: int) -> bool:
    """Whether the article must be elsewhere, given the page's `whole` prose."""
    prose = _prose(element)
    if 3 * prose <= 2 * whole or (element.tag in ("nav", "footer", "aside") and prose < 200):
        return True
    # Readers may write more than the author did, but they write below.
    return bool(_COMMENTS_NAME.search(names(element)) and _prose_above(element))


def _is_body(element: HtmlElement) -> bool:
    """Whether it is the article after all, such as <div class="content-sidebar"> below the h1."""
    if element.tag not in ("div", "section", "article") or not _has_paragraphs(element):
        return False
    if _HIDDEN.search(element.get("style", "")) or element.get("role") in _FURNITURE_ROLES:
        return False
    if not _COMMENTS_NAME.search(names(element)) and BODY_NAME.search(names(element)):
        return "related" not in names(element)
    return not _linked_headings(element) and _follows_headline(element) and _stands_alone(element)


def _stands_alone(element: HtmlElement) -> bool:
    """Whether no other text beside it could be the article."""
    rivals = (other for other in element.getparent() if other is not element)
    own_text = sum(len((other.tail or "").strip()) for other in element.getparent())
    return (
        own_text
        + sum(_prose(other) for other in rivals if other.tag != "h1" and not _is_furniture(other))
        < _LONGEST_SCRAP
    )


def _prose(element: HtmlElement) -> int:
    """Characters in stretches as long as a clause, outside links."""
    return sum(map(len, _long_texts(element)))


def choose_body(tree: HtmlElement, lines: list[Line], unwanted: set[Line]) -> list[Line]:
    """The lines of the article, less `unwanted`."""
    for line in unwanted:
        if _fills_block(line):
            line.block.text = None
            del line.block[:]
    # Where all text stands in one run of paragraphs, trafilatura needs no second opinion.
    kinds = {_kind(line) for line in lines if not line.is_link and line not in unwanted}
    extracted = _extractor(fast=len(kinds) == 1)(tree)
    if extracted is None:
        return []
    chosen = _with_gaps_filled(_locate(lines_of(extracted.body), lines), lines)
    return [line for line in chosen if line not in unwanted]


def without_surroundings(
    body: list[Line], lines: list[Line], heading: list[Line], teasers: set[Line]
) -> list[Line]:
    """Less the scraps above the headline, and the teasers outside the headline's own article."""
    if not heading:
        return body
    above = set(lines[: lines.index(heading[0])])
    if not above.issuperset(body):
        body = [line for line in body if line not in above or weight(line.text) > _LONGEST_SCRAP]
    article = next(heading[0].block.iterancestors("article"), None)
    if article is None or not teasers:
        return body
    inside = set(article.iter())
    return [line for line in body if line not in teasers or line.block in inside]


def _fills_block(line: Line) -> bool:
    return "".join(line.block.text_content().split()) == "".join(line.text.split())


@cache
def _extractor(fast: bool) -> Callable[[HtmlElement], Any]:
    """Imported late: the spider's own process leaves extraction to its workers."""
    from trafilatura import bare_extraction
    from trafilatura.settings import Extractor

    return partial(
        bare_extraction, options=Extractor(output_format="txt", comments=False, fast=fast)
    )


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


def _parts(piece: Line, lines: list[Line]) -> list[Line]:
    """The one line that `piece` is most of, or the lines that were run together in it."""
    for line in lines:
        if piece.key in line.key and 2 * len(piece.key) > len(line.key):
            return [line]
    openers = (n for n, line in enumerate(lines) if line.key and piece.key.startswith(line.key))
    for start in islice(openers, _MOST_OPENERS):
        parts, at, covered = [], 0, 0
        for line in lines[start:]:
            # A short line must follow at once, or it could match inside the next one.
            reach = len(line.key) * 2 if len(line.key) > _LONGEST_SCRAP else len(line.key)
            if line.key and (found := piece.key.find(line.key, at, at + reach)) >= 0:
                parts.append(line)
                at, covered = found + len(line.key), covered + len(line.key)
        if covered >= _LEAST_COVER * len(piece.key):
            return parts
    return []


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
