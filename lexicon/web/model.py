"""The web's weights: a small network of the ranker's kind, and one last step of caution."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from corpus.numeric.arrays import Floats
from lexicon.candidates import Features
from lexicon.ranking.manifest import WEIGHTS
from lexicon.ranking.network import Ranker

NETWORK, MANIFEST = WEIGHTS / "web.npz", WEIGHTS / "web.json"

Rows = Sequence[dict[str, float]]  # the features of one term's candidates


@dataclass(frozen=True)
class Model:
    network: Ranker
    caution: float  # multiplies the odds of a first answer

    def probabilities(self, rows: Rows) -> Floats:
        chances = self.network.probabilities(columns(rows), np.array([0, len(rows)]))
        return cautious(chances, rows, self.caution)


@cache
def shipped() -> Model:
    caution = json.loads(MANIFEST.read_text(encoding="utf-8"))["caution"]
    return Model(Ranker.shipped(NETWORK), caution)


def columns(rows: Rows) -> Features:
    return {name: np.array([row[name] for row in rows], np.float32) for name in rows[0]}


def cautious(chances: Floats, rows: Rows, caution: float) -> Floats:
    """Nothing on a monolingual page shows which of two sound phrases translators use, so the
    terms that need the web are harder than the network's examples. The ranker's own first answer
    is spared where the web has no rival for it."""
    best = int(chances.argmax())
    said = [row["ranker.log_odds"] for row in rows]
    rivals = any(row["uses.complete_wholes"] for n, row in enumerate(rows) if n != best)
    if said[best] == max(said) > 0 and not rivals:
        return chances
    return chances * caution / (1 - (1 - caution) * chances[best])
