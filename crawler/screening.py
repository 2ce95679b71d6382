"""Telling articles from the other pages that a listing leads to."""

import re
from collections import Counter

from corpus.document import Document
from corpus.languages import language
from corpus.languages.identify import identify
from crawler import urls
from crawler.markup import HEADINGS, Line, weight
from crawler.metadata import Metadata

_SHORTEST_DATED = 20
_SHORTEST_UNDATED = 80  # error pages and notices have no date
_LEAST_TEASERS = 3
_SHORTEST_TEASER = 40
_LONGEST_TEASER = 400  # under a title that is no heading
_SHORTEST_LINKED_TITLE = 12
_ENOUGH_TO_IDENTIFY = 200


def is_too_short(document: Document) -> bool:
    least = _SHORTEST_DATED if document.date else _SHORTEST_UNDATED
    return not document.text or weight(document.content) < least


def is_index(page: Metadata, lines: list[Line], heading: list[Line], body: list[Line]) -> bool:
    """Whether the page is a list of links, bare or each with a few lines of its article."""
    if page.claims_article and body:
        return False
    if page.claims_list:
        return True
    titles = [line for line in lines if _is_linked_title(line, page)]
    if len({line.href for line in titles}) < _LEAST_TEASERS:
        return False
    text = sum(weight(line.text) for line in body)
    if text < _SHORTEST_UNDATED or (page.url and urls.is_home(page.url)):
        return True
    # Under each linked title of an index stands its teaser; an article stands under its own.
    teasers = _teasers(lines, set(titles), heading)
    filled = Counter(
        _style(title)
        for title, teaser in teasers.items()
        if sum(weight(line.text) for line in teaser) >= _SHORTEST_TEASER
    )
    teased = {
        line
        for title, teaser in teasers.items()
        if filled[_style(title)] >= _LEAST_TEASERS
        and (
            title.block.tag in HEADINGS or sum(len(line.text) for line in teaser) < _LONGEST_TEASER
        )
        for line in teaser
    }
    return 3 * sum(weight(line.text) for line in body if line in teased) > 2 * text


def _teasers(lines: list[Line], titles: set[Line], heading: list[Line]) -> dict[Line, list[Line]]:
    teasers: dict[Line, list[Line]] = {}
    current = None
    for line in lines:
        if line in titles:
            current = teasers[line] = []
        elif line in heading or line.block.tag in HEADINGS:
            current = None
        elif current is not None and not line.is_link:
            current.append(line)
    return teasers


def _style(line: Line) -> tuple[str, str]:
    return line.block.tag, line.block.get("class", "")


def _is_linked_title(line: Line, page: Metadata) -> bool:
    if line.linked * 2 < len(line.key) or not line.href:
        return False
    if line.block.tag not in HEADINGS and weight(line.text) < _SHORTEST_LINKED_TITLE:
        return False
    return urls.absolute(line.href, page.base) != page.url


def other_language(document: Document) -> str | None:
    """The language that the text is plainly in, if that is not the source's."""
    found = identify(document.content)
    if found is None or found == document.lang:
        return None
    own = language(document.lang)
    if not own.spaced:
        # Its script cannot be mistaken, and may head a long list of foreign names.
        opening = document.content.split("\n", 2)[:2]
        return None if any(identify(line) == document.lang for line in opening) else found
    if found != "ja" and len(document.content) < _ENOUGH_TO_IDENTIFY:
        words = re.findall(r"\w+", document.content.lower())
        if 5 * sum(word in own.function_words for word in words) >= len(words):
            return None
    return found
