"""Runs one paper's method alone. A score is then the method's own measure, not a probability.

The methods for comparable text count all of it again, under the settings of the moment.
"""

from dataclasses import replace

import numpy as np

from clir import stored
from clir.pseudo_parallel import Half, load_bitext
from corpus.boundaries import edges
from corpus.numeric.arrays import Ints, distinct, ranks_within
from corpus.numeric.matrices import cells, largest
from corpus.seeds.project import Seeds
from corpus.store import Store, pairs, postings, terms
from corpus.store.pairs import Linked
from corpus.store.terms import TermRow
from corpus.workers import Workers
from lexicon.baselines import gamallo2007, morin_prochasson2011
from lexicon.baselines.corpora import Corpora
from lexicon.baselines.daille_morin2008 import Composition
from lexicon.baselines.utsuro2004 import Association, Rest
from lexicon.candidates import NO_TERMS, Candidates
from lexicon.compose.derivations import Chains
from lexicon.parallel import occurrences
from lexicon.parallel.cooccurrences import Cooccurrences
from lexicon.parallel.corpus import Linking, ParallelCorpus
from lexicon.parallel.postings import NOWHERE, keys_of
from lexicon.pipeline.archive_ranking import sample_sentences
from lexicon.pipeline.asking import Asked, ids_of, texts_holding
from lexicon.pipeline.pair_ranking import QUOTES, quote
from lexicon.pipeline.ranking import KEPT, Ranking
from lexicon.pipeline.rows import HEADLINES, Headwords, Packer
from lexicon.stats import MEASURES
from settings.unpaired import UnpairedSettings

_BATCH = 200  # source terms
_MOST_DOCUMENTS = 300  # that are read for one phrase


def over_pairs(store: Store, lang: str, asked: Asked, method: str, top: int) -> list[TermRow]:
    """By one of `stats.MEASURES`. Only the pairs that hold a phrase are read."""
    linked, ids = _holding(store, lang, asked), ids_of(asked)
    if not linked:
        return []
    bitext = load_bitext(store, [row.pair for row in linked], ids)
    linking = Linking.turned(bitext, *stored.unpacked(bitext, linked), lang != store.languages[0])
    source, target = linking.source.terms, linking.target.terms
    fitness, sources, rows = edges(target).fitness, distinct(source.index(ids)), []
    elsewhere = (_unloaded_pairs(store, half) for half in (linking.source, linking.target))
    association = Association(
        linking, fitness, Rest(pairs.counted(store) - len(linked), *elsewhere)
    )
    packer = Packer(Headwords.of(source), _as_listed(store, Headwords.of(target)))
    for at in range(int((sources < 0).any()), len(sources), _BATCH):
        batch = sources[at : at + _BATCH]
        candidates, scores, counts = association.rank(batch, MEASURES[method], top)
        met = Cooccurrences.find(linking, occurrences.sample(linking, batch), candidates, fitness)
        quotes = quote(linking, met, np.full(len(candidates), QUOTES))
        rows += packer.rows(Ranking(candidates, scores, {}, counts, quotes))
    return rows


def _holding(store: Store, lang: str, asked: Asked) -> list[Linked]:
    known = postings.of(store, lang, ids_of(asked).tolist())
    keys = {key for posting in known.values() for key in keys_of(posting)}
    # Postings hold a sample, and miss the places where the phrase was not tagged as a term.
    for phrase in asked:
        holding = list(texts_holding(store, lang, phrase, _MOST_DOCUMENTS))
        keys.update(pair.key for pair in pairs.of_texts(store, holding))
    return [row for row in pairs.linked(store, keys) if row.pair.kind != "related"]


def _as_listed(store: Store, words: Headwords) -> Headwords:
    """Spelled as in the lexicon, since a few pairs may hold only a rare spelling."""

    def texts(chosen: Ints) -> list[str]:
        ids = words.ids[chosen].tolist()
        listed = terms.by_id(store, words.lang, ids)
        own = zip(ids, words.texts(chosen), strict=True)
        return [listed[key].text if key in listed else text for key, text in own]

    return replace(words, texts=texts)


def _unloaded_pairs(store: Store, half: Half) -> Ints:
    """How many hold each of the loaded terms."""
    ids = half.terms.ids.tolist()
    known = postings.of(store, half.terms.side.lang, ids)
    every = np.array([known.get(key, NOWHERE).pairs for key in ids], np.int64)
    return np.maximum(every - np.diff(half.in_pairs.indptr), 0)


def over_comparable_text(
    store: Store,
    seeds: Seeds,
    lang: str,
    ids: Ints,
    method: str,
    options: UnpairedSettings,
    workers: Workers,
    hidden: Ints = NO_TERMS,
) -> list[TermRow]:
    """By "context", "templates", "templates-context" or "compose", without the entries of the
    `hidden` ids."""
    linked = pairs.linked(store) if options.parallel and method != "compose" else []
    parallel = ParallelCorpus.load(store, seeds, linked, workers) if linked else None
    corpora = Corpora.load(store, seeds, lang, ids, parallel, workers, hidden)
    if corpora is None:
        return []
    source, target = corpora.inventories
    chains: dict[tuple[int, int], Chains] = {}
    sources = distinct(corpora.terms[0].index(ids))
    sources = sources[sources >= 0]
    if method == "compose":
        signal, (found, chains) = "composition", Composition(corpora).rank(sources)
    elif method == "context":
        signal, found = method, morin_prochasson2011.rank(corpora, sources, options, KEPT)
    else:
        signal, found = (
            "templates",
            gamallo2007.rank(corpora, sources, options, KEPT, method != "templates"),
        )
    kept = ranks_within(found[0], found[2]) < KEPT
    best = largest(found[0][kept], found[1][kept], found[2][kept], corpora.entries.shape)
    rows, columns, scores = cells(best)
    if not len(rows):
        return []
    counts = np.stack([0 * rows, source.frequency[rows], target.frequency[columns]], axis=1)
    ranking = Ranking(
        Candidates(rows.astype(np.int64), columns), scores, {HEADLINES[signal]: scores}, counts
    )
    listed = zip(rows.tolist(), columns.tolist(), strict=True)
    derivations = {row: chains[pair] for row, pair in enumerate(listed) if pair in chains}
    ranking = replace(
        ranking, quotes=sample_sentences(source, target, ranking), derivations=derivations
    )
    return Packer(Headwords.listed_in(source), Headwords.listed_in(target), unpaired=True).rows(
        ranking
    )
