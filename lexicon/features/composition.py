"""How well a candidate follows from the parts of its source (Daille and Morin 2008)."""

import numpy as np

from corpus.numeric.matrices import values_at
from lexicon.candidates import Candidates, Features
from lexicon.compose.composer import Composer

_LEAST_ODDS = -12.0


def features(composer: Composer, candidates: Candidates) -> Features:
    """The first is a probability in its own right. No pair is evidence for itself."""
    model, sources, targets = composer.model, candidates.sources, candidates.targets
    words, pieces, odds = model.judge(sources, targets)
    beliefs = model.beliefs(sources, targets, odds)
    found = {
        "probability": beliefs,
        "belief": np.log1p(1e4 * beliefs),
        "odds": np.clip(odds, _LEAST_ODDS, -_LEAST_ODDS) - _LEAST_ODDS,
        "taken": -np.log(model.freedom(sources, targets)),
        "derived": values_at(composer.dictionary.derived, sources, targets),
        "source_words": words.source_share,
        "target_words": words.target_share,
        "source_pieces": pieces.source_share,
        "target_pieces": pieces.target_share,
        "weakest": np.maximum(words.weakest, pieces.weakest),
        "disorder": pieces.disorder,
        "lines": model.source.is_line[sources] * (2.0 * model.target.is_line[targets] - 1),
    }
    return {f"composition.{name}": np.asarray(v, np.float32) for name, v in found.items()}
