"""Lexico-syntactic templates (Gamallo 2007; Gamallo and Pichel 2007): a term and its translation
fill the slots of templates that translate each other."""

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Floats, Ints, pair_keys
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import Rows, cells, row_dots, rows_of
from corpus.numeric.nearest import Index
from lexicon.candidates import Candidates, Columns
from lexicon.unpaired.counting import Table
from lexicon.unpaired.space import Links, Space, projected
from settings.unpaired import UnpairedSettings

LEAST_DICE = 0.4  # of two templates that are taken to translate each other
_FEW_LEMMAS = 50  # a template with no more lemmas than this is never too sparse


def most_similar(first: sparse.csr_array, second: sparse.csr_array, least: float) -> Links:
    """Each template (row) of `first` with the one of `second` that has the highest Dice
    coefficient, over columns that are aligned segments or bilingual lemmas."""
    rows = np.flatnonzero(first.sum(axis=1) > 1)
    left, right, dice = Index(second).nearest(first, rows, 1, dice=True)
    kept = dice > least
    return left[kept], right[kept], dice[kept]


def seed_space(first: Table, second: Table, links: Links, options: UnpairedSettings) -> Space:
    """Counts in the bilingual templates that are neither sparse nor unbalanced.

    The larger corpus is scaled down to the smaller, since the papers' were about equal.
    """
    left, right, _ = links
    counts = (first.values, second.values)
    lemmas = [np.bincount(c.indices, minlength=c.shape[1]) for c in counts]
    totals = [c.sum(axis=0) for c in counts]
    sizes = np.array([max(total.sum(), 1) for total in totals])
    scales = (sizes.min() / sizes).astype(np.float32)
    every_lemma = sum(np.count_nonzero(np.diff(c.indptr)) for c in counts)
    compact = lemmas[0][left] + lemmas[1][right] <= max(
        options.dispersion * every_lemma, _FEW_LEMMAS
    )
    a, b = totals[0][left] * scales[0], totals[1][right] * scales[1]
    kept = compact & (np.maximum(a, b) <= options.imbalance * np.minimum(a, b))
    seeds = (left[kept], right[kept], np.ones(kept.sum(), np.float32))
    return projected(first, seeds, 0) * scales[0], projected(second, seeds, 1) * scales[1]


def describe(weighted: Space, counts: Space, candidates: Candidates) -> Columns:
    sources, targets = candidates.sources, candidates.targets
    rows = (*map(rows_of, counts), sources.astype(np.int64), targets.astype(np.int64))
    return {
        "templates.cosine": row_dots(*weighted, sources, targets),
        "templates.dice": _dice(*rows, counts[0].shape[1]),
    }


def by_context(
    counts: Space, sources: Ints, targets: Ints, dice: Floats
) -> tuple[Ints, Ints, Floats]:
    """The context-based strategy. Each template of a source votes for the most similar target
    that also fills it. The score is the share of the votes; Dice only breaks ties."""
    order = np.lexsort((-dice, sources))
    sources, targets, dice = sources[order], targets[order], dice[order]
    votes = _votes(
        *map(rows_of, counts),
        sources.astype(np.int64),
        targets.astype(np.int64),
        counts[0].shape[1],
    )
    shares = (votes + dice / 2) / (np.diff(counts[0].indptr)[sources] + 0.5)
    return sources[votes > 0], targets[votes > 0], shares[votes > 0]


def united(*parts: Links) -> Links:
    """Of a link given twice, the first weight stays."""
    left, right, weights = map(np.concatenate, zip(*parts, strict=True))
    first = np.unique(pair_keys(left, right), return_index=True)[1]
    return left[first], right[first], weights[first]


def from_lemmas(first: Table, second: Table, lexicon: sparse.csr_array) -> Links:
    """The first bootstrapping strategy: the extraction reversed, so that templates are compared
    by the bilingual lemmas that fill them."""
    sources, targets, _ = cells(lexicon)
    return most_similar(
        first.values[sources].T.tocsr(), second.values[targets].T.tocsr(), LEAST_DICE
    )


@compiled
def _dice(a: Rows, b: Rows, left: Ints, right: Ints, width: int) -> Floats:
    dense, dice = np.zeros(width, np.float32), np.zeros(len(left), np.float32)
    own = np.float32(0)
    for k in range(len(left)):
        if k == 0 or left[k - 1] != left[k]:
            own = np.float32(0)
            for cell in range(a[0][left[k]], a[0][left[k] + 1]):
                dense[a[1][cell]] = a[2][cell]
                own += a[2][cell]
        shared, other = np.float32(0), np.float32(0)
        for at in range(np.uint64(b[0][right[k]]), np.uint64(b[0][right[k] + 1])):
            shared += min(dense[np.uint32(b[1][at])], b[2][at])
            other += b[2][at]
        dice[k] = 2 * shared / (own + other + 1e-9)
        if k + 1 == len(left) or left[k + 1] != left[k]:
            for cell in range(a[0][left[k]], a[0][left[k] + 1]):
                dense[a[1][cell]] = 0
    return dice


@compiled
def _votes(a: Rows, b: Rows, left: Ints, right: Ints, width: int) -> Floats:
    open_for, votes = np.full(width, -1), np.zeros(len(left), np.float32)
    for k in range(len(left)):
        if k == 0 or left[k - 1] != left[k]:
            for at in range(a[0][left[k]], a[0][left[k] + 1]):
                open_for[a[1][at]] = left[k]
        for at in range(b[0][right[k]], b[0][right[k] + 1]):
            if open_for[b[1][at]] == left[k]:
                open_for[b[1][at]] = -1
                votes[k] += 1
    return votes
