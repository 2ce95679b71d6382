"""Finds likely targets in an inverted index of their parts, at a bounded cost for each source."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Floats, Ints
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import Rows, rows_of
from lexicon.compose.table import Table

_SOURCES_AT_ONCE = 20_000
_VIEWS = (0.4, 0.7)  # the weights of words and of pieces


def search(
    tables: Sequence[Table], sources: Ints, targets: Ints, merits: Floats, count: int, effort: int
) -> tuple[Ints, Ints]:
    """Up to `count` of the targets for each source. `merits` are their log odds before any part
    is compared; `effort` is how many places of the index one source may read."""
    order = np.argsort(-merits, kind="stable")
    targets, merits = targets[order], merits[order].astype(np.float32)
    index = sparse.hstack([table.target.matrix[targets] for table in tables]).T.tocsr()
    clues = [table.clues * weight for table, weight in zip(tables, _VIEWS, strict=True)]
    found = [np.zeros((0, count), np.int32)]
    for first in range(0, len(sources), _SOURCES_AT_ONCE):
        batch = sources[first : first + _SOURCES_AT_ONCE]
        wanted = sparse.hstack(
            [table.source.matrix[batch] @ clue for table, clue in zip(tables, clues, strict=True)],
            format="csr",
        )
        found.append(_best(rows_of(wanted), rows_of(index), merits, count, effort))
    best = np.concatenate(found)
    rows, places = np.nonzero(best >= 0)
    return sources[rows], targets[best[rows, places]]


@compiled
def _best(wanted: Rows, index: Rows, merits: Floats, count: int, effort: int) -> Ints:
    limits, parts, gains = wanted
    index_limits, holders, _ = index
    best = np.full((len(limits) - 1, count), -1, np.int32)
    scores, touched = np.zeros(len(merits), np.float32), np.empty(len(merits) + 1, np.int32)
    top = np.empty(count, np.float32)
    for source in range(len(limits) - 1):
        size, total = 0, gains[limits[source] : limits[source + 1]].sum()
        for at in range(limits[source], limits[source + 1]):
            # A part's holders come best first, so a common part is read only at its beginning.
            first = index_limits[parts[at]]
            last = min(index_limits[parts[at] + 1], first + 1 + int(effort * gains[at] / total))
            for target in holders[first:last]:
                touched[size] = target
                size += scores[target] == 0
                scores[target] += gains[at]
        top[:] = -np.inf
        for target in touched[:size]:
            score, place = scores[target] + merits[target], count - 1
            if score > top[place]:
                while place and top[place - 1] < score:
                    top[place], best[source, place] = top[place - 1], best[source, place - 1]
                    place -= 1
                top[place], best[source, place] = score, target
            scores[target] = 0
    return best
