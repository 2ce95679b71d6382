"""Tables of terms or sentences in two languages."""

import logging
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, compress
from typing import Literal, NamedTuple

from corpus.languages.scripts import own_scripts
from corpus.readers import limits
from corpus.readers.cleaning import clean_line
from corpus.readers.columns import Column, Columns, Layout, Stack
from corpus.readers.concepts import Concept, Status, Term, is_ticked, status_named, strictest
from corpus.readers.direction import Pair, in_two_languages, is_swapped, other_languages, spread
from corpus.readers.drift import without_drift
from corpus.readers.inputs import Input, Problem, leading
from corpus.readers.labels import header_and_rows
from corpus.readers.language_names import language_code
from corpus.readers.tables import (
    Row,
    Table,
    body_rows,
    cell_at,
    filled,
    held_rows,
    read_tables,
    row_length,
)
from settings.errors import YakugoError

log = logging.getLogger("yakugo")

# That a file is bilingual. A likely one is read unless its text says no, a doubtful one if yes.
Belief = Literal["sure", "likely", "doubtful"]

_LISTED = re.compile("[;|\n、；，]|, ")
_OWN_STATUS = {"forbidden": Status.FORBIDDEN, "preferred": Status.PREFERRED}


class TableRow(NamedTuple):
    concept: Concept  # the source first
    source_lang: str
    place: str


@dataclass
class _Sheet:
    table: Table
    header: list[str]
    rows: list[Row]  # what it is judged by: a whole glossary, or the first of aligned text
    rest: Iterator[Row]
    columns: Columns
    layout: Layout | Stack

    def pairs(self, rows: list[Row] | None = None) -> list[Pair]:
        """A sample of the two main columns."""
        assert isinstance(self.layout, Layout)
        left, right = (side[0].number for side in self.layout.sides)
        sample = spread(rows or self.rows)
        pairs = ((cell_at(cells, left), cell_at(cells, right)) for _, cells in sample)
        return [pair for pair in pairs if pair[0].strip() and pair[1].strip()]

    @property
    def states_languages(self) -> bool:
        layout = self.layout
        return isinstance(layout, Stack) or bool(layout.languages or layout.language_columns)


