"""Learns from all of a project's text, into a staged edition.

A first round works on samples: it finds the sure translations, which then serve as dictionary, and
the examples that tune the ranker. The second ranks every term. Each step stages its result, and a
rebuild that was killed passes over the steps that are done.
"""

from dataclasses import replace

import numpy as np

from clir.document_alignment.pairing import all_pairs
from clir.pseudo_parallel import read_pairs
from corpus.numeric.arrays import Ints
from corpus.numeric.memory import release_memory
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store, decisions, terms
from corpus.store.pairs import Pair
from corpus.store.staging import Staging
from corpus.store.terms import TermRow
from corpus.workers import Workers
from lexicon.archive import selection
from lexicon.candidates import NO_TERMS
from lexicon.comparable.inventory import UNTRANSLATED, Inventory
from lexicon.pipeline import account, self_learning, shards, tuning
from lexicon.pipeline.budget import Budget
from lexicon.pipeline.cascade import SURE, Cascade
from lexicon.pipeline.model import Model, save_archive
from lexicon.pipeline.pair_examples import SAMPLE_TOKENS, Trials, sample_of
from lexicon.pipeline.revising import Revision, Touched, pairs_within
from lexicon.pipeline.teaching import Told
from lexicon.plan import ARCHIVE_MARKS, PAIR_MARKS
from lexicon.ranking.network import Rankers
from lexicon.ranking.training import ENOUGH_EXAMPLES, tuned
from settings.project import Settings

_SAMPLE, _FINISHED = "sample", "finished"  # names in the staged edition
_SAMPLE_BESIDE_DICTIONARY = 150_000  # tokens; a full-size dictionary leaves less to learn first


def rebuild(
    store: Store,
    staging: Staging,
    seeds: Seeds,
    settings: Settings,
    workers: Workers,
    progress: Progress,
) -> None:
    if staging.get(_FINISHED):
        return
    told, seeds = Told.of(store, seeds), seeds.relearning(store)
    trials, paired = None, None
    if staging.get(_SAMPLE) is None:
        trials = _pair_and_tune(store, staging, seeds, told, settings, workers, progress)
        release_memory()
    if shards.count(staging) == 1:
        progress("Linking sentences and aligning words", 0, None)
        paired = shards.learn_whole(staging, seeds, workers)
    else:
        shards.learn_each(staging, seeds, workers, progress)
    model, marks = Model.staged(staging), staging.get(PAIR_MARKS)
    chosen = selection.chosen(staging, selection.stored_pairs(staging), settings)
    weighs_pairs, budget = settings.unpaired.parallel, Budget.of(settings.lexicon.memory)
    taught, lender = (model.learned, paired) if weighs_pairs else (model.learned[:, :0], None)
    archive = self_learning.count(staging, chosen, seeds, taught, lender, budget, workers, progress)
    if archive and self_learning.is_worthwhile(
        archive, seeds, shards.words(staging) * weighs_pairs
    ):
        if weighs_pairs and not trials and (sample := staging.get(_SAMPLE)):
            trials = Trials.of_sample(staging, list(map(Pair._make, sample)), seeds, workers)
        known = trials if weighs_pairs else None
        learning = self_learning.SelfLearning(model.rankers, seeds, workers, progress, known)
        archive, examples = learning.run(archive)
        del learning, known
        release_memory()
        rankers = Rankers(model.rankers.in_pairs, tuned(model.rankers.in_archive, examples))
        model = replace(model, rankers=rankers)
        marks["examples"] += len(examples)
        marks["tuned"] |= len(examples) >= ENOUGH_EXAMPLES
        del examples
    del trials
    cascade = Cascade(model.rankers, seeds, workers, paired, archive, progress, weighs_pairs)
    del archive
    staging.words.clear()
    release_memory()
    with staging.writing():
        if shards.count(staging) > 1:
            staging.put(_with_archive(staging, model, cascade, budget))
        else:
            for packer, ranking in cascade.calibrated([_listed(cascade, n) for n in (0, 1)]):
                staging.put(packer.rows(ranking))
        for corpus in cascade.archive.corpora if cascade.archive else ():
            corpus.ranked_at[:] = corpus.inventory.frequency * corpus.inventory.listed
        model.save(staging)
        save_archive(staging, cascade.archive)
        staging.set(PAIR_MARKS, marks)
        staging.set(ARCHIVE_MARKS, account.of_archive(staging, cascade.archive, seeds, settings))
        staging.set(_FINISHED, True)


