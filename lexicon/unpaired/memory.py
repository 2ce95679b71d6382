"""What a lesson leaves for later ones and for look-ups, stored by term id."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from corpus.numeric.arrays import Ints
from corpus.numeric.matrices import cells, largest
from corpus.store import Store, models
from lexicon.ranker import Ranker
from lexicon.signals.rivals import Standing, Standings, blank
from lexicon.unpaired.corpora import Corpora

NAME = "unpaired"


@dataclass(frozen=True)
class Memory:
    """Indexed by the terms of the corpora at hand."""

    ranker: Ranker
    learned: sparse.csr_array
    standings: tuple[Standings, Standings]
    ranked_at: tuple[Ints, Ints]  # each term's count when it was last ranked

    @classmethod
    def load(cls, store: Store, corpora: Corpora) -> Self:
        """Before any lesson: the shipped weights, and nothing learned."""
        sizes = corpora.entries.shape
        standings, ranked_at = (
            (blank(sizes[0]), blank(sizes[1])),
            [np.zeros(n, np.int64) for n in sizes],
        )
        arrays = models.load(store, NAME)
        if arrays is None:
            return cls(
                Ranker.shipped(NAME), corpora.no_pairs, standings, (ranked_at[0], ranked_at[1])
            )
        now = [side.terms.index(arrays[f"{n}.ids"]) for n, side in enumerate(corpora.inventories)]
        for n in (0, 1):
            ranked_at[n][now[n][now[n] >= 0]] = arrays[f"{n}.ranked_at"][now[n] >= 0]
            for name in standings[n]:
                standings[n][name] = Standing.read(
                    arrays, f"{n}.{name}", now[n], now[1 - n], sizes[n]
                )
        rows, columns = now[0][arrays["0.learned"]], now[1][arrays["1.learned"]]
        kept = np.minimum(rows, columns) >= 0
        learned = largest(rows[kept], columns[kept], arrays["learned"][kept], sizes)
        return cls(Ranker.read(arrays), learned, standings, (ranked_at[0], ranked_at[1]))

    def arrays(self, corpora: Corpora) -> dict[str, NDArray]:
        *pairs, weights = cells(self.learned)
        arrays = self.ranker.arrays() | {"learned": weights}
        for n, inventory in enumerate(corpora.inventories):
            arrays[f"{n}.ids"], arrays[f"{n}.learned"] = inventory.terms.ids, pairs[n]
            arrays[f"{n}.ranked_at"] = self.ranked_at[n].astype(np.int32)
            for name, standing in self.standings[n].items():
                arrays |= standing.arrays(f"{n}.{name}")
        return arrays
