"""What a project has learned from its pairs as a whole, and keeps until it learns again."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from clir.pseudo_parallel import Bitext
from clir.word_alignment import FIRST_JUMPS
from corpus.numeric.arrays import Floats, Ints
from corpus.seeds.project import Seeds, pair_matrix
from corpus.store import Store, models
from lexicon.ranker import Ranker

NAME = "paired"
_LEARNED_WEIGHT = 0.9


@dataclass(frozen=True)
class Model:
    ranker: Ranker
    learned: Ints  # two rows of ids: confident pairs, which serve as dictionary
    jumps: Floats

    @classmethod
    def shipped(cls) -> Self:
        return cls(Ranker.shipped(NAME), np.zeros((2, 0), np.int64), FIRST_JUMPS)

    @classmethod
    def load(cls, store: Store) -> Self:
        arrays = models.load(store, NAME)
        if arrays is None:
            return cls.shipped()
        return cls(Ranker.read(arrays), arrays["learned"], arrays["jumps"])

    def save(self, store: Store) -> None:
        models.save(
            store, NAME, self.ranker.arrays() | {"learned": self.learned, "jumps": self.jumps}
        )

    def for_pairing(self, seeds: Seeds) -> Seeds:
        return seeds.adding(self.learned[0], self.learned[1], _LEARNED_WEIGHT)

    def as_parts(self, bitext: Bitext) -> sparse.csr_array:
        """Learned pairs explain parts of longer terms. They never guide linking or alignment,
        where they would become evidence for themselves."""
        return pair_matrix(bitext[0].terms, bitext[1].terms, *self.learned) * _LEARNED_WEIGHT