def _pair_and_tune(
    store: Store,
    staging: Staging,
    seeds: Seeds,
    told: Told,
    settings: Settings,
    workers: Workers,
    progress: Progress,
) -> Trials | None:
    """Gives the trials if they are at hand, and there will be room for them."""
    model, budget = Model.shipped(), Budget.of(settings.lexicon.memory)
    pairing = all_pairs(store, seeds, settings.pairing, workers, progress)
    tokens = _SAMPLE_BESIDE_DICTIONARY if seeds.with_default else SAMPLE_TOKENS
    trials, examples, sample = None, 0, sample_of(store, pairing.counted, tokens)
    if sample:
        progress("Training the ranker", 0, None)
        call = (read_pairs(store, sample), decisions.verdicts(store), seeds, model)
        if shards.fit_in_one(store, pairing.counted, budget):
            trials = Trials.of(*call[:3], workers)
            model, examples = tuning.learned_from(trials, model, workers)
        else:
            [(model, examples)] = workers.map_shards(tuning.learned_from_sample, [call])
        del call
        taught = model.for_pairing(seeds)
        if taught is not seeds and not settings.pairing.mt_command:
            again = all_pairs(store, taught, settings.pairing, workers, progress, pairing)
            pairing = again if again.counted else pairing
    with staging.writing():
        shards.cut(staging, pairing, budget)
        model.save(staging)
        replace(told, ranker=model.rankers.in_pairs).save(staging)
        staging.set(_SAMPLE, sample)
        staging.set(
            PAIR_MARKS,
            {
                "pairs": len(pairing.counted),
                "examples": examples,
                "tuned": examples >= ENOUGH_EXAMPLES,
            },
        )
    return trials


def _with_archive(
    staging: Staging, model: Model, cascade: Cascade, budget: Budget
) -> list[TermRow]:
    """Rows for the terms of untranslated text that the shards did not settle. Some of their pairs
    are loaded again, as for a day's new text."""
    if cascade.archive is None:
        return []
    touched, inventories = [], cascade.archive.inventories
    for inventory in inventories:
        own = np.flatnonzero(_is_untranslated(inventory))
        elsewhere = dict(
            zip(
                inventory.ids[own].tolist(),
                inventory.facts.counts[own, UNTRANSLATED].tolist(),
                strict=True,
            )
        )
        settled = {
            key
            for key, row in terms.by_id(staging, inventory.lang, elsewhere).items()
            if cascade.weighs_pairs and row.score >= SURE and 2 * row.frequency >= elsewhere[key]
        }
        touched.append(Touched(inventory.lang, {}, set(), set(), elsewhere.keys() - settled))
    words = sum(i.facts.counts[i.is_word, UNTRANSLATED].sum() for i in inventories)
    room = pairs_within(staging, min(budget.paired_tokens // 2, 2 * int(words)))
    return Revision.plan(staging, touched, [], [], [], room).carry_out(staging, model, cascade)[0]


def _is_untranslated(inventory: Inventory) -> np.ndarray:
    return inventory.listed & (inventory.facts.counts[:, UNTRANSLATED] > 0)


def _listed(cascade: Cascade, side: int) -> Ints:
    ids = cascade.paired.listed(side) if cascade.paired else NO_TERMS
    if cascade.archive:
        inventory = cascade.archive.inventories[side]
        ids = np.union1d(ids, inventory.ids[_is_untranslated(inventory)])
    return ids
