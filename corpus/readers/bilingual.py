"""Tables of terms or sentences in two languages."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from corpus.readers import limits
from corpus.readers.cleaning import clean_line
from corpus.readers.direction import Pair, in_order, other_languages
from corpus.readers.headers import find_header, heading, squeezed
from corpus.readers.inputs import Input, Problem
from corpus.readers.language_names import language_code
from corpus.readers.tables import (
    Row,
    Table,
    cell_at,
    filled,
    filled_columns,
    held_rows,
    read_tables,
)
from settings.errors import YakugoError

_LEFT_OUT = ("rejected", "no answer", "deprecated", "forbidden")


class _Layout(NamedTuple):
    columns: tuple[int, int]
    languages: tuple[str, ...] = ()  # of the two columns, if the header names them
    language_columns: tuple[int, ...] = ()  # or each row does, as in our own exports
    state: int | None = None
    width: int | None = None


def table_pairs(
    file: Input,
    languages: Sequence[str],
    encoding: str | None,
    swap: bool | None,
    problem: Problem,
    *,
    sentences: bool,
) -> list[Pair]:
    """The pairs of every sheet with a header, or else of the fullest sheet."""
    longest = limits.DOCUMENT_CHARACTERS if sentences else limits.TERM_CHARACTERS
    found = []
    for table in read_tables(file, encoding, "ja" if "ja" in languages else languages[0], problem):
        layout, rows = find_header(table.rows, partial(_layout, languages=languages))
        found.append((table, layout, held_rows(rows, table.name)))
    headed = [item for item in found if item[1]]
    ours = [item for item in headed if item[1] and set(item[1].languages) <= set(languages)]
    if not headed and found:
        headed = [max(found, key=lambda item: sum(filled(cells) > 1 for _, cells in item[2]))]
    pairs = []
    for table, layout, kept in ours or headed:
        first, second = filled_columns(kept, 2)
        layout = layout or _Layout((first, second), width=_usual_width(kept))
        # A further cell is a stray separator, except in a sheet or a tabbed glossary: a note.
        if table.unit == "row" or not (sentences or file.suffix == ".csv"):
            layout = layout._replace(width=None)
        pairs += _ordered(table, layout, kept, languages, swap, problem, longest)
    return pairs


def until_broken(pairs: Iterable[Pair], problem: Problem) -> list[Pair]:
    """Damage in the middle of a file is reported, and what came before it is kept."""
    kept = []
    try:
        for pair in pairs:
            kept.append(pair)
    except YakugoError as error:
        if not kept:
            raise
        problem(str(error))
    return kept


def _usual_width(rows: list[Row]) -> int | None:
    widths = Counter(len(cells) for _, cells in rows if len(cells) > 1)
    return next((width for width, count in widths.items() if count > 0.7 * widths.total()), None)


def _layout(names: list[str], languages: Sequence[str]) -> _Layout | None:
    plain = [squeezed(name) for name in names]
    state = next((n for n, name in enumerate(plain) if name in ("state", "status")), None)
    headings = {n: found for n, name in enumerate(names) if (found := heading(name, languages))}
    marks = tuple(
        n
        for role in ("source", "target")
        for n, name in enumerate(plain)
        if name in (f"{role}lang", f"{role}language")
    )
    if len(marks) == 2 and len(headings) >= 4:
        headings = {n: found for n, found in headings.items() if n not in marks}
    else:
        marks = ()
    layout = partial(_Layout, state=state, width=len(names))
    by_language = {found.lang: n for n, found in reversed(headings.items()) if found.lang}
    roles = {found.role: n for n, found in reversed(headings.items())}
    named = sorted((n, lang) for lang, n in by_language.items() if lang in languages)
    if len(named) == 1:
        column, lang = named[0]
        other = next(code for code in languages if code != lang)
        unnamed = [(n, other) for n, h in headings.items() if not h.lang and h.role != "groups"]
        strangers = [(n, code) for code, n in by_language.items() if n != column]
        named = sorted(named + (unnamed or strangers)[:1])
    # Words such as "de" and "it" are codes too, so bare ones do not make a foreign header.
    elif not named and sum(len(plain[n]) > 2 for n in by_language.values()) == filled(names):
        named = sorted((n, lang) for lang, n in by_language.items())[:2]
    if len(named) == 2:
        (left, left_lang), (right, right_lang) = named
        return layout((left, right), (left_lang, right_lang))
    source = roles.get("source", roles.get("term"))
    if source is not None and "target" in roles:
        return layout((source, roles["target"]), language_columns=marks)
    return None


def _ordered(
    table: Table,
    layout: _Layout,
    rows: list[Row],
    languages: Sequence[str],
    swap: bool | None,
    problem: Problem,
    longest: int,
) -> list[Pair]:
    wanted = tuple(languages)
    if swap is None and not set(layout.languages) <= set(wanted):
        raise other_languages(table.name, layout.languages, wanted)
    ordered, unlabelled = [], []
    for number, cells, pair in _checked(table, layout, rows, problem, longest):
        stated = layout.languages or tuple(
            language_code(cell_at(cells, n)) for n in layout.language_columns
        )
        if swap is not None or not stated or not all(stated):
            unlabelled.append(pair)
        elif stated in (wanted, wanted[::-1]):
            ordered.append(pair if stated == wanted else pair[::-1])
        else:
            problem(str(other_languages(table.place(number), stated, wanted)))
    return ordered + in_order(unlabelled, wanted, table.name, swap)


def _checked(
    table: Table, layout: _Layout, rows: list[Row], problem: Problem, longest: int
) -> Iterator[tuple[int, list[str], Pair]]:
    left, right = layout.columns
    for number, cells in rows:
        if layout.state is not None and cell_at(cells, layout.state).strip().lower() in _LEFT_OUT:
            continue
        first, second = clean_line(cell_at(cells, left)), clean_line(cell_at(cells, right))
        if not (first and second):
            cause = "needs text in both languages. Fill in the other side"
        elif max(len(first), len(second)) > longest:
            cause = f"has a cell of more than {longest:,} characters. Split it up"
        elif layout.width and any(map(str.strip, cells[layout.width :])):
            cause = "has more cells than the others. Put quotes round text that holds the separator"
        else:
            yield number, cells, (first, second)
            continue
        problem(f"{table.place(number)}: skipped, because it {cause}.")
