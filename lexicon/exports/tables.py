"""TSV, CSV, xlsx and JSON Lines: every entry, with all that is known about it."""

import csv
import json
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path

from corpus.readers.cleaning import clean_line, guard_formula
from lexicon.results import Entry, Example
from settings.errors import YakugoError

Cell = str | int | float | None

# Each column, with its width in a workbook.
COLUMNS = {
    "source": 32,
    "target": 32,
    "score": 8,
    "origin": 11,
    "state": 12,
    "source_lang": 13,
    "target_lang": 13,
    "rank": 7,
    "pos": 7,
    "count": 8,
    "first_seen": 12,
    "source_example": 60,
    "target_example": 60,
    "source_url": 30,
    "target_url": 30,
}
NO_ANSWER = "no answer"
_SHEET_ROWS = 2**20 - 1
_CELL_CHARACTERS = 32_767


def _row(entry: Entry) -> list[Cell]:
    example = entry.example or Example(None, None)
    sides = (example.source, example.target)
    answered = bool(entry.target)
    return [
        entry.source,
        entry.target,
        round(float(entry.score), 4),
        entry.origin if answered else None,
        entry.state if answered else NO_ANSWER,
        entry.source_lang,
        entry.target_lang,
        int(entry.rank) if answered else None,
        entry.pos,
        int(entry.count),
        entry.first_seen,
        *(clean_line(side.text) if side else None for side in sides),
        *(clean_line(side.url) or None if side else None for side in sides),
    ]


def _guarded(entry: Entry) -> list[str]:
    return [
        guard_formula(cell) if isinstance(cell, str) else "" if cell is None else str(cell)
        for cell in _row(entry)
    ]


def write_tsv(path: Path, languages: tuple[str, str], entries: Iterable[Entry]) -> int:
    written = 0
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write("\t".join(COLUMNS) + "\n")
        for entry in entries:
            file.write("\t".join(map(_tsv_cell, _guarded(entry))) + "\n")
            written += 1
    return written


def _tsv_cell(cell: str) -> str:
    """A spreadsheet would take the quotes off `"=1+1"`, so such a cell is quoted in turn."""
    return '"' + cell.replace('"', '""') + '"' if cell.startswith('"') else cell


def write_csv(path: Path, languages: tuple[str, str], entries: Iterable[Entry]) -> int:
    written = 0
    # Without the byte-order mark, Excel reads the machine's code page.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(COLUMNS)
        for entry in entries:
            writer.writerow(_guarded(entry))
            written += 1
    return written


def write_jsonl(
    path: Path, languages: tuple[str, str], entries: Iterable[Entry], credit: str = ""
) -> int:
    written = 0
    with path.open("w", encoding="utf-8", newline="") as file:
        for entry in entries:
            record = dict(zip(COLUMNS, _row(entry), strict=True))
            if credit and entry.origin == "dictionary":
                record["credit"] = credit
            file.write(json.dumps(record, ensure_ascii=False) + "\n")
            written += 1
    return written


def write_xlsx(
    path: Path, languages: tuple[str, str], entries: Iterable[Entry], credit: str = ""
) -> int:
    return write_sheet(path, "Glossary", COLUMNS, map(_row, entries), credit)


def write_sheet(
    path: Path,
    title: str,
    columns: dict[str, int],
    rows: Iterable[Sequence[Cell]],
    credit: str = "",
) -> int:
    """`columns` has each heading with its width. A credit gets a second sheet."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet(title)
    sheet.freeze_panes = "B2"
    for number, width in enumerate(columns.values(), 1):
        sheet.column_dimensions[get_column_letter(number)].width = width

    def text(value: str, bold: bool = False) -> object:
        cell = WriteOnlyCell(sheet, value[:_CELL_CHARACTERS])
        cell.data_type = "s"  # openpyxl takes "=..." for a formula and "#N/A" for an error
        if guard_formula(value) != value:
            cell.quotePrefix = True  # it stays text when someone edits it
        if bold:
            cell.font = Font(bold=True)
        return cell

    sheet.append([text(name, bold=True) for name in columns])
    written, remaining = 0, iter(rows)
    try:
        for row in islice(remaining, _SHEET_ROWS):
            sheet.append([text(c) if isinstance(c, str) else c for c in row])
            written += 1
        if next(remaining, None):
            raise YakugoError(
                f"A workbook holds at most {_SHEET_ROWS:,} entries. Use --format csv, or a filter."
            )
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{written + 1}"
        if credit:
            workbook.create_sheet("Credits").append([credit])
    finally:
        workbook.save(path)  # also removes the sheet's own temporary file
    return written
