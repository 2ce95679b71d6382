"""Lists of terms to look up, and gold lists to evaluate against."""

import logging
import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from corpus.languages.scripts import LATIN, letters_by_script
from corpus.readers import limits
from corpus.readers.cleaning import clean_line, clean_text
from corpus.readers.headers import find_header, heading, squeezed
from corpus.readers.inputs import Input, open_input
from corpus.readers.tables import (
    Row,
    body_rows,
    cell_at,
    filled_columns,
    held_rows,
    is_comment,
    read_tables,
)
from settings.errors import YakugoError

log = logging.getLogger("yakugo")

_WORD_CLASSES = frozenset(("noun", "verb", "adj", "adv", "name", "term"))


class GoldTerm(NamedTuple):
    source: str
    targets: tuple[str, ...]
    groups: tuple[str, ...] = ()


class _Columns(NamedTuple):
    source: int
    groups: int | None
    targets: list[int]
    width: int  # cells beyond the header are further targets


def read_terms(path: Path | str, *, encoding: str | None = None) -> list[str]:
    """One term a line, as typed; of a table, its column of terms or else its first column."""
    with open_input(path) as file:
        if not file.opening():
            return []
        tabular = file.suffix in (".csv", ".tsv") or file.head.startswith(b"PK\3\4")
        if tabular or re.search(r"\S *\t+ *\S", file.opening()):
            lines = _term_column(file, encoding)
        else:
            lines = file.lines(encoding, None, log.warning)
        terms = []
        for number, line in lines:
            term = re.sub("[\t\n\xa0]", " ", clean_text(line)).strip()
            if len(term) > limits.TERM_CHARACTERS:
                log.warning(f"{file.name}, line {number}: too long for a term, so it was skipped.")
            elif term and not is_comment(term):
                terms.append(term)
    return terms


def _term_column(file: Input, encoding: str | None) -> Iterator[tuple[int, str]]:
    columns, rows = _largest_table(file, encoding)
    column = columns.source if columns else filled_columns(rows, 1)[0]
    return ((number, cell_at(cells, column)) for number, cells in rows)


def read_gold(path: Path | str, *, encoding: str | None = None) -> list[GoldTerm]:
    """Rows of `source, target...` or `source, groups, target...`. Repeated sources are merged."""
    with open_input(path) as file:
        columns, rows = _largest_table(file, encoding)
    if not columns or not columns.targets:
        source, second = filled_columns(rows, 2)
        grouped = _holds_groups([cells[second:] for _, cells in rows])
        columns = _Columns(source, second if grouped else None, [], second + grouped)
    gold: dict[str, GoldTerm] = {}
    for number, cells in rows:
        source_term = clean_line(cell_at(cells, columns.source))
        given = chain((cell_at(cells, n) for n in columns.targets), cells[columns.width :])
        targets = tuple(filter(None, map(clean_line, given)))
        if not source_term or not targets:
            log.warning(f"{file.name}, line {number}: needs a term and a translation; skipped.")
            continue
        labels = "" if columns.groups is None else cell_at(cells, columns.groups)
        known = gold.get(source_term, GoldTerm(source_term, ()))
        gold[source_term] = GoldTerm(
            source_term,
            tuple(dict.fromkeys(known.targets + targets)),
            tuple(dict.fromkeys((*known.groups, *clean_line(labels).split()))),
        )
    if not gold:
        raise YakugoError(
            f"{file.name} holds no terms with translations. "
            "Write a term a line, then each accepted translation, with tabs between them."
        )
    return list(gold.values())


def _largest_table(file: Input, encoding: str | None) -> tuple[_Columns | None, list[Row]]:
    found = []
    for table in read_tables(file, encoding, None, log.warning):
        columns, rows = find_header(table.rows, _header, details=0)
        found.append((columns, held_rows(body_rows(rows), table.name)))
    return max(found, key=lambda item: (bool(item[0]), len(item[1])), default=(None, []))


def _header(names: list[str]) -> _Columns | None:
    headings = {n: found for n, name in enumerate(names) if (found := heading(name))}
    roles = {found.role: n for n, found in reversed(headings.items())}
    source = next((roles[role] for role in ("source", "term", None) if role in roles), None)
    if source is None:
        return None
    targets = [
        n
        for n, found in headings.items()
        if not squeezed(names[n]).endswith(("lang", "language")) or len(names) == 2
        if found.role == "target" or found.lang not in (None, headings[source].lang)
    ]
    # `term, 用語` is an entry of a list, not its header.
    if not targets and (len(headings) > 1 + ("groups" in roles) or _is_entry(names)):
        return None
    if not targets and re.fullmatch("[a-z]{2,3}", squeezed(names[source])):  # "cat" is a code too
        return None
    while names and not names[-1].strip():
        names = names[:-1]
    return _Columns(source, roles.get("groups"), targets, len(names))


def _is_entry(names: list[str]) -> bool:
    return len(names) > 1 and names[0].isascii() != names[1].isascii()


def _holds_groups(rows: list[list[str]]) -> bool:
    """Whether the first of these cells are labels, which recur, and not translations."""
    followed = [cells for cells in rows if any(map(str.strip, cells[1:]))]
    if not followed or len(followed) < 0.75 * len(rows):
        return False
    words = [word for cells in followed for word in cells[0].split()]
    if len(set(words)) * 2 <= len(words):
        return True
    # Too few rows for labels to recur: they name word classes, or differ in script from targets.
    telling = sum(
        bool(_WORD_CLASSES.intersection(cells[0].split()))
        or (cells[0].isascii() and bool(letters_by_script("".join(cells[1:])).keys() - {LATIN}))
        for cells in followed
    )
    return telling * 2 > len(followed)
