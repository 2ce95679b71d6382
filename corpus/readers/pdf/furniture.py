"""Page numbers, running heads and running feet, which would interrupt sentences."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from corpus.readers.pdf.glyphs import DOWN, RIGHT
from corpus.readers.pdf.lines import Line, Page

_NUMBER = r"(?:\d{1,4}|(?=[ivx])x{0,3}(?:ix|iv|v?i{0,3})|[〇一二三四五六七八九十百]{1,4})"
_PAGE_NUMBER = re.compile(
    rf"[\W_ー]*(?:page|p|pág|página|páxina|seite)?\W*{_NUMBER}"
    rf"(?:\s*(?:/|／|of|de|sur|von)\s*\d+)?\s*(?:ページ|頁)?[\W_ー]*",
    re.IGNORECASE,
)
_MARGIN = 0.2  # of the page
_ROWS = 3  # the most lines in a head or a foot
_SET_OFF = 1.7  # type sizes between it and the text
_NEARBY_PAGES = 4  # a chapter's head may be on a few pages only, and on every second one
_HEADING_SIZE = 1.2


def without_furniture(pages: list[Page]) -> list[Page]:
    sizes: Counter[int] = Counter()
    for line in (line for page in pages for line in page.lines):
        sizes[round(line.size)] += len(line.text)
    largest = _HEADING_SIZE * max(sizes, key=sizes.__getitem__, default=0) + 0.5
    edges = [list(_edges(page)) for page in pages]
    seen: dict[tuple[str, int], set[int]] = defaultdict(set)
    for number, page_edges in enumerate(edges):
        for line in {line for rows, _ in page_edges for row in rows for line in row}:
            seen[_key(line)].add(number)

    def recurs(line: Line, number: int) -> bool:
        text, place = _key(line)
        others = (seen.get((text, place + shift), ()) for shift in (-1, 0, 1))
        nearby = [number + step for step in range(-_NEARBY_PAGES, _NEARBY_PAGES + 1) if step]
        return line.size <= largest and any(n in found for found in others for n in nearby)

    kept = []
    for number, page in enumerate(pages):
        furniture: set[Line] = set()
        for rows, set_off in edges[number]:
            taken: list[Line] = []
            for row, is_apart in zip(rows, set_off, strict=True):
                numbers = [line for line in row if _PAGE_NUMBER.fullmatch(line.text[:60])]
                alone = len(row) == len(numbers) == 1 and not taken
                numbered = len(row) <= 3 and any(recurs(line, number) for line in numbers)
                if not (alone or numbered or all(recurs(line, number) for line in row)):
                    break
                taken += row
                if is_apart or (alone and numbered):
                    furniture.update(taken)
        if len(furniture) == len(page.lines) and not all(map(_is_page_number, furniture)):
            furniture = set(filter(_is_page_number, furniture))  # pages that only look alike
        kept.append(page._replace(lines=[line for line in page.lines if line not in furniture]))
    return kept


def _is_page_number(line: Line) -> bool:
    return _PAGE_NUMBER.fullmatch(line.text[:60]) is not None


def _key(line: Line) -> tuple[str, int]:
    """Its words without numbers, and its place to within a few points."""
    return "#" if _is_page_number(line) else re.sub(r"[\d\s]+", "", line.text), round(
        line.level / 4
    )


def _edges(page: Page) -> Iterator[tuple[list[list[Line]], list[bool]]]:
    """From each edge inwards: the rows in the margin, and whether a gap follows each."""
    for direction, extent in ((RIGHT, page.height), (DOWN, page.width)):
        rows: list[list[Line]] = []
        for line in sorted(page.lines, key=lambda line: line.level):
            if line.direction != direction:
                continue
            if rows and line.level - rows[-1][0].level < 0.5 * line.size:
                rows[-1].append(line)
            else:
                rows.append([line])
        for inwards, edge in ((rows, -extent), (rows[::-1], 0)):
            outer = [row for row in inwards[:_ROWS] if abs(row[0].level - edge) < _MARGIN * extent]
            gaps = [
                abs(inner[0].level - row[0].level) > _SET_OFF * row[0].size
                for row, inner in zip(outer, inwards[1:], strict=False)
            ]
            yield outer, [*gaps, True][: len(outer)]
