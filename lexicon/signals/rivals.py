"""Hubs and mutual best matches: whether the target is closer to some other source."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from corpus.numeric.arrays import Floats, Ints, owners
from corpus.numeric.nearest import strongest
from lexicon.candidates import Candidates, Columns

MEASURES = (
    "context.near",
    "context.wide",
    "context.lowrank",
    "templates.cosine",
    "context.all",
    "spelling.odds",
)
CHANCE = "chance"  # the ranker's probability, before competition
_KEPT = 4


@dataclass(frozen=True)
class Standing:
    """Each term's best partners in the other language, by one measure."""

    partners: Ints  # -1 for none
    values: Floats

    @classmethod
    def empty(cls, count: int) -> Self:
        return cls(np.full((count, _KEPT), -1, np.int32), np.zeros((count, _KEPT), np.float32))

    @classmethod
    def read(
        cls, arrays: Mapping[str, NDArray], name: str, own: Ints, other: Ints, count: int
    ) -> Self:
        """`own` and `other` give the present number of each term as it was stored, or -1."""
        standing, partners = cls.empty(count), np.append(other, -1)[arrays[f"{name}.partners"]]
        rows = own[arrays[f"{name}.rows"]]
        standing.partners[rows[rows >= 0]] = partners[rows >= 0]
        standing.values[rows[rows >= 0]] = (arrays[f"{name}.values"] * (partners >= 0))[rows >= 0]
        return standing

    def arrays(self, name: str) -> dict[str, NDArray]:
        rows = np.flatnonzero(self.values.any(axis=1)).astype(np.int32)
        parts = {"rows": rows, "partners": self.partners[rows], "values": self.values[rows]}
        return {f"{name}.{part}": array for part, array in parts.items()}

    def record(self, candidates: Candidates, values: Floats) -> None:
        """Replaces what was known of these sources."""
        limits = candidates.bounds
        sources = candidates.sources[limits[:-1]]
        shape = (len(sources), candidates.targets.max(initial=0) + 1)
        best = strongest(sparse.csr_array((values, candidates.targets, limits), shape), _KEPT)
        row = owners(best.indptr)
        cells = (sources[row], np.arange(len(row)) - best.indptr[row])
        self.partners[sources], self.values[sources] = -1, 0
        self.partners[cells], self.values[cells] = best.indices, best.data

    def matrix(self, width: int) -> sparse.csr_array:
        rows, ranks = np.nonzero(self.values)
        found = (self.values[rows, ranks], (rows, self.partners[rows, ranks]))
        return sparse.csr_array(found, (len(self.values), width))

    def around(self, candidates: Candidates) -> tuple[Floats, Floats]:
        """For a Standing of the targets: the value of each pair itself, and those of its rivals,
        one row a rival."""
        values = self.values.T[:, candidates.targets].copy()
        is_own = self.partners.T[:, candidates.targets].copy() == candidates.sources
        return (values * is_own).sum(axis=0), values * ~is_own


Standings = dict[str, Standing]


def blank(count: int) -> Standings:
    return {name: Standing.empty(count) for name in (*MEASURES, CHANCE)}


def hubs(targets: Standings, candidates: Candidates, measured: Columns) -> Columns:
    """Each measure less the target's best with any other source. For the contexts, also less
    its mean over its nearest sources, as in CSLS (Conneau et al. 2018)."""
    columns = {}
    for name in MEASURES:
        own, rivals = targets[name].around(candidates)
        best = rivals.max(axis=0)
        columns[f"{name}_lead"] = (measured[name] - best) * (best > 0)
        if name == "context.all":
            crowd = (rivals.sum(axis=0) + own) / _KEPT
            columns["context.local"] = measured[name] - crowd / 2
            columns["context.relative"] = np.sqrt(np.minimum(measured[name] / (best + 0.01), 2))
    return columns


def competition(targets: Standings, candidates: Candidates) -> Columns:
    """What the ranker said in the other direction."""
    own, rivals = targets[CHANCE].around(candidates)
    return {
        "competition.mutual": own,
        "competition.returned": np.log1p(1000 * own) / 7,
        "competition.elsewhere": rivals.sum(axis=0),
        "competition.held": np.ones(len(candidates), np.float32),
    }
