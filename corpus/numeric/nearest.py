"""Each row's most similar rows of another matrix."""

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Floats, Ints
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import Rows, by_rows, rows_of

_BLOCK = 128
_DENSE_AT_ONCE = 256


class Index:
    """Target vectors, turned so that a query touches only the rows that share a column with it."""

    _terms: Ints
    _columns: Rows
    _sums: Floats

    def __init__(
        self, vectors: sparse.csr_array, postings: int | None = None, rows: Ints | None = None
    ) -> None:
        """With `postings`, a column keeps only that many of its largest values. With `rows`,
        only those can be found."""
        self._terms = np.flatnonzero(np.diff(vectors.indptr)) if rows is None else rows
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


def nearest_dense(queries: Floats, targets: Floats, count: int) -> tuple[Ints, Ints]:
    """Rows of `queries`, and the rows of `targets` that have the largest products with them."""
    found = [(np.zeros(0, np.int64),) * 2]
    for first in range(0, len(queries), _DENSE_AT_ONCE):
        columns, values = _best_columns(queries[first : first + _DENSE_AT_ONCE] @ targets.T, count)
        row, rank = np.nonzero(values)
        found.append((first + row, columns[row, rank]))
    rows, columns = map(np.concatenate, zip(*found, strict=True))
    return rows, columns


def strongest(matrix: sparse.csr_array, count: int) -> sparse.csr_array:
    """Only the `count` largest positive values of each row."""
    kept, limits = strongest_cells(matrix, count)
    values = matrix.data[kept].astype(np.float32, copy=False)
    return by_rows(values, matrix.indices[kept], limits, matrix.shape)


def strongest_cells(matrix: sparse.csr_array, count: int) -> tuple[Ints, Ints]:
    """The cells that `strongest` keeps, and their bounds by row."""
    limits, data = matrix.indptr.astype(np.int64), matrix.data.astype("f", copy=False)
    kept, row_bounds = np.empty(len(data), np.int32), np.zeros(len(limits), np.int32)
    scratch = np.zeros(np.diff(limits).max(initial=0), np.float32)
    _strongest(limits, data, count, scratch, kept, row_bounds)
    return kept[: row_bounds[-1]], row_bounds


@compiled
def _largest_first(values: Floats, size: int, count: int) -> None:
    """Quickselect: of `size` values, the `count` largest go to the front, the least of them last.
    Numba's own np.partition takes twenty times as long to compile."""
    low, high = 0, size - 1
    while low < high:
        pivot, left, right = values[(low + high) >> 1], low, high
        while left <= right:
            while values[left] > pivot:
                left += 1
            while values[right] < pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left, right = left + 1, right - 1
        if right < count - 1:
            low = left
        if left > count - 1:
            high = right


@compiled
def _strongest(
    limits: Ints, data: Floats, count: int, scratch: Floats, kept: Ints, row_bounds: Ints
) -> None:
    size = 0
    for row in range(len(limits) - 1):
        first, last = limits[row], limits[row + 1]
        least, ties = np.float32(0), 0
        if last - first > count:
            for cell in range(first, last):
                scratch[cell - first] = data[cell]
            _largest_first(scratch, last - first, count)
            if scratch[count - 1] > 0:
                least = scratch[count - 1]
                for at in range(count):
                    ties += scratch[at] == least
        for cell in range(first, last):
            if data[cell] > least or (data[cell] == least and ties > 0):
                ties -= data[cell] == least
                kept[size] = cell
                size += 1
        row_bounds[row + 1] = size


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
        own, work = np.float32(0), 0
        for column in indices[limits[row] : limits[row + 1]]:
            work += column_limits[column + 1] - column_limits[column]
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
        if not dice and 8 * work < len(totals):  # few targets were touched: visit only those
            least = np.float32(1e-30)
            for column in indices[limits[row] : limits[row + 1]]:
                first, last = np.uint64(column_limits[column]), np.uint64(column_limits[column + 1])
                for at in range(first, last):
                    touched = np.uint32(members[at])
                    if totals[touched] >= least:
                        _insert(members[at], totals[touched], targets[row], values[row])
                        least = max(values[row, -1], least)
                    totals[touched] = 0
            continue
        if dice:
            for target in range(len(totals)):
                totals[target] *= 2 / (own + sums[target])
        _keep_best(totals, targets[row], values[row])
        totals[:] = 0
    return targets, values


@compiled
def _best_columns(scores: Floats, count: int) -> tuple[Ints, Floats]:
    columns = np.zeros((len(scores), count), np.int32)
    values = np.zeros((len(scores), count), np.float32)
    for row in range(len(scores)):
        _keep_best(scores[row], columns[row], values[row])
    return columns, values


@compiled
def _keep_best(scores: Floats, places: Ints, values: Floats) -> None:
    """Most blocks hold nothing good enough, and that test is one the compiler can vectorise."""
    least = np.float32(0)
    for first in range(0, len(scores), _BLOCK):
        block, promising = scores[first : first + _BLOCK], False
        for at in range(len(block)):
            promising |= block[at] > least
        for at in range(len(block) if promising else 0):
            if block[at] > least:
                _insert(first + at, block[at], places, values)
                least = values[-1]


@compiled
def _insert(place: int, value: float, places: Ints, values: Floats) -> None:
    """Into a list of the best. Of equal values, the earlier place comes first."""
    rank = len(values)
    while rank and (
        values[rank - 1] < value or (values[rank - 1] == value and places[rank - 1] > place)
    ):
        if rank < len(values):
            values[rank], places[rank] = values[rank - 1], places[rank - 1]
        rank -= 1
    if rank < len(values):
        values[rank], places[rank] = value, place
