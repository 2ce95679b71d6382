"""Gamallo and Pichel (2007): lemmas that fill the slots of the same bilingual templates.

The dependency of(import, sugar) gives the templates <import of [NOUN]> and <[NOUN] of sugar>. Two
templates correspond if their words are an entry or cognates and their relation is the same. Sparse
and unbalanced pairs are dropped, and lemmas are compared by their counts F in the others:

    Dice(a, b) = 2 Σ min(F(a, t), F(b, t)) / (F(a) + F(b))
"""

import numpy as np

from corpus.numeric.arrays import Ints
from lexicon.baselines.corpora import Corpora, Scored
from lexicon.comparable.contexts import Links, Space, Table, count, linked, projected
from lexicon.comparable.dependencies import templates
from settings.unpaired import UnpairedSettings

Tables = tuple[Table, Table]  # lemmas by templates, in each language

_FEW_LEMMAS = 50  # a template with no more lemmas than this is never too sparse


def template_counts(corpora: Corpora, sources: Ints) -> Tables:
    wanted = [inventory.listed.copy() for inventory in corpora.inventories]
    wanted[0][sources] = True
    first, second = (
        count(terms, templates(terms), own, corpora.workers).taller(len(own))
        for terms, own in zip(corpora.terms, wanted, strict=True)
    )
    return first, second


def generated(corpora: Corpora, tables: Tables) -> Links:
    return linked(*tables, corpora.entries.maximum(corpora.cognates))


def seed_space(tables: Tables, links: Links, options: UnpairedSettings) -> Space:
    """Counts in the bilingual templates that are neither sparse nor unbalanced.

    The larger corpus is scaled down to the smaller, since the papers' were about equal.
    """
    left, right, _ = links
    counts = [table.values for table in tables]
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
    return projected(counts[0], seeds, 0) * scales[0], projected(counts[1], seeds, 1) * scales[1]


def rank(corpora: Corpora, space: Space, sources: Ints, top: int) -> Scored:
    return corpora.nearest(space, sources, top, dice=True)
