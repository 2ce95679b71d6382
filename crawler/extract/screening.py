"""Telling articles from the other pages that a listing leads to."""

from collections import Counter
from functools import cache

from corpus.document import Document
from corpus.languages import codes, language
from corpus.languages.identify import identify
from corpus.languages.scripts import own_scripts
from crawler import urls
from crawler.extract.markup import HEADINGS, Line, weight
from crawler.extract.metadata import Metadata

_SHORTEST_DATED = 20
_SHORTEST_UNDATED = 80  # error pages and notices have no date
_LEAST_TEASERS = 3
_SHORTEST_TEASER = 40
_LONGEST_TEASER = 400  # under a title that is no heading
_SHORTEST_LINKED_TITLE = 12
_ENOUGH_TO_IDENTIFY = 200
_SAMPLE_CHARACTERS = 2000


def is_too_short(document: Document) -> bool:
    least = _SHORTEST_DATED if document.date else _SHORTEST_UNDATED
    return not document.text or weight(document.content) < least


def teaser_lines(page: Metadata, lines: list[Line], heading: list[Line]) -> set[Line]:
    """Linked titles that come in a series, each with the few lines that stand under it."""
    titles = {line for line in lines if line not in heading and _is_linked_title(line, page)}
    if len({line.href for line in titles}) < _LEAST_TEASERS:
        return set()
    teasers = _teasers(lines, titles, heading)
    sizes = {
        title: sum(weight(line.text) for line in (title, *teaser)) - title.linked
        for title, teaser in teasers.items()
    }
    series = Counter(_style(title) for title, size in sizes.items() if size >= _SHORTEST_TEASER)
    found = set(titles)
    for title, teaser in teasers.items():
        is_brief = title.block.tag in HEADINGS or sizes[title] < _LONGEST_TEASER
        if is_brief and series[_style(title)] >= _LEAST_TEASERS:
            found.update(teaser)
    return found


def is_index(page: Metadata, body: list[Line], teasers: set[Line], has_byline: bool) -> bool:
    """Whether the page is a list of links, bare or each with a few lines of its article."""
    if page.claims_article and body:
        return False
    if page.claims_list:
        return True
    if not teasers:
        return False
    own = sum(weight(line.text) for line in body if line not in teasers)
    if has_byline and own >= _SHORTEST_TEASER:
        return False
    if own < _SHORTEST_UNDATED or (page.url and urls.is_home(page.url)):
        return True
    return sum(weight(line.text) for line in body) > 3 * own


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
    if not line.href:
        return False
    is_long = line.linked * weight(line.text) >= _SHORTEST_LINKED_TITLE * len(line.text)
    leads = line.opens_with_link and weight(line.text) < _LONGEST_TEASER
    if not (is_long or line.block.tag in HEADINGS) or not (
        leads or line.linked * 2 >= len(line.key)
    ):
        return False
    return urls.absolute(line.href, page.base) != page.url


def other_language(document: Document) -> str | None:
    """The language that the text is plainly in, if that is not the source's."""
    own = language(document.lang)
    words = document.text[:_SAMPLE_CHARACTERS].lower().split() if own.spaced else []
    if _is_plainly(document.lang, words):
        return None
    found = identify(document.content)
    if found is None or found == document.lang:
        return None
    if not own.spaced:
        # Its script cannot be mistaken, and may head a long list of foreign names.
        opening = document.content.split("\n", 2)[:2]
        return None if any(identify(line) == document.lang for line in opening) else found
    is_brief = own_scripts(found) <= own_scripts(own.code)
    is_brief &= len(document.content) < _ENOUGH_TO_IDENTIFY
    return None if is_brief and _function_word_share(document.lang, words) >= 0.2 else found


def _is_plainly(lang: str, words: list[str]) -> bool:
    """Function words settle most pages, at a fraction of the identifier's cost."""
    share = _function_word_share(lang, words)
    return share >= 0.25 and all(share > 3 * _function_word_share(r, words) for r in _rivals(lang))


def _function_word_share(lang: str, words: list[str]) -> float:
    return sum(map(language(lang).function_words.__contains__, words)) / len(words) if words else 0


@cache
def _rivals(lang: str) -> list[str]:
    return [code for code in codes() if code != lang and language(code).spaced]
