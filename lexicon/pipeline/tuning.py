"""What a sample of a project's pairs teaches: the ranker's weights, and the sure translations."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from clir.pseudo_parallel import Read
from corpus.boundaries import listable
from corpus.numeric.arrays import Ints
from corpus.seeds.project import Seeds
from corpus.workers import Workers
from lexicon.pipeline import pair_ranking
from lexicon.pipeline.model import Model
from lexicon.pipeline.pair_evidence import PairEvidence
from lexicon.pipeline.pair_examples import Trials, Verdicts
from lexicon.ranking.network import Ranker, Rankers
from lexicon.ranking.training import tuned

_CONFIDENT = 0.8
_LONGEST_LEARNED = 2  # words


def learned_from_sample(
    read: Sequence[Read], verdicts: Verdicts, seeds: Seeds, model: Model, workers: Workers
) -> tuple[Model, int]:
    return learned_from(Trials.of(read, verdicts, seeds, workers), model, workers)


def learned_from(trials: Trials, model: Model, workers: Workers) -> tuple[Model, int]:
    """Also gives the number of examples."""
    examples = trials.examples
    ranker = tuned(model.rankers.in_pairs, examples)
    learned = sure_translations(trials, ranker, workers)
    rankers = Rankers(ranker, model.rankers.in_archive)
    return replace(model, rankers=rankers, learned=learned), len(examples)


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
