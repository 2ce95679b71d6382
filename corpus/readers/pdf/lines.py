"""Lines of text from a page's glyphs, across the page or down it. Distances are in type sizes."""

import re
import unicodedata
from collections.abc import Iterator
from functools import partial
from itertools import pairwise, zip_longest
from statistics import median
from typing import NamedTuple

from corpus.readers.cleaning import is_unspaced
from corpus.readers.pdf.glyphs import DOWN, RIGHT, Direction, Glyph

_WORD_GAP = 0.14
_KANJI_GAP = 0.7
_CELL_GAP = 2.0
_STRAYS = 3
_LONGEST = 500  # glyphs in a line
_CROWDED = 2000  # lines on a page: a map or a chart, too slow to search for furigana
_RUBY_SIZE = 0.66
_RUBY = re.compile("[ぁ-ヺー・﹅﹆\\s]+")
_ACCENTS = dict(zip("´`ˆ¨˜¸¯", "\u0301\u0300\u0302\u0308\u0303\u0327\u0304", strict=True))

Run = tuple[list[Glyph], Direction]


class Line(NamedTuple):
    """Placed as its reader sees it: `start` and `end` grow along it, `level` from line to line."""

    text: str
    start: float
    end: float
    level: float
    size: float
    direction: Direction


class Page(NamedTuple):
    width: float
    height: float
    lines: list[Line]  # in the order of drawing, which is nearly always that of reading


def lines_of(glyphs: list[Glyph]) -> list[Line]:
    glyphs = [glyph for glyph, after in zip_longest(glyphs, glyphs[1:]) if _counts(glyph, after)]
    runs = [(run, _line(run, direction)) for run, direction in _mended(_runs(glyphs))]
    lines = [line for _, line in runs if line.text]
    kana = [line for line in lines if _RUBY.fullmatch(line.text) and len(lines) < _CROWDED]
    ruby = {line for line in kana if _is_ruby(line, lines)}
    if not ruby:
        return lines
    # Furigana are often drawn in the middle of their line, which is whole without them.
    rest = [glyph for run, line in runs if line not in ruby for glyph in run]
    return [line for run in _mended(_runs(rest)) if (line := _line(*run)).text]


def _counts(glyph: Glyph, following: Glyph | None) -> bool:
    """A space may be drawn out of turn. It counts only if the next glyph stands just after it."""
    if glyph.text.strip():
        return True
    return following is not None and abs(_gap(glyph, following, glyph.direction)) < 0.6 * glyph.size


def _along(glyph: Glyph, direction: Direction) -> float:
    return glyph.x * direction[0] + glyph.y * direction[1]


def _level(glyph: Glyph, direction: Direction) -> float:
    return glyph.x * direction[1] - glyph.y * direction[0]


def _gap(before: Glyph, glyph: Glyph, direction: Direction) -> float:
    lengths = sum(g.length if g.direction == direction else g.size for g in (before, glyph))
    return _along(glyph, direction) - _along(before, direction) - lengths / 2


def _runs(glyphs: list[Glyph]) -> Iterator[Run]:
    start = 0
    while start < len(glyphs):
        direction = DOWN if _is_stacked(glyphs[start : start + 4]) else glyphs[start].direction
        run = [glyphs[start]]
        anchor = run[0]  # the last glyph that is no superscript and no full stop in a corner
        start += 1
        while start < len(glyphs) and _follows(run[-1], anchor, glyph := glyphs[start], direction):
            start += 1
            if not _is_overprinted(run[-1], glyph):
                run.append(glyph)
                if glyph.size >= 0.9 * anchor.size and glyph.text.isalpha():
                    anchor = glyph
        yield run, direction


def _mended(runs: Iterator[Run]) -> list[Run]:
    """A glyph from a substitute font may be drawn after the rest of its line."""
    mended: list[Run] = []
    for run, direction in runs:
        last = mended[-1][0] if mended and mended[-1][1] == direction else []
        if last and len(run) <= _STRAYS:
            first, reach = run[0], run[0].size
            level = abs(_level(first, direction) - _level(last[0], direction)) < 0.3 * reach
            ends = (_along(last[0], direction) - reach, _along(last[-1], direction) + reach)
            if level and ends[0] < _along(first, direction) < ends[1] and len(last) < _LONGEST:
                if not any(_is_overprinted(glyph, first) for glyph in last):
                    last[:] = sorted(last + run, key=partial(_along, direction=direction))
                continue
        mended.append((run, direction))
    return mended


