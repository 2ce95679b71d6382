"""The parts of an article that trafilatura left: its further blocks, or its text in JSON-LD."""

import html
import re
from functools import cache

from lxml.html import HtmlElement

from crawler.extract.markup import (
    HEADINGS,
    Line,
    is_sentence,
    lines_of,
    names,
    parse_html,
    squeezed,
    tidy,
)
from crawler.extract.metadata import Metadata

BODY_NAME = re.compile(
    r"(?:article|story|entry|post|news|main|rich|body)[-_]*(?:body|text|content|more|paragraph|copy)"
)
_TEXT_NAME = re.compile(r"body|text|content|paragraph|story|article|entry|prose|chapter")
_ASIDE_NAME = re.compile(
    r"author|\bbio|byline|promo|teaser|recommend|share|social|footer|disclaim|copyright|credit"
    r"|widget|sponsor|advert|\bads?\b|card|profile|summary|excerpt"
)
_LEAD_NAME = re.compile(r"(?<![a-z])(?:lead|lede|intro|standfirst|chapo|entradilla)(?![a-z])")
_SERIAL_NUMBER = re.compile(r"^(?!col|span|w-|grid)(.*?)\d+$")
_MOST_LEVELS = 8  # from a paragraph up to what holds all the blocks
_MOST_PATTERNS = 8
_SHORTEST_MATCH = 20  # a shorter line may stand in any text by chance


def with_sibling_blocks(body: list[Line], lines: list[Line], barred: set[Line]) -> list[Line]:
    """Add the blocks that are built like the chosen ones: advertisements often split a body."""
    taken = set(body)
    paragraphs = [line for line in body if is_sentence(line) and _is_paragraph(line)]
    patterns = {(_box(line), line.block.get("class")): line for line in paragraphs}
    if not patterns or not taken.issubset(lines):
        return body
    samples = list(patterns.values())[:_MOST_PATTERNS]

    @cache
    def continues(block: HtmlElement) -> bool:
        return any(
            _is_built_alike(block, each.block) or _stands_beside(block, each.block)
            for each in samples
        )

    span = _own_span(lines, taken)
    boxes = {
        _box(line)
        for line in span
        if line not in taken and line not in barred and is_sentence(line) and continues(line.block)
    }
    added = {
        line
        for line in span
        if line not in barred
        and not line.is_link
        and ((_box(line) in boxes and continues(line.block)) or _is_part_of(line, boxes))
    }
    return [line for line in lines if line in taken or line in added] if added else body


def _is_paragraph(line: Line) -> bool:
    return line.block.tag in ("p", "div", "section")


def _box(line: Line) -> HtmlElement:
    return line.block.getparent()


def _is_part_of(line: Line, boxes: set[HtmlElement]) -> bool:
    """A subheading, list or quotation among a block's paragraphs."""
    box = _box(line)
    if line.block.tag in (*HEADINGS[1:], "blockquote"):
        return box in boxes
    return box is not None and box.tag in ("ul", "ol", "blockquote") and box.getparent() in boxes


def _own_span(lines: list[Line], taken: set[Line]) -> list[Line]:
    """From the article's headline to the next article's."""
    places = [number for number, line in enumerate(lines) if line in taken]
    tops = [number for number, line in enumerate(lines) if line.block.tag == "h1"]
    start = max((top + 1 for top in tops if top <= places[0]), default=places[0])
    return lines[start : min((top for top in tops if top > places[-1]), default=len(lines))]


def _is_built_alike(block: HtmlElement, sample: HtmlElement) -> bool:
    # Only the paragraphs after the first block may be marked as those that one pays for.
    is_marked_later = block.tag == sample.tag == "p" and block.getparent() is not sample.getparent()
    if not (_is_alike(block, sample) or (is_marked_later and not _classes(sample))):
        return False
    article, own_article = (next(each.iterancestors("article"), None) for each in (sample, block))
    own, other = _own_paths(block, sample)
    if not own or len(own) > _MOST_LEVELS or _is_aside(own, other):
        return False
    if own_article not in (article, None) and own_article.xpath(".//h1 | .//header | .//time"):
        return False
    if len(own) == len(other) and all(map(_is_alike, own[1:], other[1:])):
        # Bare <div><p> is how a page's footer is built too.
        is_part = own[-1].tag in ("section", "article") or article is own_article is not None
        return is_part or any(_TEXT_NAME.search(_names(each)) for each in own)
    if len(own) != 2 and not _is_alike(block.getparent(), sample.getparent()):
        return False
    return bool(BODY_NAME.search(_names(block.getparent())))


