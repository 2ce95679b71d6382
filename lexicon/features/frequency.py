"""A term and its translation are about as frequent, and are the same kind of thing."""

import numpy as np
from scipy import sparse

from corpus.numeric.matrices import values_at
from lexicon.candidates import Candidates, Features
from lexicon.comparable.inventory import ALONE, IN_PROSE, KIND_COUNTS, WHOLE, Inventory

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


def features(source: Inventory, target: Inventory, candidates: Candidates) -> Features:
    found: Features = {}
    kinds = []
    for who, side, terms in (
        ("source", source, candidates.sources),
        ("target", target, candidates.targets),
    ):
        counts, total = side.facts.counts[terms], side.frequency[terms].astype(np.float32)
        kinds.append(counts[:, KIND_COUNTS] / total[:, None])
        found |= {
            f"frequency.{who}": np.log(total),
            f"kind.{who}_name": kinds[-1][:, 1],
            f"kind.{who}_alone": counts[:, ALONE] / total,
            f"kind.{who}_whole": counts[:, WHOLE] / total,
            f"kind.{who}_in_prose": counts[:, IN_PROSE] / (total + 1),
            f"kind.{who}_standard": side.facts.standard[terms].astype(np.float32),
            f"kind.{who}_cohesion": side.facts.cohesion[terms] ** 0.25,
        }
    ratio = found["frequency.target"] - found["frequency.source"] - np.log(source.scale(target))
    a, b = kinds
    return found | {
        "frequency.likeness": np.exp(-np.abs(ratio)),
        "frequency.ratio": ratio,
        "kind.agreement": np.einsum("ij,ij->i", a @ _AGREEMENT, b),
        "kind.overlap": np.einsum("ij,ij->i", np.sqrt(a), np.sqrt(b)),
        "kind.source_verb": a[:, 3] + a[:, 4],
    }


def taken(
    signal: str,
    source: Inventory,
    target: Inventory,
    claims: sparse.csr_array,
    candidates: Candidates,
) -> Features:
    """How many other sources claim the target, and how much of its frequency they account for.
    `claims` has the targets in its rows."""
    sources, targets = candidates.sources, candidates.targets
    own, rivals = values_at(claims, targets, sources), claims[targets]
    expected, frequency = source.frequency * source.scale(target), target.frequency[targets]
    explained = np.maximum(rivals @ expected - own * expected[sources], 0)
    rest = np.maximum(frequency - explained, 0)
    return {
        f"{signal}.claimed": np.log1p(np.maximum(rivals.sum(axis=1) - own, 0)),
        f"{signal}.explained": explained / (explained + frequency),
        f"{signal}.room": rest / (rest + expected[sources]),
    }
