"""Which of a translation's spellings goes with a term: número de columnas for "number of
columns", though número da columna is the same term by its key."""

import numpy as np

from corpus.display import Listing
from corpus.numeric.arrays import Bools, Ints, ranks_within
from lexicon.parallel.cooccurrences import Cooccurrences

_LEAST_STRENGTH = 0.2  # alignment mass, times the link's confidence
_USUAL = 1.5  # a few sentences must clearly disagree with the whole text to change a spelling
_APART = 4  # the vote of a heading or label, which no sentence has inflected


def usual_spans(
    met: Cooccurrences, kept: Bools, listings: tuple[Listing, Listing], apart: Bools
) -> Ints:
    """For each `kept` candidate, a span that has its commonest spelling where the source stands
    as it is listed; otherwise -1. `apart` marks the target's spans that stand apart."""
    at, (source, target) = met.at, listings
    strength = at.mass * met.confidence
    found = np.flatnonzero(kept[at.rows] & (strength >= _LEAST_STRENGTH))
    found = found[source.stands_as_listed(at.source[found])]
    rows, spans = at.rows[found], at.target[found]
    _, first, spelling = np.unique(
        target.spellings(spans) * 31 + rows, return_index=True, return_inverse=True
    )
    votes = np.bincount(spelling, strength[found] * np.where(apart[spans], _APART, 1))
    votes = votes * np.where(target.is_usual(spans[first]), _USUAL, 1)
    best = first[ranks_within(rows[first], votes) == 0]
    usual = np.full(len(kept), -1, np.int32)
    usual[rows[best]] = spans[best]
    return usual
