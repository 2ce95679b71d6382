"""Decides which articles report the same event."""

from dataclasses import dataclass

import numpy as np

from clir.document_alignment.similarity import plain_cosines, weighted_cosines, within_window
from clir.lexical_prior import identical
from corpus.idf import DocumentFrequencies
from corpus.numeric.arrays import Floats, Ints, ranks_within
from corpus.seeds.project import Seeds
from corpus.side import Side
from corpus.terms import Terms
from settings.learning import PairingSettings

_LONGEST_ENTRY = 3  # tokens
_BACKGROUND = slice(2, 6)  # the rivals, by rank, that show what mere topic is worth
_BACKGROUND_WEIGHT = 0.75
_SAME_EVENT_MARGIN = 0.105
_RELATED_MARGIN = 0.055
_SHARE_OF_BEST = 0.7


@dataclass(frozen=True)
class Matches:
    first: Ints  # the texts' stored numbers
    second: Ints
    cosine: Floats
    sure: Ints  # 1 for the same event, 0 for merely related


def match(
    sides: tuple[Side, Side],
    spreads: tuple[DocumentFrequencies, DocumentFrequencies],
    seeds: Seeds,
    options: PairingSettings,
) -> Matches:
    """Compare texts within the date window. Two sides in one language need no dictionary."""
    terms = (
        Terms.find(sides[0], longest=_LONGEST_ENTRY),
        Terms.find(sides[1], longest=_LONGEST_ENTRY),
    )
    dictionary = identical(*terms)
    if sides[0].lang != sides[1].lang:
        dictionary = dictionary.maximum(seeds.entries(*terms))
    window = (options.days_before, options.days_after)
    first, second = within_window(sides[0].days, sides[1].days, *window)
    if options.method == "threshold":
        cosine = plain_cosines(terms, dictionary, first, second)
        level = 2 * (cosine >= options.threshold)
    else:
        idfs = (spreads[0].of(terms[0]), spreads[1].of(terms[1]))
        cosine = weighted_cosines(terms, idfs, dictionary, first, second)
        level = by_margin(first, second, cosine)
    kept = level > 0
    numbers = (sides[0].numbers[first[kept]], sides[1].numbers[second[kept]])
    return Matches(*numbers, cosine[kept], level[kept] - 1)


def by_margin(first: Ints, second: Ints, cosine: Floats) -> Ints:
    """2 for the same event, 1 for related, else 0.

    A pair is the best for one of its articles, not far from the best for the other, and stands
    out from both articles' other neighbours. Cosines differ from corpus to corpus; margins less.
    A related pair stands out less, and must be the best for both.
    """
    background = np.zeros(len(cosine))
    bests = []
    for texts in (first, second):
        ranks = ranks_within(texts, cosine)
        near = ranks < _BACKGROUND.stop
        tops = np.zeros((texts.max(initial=0) + 1, _BACKGROUND.stop), np.float32)
        tops[texts[near], ranks[near]] = cosine[near]
        background += tops[:, _BACKGROUND].mean(axis=1)[texts] / 2
        bests.append(tops[texts, 0])
    margin = cosine - _BACKGROUND_WEIGHT * background
    lower, higher = np.minimum(*bests), np.maximum(*bests)
    same_event = (margin > _SAME_EVENT_MARGIN) & (
        cosine >= np.maximum(lower, _SHARE_OF_BEST * higher)
    )
    return np.select([same_event, (margin > _RELATED_MARGIN) & (cosine >= higher)], [2, 1], 0)
