"""Aligns the sentences of pairs of texts in order, and says how well each pair bore that out."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from clir.sentence_alignment.band import bands
from clir.sentence_alignment.best_path import Model, best_paths, explained
from clir.sentence_alignment.sentences import Sentences
from corpus.numeric.arrays import Bools, Floats, Ints
from corpus.numeric.matrices import rows_of

# Gale and Church's shares, with more room for splits, which unrelated languages need.
_SHAPES = {(1, 1): 0.85, (1, 2): 0.05, (2, 1): 0.05, (2, 2): 0.005, (1, 3): 0.008, (3, 1): 0.008}
_MODEL = Model(
    shapes=np.array(list(_SHAPES), np.int64),
    shape_odds=np.log(list(_SHAPES.values())),
    omission=np.log(0.03),  # what the shapes leave
    longer_omission=np.log(0.8),  # whole passages are left out: five sentences, on average
    rendered=0.75,  # translators use pronouns and synonyms for the rest
    horizon=3000.0,  # some 30 sentences: a bead's real rivals are its neighbours
    variance=0.02,  # even long sentences differ by 15%,
    short_variance=2.0,  # and those of 20 letters by 35%
    stretch=np.log(1.5),  # a wordy translation; a larger difference means omissions
    worst_length=-4.0,  # one bead in fifty holds a gloss or a note of any length
)
_WHOLE = 0.75  # of a text; the rest may be notes and captions
# Chance lines up a few sentences of any two texts, so part of a text must be told by its words:
# lengths alone give a bead no more than 1.5.
_PART_ODDS, _PART_ODDS_A_BEAD = 10.0, 3.0


@dataclass(frozen=True)
class Beads:
    """Sorted by pair, and in the order of the text."""

    sides: tuple[Sentences, Sentences]
    spans: Ints  # rows of pair, first start, first end, second start, second end
    evidence: Floats  # log odds

    @property
    def pairs(self) -> Ints:
        return self.spans[:, 0]

    def summed(self, values: Floats) -> Floats:
        """For each pair, the total over its beads."""
        return np.bincount(self.pairs, values, len(self.sides[0].texts)).astype(np.float64)

    @cached_property
    def covered(self) -> Floats:
        """Two rows: the share of each pair's first and second text that lies in beads."""
        shares = []
        for side, column in zip(self.sides, (1, 3), strict=True):
            starts, ends = side.spans(np.arange(len(side.texts)))
            inside = side.reach[self.spans[:, column + 1]] - side.reach[self.spans[:, column]]
            shares.append(
                self.summed(inside) / np.maximum(side.reach[ends] - side.reach[starts], 1)
            )
        return np.stack(shares)

    @cached_property
    def odds(self) -> Floats:
        """For each pair, the log odds that it runs in order: what its beads say, less the cost of
        its splits and omissions."""
        table = np.zeros((4, 4))
        table[tuple(_MODEL.shapes.T)] = _MODEL.shape_odds
        shapes = table[self.spans[:, 2] - self.spans[:, 1], self.spans[:, 4] - self.spans[:, 3]]
        resumed = ~self.adjoining & (np.diff(self.pairs, prepend=-1) == 0)
        return self.summed(self.evidence + shapes + _MODEL.omission * resumed)

    @cached_property
    def adjoining(self) -> Bools:
        """Whether each bead begins where the one before it ends."""
        before = np.roll(self.spans, 1, axis=0)
        return (self.spans[:, [0, 1, 3]] == before[:, [0, 2, 4]]).all(axis=1)

    @cached_property
    def confidence(self) -> Floats:
        """That each bead is right, in a pair that runs in order. Sure neighbours vouch for it."""
        sure = np.clip(self.evidence, 0, 2)
        vouched = self.adjoining * np.roll(sure, 1) + np.roll(self.adjoining * sure, -1)
        return 1 / (1 + np.exp(-np.clip(1.5 + self.evidence + vouched / 2, -20, 20)))

    def in_order(self) -> Bools:
        """Which pairs are translations: whole, or of a part of the longer text."""
        less, more = np.sort(self.covered, axis=0)
        whole = (less >= _WHOLE) & (self.odds >= _MODEL.omission)
        abridged = (less >= 0.5) & (more > 0.99) & (self.odds >= 0)
        needed = np.maximum(_PART_ODDS_A_BEAD * self.summed(np.ones(len(self.spans))), _PART_ODDS)
        return whole | abridged | ((more >= _WHOLE) & (self.odds >= needed))


def align(a: Sentences, b: Sentences, prior: sparse.csr_array, pairs: Ints) -> Beads:
    """`prior` has the strength, up to 1, with which a word of `a` suggests one of `b`."""
    pairs = pairs.astype(np.int64)
    band = bands(a, b, prior, pairs)
    return Beads((a, b), *best_paths(a, b, rows_of(prior), max(prior.shape), pairs, band, _MODEL))


def rendered_weights(a: Sentences, b: Sentences, prior: sparse.csr_array, spans: Ints) -> Floats:
    """Two columns: the weight of the words on either side of a span that the other renders."""
    return explained(a, b, rows_of(prior), prior.shape[1], np.ascontiguousarray(spans, np.int64))
