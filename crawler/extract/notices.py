"""Cookie notices, subscription offers and placeholders, which stand in or beside an article.

A name alone proves nothing: many sites put the article itself in class="paywall".
"""

import re
from collections.abc import Iterator
from itertools import islice

from lxml.html import HtmlElement

from crawler.extract.markup import HEADINGS, Line, has_control, is_sentence, names, weight
from crawler.extract.wording import (
    Kind,
    addresses_reader,
    clues_in,
    count_topics,
    has_words,
    is_site_speaking,
    kind_said,
)

KINDS: tuple[Kind, ...] = ("consent", "offer", "script")

_NAMES: dict[Kind, re.Pattern[str]] = {
    "consent": re.compile(r"cookie|consent|gdpr|onetrust|didomi|\bcmp\d?\b"),
    "offer": re.compile(r"paywall|regwall|subscri|newsletter|offer|upsell|member|piano|\babo\b"),
}
_PRICE = re.compile(r"(?i)[$£€]|\d円|月額|無料|\b(?:a|per|first|al|par) (?:week|month|mes|mois)\b")
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_LONGEST_OFFER = 1500
_MOST_BOXES = 60  # of a page; each costs a pass over its lines
_BOX_DEPTH = 4


def find_notices(
    tree: HtmlElement, lines: list[Line], heading: list[Line], lang: str | None, is_news: bool
) -> dict[Line, Kind]:
    """Outside news, only boxes named as notices count: a manual may well say "Sign in now"."""
    below = lines[lines.index(heading[-1]) + 1 :] if heading else []
    lines = [line for line in lines if line not in heading]
    clues = clues_in("\n".join(line.text for line in lines))
    suspects = [line for line in lines if clues and not line.is_link and clues_in(line.text, clues)]
    said = {line: kind for line in suspects if (kind := kind_said(line.text, KINDS, lang))}
    lead = next((line for line in below if is_sentence(line) and line not in said), Line(tree))
    holders = {holder for line in heading for holder in line.block.iterancestors()}
    notices: dict[Line, Kind] = {}
    for box, kind in islice(_named_boxes(tree, holders), _MOST_BOXES):
        inside = _lines_in(box, lines)
        if _is_notice_box(inside, kind, said, lead):
            notices |= dict.fromkeys(inside, kind)
    if not is_news:
        return notices
    for box, kind in islice(_boxes_on_topic(suspects, holders, lead), _MOST_BOXES):
        inside = _lines_in(box, lines)
        if _is_appeal(box, inside, kind):
            notices = dict.fromkeys(inside, kind) | notices
    for line, kind in islice(said.items(), _MOST_BOXES):
        if kind == "consent" and _is_amid_paragraphs(line, lines, said):
            continue
        notices[line] = kind
        rest = [] if kind == "script" else _rest_of_box(line, kind, lines, said, holders)
        # A notice may stand above a lead that happens to speak of members or of partners.
        if lead not in rest or addresses_reader(lead.text):
            notices = dict.fromkeys(rest, kind) | notices
    return notices


def _boxes_on_topic(
    lines: list[Line], holders: set[HtmlElement], lead: Line
) -> Iterator[tuple[HtmlElement, Kind]]:
    """The boxes that mention cookies or subscribing, and are not built like the article's own."""
    seen = {*holders, lead.block, *lead.block.iterancestors()}
    own_name = names(lead.block.getparent()).strip() if lead.text else None
    for line in lines:
        kind = next((kind for kind in _NAMES if count_topics(line.text, kind)), None)
        for box in islice((line.block, *line.block.iterancestors()), _BOX_DEPTH if kind else 0):
            if box in seen or (own_name and names(box).strip() == own_name):
                break
            seen.add(box)
            if kind and box.tag != "p":
                yield box, kind


def _is_appeal(box: HtmlElement, inside: list[Line], kind: Kind) -> bool:
    """A notice in any words: on its topic throughout, and with two other signs."""
    prose = [line.text for line in inside if is_sentence(line)]
    fitting = [text for text in prose if has_words(text, kind) or is_site_speaking(text)]
    if not fitting or fitting[0] != prose[0] or 2 * len(fitting) < len(prose):
        return False
    text = "\n".join(line.text for line in inside)
    signs = (
        is_site_speaking(text),
        has_control(box) or any(line.is_link for line in inside),
        bool(_NAMES[kind].search(names(box))),
        bool(_PRICE.search(text)) if kind == "offer" else count_topics(text, kind) > 1,
    )
    return sum(signs) >= 2 and weight(text) <= _LONGEST_OFFER * (1 if kind == "offer" else 4)


def _named_boxes(
    tree: HtmlElement, holders: set[HtmlElement]
) -> Iterator[tuple[HtmlElement, Kind]]:
    for element in tree.iter("div", "section", "aside", "form"):
        if element.attrib and element not in holders and "policy" not in (name := names(element)):
            yield from ((element, kind) for kind, pattern in _NAMES.items() if pattern.search(name))


def _lines_in(box: HtmlElement, lines: list[Line]) -> list[Line]:
    blocks = set(box.iter())
    return [line for line in lines if line.block in blocks]


def _is_notice_box(inside: list[Line], kind: Kind, said: dict[Line, Kind], lead: Line) -> bool:
    """It opens in a notice's words, and mostly goes on in them."""
    prose = [line for line in inside if is_sentence(line) or line in said]
    fitting = [line for line in prose if line in said or has_words(line.text, kind)]
    if not fitting or fitting[0] is not prose[0]:
        return False
    size, fitting_size = (sum(weight(line.text) for line in each) for each in (prose, fitting))
    if kind == "consent":
        return 3 * fitting_size >= size
    # An article may well speak of members or of a sum a month.
    if lead in inside and not addresses_reader(lead.text):
        return False
    is_certain = prose[0] in said or (any(line in said for line in inside) and fitting == prose)
    return size <= _LONGEST_OFFER and 2 * fitting_size >= size and is_certain


def _rest_of_box(
    first: Line, kind: Kind, lines: list[Line], said: dict[Line, Kind], holders: set[HtmlElement]
) -> list[Line]:
    """What follows a notice's sentence to the end of its box, if none of that is reporting."""
    found: list[Line] = []
    for box in islice((first.block, *first.block.iterancestors()), _BOX_DEPTH):
        inside = _lines_in(box, lines)
        place = inside.index(first)
        before, after = inside[:place], inside[place + 1 :]
        if not all(line in said or has_words(line.text, kind) or _is_label(line) for line in after):
            break
        found = after
        if box in holders or not all(line.block.tag in HEADINGS or line in said for line in before):
            break
        found = inside
    return found


def _is_amid_paragraphs(line: Line, lines: list[Line], said: dict[Line, Kind]) -> bool:
    """A report on cookies may quote a notice, but no site puts its own between two paragraphs."""
    place = lines.index(line)
    around = lines[max(place - 1, 0) : place] + lines[place + 1 : place + 2]
    box = line.block.getparent()
    return len(around) == 2 and all(
        other.block.getparent() is box and is_sentence(other) and other not in said
        for other in around
    )


def _is_label(line: Line) -> bool:
    return not (is_sentence(line) or line.times or _YEAR.search(line.text))
