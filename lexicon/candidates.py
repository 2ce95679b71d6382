"""The pairs of terms that signals describe and the ranker scores."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from corpus.numeric.arrays import Bools, Floats, Ints, distinct, pair_keys, positions, run_starts

# The feature matrix: one array a feature, named "signal.feature", with one value a candidate.
# Zero means "no evidence". A signal that does not apply is left out whole, and says zero.
Features = dict[str, Floats]

NO_TERMS: Ints = np.zeros(0, np.int64)


@dataclass(frozen=True)
class Candidates:
    """Numbers of source and target terms, sorted by source and then by target."""

    sources: Ints
    targets: Ints

    @classmethod
    def of(cls, *proposals: tuple[Ints, Ints]) -> Self:
        keys = distinct(np.concatenate([NO_TERMS, *(pair_keys(*pairs) for pairs in proposals)]))
        return cls(keys >> 32, keys & 0xFFFFFFFF)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """End to end, and so sorted only if the parts' sources ascend."""
        sources = np.concatenate([NO_TERMS, *(part.sources for part in parts)])
        return cls(sources, np.concatenate([NO_TERMS, *(part.targets for part in parts)]))

    def __len__(self) -> int:
        return len(self.sources)

    def __getitem__(self, rows: Ints | Bools | slice) -> Self:
        return type(self)(self.sources[rows], self.targets[rows])

    @property
    def bounds(self) -> Ints:
        """Of each source's run of candidates."""
        return np.append(run_starts(self.sources), len(self))

    def index(self, sources: Ints, targets: Ints) -> Ints:
        """The row of each pair, or -1."""
        return positions(self._keys, pair_keys(sources, targets))

    @cached_property
    def _keys(self) -> Ints:
        return pair_keys(self.sources, self.targets)
