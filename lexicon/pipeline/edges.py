"""Corrects where the likeliest candidate begins and ends.

The ranker's examples are mostly dictionary entries, which say little about that. They list 処理 and
班, so it is content with 処理班 for "bomb squad", though the text only ever says 爆発物処理班.
"""

import numpy as np

from corpus.numeric.arrays import Floats, owners, ranges, ranks_within
from lexicon.candidates import Candidates
from lexicon.phrases import Phrases
from lexicon.pipeline.pair_evidence import Described, Traits
from lexicon.ranking.priors import sharing

_SELDOM_WHOLE, _OFTEN_WHOLE = 0.25, 0.45  # shares of a candidate's co-occurrences
_TAKEN = 0.3  # the chance that a word of it translates something else
_NEGLIGIBLE = 0.002  # of the cut's probability
_RECURRING = 1.5  # pairs; one alone cannot tell a part of the term from a chance neighbour
_OVERRUN_ODDS = 0.2  # not zero: 輸出入 is "import and export"


def trimmed(candidates: Candidates, source: Traits, target: Traits, chances: Floats) -> Floats:
    """A candidate with a conjunction or a leading number that its source lacks has likely run on
    into its neighbour, as 2005年ポーランド議会選挙 has. It yields to its rivals."""
    own, other = (
        traits.trimmings.only(terms)
        for traits, terms in ((source, candidates.sources), (target, candidates.targets))
    )
    overruns = (other.coordinated & ~own.coordinated) | (other.number_first & ~own.numbered)
    odds = np.where(overruns, _OVERRUN_ODDS, 1)
    return sharing(chances * odds, chances, owners(candidates.bounds)).astype(np.float32)


def completed(described: Described, target: Phrases, chances: Floats) -> Floats:
    """The likeliest candidate and its completion, where it has one, swap their probabilities."""
    candidates, features = described.cooccurrences.candidates, described.features
    whole, together, structure = features["boundaries.whole"], described.together, target.structure
    is_cut = (whole <= _SELDOM_WHOLE) & (features["layout.ever_apart"] < 0.5)
    is_cut &= ranks_within(candidates.sources, chances) == 0
    # What modifies another word, or is itself a cut, is rightly translated by a cut.
    attached = np.maximum(features["boundaries.source_right"], features["shape.source_verbal"])
    is_cut &= attached < 0.5
    is_free = features["competition.most_aligned_elsewhere"] < _TAKEN
    longer = np.flatnonzero((whole >= _OFTEN_WHOLE) & is_free & (together > _RECURRING))
    own = candidates.targets[longer]
    parts, which = ranges(structure.part_bounds[own], structure.part_bounds[own + 1])
    longer = longer[which]
    cuts = candidates.index(candidates.sources[longer], structure.parts[parts])
    fits = (cuts >= 0) & is_cut[cuts] & (2 * together[longer] >= together[cuts])
    fits &= chances[longer] >= _NEGLIGIBLE * chances[cuts]
    # The common noun beside a name is its title or an honorific, which never leaves it: 氏.
    name = features["shape.target_name"]
    fits &= (features["shape.source_name"][cuts] < 1) | (name[longer] >= name[cuts])
    cuts, longer = cuts[fits], longer[fits]
    best = ranks_within(cuts, chances[longer]) == 0
    swapped = chances.copy()
    swapped[cuts[best]], swapped[longer[best]] = chances[longer[best]], chances[cuts[best]]
    return swapped
