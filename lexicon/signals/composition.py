"""How well a candidate follows from the parts of its source (Daille and Morin 2008)."""

import numpy as np

from corpus.numeric.arrays import Floats, Ints, distinct, owners
from corpus.numeric.matrices import values_at
from lexicon.candidates import Candidates, Columns
from lexicon.compose import Composer

_LEAST_ODDS = -12.0
_SAY = 0.65  # composition's share in the order of a compound's candidates
_SILENT = 0.001  # below this probability, the ranker's order stands


def describe(composer: Composer, candidates: Candidates) -> Columns:
    """The first column is a probability in its own right. No pair is evidence for itself."""
    model, sources, targets = composer.model, candidates.sources, candidates.targets
    words, pieces, odds = model.judge(sources, targets)
    beliefs = model.beliefs(sources, targets, odds)
    columns = {
        "probability": beliefs,
        "belief": np.log1p(1e4 * beliefs),
        "odds": np.clip(odds, _LEAST_ODDS, -_LEAST_ODDS) - _LEAST_ODDS,
        "taken": -np.log(model.freedom(sources, targets)),
        "attested": values_at(composer.combiner.combine(distinct(sources)), sources, targets),
        "derived": values_at(composer.dictionary.derived, sources, targets),
        "source_words": words.source_share,
        "target_words": words.target_share,
        "source_pieces": pieces.source_share,
        "target_pieces": pieces.target_share,
        "weakest": np.maximum(words.weakest, pieces.weakest),
        "disorder": pieces.disorder,
        "whole": model.target.whole[targets] / (composer.target.frequency[targets] + 0.5),
        "lines": model.source.listed[sources] * (2.0 * model.target.listed[targets] - 1),
    }
    return {f"composition.{name}": np.asarray(v, np.float32) for name, v in columns.items()}


def blended(chances: Floats, columns: Columns, limits: Ints) -> Floats:
    """The ranker's probabilities, with those of compounds drawn towards composition's own.
    Dictionaries hold too few of a field's compounds to teach the ranker how far to trust it."""
    own = np.maximum(columns["composition.probability"], columns.get("parallel.probability", 0))
    term = owners(limits)
    mixed = chances ** (1 - _SAY) * (own + _SILENT) ** _SAY
    totals = (np.bincount(term, chances) + np.minimum(np.bincount(term, own), 1)) / 2
    mixed *= (totals / (np.bincount(term, mixed) + 1e-30))[term]
    return np.where(columns["kind.source_compound"] > 0, mixed, chances)
