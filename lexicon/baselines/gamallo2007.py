"""Gamallo (2007): bilingual templates learned from parallel text, two ways to bootstrap more of
them, and the context-based strategy. Counting and comparing are as in `gamallo_pichel2007`."""

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Ints, pair_keys, positions, ranks_within
from corpus.numeric.matrices import cells
from corpus.numeric.nearest import Index
from lexicon.baselines import gamallo_pichel2007
from lexicon.baselines.corpora import Corpora, Scored
from lexicon.baselines.gamallo_pichel2007 import Tables, generated, seed_space, template_counts
from lexicon.candidates import NO_TERMS
from lexicon.comparable.contexts import RELATIONS, Links, Space, linked
from lexicon.comparable.dependencies import templates
from lexicon.comparable.seed_lexicon import ones
from settings.unpaired import UnpairedSettings

_LEAST_DICE = 0.4  # of two templates that are taken to translate each other
_BOOTSTRAP_COUNT = 20  # of a lemma whose translation goes into the first lexicon
_VOTED_ON = 300  # the most similar lemmas; the paper votes on all


def rank(
    corpora: Corpora, sources: Ints, options: UnpairedSettings, top: int, by_context: bool
) -> Scored:
    tables, parts = template_counts(corpora, sources), []
    if options.templates != "parallel":
        parts.append(generated(corpora, tables))
    if options.templates != "generated" and corpora.parallel:
        parts.append(learned(corpora, tables))
    if options.bootstrap != "none":
        parts.append(bootstrapped(corpora, tables, _united(parts), options))
    space = seed_space(tables, _united(parts), options)
    similar = gamallo_pichel2007.rank(corpora, space, sources, _VOTED_ON if by_context else top)
    return votes(space, similar) if by_context else similar


def learned(corpora: Corpora, tables: Tables) -> Links:
    """Each template takes the one that most often shares its aligned segments."""
    in_segments = []
    for (terms, sentences), inventory, table in zip(
        corpora.aligned_segments(), corpora.inventories, tables, strict=True
    ):
        found = templates(terms)
        word, relation = np.divmod(found.keys, RELATIONS)
        column = positions(table.keys, inventory.index(terms.ids[word]) * RELATIONS + relation)
        column, sentence = (
            column[found.events.contexts],
            terms.side.sentence_of[found.events.starts],
        )
        held, shape = column >= 0, (len(terms.side.sentence_bounds) - 1, len(table.keys))
        counts = sparse.csr_array((np.ones(held.sum(), "f"), (sentence[held], column[held])), shape)
        in_segments.append(counts[sentences].sign().T.tocsr())
    return _most_similar(*in_segments)


def bootstrapped(
    corpora: Corpora, tables: Tables, links: Links, options: UnpairedSettings
) -> Links:
    """More templates from a first lexicon: its mutual best matches among the commoner lemmas.
    Either the templates that its pairs fill alike, or those that it generates."""
    source = corpora.inventories[0]
    common = np.flatnonzero(source.is_word & (source.frequency >= _BOOTSTRAP_COUNT))
    rows, columns, dice = gamallo_pichel2007.rank(
        corpora, seed_space(tables, links, options), common, 1
    )
    best = ranks_within(columns, dice) == 0
    if options.bootstrap == "similar":
        return _most_similar(
            tables[0].values[rows[best]].T.tocsr(), tables[1].values[columns[best]].T.tocsr()
        )
    return linked(*tables, ones(rows[best], columns[best], corpora.inventories))


def votes(space: Space, similar: Scored) -> Scored:
    """The context-based strategy. Each template of a source votes for the most similar lemma that
    also fills it. The score is the share of the votes, and Dice only breaks ties."""
    order = np.lexsort((-similar[2], similar[0]))
    sources, targets, dice = similar[0][order], similar[1][order], similar[2][order]
    candidate, template, _ = cells(space[0][sources] * space[1][targets])
    first_to_fill = np.unique(pair_keys(sources[candidate], template), return_index=True)[1]
    count = np.bincount(candidate[first_to_fill], minlength=len(sources))
    shares = (count + dice / 2) / (np.diff(space[0].indptr)[sources] + 0.5)
    return sources[count > 0], targets[count > 0], shares[count > 0]


def _most_similar(first: sparse.csr_array, second: sparse.csr_array) -> Links:
    """Each row of `first` with the row of `second` that has the highest Dice coefficient."""
    left, right, dice = Index(second).nearest(
        first, np.flatnonzero(first.sum(axis=1) > 1), 1, dice=True
    )
    return left[dice > _LEAST_DICE], right[dice > _LEAST_DICE], dice[dice > _LEAST_DICE]


def _united(parts: list[Links]) -> Links:
    left, right, weights = map(
        np.concatenate, zip((NO_TERMS, NO_TERMS, np.zeros(0)), *parts, strict=True)
    )
    once = np.unique(pair_keys(left, right), return_index=True)[1]
    return left[once], right[once], weights[once]
