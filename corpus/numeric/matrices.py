"""Sparse matrix operations that SciPy lacks or does slowly."""

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Floats, Ints, bounds, bounds_of, owners, pair_keys, run_starts
from corpus.numeric.compiled import compiled

Rows = tuple[Ints, Ints, Floats]  # a CSR matrix as compiled code takes it


def rows_of(matrix: sparse.csr_array) -> Rows:
    """With fixed types and sorted columns, so that each kernel is compiled once."""
    matrix.sort_indices()
    return _unsorted_rows(matrix)


def _unsorted_rows(matrix: sparse.csr_array) -> Rows:
    return (
        matrix.indptr.astype(np.int64, copy=False),
        matrix.indices.astype(np.int32, copy=False),
        matrix.data.astype(np.float32, copy=False),
    )


def by_rows(
    values: Floats | Ints, columns: Ints, limits: Ints, shape: tuple[int, int]
) -> sparse.csr_array:
    """With 32-bit indices. SciPy would keep wider ones, and pass them on to every result."""
    indices = (own.astype(np.int32, copy=False) for own in (columns, limits))
    return sparse.csr_array((values, *indices), shape=shape)


def cells(matrix: sparse.csr_array) -> tuple[Ints, Ints, Floats]:
    return owners(matrix.indptr), matrix.indices, matrix.data


def largest(rows: Ints, columns: Ints, values: Floats, shape: tuple[int, int]) -> sparse.csr_array:
    """A matrix from cells; of those given twice, the largest stays."""
    keys = pair_keys(rows, columns)
    order = np.argsort(keys)
    firsts = run_starts(keys[order])
    best = np.maximum.reduceat(values[order], firsts).astype(np.float32)
    kept = order[firsts]
    return by_rows(best, columns[kept], bounds_of(rows[kept], shape[0]), shape)


def scaled(matrix: sparse.csr_array, rows: Floats) -> sparse.csr_array:
    """Each row multiplied by its factor."""
    return with_values(matrix, matrix.data * np.repeat(rows, np.diff(matrix.indptr)))


def resized(matrix: sparse.csr_array, shape: tuple[int, int]) -> sparse.csr_array:
    """With more rows and columns, all empty."""
    limits = np.pad(matrix.indptr, (0, shape[0] - matrix.shape[0]), "edge")
    return by_rows(matrix.data, matrix.indices, limits, shape)


def placed(matrix: sparse.csr_array, rows: Ints, height: int) -> sparse.csr_array:
    """A taller matrix, whose ascending `rows` are these and whose others are empty."""
    sizes = np.zeros(height, np.int64)
    sizes[rows] = np.diff(matrix.indptr)
    return by_rows(matrix.data, matrix.indices, bounds(sizes), (height, matrix.shape[1]))


def renumbered(
    matrix: sparse.csr_array, rows: Ints, columns: Ints, shape: tuple[int, int]
) -> sparse.csr_array:
    """A larger matrix, in which the old rows and columns have these ascending numbers."""
    wider = by_rows(matrix.data, columns[matrix.indices], matrix.indptr, (len(rows), shape[1]))
    return placed(wider, rows, shape[0])


def with_values(matrix: sparse.csr_array, values: Floats) -> sparse.csr_array:
    return by_rows(values.astype(np.float32), matrix.indices, matrix.indptr, matrix.shape)


def turned(matrix: sparse.csr_array, reverse: bool) -> sparse.csr_array:
    """A matrix whose rows are the project's first language, with the source language's there."""
    return matrix.T.tocsr() if reverse else matrix


def shared_out(dictionary: sparse.csr_array, worth: Floats | Ints) -> sparse.csr_array:
    """Each row's one unit, shared among its translations by their worth. A vector times this
    matrix is that vector translated."""
    weighted = with_values(dictionary, dictionary.data * worth[dictionary.indices])
    return scaled(weighted, 1 / (weighted.sum(axis=1) + 1e-9))


def unit_rows(matrix: sparse.csr_array) -> sparse.csr_array:
    return scaled(matrix, 1 / np.sqrt(with_values(matrix, matrix.data**2).sum(axis=1) + 1e-12))


def values_at(matrix: sparse.csr_array, rows: Ints, columns: Ints) -> Floats:
    return _values_at(rows_of(matrix), rows.astype(np.int64), columns.astype(np.int64))


def row_dots(a: sparse.csr_array, b: sparse.csr_array, left: Ints, right: Ints) -> Floats:
    """a[left[k]] · b[right[k]] for each k. Quickest when equal `left`s are together."""
    return _row_dots(
        _unsorted_rows(a),
        _unsorted_rows(b),
        left.astype(np.int64),
        right.astype(np.int64),
        a.shape[1],
    )


@compiled
def first_at_least(ordered: Ints, low: int, high: int, wanted: int) -> int:
    while low < high:
        middle = (low + high) >> 1
        if ordered[np.uint64(middle)] < wanted:
            low = middle + 1
        else:
            high = middle
    return low


@compiled
def _values_at(matrix: Rows, rows: Ints, columns: Ints) -> Floats:
    limits, indices, data = matrix
    found = np.zeros(len(rows), np.float32)
    for k in range(len(rows)):
        end = limits[rows[k] + 1]
        at = first_at_least(indices, limits[rows[k]], end, columns[k])
        if at < end and indices[at] == columns[k]:
            found[k] = data[at]
    return found


@compiled
def _row_dots(a: Rows, b: Rows, left: Ints, right: Ints, width: int) -> Floats:
    a_limits, a_columns, a_data = a
    b_limits, b_columns, b_data = b
    dense = np.zeros(width, np.float32)
    dots = np.zeros(len(left), np.float32)
    for k in range(len(left)):
        row = left[k]
        if k == 0 or left[k - 1] != row:
            for at in range(a_limits[row], a_limits[row + 1]):
                dense[a_columns[at]] = a_data[at]
        total = np.float32(0)
        # Unsigned indices spare the check for negative ones.
        for at in range(np.uint64(b_limits[right[k]]), np.uint64(b_limits[right[k] + 1])):
            total += dense[np.uint32(b_columns[at])] * b_data[at]
        dots[k] = total
        if k + 1 == len(left) or left[k + 1] != row:
            for at in range(a_limits[row], a_limits[row + 1]):
                dense[a_columns[at]] = 0
    return dots
