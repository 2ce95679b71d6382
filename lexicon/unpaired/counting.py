"""How often each term stands in each context, and how strongly the two go together."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Bools, Floats, Ints, bounds, bounds_of
from corpus.numeric.compiled import compiled
from corpus.terms import Terms
from corpus.workers import Workers

RELATIONS = 128  # a context's key is its term * RELATIONS + its relation
_EVENTS_AT_ONCE = 1_500_000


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
        before = bounds(side.content).astype(np.int32)  # type: ignore[arg-type]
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
    """Terms by contexts."""

    values: sparse.csr_array
    keys: Ints  # of the columns


# From a batch of rows of counts, and the total of each column, to what is kept of them.
Weighting = Callable[[sparse.csr_array, Ints], sparse.csr_array]


def count(
    terms: Terms,
    contexts: Contexts,
    wanted: Bools,
    workers: Workers,
    weighting: Weighting | None = None,
    most: int = 2**31,
) -> Table:
    """Rows for the `wanted` terms, from at most `most` evenly spread occurrences of each.

    No term is a context of itself, so its own translation is never evidence about it.
    """
    limits, spans = terms.by_term
    term = terms.term_of[spans]
    step = -(-terms.frequency // most)
    spans = spans[wanted[term] & ((np.arange(len(spans)) - limits[term]) % step[term] == 0)]
    starts, ends = terms.starts[spans], terms.ends[spans]
    limits = bounds_of(terms.term_of[spans], len(terms))
    work = bounds(contexts.events.highs[ends - 1] - contexts.events.lows[starts])[limits]
    cuts = np.searchsorted(work, np.arange(_EVENTS_AT_ONCE, work[-1], _EVENTS_AT_ONCE)).tolist()
    shared = workers.share((contexts, contexts.totals))
    calls = (
        (shared, weighting, first, limits[first : last + 1] - limits[first], starts[own], ends[own])
        for first, last in zip([0, *cuts], [*cuts, len(terms)], strict=True)
        for own in [slice(limits[first], limits[last])]
    )
    parts = list(workers.map_compiled(_count_batch, calls))
    return Table(sparse.vstack(parts, format="csr"), contexts.keys)


def _count_batch(
    shared: tuple[Contexts, Ints],
    weighting: Weighting | None,
    first: int,
    limits: Ints,
    starts: Ints,
    ends: Ints,
) -> sparse.csr_array:
    contexts, totals = shared
    rows = _count(contexts.events, contexts.keys // RELATIONS, first, limits, starts, ends)
    counts = sparse.csr_array(rows, shape=(len(limits) - 1, len(totals)))
    return weighting(counts, totals) if weighting else counts


@compiled
def _count(
    events: Events, term_of: Ints, first: int, limits: Ints, starts: Ints, ends: Ints
) -> tuple[Floats, Ints, Ints]:
    room = 0
    for span in range(len(starts)):
        room += events.highs[ends[span] - 1] - events.lows[starts[span]]
    columns, counts = np.empty(room, np.int32), np.empty(room, np.float32)
    row_bounds = np.zeros(len(limits), np.int32)
    seen, size = np.zeros(len(term_of), np.float32), 0
    for row in range(len(limits) - 1):
        for span in range(limits[row], limits[row + 1]):
            for event in range(events.lows[starts[span]], events.highs[ends[span] - 1]):
                context = events.contexts[event]
                apart = events.ends[event] <= starts[span] or events.starts[event] >= ends[span]
                if apart and term_of[context] != first + row:
                    if seen[context] == 0:
                        columns[size] = context
                        size += 1
                    seen[context] += 1
        for cell in range(row_bounds[row], size):
            counts[cell], seen[columns[cell]] = seen[columns[cell]], 0
        row_bounds[row + 1] = size
    return counts[:size].copy(), columns[:size].copy(), row_bounds