@dataclass
class TableReader:
    """Reads every sheet or table of a file that is in both languages."""

    languages: Sequence[str]
    encoding: str | None
    swap: bool | None
    columns: Sequence[str] | None
    problem: Problem
    sentences: bool
    notes: list[str] = field(default_factory=list)  # which columns were taken

    def read(self, file: Input, belief: Belief = "sure") -> Iterator[TableRow]:
        sheets = self._sheets(file, belief)
        if belief == "sure" and len(sheets) == 1:
            yield from self._rows(sheets[0], sheets[0], file)
            return
        verdicts = [self._is_bilingual(sheet) for sheet in sheets]
        taken = list(compress(sheets, verdicts))
        if not taken and belief != "doubtful":
            possible = compress(sheets, (belief == "sure" or each is None for each in verdicts))
            taken = sorted(possible, key=lambda sheet: -len(sheet.rows))[:1]
        if not taken:
            return
        main = max(taken, key=lambda sheet: len(sheet.rows))
        for sheet in sheets:
            if any(sheet is other for other in taken) or self._continues(sheet, main):
                yield from self._rows(sheet, main, file)
            elif belief != "doubtful":
                self._pass_over(sheet.table)

    def _pass_over(self, table: Table) -> None:
        log.warning(
            f"{table.name} was passed over, since it does not seem to pair "
            f"{' with '.join(self.languages)}. If it does, name its columns with --columns."
        )

    def _sheets(self, file: Input, belief: Belief) -> list[_Sheet]:
        lang = max(self.languages, key=lambda code: bool(own_scripts(code)))  # hints the encoding
        sheets, refusals = [], []
        for table in read_tables(file, self.encoding, lang, self.problem):
            header, rest = header_and_rows(table.rows, self.languages)
            rest = body_rows(rest)
            rows = leading(rest, row_length) if self.sentences else held_rows(rest, table.name)
            if not header and _is_header(rows, self.columns or ()):
                header, rows = rows[0][1], rows[1:]
            if table.unit == "row" and sum(filled(cells) for _, cells in rows) < 2:  # a title
                continue
            columns = Columns(table.name, header, rows, self.languages)
            try:
                sheets.append(_Sheet(table, header, rows, rest, columns, self._layout(columns)))
            except YakugoError as error:
                refusals.append((table, error))
        if refusals and not sheets:
            raise refusals[0][1]
        for table, _ in refusals if belief != "doubtful" else ():
            self._pass_over(table)
        return sheets

    def _layout(self, columns: Columns) -> Layout | Stack:
        if self.columns:
            return columns.named(self.columns)
        return columns.stack() or columns.layout(self.sentences, self.swap is not None)

    def _is_bilingual(self, sheet: _Sheet) -> bool | None:
        if sheet.states_languages or self.columns:
            return True
        assert isinstance(sheet.layout, Layout)
        if sheet.columns.are_remarks(sheet.layout, self.sentences):
            return False
        return in_two_languages(sheet.pairs(), self.languages)

    def _continues(self, sheet: _Sheet, main: _Sheet) -> bool:
        """Whether a sheet that is too short to tell is laid out like the main one."""
        if not (isinstance(sheet.layout, Layout) and isinstance(main.layout, Layout)):
            return False
        mains = [[side[0].number for side in each.sides] for each in (sheet.layout, main.layout)]
        alike = mains[0] == mains[1] and sheet.header in ([], main.header)
        return alike and in_two_languages(sheet.pairs(), self.languages) is None

    def _rows(self, sheet: _Sheet, main: _Sheet, file: Input) -> Iterator[TableRow]:
        if isinstance(sheet.layout, Stack):
            rows = self._stacked(sheet, sheet.layout)
        else:
            rows = self._side_by_side(sheet, sheet.layout, self._source(sheet, main), file)
        for row in rows:
            yield row
            if all(row.concept):
                self.notes.append(self._note(sheet, row))
                break
        yield from rows

    def _source(self, sheet: _Sheet, main: _Sheet) -> str:
        """The language of the first side, for the rows that do not state theirs."""
        assert isinstance(sheet.layout, Layout)
        if self.swap is None and sheet.states_languages:
            return (sheet.layout.languages or self.languages)[0]
        if sheet is not main and self._continues(sheet, main):
            return self._source(main, main)
        return self.languages[
            is_swapped(sheet.pairs(), self.languages, sheet.table.name, self.swap)
        ]

    def _side_by_side(
        self, sheet: _Sheet, layout: Layout, usual: str, file: Input
    ) -> Iterator[TableRow]:
        longest = limits.DOCUMENT_CHARACTERS if self.sentences else limits.TERM_CHARACTERS
        # A further cell is a stray separator, except in a sheet or a tabbed glossary: a note.
        strict = sheet.table.unit == "line" and (self.sentences or file.suffix == ".csv")
        width = (len(sheet.header) or _usual_width(sheet.rows)) if strict else None
        wildcards = "Term_Info" in sheet.header  # memoQ's
        marks = layout.language_columns if self.swap is None else ()
        prefix = sheet.table.place(0).removeprefix(f"{file.name}, ").removesuffix("0")
        states = layout.sides[1][0].statuses
        rest = sheet.rest
        if self.swap is None and not marks:
            order = self.languages if usual == self.languages[0] else self.languages[::-1]
            rest = without_drift(sheet.table, sheet.rows, rest, sheet.pairs, order, self.problem)
        for number, cells in chain(sheet.rows, rest):
            if states and any(cell_at(cells, n).strip().lower() == "no answer" for n in states):
                continue
            first = _terms(cells, layout.sides[0], wildcards)
            second = _terms(cells, layout.sides[1], wildcards)
            stated = [language_code(cell_at(cells, n)) for n in marks] if marks else []
            terms = first + second
            if not (first and second) and all(t.status is not Status.FORBIDDEN for t in terms):
                cause = "needs text in both languages. Fill in the other side"
            elif max([len(term.text) for term in terms]) > longest:
                cause = f"has a cell of more than {longest:,} characters. Split it up"
            elif width and any(map(str.strip, cells[width:])):
                cause = (
                    "has more cells than the others. Put quotes round text that holds the separator"
                )
            elif stated and all(stated) and set(stated) != set(self.languages):
                self.problem(
                    str(other_languages(sheet.table.place(number), stated, self.languages))
                )
                continue
            else:
                lang = stated[0] if stated and all(stated) else usual
                yield TableRow((first, second), lang, f"{prefix}{number}")
                continue
            self.problem(f"{sheet.table.place(number)}: skipped, because it {cause}.")

    def _stacked(self, sheet: _Sheet, stack: Stack) -> Iterator[TableRow]:
        concepts: dict[str, TableRow] = {}
        seen = set()
        # A concept's rows may stand anywhere, so this layout cannot be streamed.
        for number, cells in held_rows(chain(sheet.rows, sheet.rest), sheet.table.name):
            seen.add(lang := language_code(cell_at(cells, stack.language)))
            if lang in self.languages and (key := cell_at(cells, stack.concept).strip()):
                fresh = TableRow(([], []), self.languages[0], f"{sheet.table.unit} {number}")
                side = concepts.setdefault(key, fresh).concept[self.languages.index(lang)]
                side += _terms(cells, [stack.terms], False)
        if not seen >= set(self.languages):
            raise other_languages(sheet.table.name, sorted(filter(None, seen))[:9], self.languages)
        if lacking := sum(not all(row.concept) for row in concepts.values()):
            log.warning(f"{sheet.table.name}: {lacking:,} concepts lack one of the two languages.")
        yield from concepts.values()

    def _note(self, sheet: _Sheet, sample: TableRow) -> str:
        layout, title = sheet.layout, sheet.columns.title
        if isinstance(layout, Stack):
            taken = {layout.concept, layout.language, layout.terms.number}
            choice = (
                f"terms from column {title(layout.terms.number)}, their languages from "
                f"{title(layout.language)} and their concepts from {title(layout.concept)}"
            )
        else:
            taken = {n for s in layout.sides for c in s for n in (c.number, *c.statuses, *c.bans)}
            order = (
                self.languages if sample.source_lang == self.languages[0] else self.languages[::-1]
            )
            choice = "; ".join(
                f"{lang} from column {' and '.join(title(column.number) for column in side)}"
                for lang, side in zip(order, layout.sides, strict=True)
            )
        example = " = ".join(_shortened(side[0].text) for side in sample.concept)
        note = f"{sheet.table.name}: took {choice}. For example: {example}"
        if not self.columns and (left := sheet.columns.passed_over(taken)):
            note += (
                f"\n  Passed over column {', '.join(map(title, left[:8]))}. "
                "To take other columns, give --columns."
            )
        return note


