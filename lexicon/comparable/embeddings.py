"""Low-rank vectors: each language's contexts reduced by SVD, and a linear map between the two.

They use the contexts that no dictionary translates, and they let near-synonyms stand in for each
other. Vectors have unit length and a byte a value, which is all that a cosine needs.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import linalg, sparse

from corpus.numeric.arrays import Floats, Ints, positions
from corpus.numeric.matrices import scaled, unit_rows
from corpus.numeric.nearest import nearest_dense, strongest

_FULL = 127
_RANK, _POWER_STEPS = 128, 2
_BASIS_TERMS = 6000  # the commonest words
_CONTEXTS_KEPT = 200  # of each kind
_MOST_CONTEXTS = 80_000
_RIDGE = 0.3  # of the mean eigenvalue
_PAIRS_AT_ONCE = 4096


@dataclass(frozen=True)
class Vectors:
    terms: Ints  # ascending
    values: Ints  # one row a term, then a row of zeros for any other

    @classmethod
    def of(cls, terms: Ints, vectors: Floats) -> Self:
        values = np.zeros((len(terms) + 1, _RANK), np.int8)
        values[:-1] = np.rint(_unit(vectors) * _FULL)
        return cls(terms, values)

    def __getitem__(self, terms: Ints) -> Floats:
        return self.values[positions(self.terms, terms)] * np.float32(1 / _FULL)


@dataclass(frozen=True)
class Embedding:
    """One language's space, into which the contexts of further terms can be folded."""

    contexts: Ints  # those that the axes are made of
    axes: Floats
    centre: Floats
    vectors: Vectors

    @classmethod
    def learn(cls, terms: Ints, views: Iterable[sparse.csr_array], word_counts: Ints) -> Self:
        """Each view has a row for each of the terms. `word_counts` is zero for a compound."""
        matrix = _side_by_side(views)
        words = np.flatnonzero((word_counts > 0) & (np.diff(matrix.indptr) > 0))
        common = matrix[words[np.argsort(-word_counts[words], kind="stable")[:_BASIS_TERMS]]]
        # A context of only one common word ties it to nothing.
        uses = np.bincount(common.indices)
        shared = np.sort(np.argsort(-uses, kind="stable")[: min(_MOST_CONTEXTS, (uses > 1).sum())])
        axes = np.zeros((len(shared), _RANK), np.float32)
        if len(shared):
            singular, right = _truncated_svd(common[:, shared])
            axes[:, : len(singular)] = right / np.sqrt(singular)
        axes = axes.astype(np.float16)
        vectors = _unit(matrix[:, shared] @ axes.astype(np.float32))
        centre = vectors[words].sum(axis=0) / max(len(words), 1)
        return cls(shared, axes, centre, Vectors.of(terms, _centred(vectors, centre)))

    def folding_in(self, terms: Ints, views: Sequence[sparse.csr_array]) -> Self:
        """With new vectors for these terms."""
        matrix = _side_by_side(views)[:, self.contexts]
        used = np.unique(matrix.indices)
        vectors = _unit(matrix[:, used] @ self.axes[used].astype(np.float32))
        old, new = self.vectors, Vectors.of(terms, _centred(vectors, self.centre))
        every = np.union1d(old.terms, terms)
        values = old.values[np.append(positions(old.terms, every), -1)]
        values[np.searchsorted(every, terms)] = new.values[:-1]
        return replace(self, vectors=Vectors(every, values))


@dataclass(frozen=True)
class Mapped:
    """Some sources' expected places among the targets, and the targets' own places."""

    expected: Vectors
    targets: Vectors
    whitening: Floats  # evens out the targets' space; applied as they are needed

    @classmethod
    def of(
        cls, source: Vectors, target: Vectors, seed_lexicon: sparse.csr_array, wanted: Ints
    ) -> Self:
        """Ridge regression on the seed lexicon, from which each source's own pairs are left out
        exactly. A library's regression would have to be fitted again for each source."""
        pairs = seed_lexicon[source.terms]
        known = np.flatnonzero(pairs.sum(axis=1) > 0)
        pairs, totals = pairs[known], pairs.sum(axis=1)[known]
        used = np.unique(pairs.indices)
        weights = np.minimum(totals, 1)[:, None].astype(np.float32)
        x, y = source[source.terms[known]], scaled(pairs[:, used], 1 / totals) @ target[used]
        whitening = _inverse_root((y * weights).T @ y)
        root = _inverse_root((x * weights).T @ x)
        x, y = x @ root, y @ whitening
        wanted = wanted[positions(source.terms, wanted) >= 0]
        expected = source[wanted] @ (root @ ((x * weights).T @ y))
        own = positions(source.terms[known], wanted)
        seen = own[own >= 0]
        expected[own >= 0] -= weights[seen] * (x[seen] ** 2).sum(axis=1, keepdims=True) * y[seen]
        return cls(Vectors.of(wanted, expected), target, whitening)

    def places(self, targets: Ints) -> Floats:
        return _unit(self.targets[targets] @ self.whitening)

    def nearest(
        self, sources: Ints, targets: Ints, places: Floats, count: int
    ) -> tuple[Ints, Ints]:
        """`places` are those of the `targets`."""
        rows, columns = nearest_dense(self.expected[sources], places, count)
        return sources[rows], targets[columns]

    def cosines(self, sources: Ints, targets: Ints) -> Floats:
        own, place = np.unique(targets, return_inverse=True)
        places, cosines = self.places(own), np.zeros(len(sources), np.float32)
        for first in range(0, len(sources), _PAIRS_AT_ONCE):
            rows = slice(first, first + _PAIRS_AT_ONCE)
            cosines[rows] = np.einsum("ij,ij->i", self.expected[sources[rows]], places[place[rows]])
        return cosines


def _truncated_svd(matrix: sparse.csr_array) -> tuple[Floats, Floats]:
    """The leading singular values, and the right vectors as columns, by a random projection (Halko
    et al. 2011). scikit-learn's is slow on so wide a matrix, and takes over a second to import."""
    # Unlike the newer generators, this one gives the same numbers in every version of NumPy.
    sketch = matrix @ np.random.RandomState(0).normal(size=(matrix.shape[1], _RANK)).astype("f")
    for _ in range(_POWER_STEPS):
        sketch = matrix @ (matrix.T @ sketch)
    basis, _ = linalg.qr(sketch, mode="economic")
    reduced = matrix.T @ basis
    squares, turn = np.linalg.eigh((reduced.T @ reduced).astype(np.float64))
    real = np.flatnonzero(squares > 1e-6 * squares[-1])[::-1]
    singular = np.sqrt(squares[real])
    return singular, reduced @ (turn[:, real] / singular).astype(np.float32)


def _side_by_side(views: Iterable[sparse.csr_array]) -> sparse.csr_array:
    return sparse.hstack([unit_rows(strongest(v, _CONTEXTS_KEPT)) for v in views], format="csr")


def _centred(vectors: Floats, centre: Floats) -> Floats:
    return vectors - centre * vectors.any(axis=1, keepdims=True)


def _inverse_root(covariance: Floats) -> Floats:
    values, vectors = np.linalg.eigh(covariance.astype(np.float64))
    return (vectors / np.sqrt(values + _RIDGE * values.mean() + 0.01)).astype(np.float32)


def _unit(vectors: Floats) -> Floats:
    vectors /= np.sqrt(np.einsum("ij,ij->i", vectors, vectors))[:, None] + 1e-6
    return vectors