def _is_stacked(glyphs: list[Glyph]) -> bool:
    """Vertical text is often upright letters, each placed by itself."""
    if len(glyphs) < 2 or not any(is_unspaced(glyph.text) for glyph in glyphs[:3]):
        return False
    first, second, *rest = glyphs
    if len(rest) == 2 and (first.text + second.text).isdigit():  # two digits in one square
        first, second, *rest = glyphs[1:]
    below = 0.4 * first.size < first.y - second.y < 1.8 * first.size
    if not below or abs(first.x - second.x) > 0.7 * first.size:
        return False
    # Or the second begins the next line of horizontal text.
    return not rest or abs(rest[0].y - second.y) > 0.2 * second.size or second.text.isdigit()


def _follows(before: Glyph, anchor: Glyph, glyph: Glyph, direction: Direction) -> bool:
    upright = direction == DOWN and glyph.direction == RIGHT
    if glyph.direction != direction and not upright:
        return False
    size = max(anchor.size, glyph.size)
    if min(anchor.size, glyph.size) < _RUBY_SIZE * size and _RUBY.fullmatch(
        min(anchor, glyph, key=lambda each: each.size).text
    ):
        return False
    drift = abs(_level(glyph, direction) - _level(anchor, direction))
    gap = _gap(before, glyph, direction)
    return drift <= (0.8 if direction == DOWN else 0.55) * size and -1.7 < gap / size < _CELL_GAP


def _is_overprinted(before: Glyph, glyph: Glyph) -> bool:
    """Bold type may be one glyph drawn several times."""
    near = abs(before.x - glyph.x) + abs(before.y - glyph.y) < 0.3 * glyph.length
    return near and before.text == glyph.text


def _line(run: list[Glyph], direction: Direction) -> Line:
    size = median(glyph.size for glyph in run)
    level = median(_level(glyph, direction) for glyph in run)
    parts = [run[0].text]
    for before, glyph in pairwise(run):
        gap = _gap(before, glyph, direction) / size
        raised = glyph.size < 0.85 * size and level - _level(glyph, direction) > 0.15 * size
        if raised and glyph.text.isdigit() and _takes_footnote("".join(parts[-4:])):
            continue
        if gap < -0.2 and before.text in _ACCENTS and glyph.text.isalpha():
            parts[-1] = unicodedata.normalize(
                "NFC", glyph.text.replace("ı", "i") + _ACCENTS[before.text]
            )
            continue
        tight = is_unspaced(before.text) or is_unspaced(glyph.text)
        parts += [" ", glyph.text] if gap > (_KANJI_GAP if tight else _WORD_GAP) else [glyph.text]
    inked = [glyph for glyph in run if glyph.text.strip()] or run
    start = _along(inked[0], direction) - inked[0].length / 2
    end = _along(inked[-1], direction) + inked[-1].length / 2
    return Line(" ".join("".join(parts).split()), start, end, level, size, direction)


def _takes_footnote(before: str) -> bool:
    """A raised number after a word marks a note; after a digit or a unit it is a power."""
    return re.search(r"[^\W\d]{3}[.,;:)”]?$|[^\x00-\u2fff]$", before) is not None


def _is_ruby(small: Line, lines: list[Line]) -> bool:
    return any(
        small.size < _RUBY_SIZE * line.size
        and 0 < line.level - small.level < 1.2 * line.size
        and line.start < small.end
        and small.start < line.end
        for line in lines
        if line.direction == small.direction or len(small.text) == 1
    ) or (len(small.text) == 1 and _is_beside_a_column(small, lines))


def _is_beside_a_column(small: Line, lines: list[Line]) -> bool:
    """One upright kana does not show that it belongs to vertical text."""
    x, y = (small.start + small.end) / 2, -small.level
    return any(
        small.size < _RUBY_SIZE * line.size
        and 0 < line.level + x < 1.2 * line.size
        and line.start < -y < line.end
        for line in lines
        if line.direction == DOWN
    )
