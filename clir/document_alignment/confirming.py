"""Tests whether two texts translate each other, by aligning their sentences in order."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from clir.sentence_alignment.in_order import align, rendered_weights
from clir.sentence_alignment.sentences import Sentences
from clir.word_table import WordTable
from corpus.numeric.arrays import Bools, Floats, Ints, ranges
from corpus.side import Side

_SURE_BEAD = 0.9


@dataclass(frozen=True)
class Fit:
    """How well each pair's sentences line up. Where there are two columns, one is for each text."""

    odds: Floats  # log odds that they run in order
    sentences: Ints  # two columns
    covered: Floats  # two columns: the share of the text that lies in beads
    rendered: Floats  # two columns: the share of its words' weight that their beads render
    weight: Floats  # two columns

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))

    def __getitem__(self, rows: Ints | Bools) -> Self:
        return type(self)(*(column[rows] for column in vars(self).values()))


@dataclass(frozen=True)
class SureBeads:
    pairs: Ints
    words: tuple[sparse.csr_array, sparse.csr_array]  # ones for the table's words in each bead


def fit(
    sides: tuple[Side, Side], numbers: tuple[Ints, Ints], table: WordTable
) -> tuple[Fit, SureBeads]:
    """For the pairs of texts with these numbers. A pure function, for any worker."""
    a, b = (
        Sentences.by_keys(sides[n], sides[n].index(numbers[n]), table.keys[n], table.weights[n])
        for n in (0, 1)
    )
    pairs = np.arange(len(numbers[0]))
    beads = align(a, b, table.strengths, pairs)
    spans = [side.spans(pairs) for side in (a, b)]
    weight = np.stack([side.weight_of(*span) for side, span in zip((a, b), spans, strict=True)], 1)
    rendered = rendered_weights(a, b, table.strengths, beads.spans)
    found = Fit(
        beads.odds,
        np.stack([ends - starts for starts, ends in spans], axis=1),
        beads.covered.T,
        np.stack([beads.summed(column) for column in rendered.T], axis=1) / np.maximum(weight, 1),
        weight,
    )
    sure = beads.spans[beads.confidence >= _SURE_BEAD]
    words = (
        _words(a, sure[:, 1:3], len(table.keys[0])),
        _words(b, sure[:, 3:], len(table.keys[1])),
    )
    return found, SureBeads(sure[:, 0], words)


def _words(side: Sentences, spans: Ints, count: int) -> sparse.csr_array:
    tokens, bead = ranges(side.bounds[spans[:, 0]], side.bounds[spans[:, 1]])
    words = side.words[tokens]
    found = (bead[words >= 0], words[words >= 0])
    ones = np.ones(len(found[0]), np.float32)
    return sparse.csr_array((ones, found), (len(spans), count)).minimum(1)
