"""Fits lexicon.paired.trust on judged.tsv: random first answers, model-labelled right or wrong."""

import csv
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from benchmarks.sets import NEWS, Bench, store_of
from corpus.numeric.arrays import Floats
from corpus.seeds.project import Seeds
from corpus.store import pairs
from corpus.workers import Workers
from lexicon.paired.describing import Traits
from lexicon.paired.evidence import Evidence
from lexicon.paired.model import Model
from lexicon.paired.scoring import Scorer
from lexicon.paired.trust import Trust
from lexicon.ranker import Ranker

_COLUMNS = {
    "articles": "phi both",
    "sentences": "best_link similarity both of_source",
    "alignment": "mass best total source_least target_least source_agreed target_agreed",
    "dictionary": "source_least target_least source_any target_any source_missing target_missing "
    "source_loose source_listed",
    "sound": "likely",
    "brackets": "glossed",
    "boundaries": "whole source_name source_words source_verbal source_joiner source_number "
    "source_left source_right",
    "competition": "unrivalled",
}
_NAMES = tuple(f"{signal}.{name}" for signal, names in _COLUMNS.items() for name in names.split())
_PENALTY = 2.0


def _judged(bench: Bench, name: str, ranker: Ranker, workers: Workers) -> Iterator[Floats]:
    """For each direction, a row for each answer that is still a candidate: whether it is right,
    the ranker's score, then the columns."""
    with Path(__file__).with_name("judged.tsv").open(newline="") as lines:
        labels = [row for row in csv.reader(lines, delimiter="\t") if row[0] == name]
    with store_of(bench.learned(name)) as store:
        linked, model = pairs.linked(store), replace(Model.load(store), ranker=ranker)
        evidence = Evidence.load(store, Seeds.load(store, True), linked, workers)
    traits = [Traits.of(half) for half in evidence.bitext]
    for reverse in (False, True):
        source, target = evidence.bitext[reverse].terms, evidence.bitext[not reverse].terms
        own = np.array([list(map(int, row[2:])) for row in labels if row[1] == source.side.lang])
        sources, targets = source.index(own[:, 0]), target.index(own[:, 1])
        scorer = replace(Scorer.of(evidence, traits, model, reverse, len(linked)), trust=None)
        found = scorer.describer.describe(scorer.describer.meet(np.unique(sources[sources >= 0])))
        rows = found.meetings.candidates.index(sources, targets)
        values = [scorer.scores(found), *(found.columns[column] for column in _NAMES)]
        yield np.column_stack([own[:, 2], *(column[rows] for column in values)])[rows >= 0]


def fit_trust(bench: Bench, ranker: Ranker) -> Trust:
    """The likeliest weights, if an answer is right with the ranker's score times the trust."""
    with Workers() as workers:
        table = np.concatenate([t for name in NEWS for t in _judged(bench, name, ranker, workers)])
    table = table[table[:, 1] > 0.3]  # the rest are no longer first answers
    right, scores, values = table[:, 0], table[:, 1], table[:, 2:]
    centre, scale = values.mean(axis=0), values.std(axis=0) + 0.02
    inputs = np.column_stack([(values - centre) / scale, np.ones(len(table))])

    def loss(weights: Floats) -> float:
        chances = np.clip(scores * expit(inputs @ weights), 1e-6, 1 - 1e-4)
        likelihood = np.log(np.where(right, chances, 1 - chances)).sum()
        return _PENALTY * (weights[:-1] ** 2).sum() - likelihood

    weights = minimize(loss, np.zeros(inputs.shape[1]), method="BFGS").x
    slopes = weights[:-1] / scale
    return Trust(_NAMES, np.append(slopes, weights[-1] - slopes @ centre))
