"""Rows of cells from delimited text or a workbook, whatever the separator and the quoting."""

import re
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from corpus.readers import limits
from corpus.readers.cleaning import unguard_formula
from corpus.readers.inputs import Input, Line, Problem
from settings.errors import YakugoError

Row = tuple[int, list[str]]  # its first line, and its cells

_SEPARATORS = "\t;,|"  # among equals, the rarer in running text wins
_ONE_COLUMN = "\n"  # a separator that no line holds
_SAMPLE_CHARACTERS = 2 * limits.MB
_SAMPLE_LINES = 20_000
_QUOTED_BODY = re.compile('(?:[^"]++|"")*+')
_OPENING_QUOTE = re.compile(' *"')
_COMMENT = re.compile("#+ |#+$|// |```")


class Table(NamedTuple):
    name: str
    unit: str  # "line" or "row"
    rows: Iterator[Row]  # without the empty ones

    def place(self, number: int) -> str:
        return f"{self.name}, {self.unit} {number}"


def is_comment(line: str) -> bool:
    """`# like this`, or a code fence that came along in a copy. `#MeToo` is a term."""
    return _COMMENT.match(line) is not None


def cell_at(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def filled(cells: list[str]) -> int:
    return sum(1 for cell in cells if cell.strip())


def row_length(row: Row) -> int:
    """In characters, with a charge for each cell, since even a short one takes memory."""
    return sum(map(len, row[1])) + 10 * len(row[1])


def body_rows(rows: Iterable[Row]) -> Iterator[Row]:
    """All the rows, but for comments and a title that an empty row sets off from a wider table."""
    kept = (row for row in rows if not is_comment(row[1][0]))
    top = list(islice(kept, 5))
    alone = [filled(cells) == 1 for _, cells in top]
    start = alone.index(False) if False in alone else 0
    return chain(top[start:] if start and top[start][0] > top[start - 1][0] + 1 else top, kept)


def held_rows(rows: Iterable[Row], name: str) -> list[Row]:
    kept = list(islice(rows, limits.HELD_ROWS + 1))
    if len(kept) > limits.HELD_ROWS:
        raise YakugoError(f"{name} has more than {limits.HELD_ROWS:,} rows. Split it up.")
    return kept


def filled_columns(rows: list[Row], count: int) -> list[int]:
    """The first columns that hold words, passing over empty ones and row numbers."""
    sample = [cells for _, cells in rows[:200]]
    worded = Counter(
        column
        for cells in sample
        for column, cell in enumerate(cells)
        if any(map(str.isalpha, cell))
    )
    columns = sorted(column for column, times in worded.items() if times * 4 >= len(sample))
    after = columns[-1] + 1 if columns else 0
    return [*columns, *range(after, after + count)][:count]


def read_tables(
    file: Input, encoding: str | None, lang: str | None, problem: Problem
) -> Iterator[Table]:
    """The one table of a text file, each sheet of a workbook, or each table of a Word file."""
    if file.head.startswith(b"PK\3\4"):
        from corpus.readers import kinds, office, word

        if kinds.kind_of(file) == "docx":
            for number, cells in enumerate(word.docx_tables(file.seekable(), file.name), 1):
                yield Table(f"{file.name}, table {number}", "row", iter(cells))
            return
        for title, rows in office.sheets(file.seekable(), file.name):
            yield Table(f"{file.name}, sheet {title}", "row", rows)
    else:
        lines = file.lines(encoding, lang, problem)
        yield Table(file.name, "line", delimited(lines, file.name, file.suffix, problem))


def delimited(lines: Iterator[Line], name: str, suffix: str, problem: Problem) -> Iterator[Row]:
    sample, size = [], 0
    for line in lines:
        sample.append(line)
        size += len(line[1])
        if size > _SAMPLE_CHARACTERS or len(sample) > _SAMPLE_LINES:
            break
    if sample and (stated := re.fullmatch('"?sep=(.)"? *', sample[0][1], re.IGNORECASE)):
        separator, sample = stated[1], sample[1:]
    else:
        separator = _separator(sample, suffix)

    def unclosed(number: int) -> None:
        problem(f"{name}, line {number}: a quotation mark is never closed. Close or double it.")

    if separator == "\t" and not _tabs_are_quoted(sample):
        rows = _plain_rows(chain(sample, lines))
    else:
        rows = _quoted_rows(chain(sample, lines), separator, unclosed)
    for number, cells in rows:
        if any(map(str.strip, cells)):
            yield number, [unguard_formula(cell) for cell in cells]


def _separator(sample: list[Line], suffix: str) -> str:

    def regularity(separator: str) -> float:
        rows = list(islice(_quoted_rows(sample, separator, lambda number: None), 400))
        widths = [len(cells) for _, cells in rows if any(cells) and not is_comment(cells[0])]
        split = Counter(width for width in widths if width > 1)
        if not split:
            return 0
        # Titles above the table count against it only in a tie, as they may be its header.
        titles = min(widths.index(next(iter(split))), 5) if split.total() > 1 else 0
        widths = widths[titles:]
        share = split.total() / len(widths)
        # The lines inside a quoted cell would otherwise vote for another separator.
        if share > 0.6 and any("\n" in cell for _, cells in rows for cell in cells[1:]):
            return 2 + share
        # Running text has commas but few tabs, so tabs need not be regular.
        if separator == "\t" and share >= 0.4:
            return 2 if share >= 0.9 else 1.4
        return share + max(split.values()) / len(widths) / 2 - titles / 1000

    best = max(_SEPARATORS, key=regularity)
    if regularity(best) > 0.6:
        return best
    return _ONE_COLUMN if suffix == ".csv" else "\t"


def _tabs_are_quoted(sample: list[Line]) -> bool:
    """Spreadsheets quote TSV as they do CSV; in most other TSV a quotation mark is text."""
    if not any('"' in line for _, line in sample):
        return False
    plain = [line.split("\t") for _, line in sample if line.strip() and not is_comment(line)]
    parsed = [cells for _, cells in _quoted_rows(sample, "\t", lambda number: None) if any(cells)]
    if _regular_share(parsed) > _regular_share(plain) and any(
        "\n" in cell or "\t" in cell for cells in parsed for cell in cells
    ):
        return _regular_share(parsed) > 0.5
    cells = [cell.strip() for row in plain if len(row) > 1 for cell in row if cell.strip()]
    marked = [cell for cell in cells if '"' in cell]
    if not marked or not all(map(_is_quoted, marked)):
        return False
    needed = all(re.search('[",]', cell[1:-1]) for cell in marked)
    return needed or len(marked) > 0.6 * len(cells)


def _regular_share(rows: list[list[str]]) -> float:
    return max(Counter(map(len, rows)).values()) / len(rows) if rows else 0


def _is_quoted(cell: str) -> bool:
    return len(cell) > 1 and cell[0] == cell[-1] == '"' and '"' not in cell[1:-1].replace('""', "")


def _plain_rows(lines: Iterable[Line]) -> Iterator[Row]:
    for number, line in lines:
        cells = line.split("\t")
        if '""' in line:  # nobody types doubled marks inside quotes
            cells = [
                cell[1:-1].replace('""', '"') if '""' in cell and _is_quoted(cell) else cell
                for cell in cells
            ]
        yield number, cells


def _quoted_rows(
    lines: Iterable[Line], separator: str, unclosed: Callable[[int], None]
) -> Iterator[Row]:
    """Unlike the csv module, this gives back the lines that an unclosed quote would swallow."""
    source = iter(lines)
    returned: deque[Line] = deque()
    taken: list[Line] = []

    def following() -> Line | None:
        return returned.popleft() if returned else next(source, None)

    def continuation() -> str | None:
        if line := following():
            taken.append(line)
        return line[1] if line else None

    while line := following():
        number, text = line
        if '"' not in text:
            yield number, text.split(separator)
            continue
        taken.clear()
        if (cells := _cells(text, separator, continuation)) is None:
            unclosed(number)
            returned.extendleft(reversed(taken))
        else:
            yield number, cells


def _cells(text: str, separator: str, continuation: Callable[[], str | None]) -> list[str] | None:
    """The cells of the row that begins with `text`, or None if a quote is left open."""
    cells, start = [], 0
    while start <= len(text):
        parts, position, size = [], start, 0
        if opening := _OPENING_QUOTE.match(text, start):
            position = opening.end()
            while True:
                body = _QUOTED_BODY.match(text, position)
                assert body  # it matches the empty string
                parts.append(body[0])
                position = body.end() + 1
                size += len(body[0]) + 1
                if position <= len(text):
                    break
                more = continuation()
                if more is None or size > limits.DOCUMENT_CHARACTERS:
                    return None
                text, position = more, 0
        end = text.find(separator, position)
        end = len(text) if end < 0 else end
        if opening and not text[position:end].strip():
            cells.append("\n".join(parts).replace('""', '"'))
        elif len(parts) > 1:
            return None
        else:
            cells.append(text[start:end])  # `"Big" data`: the marks are text
        start = end + 1
    return cells
