"""Learns from all the paired text, in two rounds.

The first round works on a sample of the pairs: it tunes the ranker and finds confident
translations. The second pairs again with those, and ranks every term.
"""

from dataclasses import replace

import numpy as np

from clir import stored
from clir.document_alignment.pairing import all_pairs
from clir.lexical_prior import Knowledge
from clir.pseudo_parallel import load_bitext
from clir.word_alignment import Learned
from corpus.boundaries import listable
from corpus.numeric.arrays import Ints
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store
from corpus.store.pairs import Pair
from corpus.workers import Workers
from lexicon.paired import training
from lexicon.paired.counting import postings_of
from lexicon.paired.describing import Traits
from lexicon.paired.evidence import Evidence
from lexicon.paired.lesson import Lesson
from lexicon.paired.model import Model
from lexicon.paired.parallel import Parallel
from lexicon.paired.scoring import Scorer
from lexicon.ranker import Examples, Ranker
from settings.learning import PairingSettings

_SAMPLE_TOKENS = 450_000  # both languages together
_CONFIDENT = 0.8
_LONGEST_LEARNED = 2  # words


def learn(
    store: Store, seeds: Seeds, options: PairingSettings, workers: Workers, progress: Progress
) -> tuple[Lesson, Parallel | None]:
    pairing = all_pairs(store, seeds, options, workers, progress)
    if not pairing.every:
        return Lesson(True, model=Model.shipped(), marks={"pairs": 0, "examples": 0}), None
    progress("Training the ranker", 0, None)
    model, examples = _first_round(store, pairing.counted, seeds, workers)
    if model.learned.size and not options.mt_command:
        pairing = all_pairs(store, model.for_pairing(seeds), options, workers, progress, pairing)
    every, counted = pairing.every, pairing.counted
    progress("Linking sentences and aligning words", 0, None)
    bitext = load_bitext(store, counted)
    knowledge = Knowledge.of(bitext, seeds, workers)
    evidence, jumps = Evidence.learn(bitext, knowledge, Learned.nothing(bitext), workers)
    lesson = Lesson(True, model=replace(model, jumps=jumps))
    tuned = examples >= training.ENOUGH_EXAMPLES
    lesson.marks = {"pairs": len(counted), "examples": examples, "tuned": tuned}
    traits = [Traits.of(half) for half in bitext]
    for reverse, half in zip((False, True), bitext, strict=True):
        sources = np.flatnonzero(listable(half.terms, traits[reverse].edges))
        stage, before = f"Ranking {half.terms.side.lang} terms", len(lesson.rows)
        for rows in Scorer.of(evidence, traits, model, reverse, len(counted)).rows(
            sources, workers
        ):
            lesson.rows += rows
            progress(stage, len(lesson.rows) - before, len(sources))
        progress(stage, len(sources), len(sources))
        lesson.postings[half.terms.side.lang] = postings_of(half, counted)
    packed = dict(
        zip(counted, stored.packed(bitext, evidence.links, evidence.alignment), strict=True)
    )
    lesson.added = [(pair, None, None) for pair in every if pair not in packed]
    lesson.added += [(pair, links, alignment) for pair, (links, alignment) in packed.items()]
    lesson.aligned = stored.count_rows(bitext, evidence.alignment.counts(bitext, evidence.links))
    return lesson, Parallel(evidence, model, workers)


def _first_round(
    store: Store, counted: list[Pair], seeds: Seeds, workers: Workers
) -> tuple[Model, int]:
    """The model, and the number of examples that the project gave."""
    trials = _sample_trials(store, counted, seeds, workers)
    examples = Examples.joined([trial.examples for trial in trials])
    model = Model.shipped()
    ranker = training.tuned(model.ranker, examples)
    forward, backward = (_confident(trial, ranker, workers) for trial in trials)
    learned = np.unique(np.concatenate([forward, backward[::-1]], axis=1), axis=1)
    return replace(model, ranker=ranker, learned=learned), len(examples)


def _sample_trials(
    store: Store, counted: list[Pair], seeds: Seeds, workers: Workers
) -> tuple[training.Trial, training.Trial]:
    sql = "SELECT number, size FROM texts WHERE number IN {}"
    sizes = dict(store.rows_in(sql, {number for pair in counted for number in pair[:2]}))
    before = np.cumsum([0, *(sizes[pair.first] + sizes[pair.second] for pair in counted)])
    bitext = load_bitext(store, counted[: np.searchsorted(before, _SAMPLE_TOKENS)])
    knowledge = Knowledge.of(bitext, seeds, workers)
    return training.trials(bitext, knowledge, training.Decided.load(store, bitext), workers)


def _confident(trial: training.Trial, ranker: Ranker, workers: Workers) -> Ints:
    """Ids of short terms and their translations. Each needs two pairs of texts, so that no pair
    of articles is held together by what it alone taught."""
    describer = trial.describer
    source, target = describer.view.source.terms, describer.view.target.terms
    usable = listable(source, describer.source.edges) & (source.sizes <= _LONGEST_LEARNED)
    found = [np.zeros((2, 0), np.int64)]
    sources = np.flatnonzero(usable & (describer.source.totals.pairs > 1))
    for ranking in Scorer(describer, ranker).rankings(sources, workers):
        sure = ranking.candidates[(ranking.scores >= _CONFIDENT) & (ranking.together > 1)]
        found.append(np.stack([source.ids[sure.sources], target.ids[sure.targets]]))
    return np.concatenate(found, axis=1)
