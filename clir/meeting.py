"""Compares only the terms that meet in some pair of texts, which is a small share of them all."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Floats, Ints
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import Rows, row_dots, rows_of
from corpus.transliteration import may_be_alike
from corpus.workers import Workers

Cells = tuple[Ints, Ints, Floats]

_TERMS_AT_ONCE = 2000
NAME, KANJI = 1, 2  # bits of a term's kind


class Sounds(NamedTuple):
    """One value a term."""

    lengths: Ints  # with END
    consonants: Ints
    kinds: Ints


@dataclass(frozen=True)
class Meeting:
    first: sparse.csr_array  # terms by pairs
    second: sparse.csr_array

    def only(self, found: Cells) -> Cells:
        met = row_dots(self.first, self.second, found[0], found[1]) > 0
        return found[0][met], found[1][met], found[2][met]

    def products(
        self,
        terms: tuple[Ints, Ints],
        vectors: tuple[sparse.csr_array, sparse.csr_array],
        least: float,
        workers: Workers,
    ) -> list[Cells]:
        """Of the rows of those terms that meet, where they exceed `least`."""
        others, width = rows_of(vectors[1][terms[1]]), vectors[1].shape[1]

        def search(batch: Ints, pairs: Rows, held: Rows) -> Cells:
            return _products(pairs, held, rows_of(vectors[0][batch]), others, width, least)

        return self._in_batches(terms, search, workers)

    def sounding_alike(
        self,
        terms: tuple[Ints, Ints],
        sounds: tuple[Sounds, Sounds],
        strength: Callable[[Ints, Ints], Floats],
        workers: Workers,
    ) -> list[Cells]:
        """Those terms that meet and pass the quick test, where their `strength` is above zero."""
        others = Sounds._make(column[terms[1]].astype(np.uint8) for column in sounds[1])

        def search(batch: Ints, pairs: Rows, held: Rows) -> Cells:
            own = Sounds._make(column[batch].astype(np.uint8) for column in sounds[0])
            rows, columns = _screened(pairs, held, own, others)
            values = strength(batch[rows], terms[1][columns])
            return rows[values > 0], columns[values > 0], values[values > 0]

        return self._in_batches(terms, search, workers)

    def _in_batches(
        self,
        terms: tuple[Ints, Ints],
        search: Callable[[Ints, Rows, Rows], Cells],
        workers: Workers,
    ) -> list[Cells]:
        """`search` takes some first terms, their pairs, and the second terms of each pair."""
        held = rows_of(self.second[terms[1]].T.tocsr())

        def batch_cells(batch: Ints) -> Cells:
            rows, columns, values = search(batch, rows_of(self.first[batch]), held)
            return batch[rows], terms[1][columns], values.copy()

        batches = np.array_split(terms[0], len(terms[0]) // _TERMS_AT_ONCE + 1)
        return list(workers.in_threads(batch_cells, ((batch,) for batch in batches)))


@compiled
def _room(pairs: Rows, held: Rows, terms: int) -> int:
    """At most so many terms meet."""
    room = 0
    for row in range(len(pairs[0]) - 1):
        own = 0
        for cell in range(pairs[0][row], pairs[0][row + 1]):
            own += held[0][pairs[1][cell] + 1] - held[0][pairs[1][cell]]
        room += min(own, terms)
    return room + 1


@compiled
def _met(row: int, pairs: Rows, held: Rows, latest: Ints, found: Ints) -> int:
    """Lists in `found` the terms that a row meets, and gives their number."""
    count = 0
    for cell in range(pairs[0][row], pairs[0][row + 1]):
        pair = pairs[1][cell]
        # Unsigned indices spare the check for negative ones.
        for at in range(np.uint64(held[0][pair]), np.uint64(held[0][pair + 1])):
            term = np.uint32(held[1][at])
            found[np.uint64(count)] = term
            count += latest[term] != row
            latest[term] = row
    return count


@compiled
def _products(pairs: Rows, held: Rows, a: Rows, b: Rows, width: int, least: float) -> Cells:
    (a_limits, a_columns, a_values), (b_limits, b_columns, b_values) = a, b
    terms, dense = len(b_limits) - 1, np.zeros(width, np.float32)
    latest, met = np.full(terms, -1, np.int32), np.zeros(terms + 1, np.uint32)
    room, count = _room(pairs, held, terms), 0
    rows, columns = np.empty(room, np.int32), np.empty(room, np.int32)
    values = np.empty(room, np.float32)
    for row in range(len(a_limits) - 1):
        for at in range(a_limits[row], a_limits[row + 1]):
            dense[a_columns[at]] = a_values[at]
        for term in met[: _met(row, pairs, held, latest, met)]:
            total = np.float32(0)
            for at in range(np.uint64(b_limits[term]), np.uint64(b_limits[term + 1])):
                total += dense[np.uint32(b_columns[at])] * b_values[at]
            if total > least:
                rows[count], columns[count], values[count] = row, term, total
                count += 1
        for at in range(a_limits[row], a_limits[row + 1]):
            dense[a_columns[at]] = 0
    return rows[:count], columns[:count], values[:count]


@compiled
def _screened(pairs: Rows, held: Rows, a: Sounds, b: Sounds) -> tuple[Ints, Ints]:
    lengths, consonants, kinds = b
    latest, met = np.full(len(kinds), -1, np.int32), np.zeros(len(kinds) + 1, np.uint32)
    room, count = _room(pairs, held, len(kinds)), 0
    rows, columns = np.empty(room, np.int32), np.empty(room, np.int32)
    for row in range(len(a.kinds)):
        length, own = np.int64(a.lengths[row]), np.int64(a.consonants[row])
        # The reading of a name in kanji can only be a name.
        needed = NAME if a.kinds[row] & KANJI else 0
        telling = needed if a.kinds[row] & NAME else needed | KANJI
        for term in met[: _met(row, pairs, held, latest, met)]:
            rows[count], columns[count] = row, term
            alike = may_be_alike(length, own, np.int64(lengths[term]), np.int64(consonants[term]))
            count += alike & (kinds[term] & telling == needed)
    return rows[:count], columns[:count]
