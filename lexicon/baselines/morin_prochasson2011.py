"""Morin and Prochasson (2011), "Bilingual Lexicon Extraction from Comparable Corpora Enhanced
with Parallel Corpora": the standard approach, with a dictionary of the domain.

1. Each term gets a vector of the words in a window around it, weighted by association.
2. The source's vector is translated. A word's weight is shared among its translations by their
   frequency.
3. Targets are ranked by the cosine or the weighted Jaccard coefficient of their vectors with it.
"""

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Bools, Ints, ranks_within
from corpus.numeric.matrices import (
    cells,
    largest,
    resized,
    shared_out,
    turned,
    unit_rows,
    with_values,
)
from lexicon import stats
from lexicon.baselines.corpora import Corpora, Scored
from lexicon.baselines.daille_morin2008 import Composition
from lexicon.comparable.contexts import RELATIONS, Contexts, count
from lexicon.comparable.seed_lexicon import ones
from settings.unpaired import UnpairedSettings

_LEAST_RATIO = 2 / 3  # of the smaller frequency to the larger, in the domain dictionary
_LEAST_ALIGNED = 0.3
_UNIT_COUNT = 3  # of a multi-word term that is translated inside context vectors


def rank(corpora: Corpora, sources: Ints, options: UnpairedSettings, top: int) -> Scored:
    (source, target), dictionary = corpora.inventories, _dictionary(corpora)
    wanted = np.isin(np.arange(len(source)), sources)
    a, a_words = _vectors(corpora, 0, wanted, dictionary.sum(axis=1) > 0, options)
    b, b_words = _vectors(corpora, 1, target.listed, dictionary.sum(axis=0) > 0, options)
    translated = a @ shared_out(dictionary[a_words][:, b_words].sign(), target.frequency[b_words])
    if options.similarity == "cosine":
        return corpora.nearest((unit_rows(translated), unit_rows(b)), sources, top, dice=False)
    rows, columns, dice = corpora.nearest((translated, b), sources, top, dice=True)
    return rows, columns, dice / (2 - dice)  # Σ min / Σ max


def domain_dictionary(corpora: Corpora) -> sparse.csr_array:
    """Each word with the word that it is most often aligned to, if the two are about as frequent
    in the aligned segments."""
    parallel = corpora.parallel
    assert parallel is not None
    aligned = turned(parallel.alignment.counts(parallel.bitext, parallel.links), corpora.reverse)
    *words, counts = cells(aligned)
    best = (ranks_within(words[0], counts) == 0) & (counts >= _LEAST_ALIGNED)
    frequencies, found = [], []
    for (terms, sentences), own, inventory in zip(
        corpora.aligned_segments(), words, corpora.inventories, strict=True
    ):
        in_segments = np.isin(terms.side.sentence_of[terms.starts], sentences)
        frequencies.append(np.bincount(terms.term_of[in_segments], minlength=len(terms))[own[best]])
        found.append(inventory.index(terms.ids[own[best]]))
    kept = (np.minimum(*frequencies) > _LEAST_RATIO * np.maximum(*frequencies)) & (
        np.minimum(*found) >= 0
    )
    return ones(found[0][kept], found[1][kept], corpora.inventories)


def _dictionary(corpora: Corpora) -> sparse.csr_array:
    """Multi-word terms are translated by composition. With no dictionary, cognates stand in."""
    source, dictionary = (
        corpora.inventories[0],
        corpora.entries if corpora.entries.nnz else corpora.cognates,
    )
    if corpora.parallel:
        dictionary = dictionary.maximum(domain_dictionary(corpora))
    units = np.flatnonzero(source.listed & (source.frequency >= _UNIT_COUNT))
    return dictionary.maximum(largest(*Composition(corpora).rank(units)[0], dictionary.shape))


def _vectors(
    corpora: Corpora, side: int, wanted: Bools, in_dictionary: Bools, options: UnpairedSettings
) -> tuple[sparse.csr_array, Ints]:
    """The context vectors of the wanted terms, and the term of each column."""
    terms, inventory = corpora.terms[side], corpora.inventories[side]
    units = (inventory.is_word & (inventory.frequency > 1)) | in_dictionary
    table = count(terms, Contexts.window(terms, options.window, units), wanted, corpora.workers)
    rows, columns, both = cells(table.values)
    association = stats.mi if options.association == "mi" else stats.llr
    totals = table.context_totals.astype(np.float64)
    weights = with_values(
        table.values, association(both, table.term_totals[rows], totals[columns], totals.sum())
    )
    return resized(weights, (len(inventory), len(table.keys))), table.keys // RELATIONS
