"""Contexts: a term and its translation stand among words that translate each other."""

import numpy as np

from corpus.numeric.arrays import Floats
from lexicon.candidates import Features


def features(cosines: dict[str, Floats], low_rank: Floats) -> Features:
    """From the cosine in each kind of context, and in the space of low rank."""
    found = {f"context.{name}": values for name, values in cosines.items()}
    # Low-rank cosines run much higher than sparse ones.
    every = (sum(found.values()) + np.maximum(low_rank, 0) ** 2 / 3) / 3
    return found | {"context.lowrank": low_rank, "context.all": every}
