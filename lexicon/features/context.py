"""Contexts: a term and its translation stand among words that translate each other."""

from collections.abc import Mapping

import numpy as np

from corpus.numeric.matrices import row_dots
from lexicon.candidates import Candidates, Features
from lexicon.comparable.contexts import Space
from lexicon.comparable.embeddings import Mapped


def features(spaces: Mapping[str, Space], embeddings: Mapped, candidates: Candidates) -> Features:
    """The cosine in each kind of context, and in the space of low rank."""
    pairs = (candidates.sources, candidates.targets)
    found = {f"context.{name}": row_dots(*space, *pairs) for name, space in spaces.items()}
    dense = embeddings.cosines(*pairs)
    # Low-rank cosines run much higher than sparse ones.
    every = (sum(found.values()) + np.maximum(dense, 0) ** 2 / 3) / 3
    return found | {"context.lowrank": dense, "context.all": every}
