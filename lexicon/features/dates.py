"""Nearness in time: news names a person in both languages in the same weeks."""

import numpy as np

from corpus.numeric.arrays import Floats, Ints
from lexicon.candidates import Candidates, Features
from lexicon.comparable.inventory import Inventory


def features(source: Inventory, target: Inventory, candidates: Candidates) -> Features:
    """Terms that stand in most weeks meet by chance, so each share counts by how rare that is."""
    a, b = source.facts.weeks[candidates.sources], target.facts.weeks[candidates.targets]
    own, other, both = _count(a), _count(b), _count(a & b)
    return {
        "dates.of_source": both / (own + 1) * np.log((target.week_count + 1) / (other + 1)),
        "dates.of_target": both / (other + 1) * np.log((source.week_count + 1) / (own + 1)),
        "dates.apart": ((own > 0) & (other > 0) & (both == 0)).astype(np.float32),
    }


def _count(weeks: Ints) -> Floats:
    return np.bitwise_count(weeks).sum(axis=1, dtype=np.float32)
