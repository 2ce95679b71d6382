"""Each paper's method alone, as published. A score is the method's own measure."""

import numpy as np
from scipy import sparse

from corpus.languages import language
from corpus.numeric.arrays import Floats, Ints, ranks_within
from corpus.numeric.matrices import cells, largest
from corpus.numeric.nearest import Index
from corpus.store.terms import TermRow
from lexicon.candidates import Candidates
from lexicon.compose import Composer
from lexicon.ranking import KEPT, Packer, Ranking
from lexicon.signals import context, templates
from lexicon.signals.parallel import learned_templates
from lexicon.unpaired.corpora import template_counts
from lexicon.unpaired.counting import Table
from lexicon.unpaired.inventory import Inventory
from lexicon.unpaired.rows import sample_sentences
from lexicon.unpaired.space import Links, Space, generated
from lexicon.unpaired.study import Study
from settings.unpaired import UnpairedSettings

Scored = tuple[Ints, Ints, Floats]

_VOTERS = 300  # targets that the context-based strategy compares, most similar first
_BOOTSTRAP_COUNT = 20  # of a lemma whose translation goes into a bootstrapping lexicon
_LEAST_SHARE = 0.2  # of a target's occurrences, in the source's part of speech
_UNIT_COUNT = 3  # of a multi-word term that is translated inside context vectors


def method_rows(
    study: Study, method: str, reverse: bool, sources: Ints, options: UnpairedSettings
) -> list[TermRow]:
    inventories = study.corpora.inventories
    source, target = inventories[reverse].terms, inventories[not reverse].terms
    composer = None if method.startswith("templates") else _composer(study, reverse)
    if composer is None:
        found = _templates(study, reverse, sources, options, method == "templates-context")
    elif method == "context":
        found = _context(study, reverse, sources, options, composer)
    else:
        found = composer.attested(sources)
    rows, columns, scores = found
    kept = ranks_within(rows, scores) < KEPT
    shape = (len(source), len(target))
    rows, columns, scores = cells(largest(rows[kept], columns[kept], scores[kept], shape))
    if not len(rows):
        return []
    candidates = Candidates(rows.astype(np.int64), columns.astype(np.int64))
    signal = {"compose": "composition", "context": "context"}.get(method, "templates")
    ranking = Ranking(
        candidates,
        scores,
        np.zeros(len(rows), np.int32),
        source.frequency[rows],
        target.frequency[columns],
        {signal: scores},
        sample_sentences(source, target, candidates, scores),
        composer.derivations(candidates) if composer and method == "compose" else {},
    )
    return Packer(source, target, unpaired=True).rows(ranking)


def _composer(study: Study, reverse: bool) -> Composer:
    corpora = study.corpora
    source, target = corpora.inventories[reverse].terms, corpora.inventories[not reverse].terms
    entries = _turned(corpora.entries, reverse)
    return Composer.learn(source, target, entries, study.seeds, corpora.hidden[reverse])


def _context(
    study: Study, reverse: bool, sources: Ints, options: UnpairedSettings, composer: Composer
) -> Scored:
    source, target = study.corpora.inventories[reverse], study.corpora.inventories[not reverse]
    given = study.corpora.entries if study.corpora.entries.nnz else study.by_spelling
    dictionary = _turned(given.maximum(study.domain_dictionary), reverse)
    units = np.flatnonzero(source.listed & ~source.is_word & (source.frequency >= _UNIT_COUNT))
    dictionary = dictionary.maximum(largest(*composer.attested(units), dictionary.shape))
    space = context.published_space(source, target, dictionary, sources, options, study.workers)
    by_jaccard = options.similarity == "jaccard"
    rows, columns, scores = _nearest(source, target, space, sources, KEPT, by_jaccard)
    return rows, columns, scores / (2 - scores) if by_jaccard else scores


def _templates(
    study: Study, reverse: bool, sources: Ints, options: UnpairedSettings, by_context: bool
) -> Scored:
    corpora = study.corpora
    a, b = (template_counts(side, study.workers) for side in corpora.inventories)
    nothing = generated(a, b, corpora.no_pairs)
    parts = [nothing]
    if options.templates != "parallel":
        parts.append(generated(a, b, corpora.entries.maximum(study.by_spelling)))
    if options.templates != "generated" and study.parallel:
        parts.append(learned_templates(study.parallel, corpora.inventories, (a.keys, b.keys)))
    links = templates.united(*parts)
    if options.bootstrap != "none":
        links = templates.united(links, _bootstrapped(study, a, b, links, options))
    counts = templates.seed_space(a, b, links, options)
    source, target = corpora.inventories[reverse], corpora.inventories[not reverse]
    space = (counts[reverse], counts[not reverse])
    found = _nearest(source, target, space, sources, _VOTERS if by_context else KEPT, True)
    return templates.by_context(space, *found) if by_context else found


def _bootstrapped(
    study: Study, a: Table, b: Table, links: Links, options: UnpairedSettings
) -> Links:
    """More templates from a first lexicon: its mutual best matches among the commoner lemmas."""
    first, second = study.corpora.inventories
    counts = templates.seed_space(a, b, links, options)
    common = np.flatnonzero(first.is_word & (first.frequency >= _BOOTSTRAP_COUNT))
    rows, columns, dice = _nearest(first, second, counts, common, 1, True)
    best = ranks_within(columns, dice) == 0
    lexicon = largest(rows[best], columns[best], dice[best], study.corpora.entries.shape)
    if options.bootstrap == "similar":
        return templates.from_lemmas(a, b, lexicon)
    return generated(a, b, lexicon)


def _nearest(
    source: Inventory, target: Inventory, space: Space, sources: Ints, count: int, dice: bool
) -> Scored:
    """Nouns, verbs, adjectives and multi-word lemmas are each compared with their own kind.
    Terms seen once are no candidates."""
    found: list[Scored] = [(sources[:0], sources[:0], np.zeros(0, np.float32))]
    own, other = _categories(source)[sources].argmax(axis=1), _categories(target)
    for category in np.unique(own).tolist():
        allowed = (other[:, category] >= _LEAST_SHARE) & (target.frequency > 1)
        vectors = sparse.diags_array(allowed, dtype=np.float32).tocsr() @ space[1]
        found.append(Index(vectors).nearest(space[0], sources[own == category], count, dice))
    rows, columns, scores = map(np.concatenate, zip(*found, strict=True))
    return rows, columns, scores


def _categories(inventory: Inventory) -> Floats:
    """Each term's share in each category. Where words are not spaced, any noun may be several."""
    noun, name, adjective, participle, verb, other = inventory.kinds.T
    several = ~inventory.is_word
    nominal = (noun + name) * ~(several & language(inventory.lang).spaced)
    return np.stack([several, nominal, adjective, participle + verb, other], axis=1)


def _turned(matrix: sparse.csr_array, reverse: bool) -> sparse.csr_array:
    return matrix.T.tocsr() if reverse else matrix
