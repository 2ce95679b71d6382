"""Headings, labels and quoted names: punctuation sets both terms apart from their sentences."""

from typing import NamedTuple, Self

import numpy as np

from corpus.boundaries import Segments
from corpus.numeric.arrays import Bools
from corpus.terms import Terms
from lexicon.candidates import Features
from lexicon.parallel.cooccurrences import Cooccurrences


class Layout(NamedTuple):
    """One value a span."""

    apart: Bools  # it fills the room between two marks, or the ends of its sentence
    line: Bools  # it is the whole sentence, but for marks

    @classmethod
    def of(cls, terms: Terms) -> Self:
        side, segments = terms.side, Segments.of(terms.side)
        apart = segments.filled(terms)
        count = np.bincount(side.sentence_of[segments.firsts], minlength=len(side.sentence_bounds))
        return cls(apart, apart & (count[side.sentence_of[terms.starts]] == 1))


def features(cooccurrences: Cooccurrences, both: tuple[Layout, Layout]) -> Features:
    at, confidence = cooccurrences.at, cooccurrences.confidence
    a, b = both[0].apart[at.source], both[1].apart[at.target]
    source_line, target_line = both[0].line[at.source], both[1].line[at.target]
    means = cooccurrences.mean(np.stack([a & b, a & ~b, b & ~a], axis=1, dtype=np.float32))
    return {
        "layout.both_apart": means[0],
        "layout.source_apart": means[1],
        "layout.target_apart": means[2],
        "layout.ever_apart": cooccurrences.best(confidence * (a & b)),
        "layout.both_lines": np.log1p(cooccurrences.total(confidence * source_line * target_line)),
    }
