"""Documents that come many to a file, as JSON objects or as the rows of a table."""

import json
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from corpus import decoding
from corpus.readers import limits
from corpus.readers.cleaning import clean_line, clean_text
from corpus.readers.headers import document_fields, find_header
from corpus.readers.inputs import Input, Problem
from corpus.readers.tables import Table, cell_at, is_comment, read_tables
from settings.errors import YakugoError

_JSON = json.JSONDecoder(strict=False, parse_int=str, parse_constant=lambda name: None)
_BETWEEN_VALUES = re.compile(r"(?:[\s,\[\]]+|(?://|#|```).*)*+")
_NOTHING = frozenset(("n/a", "#n/a", "na", "nan", "nat", "null", "none", "unknown", "und", "-"))
_NAMES = "text, body or content"


class Record(NamedTuple):
    """A document as its file spells it."""

    place: str
    text: str = ""
    id: str = ""
    title: str = ""
    lang: str = ""
    date: str = ""
    url: str = ""


def looks_like_json(file: Input) -> bool:
    opening = file.opening()
    skipped = _BETWEEN_VALUES.match(opening)
    return bool(skipped and re.match(r'\{\s*"', opening[skipped.end() :]))


def looks_like_table(file: Input) -> bool:
    """Whether a text file opens with the header of a table of documents."""
    for line in file.opening().splitlines()[:5]:
        fields = document_fields(re.split("[\t,;]", line[:500]))
        if "text" in fields and len(fields) > 1 + ("\t" not in line):
            return True
    return False


def json_records(
    file: Input, encoding: str | None, lang: str | None, problem: Problem
) -> Iterator[Record]:
    """JSON Lines, streamed; or an array or indented objects, read whole."""
    whole = file.suffix == ".json" and file.opening().count("\n") < 2
    whole = whole or bool(re.search(r"\A(?:.*\n)?(?:\[\s*[{\]]|\{ *\r?\n)", file.opening()))
    values = (_scanned if whole else _line_values)(file, encoding, lang, problem)
    failures = 0
    for number, value in values:
        place = f"{file.name}, line {number}"
        if isinstance(value, dict):
            failures = 0
            yield from (_json_record(place, item) for item in _unwrapped(value))
            continue
        cause = value.msg if isinstance(value, json.JSONDecodeError) else "not an object"
        problem(f'{place}: skipped, as bad JSON ({cause}). Write it as {{"text": "..."}}.')
        failures += 1
        if failures >= limits.BAD_LINES_IN_A_ROW:
            raise YakugoError(
                f"{file.name}: {failures:,} lines in a row are not JSON objects, so reading "
                "stopped. Check the kind of file and its suffix."
            )


def _line_values(
    file: Input, encoding: str | None, lang: str | None, problem: Problem
) -> Iterator[tuple[int, object]]:
    for number, line in file.lines(encoding, lang, problem):
        if line.strip():
            if line.endswith((",}", ", }")):  # left by an edit
                line = line.rpartition(",")[0] + "}"
            yield from ((number, value) for _, value in _values(line))


def _scanned(
    file: Input, encoding: str | None, lang: str | None, problem: Problem
) -> Iterator[tuple[int, object]]:
    text = file.text(encoding, lang, decoding.MAX_FILE_BYTES)
    number, counted = 1, 0
    for position, value in _values(text):
        number += text.count("\n", counted, position)
        counted = position
        yield number, value


def _values(text: str) -> Iterator[tuple[int, object]]:
    """Each value or error, and where it starts. After an error, on to the next object."""
    position = 0
    while (gap := _BETWEEN_VALUES.match(text, position)) and (start := gap.end()) < len(text):
        value: object
        try:
            value, position = _JSON.raw_decode(text, start)
        except (json.JSONDecodeError, RecursionError) as error:
            value = error
        yield start, value
        if not isinstance(value, dict):
            indent = start - text.rfind("\n", 0, start) - 1
            following = re.compile(rf"\n[ \t]{{0,{min(indent, 16)}}}\{{").search(text, start)
            position = following.start() if following else len(text)


def _unwrapped(value: dict[str, object]) -> list[dict[str, object]]:
    """The documents in an object such as {"articles": [...]}, or the object itself."""
    for inner in value.values():
        objects = (
            [item for item in inner if isinstance(item, dict)] if isinstance(inner, list) else []
        )
        if objects and "text" in _fields(tuple(objects[0])) and not _json_record("", value).text:
            return objects
    return [value]


@lru_cache(maxsize=64)
def _fields(keys: tuple[str, ...]) -> dict[str, list[int]]:
    return document_fields(keys)


def _json_record(place: str, value: dict[str, object]) -> Record:
    return _record(place, _fields(tuple(value)), [_as_text(item) for item in value.values()])


def _as_text(value: object) -> str:
    if isinstance(value, list):  # paragraphs
        return "\n".join(item for item in value if isinstance(item, str))
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    return value if isinstance(value, str) else ""


def table_records(
    file: Input, encoding: str | None, lang: str | None, problem: Problem
) -> Iterator[Record]:
    """The rows of every sheet whose header names a column of text."""
    headed = False
    for table in read_tables(file, encoding, lang, problem):
        header, rows = find_header(table.rows, _header)
        if header:
            headed = True
            yield from _rows(table._replace(rows=rows), header, problem)
    if not headed:
        raise YakugoError(
            f"{file.name} has no column named {_NAMES}. Add a header row that names one. For a "
            "dictionary use `dict add`, and for aligned text `import --parallel`."
        )


def _header(names: list[str]) -> list[str] | None:
    return names if "text" in document_fields(names) and not is_comment(names[0]) else None


def _rows(table: Table, header: list[str], problem: Problem) -> Iterator[Record]:
    fields = document_fields(header)
    width = max(n for n, name in enumerate(header, 1) if name.strip())
    for number, cells in table.rows:
        if len(cells) < width and is_comment(cells[0]):
            continue
        if table.unit == "line" and any(map(str.strip, cells[len(header) :])):
            problem(
                f"{table.place(number)}: skipped, because it has more cells than the header. "
                "Put quotes round text that holds the separator."
            )
        else:
            yield _record(table.place(number), fields, [cell.strip(" \t\n") for cell in cells])


def _record(place: str, fields: dict[str, list[int]], cells: list[str]) -> Record:
    found = {}
    for field, columns in fields.items():
        value = next(filter(str.strip, (cell_at(cells, column) for column in columns)), "")
        found[field] = clean_text(value) if field == "text" else _single_line(value)
        if field in ("lang", "date", "url") and found[field].lower() in _NOTHING:
            found[field] = ""
    return Record(place, **found)


def _single_line(value: str) -> str:
    value = clean_text(value)
    return clean_line(value) if "\n" in value or "\t" in value else value.strip()
