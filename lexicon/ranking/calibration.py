"""The last step: from the ranker's probability to the probability that an answer is right.

The ranker learns from terms that mostly have a translation in the text. Most phrases of
independently written text have none, and some are no terms. A logistic regression, fitted on a
model-labelled random sample of first answers, allows for that.
"""

import json
from dataclasses import dataclass
from typing import Self

import numpy as np

from corpus.numeric.arrays import Floats, Ints, owners
from lexicon.candidates import Features
from lexicon.ranking.manifest import WEIGHTS

FILE = WEIGHTS / "calibration.json"
LOG_ODDS, INTERCEPT = "ranker.log_odds", "intercept"
_SUREST = 0.999


@dataclass(frozen=True)
class Calibrator:
    weights: dict[str, float]  # of LOG_ODDS, INTERCEPT and some features

    @classmethod
    def shipped(cls) -> Self:
        return cls(json.loads(FILE.read_text(encoding="utf-8")))

    def of_rows(self, chances: Floats, features: Features, rows: Ints) -> Floats:
        """For candidates that are each the best of their kind."""
        values = inputs(list(self.weights), chances, features, rows)
        return 1 / (1 + np.exp(-np.maximum(values @ np.array(list(self.weights.values())), -60)))

    def scores(self, chances: Floats, features: Features, limits: Ints, first: Ints) -> Floats:
        """`first` has each term's best candidate. The others keep their order, below it."""
        before = np.clip(chances[first], 1e-30, _SUREST)
        after = self.of_rows(chances, features, first)
        scores = chances * np.minimum(after / before, (1 - after) / (1 - before))[owners(limits)]
        scores[first] = after
        return np.minimum(scores, after[owners(limits)]).astype(np.float32)


def inputs(names: list[str], chances: Floats, features: Features, rows: Ints) -> Floats:
    """Rows by names. A signal that does not apply says zero; a feature that its signal lacks is
    an error."""
    odds = np.clip(chances[rows], 1e-9, _SUREST).astype(np.float64)
    own = {LOG_ODDS: np.log(odds / (1 - odds)), INTERCEPT: np.ones(len(rows))}
    signals = {name.partition(".")[0] for name in features}
    for name in names:
        if name not in own:
            applies = name.partition(".")[0] in signals
            own[name] = features[name][rows] if applies else np.zeros(len(rows))
    return np.stack([own[name] for name in names], axis=1)
