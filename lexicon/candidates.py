"""The pairs of terms that signals describe and the ranker scores."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from corpus.numeric.arrays import Bools, Floats, Ints, distinct, pair_keys, positions, run_starts

# Named "signal.column". Zero must mean "no evidence", which is what an absent signal gives.
Columns = dict[str, Floats]


@dataclass(frozen=True)
class Candidates:
    """Indices into the source's and the target's Terms, sorted by source and then by target."""

    sources: Ints
    targets: Ints

    @classmethod
    def of(cls, *proposals: tuple[Ints, Ints]) -> Self:
        keys = distinct(np.concatenate([pair_keys(*proposal) for proposal in proposals]))
        return cls(keys >> 32, keys & 0xFFFFFFFF)

    def __len__(self) -> int:
        return len(self.sources)

    def __getitem__(self, rows: Ints | Bools) -> Self:
        return type(self)(self.sources[rows], self.targets[rows])

    @property
    def bounds(self) -> Ints:
        """Of each source's run of candidates."""
        return np.append(run_starts(self.sources), len(self))

    def index(self, sources: Ints, targets: Ints) -> Ints:
        """The row of each pair, or -1."""
        return positions(pair_keys(self.sources, self.targets), pair_keys(sources, targets))
