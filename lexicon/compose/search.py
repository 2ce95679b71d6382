"""Finds likely targets in an inverted index of their parts, at a bounded cost for each source."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Floats, Ints
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import Rows, rows_of
from lexicon.compose.table import Table

_SEARCHED = 24  # targets found for a source
_EFFORT = 3000  # places of the index that one source may read
_VIEWS = (0.4, 0.7)  # the weights of words and of pieces


@dataclass(frozen=True)
class PartIndex:
    targets: Ints  # best first
    merits: Floats  # their log odds before any part is compared
    holders: Rows  # of each word and piece, as places among the targets

    @classmethod
    def of(cls, tables: Sequence[Table], targets: Ints, merits: Floats) -> Self:
        order = np.argsort(-merits, kind="stable")
        holders = sparse.vstack([table.target.rows(targets[order]).T.tocsr() for table in tables])
        return cls(targets[order], merits[order].astype(np.float32), rows_of(holders.tocsr()))

    def search(self, tables: Sequence[Table], sources: Ints) -> tuple[Ints, Ints]:
        views = zip(tables, _VIEWS, strict=True)
        clues = [table.source.rows(sources) @ table.clues * weight for table, weight in views]
        wanted = rows_of(sparse.hstack(clues, format="csr"))
        best = _best(wanted, self.holders, self.merits, _SEARCHED, _EFFORT)
        rows, places = np.nonzero(best >= 0)
        return sources[rows], self.targets[best[rows, places]]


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
