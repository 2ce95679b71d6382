"""Low-rank vectors: each language's contexts reduced by SVD, and a linear map between the two.

They use the contexts that no dictionary translates, and they let near-synonyms stand in for each
other.
"""

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Bools, Floats, Ints
from corpus.numeric.matrices import scaled, unit_rows
from corpus.numeric.nearest import nearest_dense, strongest
from lexicon.candidates import Candidates, Columns

Mapped = tuple[Ints, Ints]

_FULL = 127
_RANK = 128
_BASIS_TERMS = 6000  # the commonest words
_CONTEXTS_KEPT = 200  # of each view
_RIDGE = 0.3  # of the mean eigenvalue
_PAIRS_AT_ONCE = 4096


def reduced(views: list[sparse.csr_array], frequency: Ints, is_word: Bools) -> Floats:
    """A unit vector for each term that has contexts."""
    pruned = [unit_rows(strongest(view, _CONTEXTS_KEPT)) for view in views]
    matrix = sparse.hstack(pruned, format="csr")
    del pruned
    held = np.diff(matrix.indptr) > 0
    words = np.flatnonzero(held & is_word)
    common = matrix[words[np.argsort(-frequency[words], kind="stable")[:_BASIS_TERMS]]]
    # A context of only one common word ties it to nothing.
    shared = np.flatnonzero(np.bincount(common.indices) > 1)
    matrix, common = matrix[:, shared], common[:, shared]
    turned = common.T.tocsr()
    basis = np.random.default_rng(0).standard_normal((common.shape[0], _RANK), np.float32)
    for _ in range(2):
        basis = _orthonormal(common @ (turned @ basis))[0]
    axes, singular = _orthonormal(turned @ basis)
    vectors = _unit(matrix @ (axes / np.sqrt(singular)))
    vectors[held] -= vectors[words].sum(axis=0) / max(len(words), 1)
    return _unit(vectors)


def mapped(source: Floats, target: Floats, bridge: sparse.csr_array) -> Mapped:
    """Each source's expected place among the targets, and the targets' own places.

    Ridge regression on the bridge, in which each source's own pairs are left out exactly.
    """
    totals = bridge.sum(axis=1)
    known = np.flatnonzero((totals > 0) & source.any(axis=1))
    weights = np.minimum(totals[known], 1)[:, None].astype(np.float32)
    x, y = source[known], scaled(bridge[known], 1 / totals[known]) @ target
    whitening = _inverse_root((y * weights).T @ y)
    y = y @ whitening
    root = _inverse_root((x * weights).T @ x)
    x = x @ root
    expected = source @ (root @ ((x * weights).T @ y))
    expected[known] -= weights * (x * x).sum(axis=1, keepdims=True) * y
    return _bytes(expected), _bytes(target @ whitening)


def propose(space: Mapped, sources: Ints, targets: Ints, count: int) -> tuple[Ints, Ints]:
    rows, columns = nearest_dense(*_gathered(space, sources, targets), count)
    return sources[rows], targets[columns]


def describe(space: Mapped, candidates: Candidates) -> Columns:
    cosines = np.zeros(len(candidates), np.float32)
    for first in range(0, len(candidates), _PAIRS_AT_ONCE):
        rows = slice(first, first + _PAIRS_AT_ONCE)
        a, b = _gathered(space, candidates.sources[rows], candidates.targets[rows])
        cosines[rows] = np.einsum("ij,ij->i", a, b)
    return {"context.lowrank": cosines}


def _bytes(vectors: Floats) -> Ints:
    """Unit vectors at a byte a value, which is all that a cosine needs."""
    vectors = _unit(vectors)
    vectors *= _FULL
    return np.rint(vectors, out=vectors).astype(np.int8)


def _gathered(space: Mapped, sources: Ints, targets: Ints) -> tuple[Floats, Floats]:
    step = np.float32(1 / _FULL)
    return space[0][sources] * step, space[1][targets] * step


def _orthonormal(matrix: Floats) -> tuple[Floats, Floats]:
    """Left singular vectors and values. Those beyond the matrix's rank are zeros and ones."""
    values, vectors = np.linalg.eigh((matrix.T @ matrix).astype(np.float64))
    real = values > 1e-6 * values.max()
    singular = np.sqrt(np.where(real, values, 1))
    return matrix @ (vectors * real / singular).astype(np.float32), singular.astype(np.float32)


def _inverse_root(covariance: Floats) -> Floats:
    values, vectors = np.linalg.eigh(covariance.astype(np.float64))
    return (vectors / np.sqrt(values + _RIDGE * values.mean() + 0.01)).astype(np.float32)


def _unit(vectors: Floats) -> Floats:
    vectors /= np.sqrt(np.einsum("ij,ij->i", vectors, vectors))[:, None] + 1e-6
    return vectors
