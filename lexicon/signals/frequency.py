"""A term and its translation are about as frequent, and are the same kind of thing."""

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Floats
from corpus.numeric.matrices import scaled, values_at
from lexicon.candidates import Candidates, Columns
from lexicon.unpaired.inventory import Inventory

# How far each of inventory.KINDS can stand for each other. Taggers confuse the middle ones.
_AGREEMENT = np.array(
    [
        [1.0, 0.5, 0.0, 0.0, 0.0, 0.0],
        [0.5, 1.0, 0.0, 0.0, 0.0, 0.0],
        [0.0, 0.0, 1.0, 0.3, 0.0, 0.0],
        [0.0, 0.0, 0.3, 1.0, 1.0, 0.0],
        [0.0, 0.0, 0.0, 1.0, 1.0, 0.0],
        [0.0, 0.0, 0.0, 0.0, 0.0, 1.0],
    ],
    np.float32,
)


def scale(source: Inventory, target: Inventory) -> float:
    """What a source's count must be multiplied by to compare with a target's."""
    sizes = [int(side.frequency[side.is_word].sum()) + 1 for side in (source, target)]
    return sizes[1] / sizes[0]


def describe(source: Inventory, target: Inventory, candidates: Candidates) -> Columns:
    sources, targets = candidates.sources, candidates.targets
    counts = [np.log(side.frequency, dtype=np.float32) for side in (source, target)]
    ratio = counts[1][targets] - counts[0][sources] - np.float32(np.log(scale(source, target)))
    a, b = source.kinds[sources], target.kinds[targets]
    sizes = (source.terms.sizes[sources], target.terms.sizes[targets])
    return {
        "frequency.likeness": np.exp(-np.abs(ratio)),
        "frequency.ratio": ratio,
        "frequency.source": counts[0][sources],
        "frequency.target": counts[1][targets],
        "kind.agreement": np.einsum("ij,ij->i", a @ _AGREEMENT, b),
        "kind.overlap": np.einsum("ij,ij->i", np.sqrt(a), np.sqrt(b)),
        "kind.source_name": a[:, 1],
        "kind.target_name": b[:, 1],
        "kind.source_verb": a[:, 3] + a[:, 4],
        "kind.source_compound": (sizes[0] > 1).astype(np.float32),
        "kind.target_compound": (sizes[1] > 1).astype(np.float32),
        "kind.growth": np.log((sizes[1] + 0.5) / (sizes[0] + 0.5), dtype=np.float32),
        "kind.source_alone": source.alone[sources],
        "kind.target_alone": target.alone[targets],
        "kind.source_in_prose": source.in_prose[sources],
        "kind.target_in_prose": target.in_prose[targets],
        "kind.source_standard": source.standard[sources],
        "kind.target_standard": target.standard[targets],
        "kind.target_cohesion": target.cohesion[targets] ** 0.25,
    }


def taken(
    name: str,
    source: Inventory,
    target: Inventory,
    claims: sparse.csr_array,
    candidates: Candidates,
) -> Columns:
    """How many other sources claim the target, and how much of its frequency they account for."""
    sources, targets = candidates.sources, candidates.targets
    counts = source.frequency * scale(source, target)
    own = values_at(claims, sources, targets)

    def others(weights: Floats) -> Floats:
        return np.maximum(scaled(claims, weights).sum(axis=0)[targets] - own * weights[sources], 0)

    explained = others(counts)
    rest = np.maximum(target.frequency[targets] - explained, 0)
    return {
        f"{name}.claimed": np.log1p(others(np.ones(len(source))), dtype=np.float32),
        f"{name}.explained": (explained / (explained + target.frequency[targets])).astype(
            np.float32
        ),
        f"{name}.room": (rest / (rest + counts[sources])).astype(np.float32),
    }
