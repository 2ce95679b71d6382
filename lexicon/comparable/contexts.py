"""How often each term stands in each context, and how strongly the two go together."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Bools, Floats, Ints, batches, bounds, bounds_of, positions, ranges
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import by_rows, cells, placed, resized, with_values
from corpus.numeric.nearest import strongest_cells
from corpus.terms import Terms
from corpus.workers import Workers
from lexicon import stats

RELATIONS = 128  # a context's key is its term * RELATIONS + its relation
_EVENTS_AT_ONCE = 1_500_000
_ROWS_AT_ONCE = 4000
_LARGEST_COUNT = 2**16 - 1

Links = tuple[
    Ints, Ints, Floats
]  # a column of each language's Table, and how far they mean the same
Space = tuple[sparse.csr_array, sparse.csr_array]  # both languages' vectors, whose axes are links


class Events(NamedTuple):
    """Occurrences of contexts. A span sees those from lows[its first token] to highs[its last]."""

    contexts: Ints
    starts: Ints  # the tokens of the context's own term
    ends: Ints
    lows: Ints
    highs: Ints


@dataclass(frozen=True)
class Contexts:
    keys: Ints  # sorted
    events: Events

    @classmethod
    def of(cls, keys: Ints, starts: Ints, ends: Ints, lows: Ints, highs: Ints) -> Self:
        seen = np.zeros(keys.max(initial=0) + 1, bool)
        seen[keys] = True
        columns = (np.cumsum(seen, dtype=np.int32)[keys] - 1, starts, ends, lows, highs)
        return cls(np.flatnonzero(seen), Events(*(c.astype(np.int32, copy=False) for c in columns)))

    @classmethod
    def window(cls, terms: Terms, width: int, units: Bools, across_sentences: bool = False) -> Self:
        """The `units` that begin within `width` content words."""
        side = terms.side
        spans = np.flatnonzero(units[terms.term_of]).astype(np.int32)
        starts = terms.starts[spans]
        before = bounds(side.content).astype(np.int32)
        events = bounds_of(before[starts], before[-1] + 1).astype(np.int32)
        limits = side.token_bounds if across_sentences else side.sentence_bounds
        first, last = (np.repeat(before[at], np.diff(limits)) for at in (limits[:-1], limits[1:]))
        lows = events[np.maximum(before[:-1] - width, first)]
        highs = events[np.minimum(before[1:] + width, last)]
        keys = terms.term_of[spans] * np.int64(RELATIONS)
        return cls.of(keys, starts, terms.ends[spans], lows, highs)

    @property
    def totals(self) -> Ints:
        return np.bincount(self.events.contexts, minlength=len(self.keys))


@dataclass(frozen=True)
class Table:
    """Counts of terms by contexts. The totals include what was pruned."""

    values: sparse.csr_array
    keys: Ints  # of the columns
    term_totals: Floats
    context_totals: Ints

    def weighted(self, terms: Ints) -> sparse.csr_array:
        """One row for each of these terms."""
        return _emphasis(self.values[terms], self.term_totals[terms], self.context_totals)

    def taller(self, height: int) -> Self:
        values, more = (
            resized(self.values, (height, len(self.keys))),
            height - len(self.term_totals),
        )
        return replace(self, values=values, term_totals=np.pad(self.term_totals, (0, more)))

    def only(self, kept: Bools) -> Self:
        """With empty rows for the other terms."""
        if not self.term_totals[~kept].any():
            return self
        rows = np.flatnonzero(kept)
        values = placed(self.values[rows], rows, len(kept))
        return replace(self, values=values, term_totals=self.term_totals * kept)

    def adding(self, more: Self, numbers: Ints, kept: int, sign: int) -> Self:
        """`numbers` gives the row here of each term in `more`. Contexts that have no column here
        are passed over, since nothing links them to the other language."""
        word, relation = np.divmod(more.keys, RELATIONS)
        columns = positions(self.keys, numbers[word] * RELATIONS + relation)
        totals = self.context_totals.copy()
        totals[columns[columns >= 0]] += sign * more.context_totals[columns >= 0]
        totals = np.maximum(totals, 1)
        given = np.flatnonzero((more.term_totals > 0) & (numbers >= 0))
        given = given[np.argsort(numbers[given])]
        rows, term_totals = numbers[given], self.term_totals.copy()
        term_totals[rows] = np.maximum(term_totals[rows] + sign * more.term_totals[given], 0)

        def difference(some: Ints) -> sparse.csr_array:
            row, column, counts = cells(more.values[some])
            known, old = columns[column] >= 0, self.values[numbers[some]]
            change = (sign * counts[known].astype(np.float32), (row[known], columns[column[known]]))
            summed = (old.astype(np.float32) + sparse.csr_array(change, old.shape)).maximum(0)
            return _pruned(summed, term_totals[numbers[some]], totals, kept) - old

        # Unsigned counts wrap around, so a difference puts the new rows in place of the old.
        parts = list(map(difference, batches(given, _ROWS_AT_ONCE) or [given]))
        changes = placed(sparse.vstack(parts, format="csr"), rows, len(term_totals))
        del parts
        values = (self.values + changes).copy()  # a sum keeps room for the cells of both
        return type(self)(values, self.keys, term_totals, totals)


def count(
    terms: Terms, contexts: Contexts, wanted: Bools, workers: Workers, kept: int | None = None
) -> Table:
    """Rows for the `wanted` terms, each pruned to its `kept` most telling contexts.

    No term is a context of itself, so its own translation is never evidence about it.
    """
    spans = terms.by_term[1]
    spans = spans[wanted[terms.term_of[spans]]]
    starts, ends = terms.starts[spans], terms.ends[spans]
    limits = bounds_of(terms.term_of[spans], len(terms))
    work = bounds(contexts.events.highs[ends - 1] - contexts.events.lows[starts])[limits]
    cuts = np.searchsorted(work, np.arange(_EVENTS_AT_ONCE, work[-1], _EVENTS_AT_ONCE)).tolist()
    totals = contexts.totals
    shared = workers.share((contexts, totals))
    calls = (
        (shared, kept, first, limits[first : last + 1] - limits[first], starts[own], ends[own])
        for first, last in zip([0, *cuts], [*cuts, len(terms)], strict=True)
        for own in [slice(limits[first], limits[last])]
    )
    parts, sums = zip(*workers.map_compiled(_count_batch, calls), strict=True)
    return Table(sparse.vstack(parts, format="csr"), contexts.keys, np.concatenate(sums), totals)


def linked(first: Table, second: Table, seed_lexicon: sparse.csr_array) -> Links:
    """Contexts whose words translate each other and whose relation is the same."""
    rows, columns, weights = cells(seed_lexicon)
    edges = rows * np.int64(RELATIONS)
    left, pair = ranges(*(np.searchsorted(first.keys, edges + end) for end in (0, RELATIONS)))
    wanted = columns[pair] * np.int64(RELATIONS) + first.keys[left] % RELATIONS
    right = positions(second.keys, wanted)
    return left[right >= 0], right[right >= 0], weights[pair[right >= 0]]


def projected(vectors: sparse.csr_array, links: Links, side: int) -> sparse.csr_array:
    """Each link becomes an axis. A product of two vectors counts it by its weight."""
    roots, columns = np.sqrt(links[2], dtype=np.float32), links[side].astype(np.int32)
    axes = np.arange(len(roots), dtype=np.int32)
    onto = sparse.csr_array((roots, (columns, axes)), (vectors.shape[1], len(axes)))
    return vectors @ onto


def _emphasis(counts: sparse.csr_array, term_totals: Floats, totals: Ints) -> sparse.csr_array:
    """Mutual information favours rare contexts, so it is tempered by the count it rests on."""
    both = counts.data.astype(np.float32, copy=False)
    of_terms = np.repeat(np.maximum(term_totals, 1).astype(np.float32), np.diff(counts.indptr))
    of_contexts = totals.astype(np.float32).take(counts.indices)
    information = stats.mi(both, of_terms, of_contexts, float(totals.sum()))
    return with_values(counts, np.sqrt(information * np.sqrt(information * both)))


def _pruned(
    counts: sparse.csr_array, term_totals: Floats, totals: Ints, kept: int
) -> sparse.csr_array:
    # Adding a little to every weight keeps the contexts that say nothing yet, where there is room.
    weights = _emphasis(counts, term_totals, totals).data + 1e-3
    cell, limits = strongest_cells(with_values(counts, weights), kept)
    values = np.minimum(counts.data[cell], _LARGEST_COUNT).astype(np.uint16)
    pruned = by_rows(values, counts.indices[cell], limits, counts.shape)
    return pruned.tocsc().tocsr()


def _count_batch(
    shared: tuple[Contexts, Ints],
    kept: int | None,
    first: int,
    limits: Ints,
    starts: Ints,
    ends: Ints,
) -> tuple[sparse.csr_array, Floats]:
    contexts, totals = shared
    rows = _count(contexts.events, contexts.keys // RELATIONS, first, limits, starts, ends)
    counts = sparse.csr_array(rows, shape=(len(limits) - 1, len(totals)))
    sums = counts.sum(axis=1)
    return _pruned(counts, sums, totals, kept) if kept else counts, sums


@compiled
def _count(
    events: Events, term_of: Ints, first: int, limits: Ints, starts: Ints, ends: Ints
) -> tuple[Floats, Ints, Ints]:
    room = 0
    for span in range(len(starts)):
        room += events.highs[ends[span] - 1] - events.lows[starts[span]]
    columns, counts = np.empty(room, np.int32), np.empty(room, np.float32)
    row_bounds = np.zeros(len(limits), np.int32)
    seen, met, size = np.zeros(len(term_of), np.int32), np.zeros(len(term_of) + 1, np.uint32), 0
    contexts, event_starts, event_ends, lows, highs = events
    for row in range(len(limits) - 1):
        count = 0
        for span in range(limits[row], limits[row + 1]):
            start, end = starts[span], ends[span]
            # No branch, and unsigned indices, which spare the check for negative ones.
            for event in range(np.uint64(lows[start]), np.uint64(highs[end - 1])):
                context = met[np.uint64(count)] = np.uint32(contexts[event])
                apart = (event_ends[event] <= start) | (event_starts[event] >= end)
                count += apart & (seen[context] == 0)
                seen[context] += apart
        for context in met[:count]:
            if term_of[context] != first + row:
                columns[size], counts[size] = context, seen[context]
                size += 1
            seen[context] = 0
        row_bounds[row + 1] = size
    return counts[:size].copy(), columns[:size].copy(), row_bounds
