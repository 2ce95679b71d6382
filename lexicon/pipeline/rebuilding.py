"""Learns from all of a project's text.

A first round works on samples: it finds the sure translations, which then serve as dictionary, and
the examples that tune the ranker. The second ranks every term.
"""

from dataclasses import replace

import numpy as np

from clir import stored
from clir.document_alignment.pairing import Pairing, all_pairs
from clir.lexical_prior import Knowledge
from clir.pseudo_parallel import load_bitext
from clir.word_alignment import Learned
from corpus.boundaries import listable
from corpus.numeric.arrays import Ints
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store
from corpus.workers import Workers
from lexicon.archive import selection
from lexicon.archive.joined import Archive
from lexicon.candidates import NO_TERMS
from lexicon.comparable.inventory import UNTRANSLATED
from lexicon.parallel.corpus import ParallelCorpus
from lexicon.parallel.postings import postings_of
from lexicon.pipeline import account, pair_ranking, self_learning
from lexicon.pipeline.cascade import Cascade
from lexicon.pipeline.model import Model
from lexicon.pipeline.pair_evidence import PairedText, PairEvidence
from lexicon.pipeline.pair_examples import Trials
from lexicon.pipeline.result import UpdateResult
from lexicon.ranking.network import Ranker, Rankers
from lexicon.ranking.training import ENOUGH_EXAMPLES, tuned
from settings.project import Settings

_CONFIDENT = 0.8
_LONGEST_LEARNED = 2  # words


def rebuild(
    store: Store, seeds: Seeds, settings: Settings, workers: Workers, progress: Progress
) -> UpdateResult:
    result, model, seeds = UpdateResult(True), Model.shipped(), seeds.relearning(store)
    (in_pairs, in_archive), trials, paired, counts = model.rankers, None, None, [0]
    pairing = all_pairs(store, seeds, settings.pairing, workers, progress)
    if pairing.counted:
        progress("Training the ranker", 0, None)
        trials = Trials.of_sample(store, pairing.counted, seeds, workers)
        counts.append(len(trials.examples))
        in_pairs = tuned(in_pairs, trials.examples)
        model = replace(model, learned=sure_translations(trials, in_pairs, workers))
        if model.learned.size and not settings.pairing.mt_command:
            again = all_pairs(
                store, model.for_pairing(seeds), settings.pairing, workers, progress, pairing
            )
            pairing = again if again.counted else pairing
        progress("Linking sentences and aligning words", 0, None)
        model, paired = align(store, pairing, seeds, model, workers, result)
    chosen = chosen_texts(store, selection.translated_texts(result.links), settings)
    weighs_pairs = settings.unpaired.parallel
    taught, lender = (model.learned, paired) if weighs_pairs else (model.learned[:, :0], None)
    archive = self_learning.count(store, chosen, seeds, taught, lender, workers, progress)
    if archive and self_learning.is_worthwhile(archive, seeds, lender):
        rankers, known = Rankers(in_pairs, in_archive), trials if weighs_pairs else None
        learning = self_learning.SelfLearning(rankers, seeds, workers, progress, known)
        archive, examples = learning.run(archive)
        counts.append(len(examples))
        in_archive = tuned(in_archive, examples)
        del learning, known, examples
    model = replace(model, rankers=Rankers(in_pairs, in_archive))
    del trials
    cascade = Cascade(model.rankers, seeds, workers, paired, archive, progress, weighs_pairs)
    del archive
    result.rows = cascade.rows([_listed(paired, cascade.archive, n) for n in (0, 1)])
    result.model, result.archive = model, cascade.archive
    for corpus in result.archive.corpora if result.archive else ():
        corpus.ranked_at[:] = corpus.inventory.frequency * corpus.inventory.listed
    result.pair_marks = {
        "pairs": len(pairing.counted),
        "examples": sum(counts),
        "tuned": max(counts) >= ENOUGH_EXAMPLES,
    }
    result.archive_marks = account.of_archive(store, result.archive, seeds, settings)
    return result


def chosen_texts(store: Store, translated: set[int], settings: Settings) -> selection.Selection:
    mode = settings.lexicon.unpaired
    if mode == "off":
        return selection.Selection([[], []], [[], []])
    chosen = selection.select(store, set() if mode == "on" else translated)
    return chosen if settings.unpaired.parallel else chosen._replace(translated=[[], []])


def align(
    store: Store,
    pairing: Pairing,
    seeds: Seeds,
    model: Model,
    workers: Workers,
    result: UpdateResult,
) -> tuple[Model, PairedText]:
    """Link and align all the pairs, and put what is to be stored of them in the `result`."""
    counted = pairing.counted
    bitext = load_bitext(store, counted)
    knowledge = Knowledge.of(bitext, seeds, workers)
    corpus, jumps = ParallelCorpus.learn(bitext, knowledge, Learned.nothing(bitext), workers)
    packed = dict(zip(counted, stored.packed(bitext, corpus.links, corpus.alignment), strict=True))
    result.added = [(pair, None, None) for pair in pairing.every if pair not in packed]
    result.added += [(pair, links, alignment) for pair, (links, alignment) in packed.items()]
    result.aligned = stored.count_rows(bitext, corpus.alignment.counts(bitext, corpus.links))
    result.postings = {half.terms.side.lang: postings_of(half, counted) for half in bitext}
    return replace(model, jumps=jumps), model.explaining(
        PairedText.of(corpus, len(counted), workers)
    )


def sure_translations(trials: Trials, ranker: Ranker, workers: Workers) -> Ints:
    """Two rows of ids: short terms and their translations, in the order of the languages."""
    forward, backward = (_sure(trial.evidence, ranker, workers) for trial in trials.directions)
    return np.unique(np.concatenate([forward, backward[::-1]], axis=1), axis=1)


def _sure(evidence: PairEvidence, ranker: Ranker, workers: Workers) -> Ints:
    """Each needs two pairs of texts, so that no pair of articles is held together by what it
    alone taught."""
    source, target = evidence.direction.source.terms, evidence.direction.target.terms
    usable = listable(source, evidence.source.edges) & (source.sizes <= _LONGEST_LEARNED)
    sources = np.flatnonzero(usable & (evidence.source.pairs > 1))
    found = [np.zeros((2, 0), np.int64)]
    for ranking in pair_ranking.rankings(evidence, ranker, sources, workers, explained=False):
        sure = ranking.candidates[(ranking.scores >= _CONFIDENT) & (ranking.counts[:, 0] > 1)]
        found.append(np.stack([source.ids[sure.sources], target.ids[sure.targets]]))
    return np.concatenate(found, axis=1)


def _listed(paired: PairedText | None, archive: Archive | None, side: int) -> Ints:
    ids = NO_TERMS
    if paired:
        terms = paired.corpus.bitext[side].terms
        ids = terms.ids[listable(terms, paired.traits[side].edges)]
    if archive:
        inventory = archive.inventories[side]
        untranslated = inventory.facts.counts[:, UNTRANSLATED] > 0
        ids = np.union1d(ids, inventory.ids[inventory.listed & untranslated])
    return ids
