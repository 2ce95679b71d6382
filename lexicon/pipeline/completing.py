"""A candidate that never stands whole gives way to the phrase that it is cut from.

Dictionaries list 処理 and 班, so the ranker's examples make it content with 処理班 for "bomb squad",
though the text only ever says 爆発物処理班.
"""

import numpy as np

from corpus.numeric.arrays import Floats, ranges, ranks_within
from lexicon.phrases import Phrases
from lexicon.pipeline.pair_evidence import Described

_SELDOM_WHOLE, _OFTEN_WHOLE = 0.25, 0.45  # shares of a candidate's co-occurrences
_TAKEN = 0.3  # the chance that a word of it translates something else
_NEGLIGIBLE = 0.002  # of the cut's probability
_RECURRING = 1.5  # pairs; one alone cannot tell a part of the term from a chance neighbour


def completed(described: Described, target: Phrases, chances: Floats) -> Floats:
    """The likeliest candidate and its completion, where it has one, swap their probabilities."""
    candidates, features = described.cooccurrences.candidates, described.features
    whole, together, structure = features["boundaries.whole"], described.together, target.structure
    is_cut = (whole <= _SELDOM_WHOLE) & (features["layout.ever_apart"] < 0.5)
    is_cut &= ranks_within(candidates.sources, chances) == 0
    is_free = features["competition.most_aligned_elsewhere"] < _TAKEN
    longer = np.flatnonzero((whole >= _OFTEN_WHOLE) & is_free & (together > _RECURRING))
    own = candidates.targets[longer]
    parts, which = ranges(structure.part_bounds[own], structure.part_bounds[own + 1])
    longer = longer[which]
    cuts = candidates.index(candidates.sources[longer], structure.parts[parts])
    fits = (cuts >= 0) & is_cut[cuts] & (2 * together[longer] >= together[cuts])
    fits &= chances[longer] >= _NEGLIGIBLE * chances[cuts]
    cuts, longer = cuts[fits], longer[fits]
    best = ranks_within(cuts, chances[longer]) == 0
    swapped = chances.copy()
    swapped[cuts[best]], swapped[longer[best]] = chances[longer[best]], chances[cuts[best]]
    return swapped
