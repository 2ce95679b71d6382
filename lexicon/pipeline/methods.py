"""Runs one paper's method alone. A score is then the method's own measure, not a probability.

The methods count the whole text again, under the settings of the moment.
"""

from dataclasses import replace

import numpy as np

from clir import stored
from clir.pseudo_parallel import load_bitext
from corpus.boundaries import edges
from corpus.numeric.arrays import Ints, distinct, ranks_within
from corpus.numeric.matrices import cells, largest
from corpus.seeds.project import Seeds
from corpus.store import Store, pairs
from corpus.store.terms import TermRow
from corpus.workers import Workers
from lexicon.baselines import gamallo2007, morin_prochasson2011
from lexicon.baselines.corpora import Corpora
from lexicon.baselines.daille_morin2008 import Composition
from lexicon.baselines.utsuro2004 import Association
from lexicon.candidates import NO_TERMS, Candidates
from lexicon.compose.derivations import Chains
from lexicon.parallel import occurrences
from lexicon.parallel.cooccurrences import Cooccurrences
from lexicon.parallel.corpus import Linking, ParallelCorpus
from lexicon.pipeline.archive_ranking import sample_sentences
from lexicon.pipeline.pair_ranking import QUOTES, quote
from lexicon.pipeline.ranking import KEPT, Ranking
from lexicon.pipeline.rows import HEADLINES, Headwords, Packer
from lexicon.stats import MEASURES
from settings.unpaired import UnpairedSettings

_BATCH = 200  # source terms


def over_pairs(store: Store, lang: str, ids: Ints, method: str, top: int) -> list[TermRow]:
    """By one of `stats.MEASURES`."""
    linked = [row for row in pairs.linked(store) if row.pair.kind != "related"]
    bitext = load_bitext(store, [row.pair for row in linked], ids)
    linking = Linking.turned(bitext, *stored.unpacked(bitext, linked), lang != store.languages[0])
    source, target = linking.source.terms, linking.target.terms
    fitness, sources, rows = edges(target).fitness, distinct(source.index(ids)), []
    association, packer = (
        Association(linking, fitness),
        Packer(Headwords.of(source), Headwords.of(target)),
    )
    for at in range(int((sources < 0).any()), len(sources), _BATCH):
        batch = sources[at : at + _BATCH]
        candidates, scores, counts = association.rank(batch, MEASURES[method], top)
        met = Cooccurrences.find(linking, occurrences.sample(linking, batch), candidates, fitness)
        quotes = quote(linking, met, np.full(len(candidates), QUOTES))
        rows += packer.rows(Ranking(candidates, scores, {}, counts, quotes))
    return rows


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