def _stands_beside(block: HtmlElement, sample: HtmlElement) -> bool:
    """A lead, or a run of plain paragraphs, right beside the body in its own <article>."""
    own, other = _own_paths(block, sample)
    if block.tag != "p" or not (0 < len(own) <= 2 <= len(other) <= 3) or _is_aside(own, other):
        return False
    if next(own[-1].iterancestors("article"), None) is None or own[-1].tag in ("article", "form"):
        return False
    if any(_LEAD_NAME.search(names(each)) for each in own):
        return True
    run = [each for each in block.getparent().iterchildren("p") if _is_alike(each, sample)]
    return block in run and len(run) > 1


def _own_paths(one: HtmlElement, other: HtmlElement) -> list[list[HtmlElement]]:
    """Each element with those of its ancestors that do not hold the other one."""
    paths = [[each, *each.iterancestors()] for each in (one, other)]
    shared = set(paths[0]) & set(paths[1])
    return [[each for each in path if each not in shared] for path in paths]


def _is_aside(own: list[HtmlElement], other: list[HtmlElement]) -> bool:
    marks = [set(_ASIDE_NAME.findall(" ".join(map(names, path)))) for path in (own, other)]
    return bool(marks[0] - marks[1]) or any(each.tag in ("footer", "figure") for each in own)


def _names(element: HtmlElement) -> str:
    return f"{names(element)} {element.get('itemprop', '').lower()}"


def _is_alike(one: HtmlElement, other: HtmlElement) -> bool:
    if one.tag != other.tag:
        return False
    own, others = _classes(one), _classes(other)
    return 2 * len(own & others) >= len(own | others)


def _classes(element: HtmlElement) -> set[str]:
    return {_SERIAL_NUMBER.sub(r"\1", name) for name in element.get("class", "").split()}


def stated_paragraphs(page: Metadata) -> list[str]:
    """The articleBody of the page's JSON-LD, which some sites fill with HTML."""
    value = page.articles[0].get("articleBody") if page.claims_article and page.articles else None
    parts = value if isinstance(value, list) else [value]
    text = html.unescape("\n".join(part for part in parts if isinstance(part, str)))
    text = text.encode(errors="replace").decode()
    if re.search(r"</(?:p|div|a|h\d)>|<br\b", text):
        tree = parse_html(text)
        for script in tree.xpath("//script | //style | //rt"):
            script.drop_tree()
        return [line.text for line in lines_of(tree) if line.text]
    return [paragraph for line in text.splitlines() if (paragraph := tidy(line))]


def with_stated_lines(
    body: list[Line], lines: list[Line], barred: set[Line], stated: list[str]
) -> list[Line]:
    """Add the page's own sentences that its JSON-LD counts to the article."""
    taken, whole = set(body), squeezed("".join(stated))
    if not stated or not taken.issubset(lines):
        return body
    seen = {line.key for line in body}
    for line in lines:
        is_new = line not in barred and line.key not in seen and len(line.key) >= _SHORTEST_MATCH
        if is_new and is_sentence(line) and line.key in whole:
            taken.add(line)
            seen.add(line.key)
    return [line for line in lines if line in taken]


def lacks_stated_text(body: list[Line], stated: list[str]) -> bool:
    """Whether the page shows less than half of it, and nothing as long in its place."""
    whole = squeezed("".join(stated))
    shown = sum(len(line.key) for line in body)
    shared = sum(len(line.key) for line in body if line.key[:_SHORTEST_MATCH] in whole)
    return 2 * shown < len(whole) or (not shared and shown < len(whole))
