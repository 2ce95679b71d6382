"""What the ranker cannot learn from dictionary entries, and is therefore told.

The constants are round on purpose: each says how much counter-evidence it should take.
"""

import numpy as np

from corpus.numeric.arrays import Floats, Ints
from lexicon.candidates import Features

# Beside the ranker's features, a Ranking holds these two. Calibration and `--explain` read them.
PAIR_SCORE, ENTRY_WEIGHT = "known.pairs", "known.entry"

# The ranker learns to find entries again without being told of them, so it cannot learn what one is
# worth. An entry whose two sides stand in the text should lose only to overwhelming evidence.
_ENTRY_ODDS = 30.0
# A common word also stands untranslated in the other language, as a command or in a title. Every
# signal then matches it with itself, but whoever looks it up wants its translation.
_COPY_ODDS = 0.01
# Entries teach a word's general sense, while its pairs show the sense that this text uses. A
# candidate that they are sure of has about ten times the odds of one that they never proposed.
_UNPROPOSED = 0.1
# The archive prefers a literal phrase from another story to the free translation in the term's own
# pair. So where it is in doubt, the pairs have a vote of their own. Only compounds are that free.
_PAIRS_SAY = 5.0
# Any listed translation is a right example, however seldom the text uses it. But a look-alike with
# a tenth of its source's count is a slip or a loan, and not what the language usually says.
_WELL_COUNTED, _USUAL_SHARE = 30, 0.5  # occurrences of the source, and the target's share of them


def with_priors(chances: Floats, term: Ints, features: Features) -> Floats:
    """`term` numbers each candidate's source. Pairs reorder candidates, and add no certainty."""
    copied = (
        (features["spelling.same"] > 0)
        & (features["kind.source_standard"] > 0)
        & (features["kind.target_standard"] <= 0)
        & (features["kind.source_name"] < 0.5)
    )
    penalty = np.where(copied, _COPY_ODDS, 1.0)
    chances = _scaled(chances, term, penalty)
    by_pairs = features[PAIR_SCORE] * penalty
    favoured = sharing(
        chances * (_UNPROPOSED * _common_enough(features, term) + by_pairs), chances, term
    )
    elsewhere = np.bincount(term, favoured * (features[PAIR_SCORE] == 0))[term]
    doubt = elsewhere * np.maximum(1 - elsewhere, 0)
    is_compound = np.minimum(features["shape.source_words"], features["shape.target_words"]) > 0
    vote = _PAIRS_SAY * by_pairs * doubt * (is_compound & (features["kind.source_name"] < 0.5))
    favoured = sharing(favoured + vote, chances, term)
    entry = 1 + features[ENTRY_WEIGHT] * (_ENTRY_ODDS - 1)
    return _scaled(favoured, term, entry).astype(np.float32)


def _common_enough(features: Features, term: Ints) -> Floats:
    is_common = features["frequency.source"] >= np.log(_WELL_COUNTED)
    is_common &= (features["kind.source_name"] < 0.5) & (features["shape.source_words"] == 0)
    is_common &= np.bincount(term, features[PAIR_SCORE])[term] == 0  # pairs know better
    share = np.exp(np.minimum(features["frequency.ratio"], 0), dtype=np.float64)
    return np.where(is_common, np.minimum(share / _USUAL_SHARE, 1) ** 2, 1)


def sharing(weights: Floats, chances: Floats, term: Ints) -> Floats:
    """Each term's total of `chances`, shared in proportion to the weights."""
    return (
        weights
        * (np.bincount(term, chances) / np.maximum(np.bincount(term, weights), 1e-300))[term]
    )


def _scaled(chances: Floats, term: Ints, odds: Floats) -> Floats:
    """Against each other, and against the chance that no candidate is right."""
    scaled = chances * odds.astype(np.float64)
    none = np.maximum(1 - np.bincount(term, chances), 1e-9)
    return scaled / (none + np.bincount(term, scaled))[term]
