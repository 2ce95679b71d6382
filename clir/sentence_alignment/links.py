"""Links the sentences inside each pair of texts: in order where the pair is a translation."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from clir.pseudo_parallel import Bitext
from clir.sentence_alignment.in_order import Beads, align, rendered_weights
from clir.sentence_alignment.sentences import Sentences
from clir.sentence_alignment.unordered import SMOOTHING, by_similarity
from corpus.numeric.arrays import Bools, Floats, Ints, pair_keys, ranges

_MOST_COMPARISONS = 4_000_000  # of sentences in one pair: 32 MB
_LEAST_MOVED = 0.5  # confidence


@dataclass(frozen=True)
class Links:
    """Sorted by pair. Sentences are numbered within their Side.

    A sentence that was split or merged has a link to each sentence of its counterpart.
    """

    pairs: Ints
    first: Ints
    second: Ints
    similarity: Floats  # the share of both sentences' words that the other explains
    confidence: Floats  # that they say the same thing

    def __len__(self) -> int:
        return len(self.pairs)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))

    def __getitem__(self, rows: Ints | Bools | slice) -> Self:
        return type(self)(*(column[rows] for column in vars(self).values()))


def link(bitext: Bitext, prior: sparse.csr_array, pairs: Ints) -> Links:
    """Texts that were written independently are linked by similarity alone, and so are the
    sentences that a translator moved."""
    a, b = (Sentences.of(h.terms.side, h.texts, h.terms.word_of, h.idf.weights) for h in bitext)
    beads = align(a, b, prior, pairs)
    m, n = (np.diff(side.text_bounds)[side.texts] for side in (a, b))
    too_long = m * n > _MOST_COMPARISONS
    ordered = beads.in_order() | too_long
    in_beads = _of_beads(beads, prior)
    in_beads = in_beads[ordered[in_beads.pairs]]
    unsettled = ~ordered | ((beads.covered < 1).all(axis=0) & ~too_long)
    free = Links(*by_similarity(a, b, prior, pairs[unsettled[pairs]]))
    moved = (
        (free.confidence >= _LEAST_MOVED)
        & ~np.isin(pair_keys(free.pairs, free.first), pair_keys(in_beads.pairs, in_beads.first))
        & ~np.isin(pair_keys(free.pairs, free.second), pair_keys(in_beads.pairs, in_beads.second))
    )
    links = Links.joined([in_beads, free[~ordered[free.pairs] | moved]])
    return links[np.lexsort((links.second, links.first, links.pairs))]


def _of_beads(beads: Beads, prior: sparse.csr_array) -> Links:
    first, bead = ranges(beads.spans[:, 1], beads.spans[:, 2])
    second, at = ranges(beads.spans[bead, 3], beads.spans[bead, 4])
    first, bead = first[at], bead[at]
    spans = np.stack([beads.pairs[bead], first, first + 1, second, second + 1], axis=1)
    a, b = beads.sides
    total = SMOOTHING + a.weight_of(first, first + 1) + b.weight_of(second, second + 1)
    similarity = rendered_weights(a, b, prior, spans).sum(axis=1) / total
    return Links(
        beads.pairs[bead].astype(np.int32),
        first.astype(np.int32),
        second.astype(np.int32),
        similarity.astype(np.float32),
        beads.confidence[bead].astype(np.float32),
    )
