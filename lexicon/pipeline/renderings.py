"""A term may have several right translations. Each is scored on the occurrences that no other
explains, so that they do not share one unit of probability."""

import numpy as np
from numpy.typing import NDArray

from corpus.numeric.arrays import Bools, Floats, Ints, owners, ranks_within
from lexicon.parallel.cooccurrences import Cooccurrences
from lexicon.pipeline.pair_evidence import Described, PairEvidence
from lexicon.pipeline.ranking import Ranking, no_renderings
from lexicon.ranking.calibration import Calibrator
from lexicon.ranking.network import Ranker
from lexicon.results import GOOD_ANSWER

_RENDERINGS = 4  # of a term
# Alignment mass, times the link's confidence: a candidate may be the translation in that
# sentence, and clearly is.
_PRESENT, _CLEAR = 0.1, 0.45
_BELOW = 0.99
_NEARLY, _COMMONER = 0.8, 1.5  # of the first answer's score and of its uses, to take its place
_HABIT = 3  # times the uses of any translation
_UNDIVIDED = 0.97  # a first answer this likely has lost nothing to the others


def scored(
    evidence: PairEvidence,
    ranker: Ranker,
    calibrator: Calibrator,
    described: Described,
    chances: Floats,
) -> NDArray[np.void]:
    """A RENDERING for each candidate. Only those of terms with several have a score."""
    met, found = described.cooccurrences, no_renderings(len(chances))
    rendering_of = _assign(met, chances)
    occurrence_term = owners(met.occurrences.bounds)
    terms = len(met.occurrences.sources)
    has_several = np.bincount(occurrence_term, rendering_of > 0, terms) > 0
    doubted = np.bincount(met.source_of, chances >= _UNDIVIDED, terms) == 0
    for number in range(_RENDERINGS):
        own = rendering_of == number
        uses = np.bincount(occurrence_term[own], minlength=terms)[met.source_of]
        if not number:
            found["uses"] = uses * (ranks_within(met.source_of, chances) == 0)
            # The occurrences that no rendering explains count against the first.
            own = (rendering_of <= 0) & (has_several & doubted)[occurrence_term]
        present = own[met.at.occurrences] & (met.at.mass * met.confidence >= _PRESENT)
        rows = np.flatnonzero(np.bincount(met.at.rows[present], minlength=len(chances)))
        if len(rows):
            pairs, features = met.candidates[rows], evidence.narrowed(described, own, rows)
            again = ranker.probabilities(features, pairs.bounds)
            first = np.flatnonzero(ranks_within(pairs.sources, again) == 0)
            np.maximum.at(found["score"], rows[first], calibrator.of_rows(again, features, first))
            np.maximum.at(found["uses"], rows[first], uses[rows[first]])
    return found


def combined(ranking: Ranking, calibrated: Floats) -> Floats:
    """Each rendering gets its own score, where that is higher. A good first answer stays first,
    unless another is far commoner and nearly as sure, or it is the term left untranslated."""
    own, limits, features = ranking.rendered, ranking.candidates.bounds, ranking.features
    scores, term, first = np.maximum(calibrated, own["score"]), owners(limits), ranking.first
    copy = (features["sound.same"] > 0) & (features["shape.source_name"] < 0.5)
    # Within one script, the form that translators mostly use is their own word: Textformat.
    others = np.maximum.reduceat(own["uses"] * ~copy, limits[:-1])
    copy &= (features["shape.target_latin"] > 0) | (own["uses"] <= _HABIT * others[term])
    translated = np.maximum.reduceat(scores * ~copy, limits[:-1])
    demoted = copy & (translated[term] >= GOOD_ANSWER)
    scores[demoted] = np.minimum(scores, _BELOW * translated[term])[demoted]
    rival = ~demoted & (scores >= np.maximum(_NEARLY * scores[first], GOOD_ANSWER)[term])
    rival &= own["uses"] > _COMMONER * np.maximum(own["uses"][first], 1)[term]
    worth = own["uses"] * rival
    worth[first] = 1
    first = np.flatnonzero(ranks_within(term, worth) == 0)
    leads = (scores[first] >= GOOD_ANSWER) & ~demoted[first]
    ceiling = np.where(leads, _BELOW * scores[first], 1)[term]
    ceiling[first] = 1
    return np.minimum(scores, ceiling)


def _assign(met: Cooccurrences, chances: Floats) -> Ints:
    """The rendering of each occurrence. The likeliest candidate takes the occurrences where it
    is aligned, the likeliest that is clearly aligned elsewhere takes those, and so on. Any
    others get -1."""
    at, sources = met.at, met.candidates.sources
    strength = at.mass * met.confidence
    rendering_of = np.full(len(met.occurrences.spans), -1)
    eligible: Bools = np.ones(len(chances), bool)
    for number in range(_RENDERINGS):
        rows, leads = np.flatnonzero(eligible), np.zeros(len(chances), bool)
        leads[rows[ranks_within(sources[rows], chances[rows]) == 0]] = True
        taken = leads[at.rows] & (strength >= _PRESENT) & (rendering_of[at.occurrences] < 0)
        rendering_of[at.occurrences[taken]] = number
        free = (strength >= _CLEAR) & (rendering_of[at.occurrences] < 0)
        eligible = np.bincount(at.rows[free], minlength=len(chances)) > 0
    return rendering_of