def _is_header(rows: list[Row], named: Sequence[str]) -> bool:
    """Whether the first row is a header in unknown words: --columns or its place says so."""
    if len(rows) < 2:
        return False
    first = [cell.strip().casefold() for cell in rows[0][1]]
    names = [part.strip().casefold() for name in named for part in (name, *name.split(","))]
    if any(name in first and not re.fullmatch("[a-z]|[0-9]*", name) for name in names):
        return True
    # A word stands above the rows' numbers.
    numbered = all(cell_at(cells, 0).strip().isdigit() for _, cells in rows[1:200])
    return numbered and filled(first) > 2 and any(map(str.isalpha, first[0]))


def _terms(cells: list[str], columns: list[Column], wildcards: bool) -> list[Term]:
    terms = []
    for column in columns:
        cell, status = cell_at(cells, column.number), _OWN_STATUS.get(column.kind, Status.ADMITTED)
        if column.statuses or column.bans:
            stated = [status_named(cell_at(cells, n)) for n in column.statuses]
            stated += [Status.FORBIDDEN for n in column.bans if is_ticked(cell_at(cells, n))]
            status = strictest([status, *stated])
        if wildcards:
            cell = re.sub(r"(?<=\w)[|*]|\*(?=\w)", "", cell)
        if column.kind in ("synonyms", "forbidden"):
            listed = filter(None, map(clean_line, _LISTED.split(cell)))
            terms += [Term(text, status) for text in listed if text not in ("-", "n/a", "N/A")]
        elif text := clean_line(cell):
            terms.append(Term(text, status))
    return terms


def _usual_width(rows: list[Row]) -> int | None:
    widths = Counter(len(cells) for _, cells in rows if len(cells) > 1)
    return next((width for width, count in widths.items() if count > 0.7 * widths.total()), None)


def _shortened(text: str) -> str:
    return text if len(text) <= 60 else f"{text[:59]}…"
