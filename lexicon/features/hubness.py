"""Hubs and competition: whether the target is closer to some other source."""

from collections.abc import Mapping

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Floats, Ints
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import Rows, cells, rows_of
from corpus.numeric.nearest import strongest
from lexicon.candidates import Candidates, Features

# For each measure, a matrix of targets by sources that holds each target's nearest sources.
Neighbours = dict[str, sparse.csr_array]

MEASURES = (
    "context.near",
    "context.wide",
    "context.templates",
    "context.lowrank",
    "context.all",
    "sound.whole",
)
CHANCE = "chance"  # the ranker's probability, before competition
_NEAREST = 4


def no_neighbours(sources: int, targets: int) -> Neighbours:
    empty = sparse.csr_array((targets, sources), dtype=np.float32)
    return dict.fromkeys((*MEASURES, CHANCE), empty)


def recorded(neighbours: Neighbours, candidates: Candidates, values: Features) -> Neighbours:
    """For each measure in `values`, these replace what was known of the candidates' sources."""
    found = dict(neighbours)
    for name, new in values.items():
        targets, sources, old = cells(neighbours[name])
        kept = ~np.isin(sources, candidates.sources[candidates.bounds[:-1]])
        pairs = (
            np.append(targets[kept], candidates.targets[new > 0]),
            np.append(sources[kept], candidates.sources[new > 0]),
        )
        every = sparse.csr_array((np.append(old[kept], new[new > 0]), pairs), found[name].shape)
        found[name] = strongest(every, _NEAREST)
    return found


def features(neighbours: Neighbours, candidates: Candidates, own: Mapping[str, Floats]) -> Features:
    """Each measure less the target's best with any other source. For the contexts, also less
    its mean over its nearest sources, as in CSLS (Conneau et al. 2018)."""
    found = {}
    for name in MEASURES:
        best, total = _rivals(rows_of(neighbours[name]), candidates.sources, candidates.targets)
        found[f"hubness.{name.split('.')[1]}"] = (own[name] - best) * (best > 0)
        if name == "context.all":
            found["hubness.local"] = own[name] - (total + own[name]) / (2 * _NEAREST)
            found["hubness.relative"] = np.sqrt(np.minimum(own[name] / (best + 0.01), 2))
    return found


def competition(neighbours: Neighbours, candidates: Candidates, chances: Floats) -> Features:
    """How the ranker shared the target out among the sources that it was proposed for."""
    best, total = _rivals(rows_of(neighbours[CHANCE]), candidates.sources, candidates.targets)
    return {
        "rivals.share": chances / (chances + total + 0.01),
        "rivals.best": best,
        "rivals.total": total,
        "rivals.ranked": np.ones(len(candidates), np.float32),
    }


@compiled
def _rivals(neighbours: Rows, sources: Ints, targets: Ints) -> Floats:
    """The largest value and the sum, over each target's other sources."""
    limits, partners, values = neighbours
    found = np.zeros((2, len(sources)), np.float32)
    for k in range(len(sources)):
        for cell in range(limits[targets[k]], limits[targets[k] + 1]):
            if partners[cell] != sources[k]:
                found[0, k] = max(found[0, k], values[cell])
                found[1, k] += values[cell]
    return found
