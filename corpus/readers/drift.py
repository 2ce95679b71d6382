"""Stretches of a long table that leave the languages of its first rows, as joined files do."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import groupby

from corpus.readers.direction import Pair, agreement
from corpus.readers.inputs import Problem, leading
from corpus.readers.tables import Row, Table, row_length

_BLOCK_ROWS = 1000
_JUDGED_PAIRS = 40  # of a block; one with fewer is taken on trust
# Agreements. They lie far apart, so that chance and a run of names or codes skip nothing.
_CLEAR = 0.8
_LOST = 0.25


def without_drift(
    table: Table,
    first: list[Row],
    rest: Iterator[Row],
    sample: Callable[[list[Row]], list[Pair]],
    languages: Sequence[str],
    problem: Problem,
) -> Iterator[Row]:
    """The `rest` of the rows, but for blocks that are not in `languages` as the `first` are."""

    def fit(rows: list[Row]) -> float | None:
        pairs = [(a, b) for a, b in sample(rows) if a != b]
        if len(pairs) < _JUDGED_PAIRS:
            return None
        return agreement(pairs[:: len(pairs) // _JUDGED_PAIRS], languages)

    @cache
    def began_clearly() -> bool:
        return (fit(first) or 0) >= _CLEAR

    def has_drifted(block: list[Row]) -> bool:
        found = fit(block)
        return found is not None and found < _LOST and began_clearly()

    blocks = iter(lambda: leading(rest, row_length, _BLOCK_ROWS), [])
    for drifted, stretch in groupby(blocks, has_drifted):
        if not drifted:
            for block in stretch:
                yield from block
            continue
        spans = [(block[0][0], block[-1][0]) for block in stretch]
        problem(
            f"{table.name}, {table.unit}s {spans[0][0]} to {spans[-1][1]}: skipped, because they "
            f"do not seem to be in {languages[0]}, then {languages[1]}, as the first rows are. "
            "Import them as a file of their own; or give --swap or --no-swap to take every row."
        )
