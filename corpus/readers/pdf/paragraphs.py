"""Which lines belong to one paragraph, across columns and pages. Distances are in type sizes."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from corpus.readers.cleaning import is_unspaced
from corpus.readers.pdf.lines import Line, Page

_WIDEST_LEADING = 2.6
_WIDE = 20  # lines this long were broken by a margin, not by the author of a list
_RAGGED = 0.45  # of the width: how short a line may be where the writer broke a sentence by eye
_FINISHED = re.compile(r"[.!?:。！？．：][\"”’」』)）\]]*$")
_PROSE = re.compile(r"[、。，．]|\w\w[,.;!?](?: |$)|[ぁ-ん][をはがに]")
_ITEM = re.compile(
    r"[•◦▪■□●○◆◇・※★☆▶►‣∙\ue000-\uf8ff①-⑳]|[-–*] |[(（]?(?:\d{1,2}|[a-z])[)）]|\d{1,2}[.．](?!\d)"
    r"|(?:\d{1,2}\.){1,4}\d{1,2} [^a-z]|第[\d一二三四五六七八九十百]+[条章節](?:[ (（]|$)"
)
_LEADERS = re.compile(r"(?:[.・…] ?){5}")
# What no line begins with, unless it goes on from another; what few do; and what none ends with.
_CONTINUATION = re.compile("[ぁぃぅぇぉっゃゅょんをァィゥェォッャュョンー、。，．」』）]")
_PARTICLE = re.compile("[のにはがでとへ]")
_OPEN_END = re.compile(r"[^\W\d][-‐\xad]$|[、，,「『（(をのが]$")


class _Placed(NamedTuple):
    line: Line
    room: float  # between its end and the margin
    width: float  # of its block
    is_prose: bool  # whether its block has the punctuation of sentences


def paragraphs_of(pages: list[Page]) -> list[list[str]]:
    paragraphs: list[list[str]] = []
    # The last paragraph in each type size, since footnotes and captions interrupt the text.
    unfinished: dict[int, tuple[list[str], _Placed, int]] = {}
    previous: Line | None = None
    for number, page in enumerate(pages):
        for block in _blocks(page.lines):
            placed = _placed(block, page.lines)
            first, size = placed[0], round(block[0].size)
            current, last, last_page = unfinished.get(size, ([], first, -2))
            adjacent = previous is last.line or (last.is_prose and last.width > _WIDE / 2)
            moved_on = last_page == number - 1 or (
                last_page == number and _is_next_column(last, first)
            )
            if not (adjacent and moved_on and last.is_prose and _runs_on(last, first)):
                paragraphs.append(current := [])
            current.append(first.line.text)
            for before, line in pairwise(placed):
                if not _runs_on(before, line):
                    paragraphs.append(current := [])
                current.append(line.line.text)
            # A heading ends whatever was going on in smaller type.
            unfinished = {key: value for key, value in unfinished.items() if key > size}
            unfinished[size], previous = (current, placed[-1], number), block[-1]
    return paragraphs


def _blocks(lines: list[Line]) -> Iterator[list[Line]]:
    """Lines in one type size, each under the last."""
    block: list[Line] = []
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        if block and _is_set_off(block, line, following):
            yield block
            block = []
        block.append(line)
    if block:
        yield block


def _is_set_off(block: list[Line], line: Line, following: Line | None) -> bool:
    if (step := _step(block[-1], line)) is None:
        return True
    around = (_step(*block[-2:]) if len(block) > 1 else None, following and _step(line, following))
    if not any(other and step > 1.3 * other for other in around):
        return False
    # Furigana push lines apart too, but then the line above is full.
    margin = max(each.end for each in (*block[-3:], line, following or line))
    return block[-1].end < margin - 2 * line.size or not is_unspaced(block[-1].text[-1])


def _step(above: Line, line: Line) -> float | None:
    """How far a line is below another, if it can be the next in a paragraph."""
    alike = above.direction == line.direction and 0.88 < above.size / line.size < 1.14
    step = (line.level - above.level) / line.size
    beneath = line.start < above.end and above.start < line.end + 4 * line.size
    return step if alike and beneath and 0.5 < step < _WIDEST_LEADING else None


def _placed(block: list[Line], page: list[Line]) -> list[_Placed]:
    size, start = block[0].size, min(line.start for line in block)
    ends = sorted(line.end for line in block)
    margin = ends[len(ends) * 9 // 10 - (len(ends) >= 10)]  # a long word may stick out
    is_prose = any(_PROSE.search(line.text) for line in block)
    if len(block) == 1 and len(page) < 1000:  # alone, it shows no margin
        alike = (line for line in page if line.direction == block[0].direction)
        margin = max(line.end for line in alike if abs(line.start - start) <= 2 * size)
    width = (margin - start) / size
    return [
        _Placed(line, (margin - line.end) / size, width, is_prose or width > _WIDE)
        for line in block
    ]


def _is_next_column(last: _Placed, first: _Placed) -> bool:
    if last.line.direction != first.line.direction:
        return False
    higher = last.line.level - first.line.level > last.line.size
    return (
        higher and first.line.start > last.line.end and (first.width + 1) / (last.width + 1) > 0.6
    )


def _runs_on(above: _Placed, below: _Placed) -> bool:
    before, after = above.line.text, below.line.text
    if _LEADERS.search(before) or (_ITEM.match(after) and not _OPEN_END.search(before)):
        return False
    if _FINISHED.search(before) and not (before[-1] == "." and after[0].islower()):
        return after[0] in "」』）"
    if _OPEN_END.search(before) or _CONTINUATION.match(after):
        return True
    if not above.is_prose:  # a list
        return False
    if is_unspaced(after[0]):
        is_clause = _PROSE.search(before) or _PARTICLE.match(after)
        return above.room < max(2.5, (_RAGGED if is_clause else 0.15) * above.width)
    if after[0].islower() and before.count(" ") > 3 and above.width > _WIDE / 2:
        return True
    # The next word would not have fitted.
    word = re.match(r"[^\s\u3000-\uffff]*", after)
    share = len(word[0] if word else "") / len(after)
    needed = share * (below.line.end - below.line.start) / below.line.size
    return above.room < needed + 1 + (_RAGGED if after[0].islower() else 0.08) * above.width
