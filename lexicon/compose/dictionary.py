"""What the dictionary says about two languages' terms, directly and through a word's base noun."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Floats, Ints
from corpus.numeric.matrices import cells, largest
from lexicon.compose.segmentation import Segmentation

_DERIVED_WEIGHT = 0.7

Votes = tuple[Ints, Ints, Floats, Ints]  # sources, targets, weights, and whose entry each is


@dataclass(frozen=True)
class Dictionary:
    """Weights, source phrases by target phrases."""

    listed: sparse.csr_array
    derived: sparse.csr_array  # glycémique → glycémie → 血糖, on either side

    @classmethod
    def of(cls, source: Segmentation, target: Segmentation, listed: sparse.csr_array) -> Self:
        derived = (source.bases @ listed).maximum(listed @ target.bases.T).minimum(1)
        return cls(listed, largest(*cells(derived * _DERIVED_WEIGHT), listed.shape))

    def votes(self, source: Segmentation, target: Segmentation) -> Votes:
        """The entries, and the pairs that each implies for the modifiers derived from its words."""
        sources, targets, weights = cells(self.listed)
        # Each of a word's many translations says less than an only one.
        weights = weights * (np.bincount(sources)[sources] * np.bincount(targets)[targets]) ** -0.25
        (left, a), (right, b) = _modifiers(source, sources), _modifiers(target, targets)
        owners = np.concatenate([sources, sources[a], sources[b]])
        weights = np.concatenate([weights, _DERIVED_WEIGHT * weights[np.append(a, b)]])
        sources = np.concatenate([sources, left, sources[b]])
        targets = np.concatenate([targets, targets[a], right])
        kept = (source.words.sizes[sources] > 0) & (target.words.sizes[targets] > 0)
        return sources[kept], targets[kept], weights[kept], owners[kept]


def _modifiers(side: Segmentation, nouns: Ints) -> tuple[Ints, Ints]:
    """The words derived from the nouns, and the position in `nouns` that each belongs to."""
    which, modifiers, _ = cells(side.bases.T.tocsr()[nouns])
    return modifiers, which
