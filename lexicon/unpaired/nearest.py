"""Each row's most similar rows of another sparse matrix."""

import numpy as np
from scipy import sparse

from corpus.arrays import Floats, Ints
from corpus.compiled import compiled
from corpus.matrices import Rows, rows_of


class Index:
    """Target vectors, turned so that a query touches only the rows that share a column with it."""

    def __init__(self, vectors: sparse.csr_array, postings: int | None = None) -> None:
        """With `postings`, a column keeps only that many of its largest values."""
        self._terms = np.flatnonzero(np.diff(vectors.indptr))
        held = vectors[self._terms]
        columns = held.T.tocsr()
        self._columns = rows_of(strongest(columns, postings) if postings else columns)
        self._sums = held.sum(axis=1).astype(np.float32)

    def nearest(
        self, vectors: sparse.csr_array, rows: Ints, count: int, dice: bool = False
    ) -> tuple[Ints, Ints, Floats]:
        """Rows, their targets (best first) and the dot products, or else Dice coefficients:
        twice the sum of the smaller values over the sum of all."""
        targets, values = _nearest(rows_of(vectors[rows]), self._columns, self._sums, count, dice)
        row, rank = np.nonzero(values)
        return rows[row], self._terms[targets[row, rank]], values[row, rank]


def strongest(matrix: sparse.csr_array, count: int) -> sparse.csr_array:
    """Only the `count` largest positive values of each row."""
    limits, data = matrix.indptr.astype(np.int64), matrix.data.astype(np.float32, copy=False)
    kept, row_bounds = _strongest(limits, data, count)
    return sparse.csr_array((data[kept], matrix.indices[kept], row_bounds), shape=matrix.shape)


@compiled
def _strongest(limits: Ints, data: Floats, count: int) -> tuple[Ints, Ints]:
    kept, row_bounds = np.empty(len(data), np.int32), np.zeros(len(limits), np.int32)
    size = 0
    for row in range(len(limits) - 1):
        first, last = limits[row], limits[row + 1]
        least, ties = np.float32(0), 0
        if last - first > count:
            cut = np.partition(data[first:last], last - first - count)[-count:]
            if cut[0] > 0:
                least, ties = cut[0], (cut == cut[0]).sum()
        for cell in range(first, last):
            if data[cell] > least or (data[cell] == least and ties > 0):
                ties -= data[cell] == least
                kept[size] = cell
                size += 1
        row_bounds[row + 1] = size
    return kept[:size], row_bounds


@compiled
def _nearest(
    queries: Rows, columns: Rows, sums: Floats, count: int, dice: bool
) -> tuple[Ints, Floats]:
    limits, indices, data = queries
    column_limits, members, weights = columns
    targets = np.zeros((len(limits) - 1, count), np.int32)
    values = np.zeros((len(limits) - 1, count), np.float32)
    totals = np.zeros(len(sums), np.float32)
    for row in range(len(limits) - 1):
        if limits[row] == limits[row + 1]:
            continue
        own = np.float32(0)
        for cell in range(limits[row], limits[row + 1]):
            value, column = data[cell], indices[cell]
            # Unsigned indices spare the check for negative ones, which doubles the speed.
            first, last = np.uint64(column_limits[column]), np.uint64(column_limits[column + 1])
            own += value
            if dice:
                for at in range(first, last):
                    totals[np.uint32(members[at])] += min(value, weights[at])
            else:
                for at in range(first, last):
                    totals[np.uint32(members[at])] += value * weights[at]
        if dice:
            for target in range(len(totals)):
                totals[target] *= 2 / (own + sums[target])
        least = np.float32(0)
        for target in range(len(totals)):
            if totals[target] > least:
                rank = count - 1
                while rank and values[row, rank - 1] < totals[target]:
                    values[row, rank] = values[row, rank - 1]
                    targets[row, rank] = targets[row, rank - 1]
                    rank -= 1
                values[row, rank], targets[row, rank] = totals[target], target
                least = values[row, count - 1]
        totals[:] = 0
    return targets, values
