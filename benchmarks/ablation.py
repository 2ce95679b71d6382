"""What each signal of paired text adds: the ranker is trained again without its columns.

Candidates are proposed as usual, and the weights are not tuned on each project.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.sets import NEWS, Bench, scores, store_of
from benchmarks.train_paired import all_examples, fit, gold_ids
from corpus.display import Listing
from corpus.numeric.arrays import Ints
from corpus.readers.terms import GoldTerm
from corpus.seeds.project import Seeds
from corpus.store import pairs
from corpus.workers import Workers
from lexicon.candidates import Candidates, Columns
from lexicon.paired.describing import Traits
from lexicon.paired.evidence import Evidence
from lexicon.paired.model import Model
from lexicon.paired.scoring import Scorer
from lexicon.query import queries
from lexicon.ranker import Ranker

_EPOCHS = 3
# Coverage counts sound among the ways to explain a word, so sound is also removed from there.
_ALSO = {"sound": ("dictionary.source_sound", "dictionary.target_sound")}


@dataclass(frozen=True)
class _Described:
    gold: list[GoldTerm]
    sources: Ints  # of each gold term
    candidates: Candidates
    targets: list[str]
    columns: Columns

    def precision(self, ranker: Ranker) -> float:
        chances = ranker.probabilities(self.columns, self.candidates.bounds)
        given = []
        for source in self.sources:
            rows = np.flatnonzero(self.candidates.sources == source)
            given.append([self.targets[rows[chances[rows].argmax()]]] if len(rows) else [])
        return scores(self.gold, given)["all"]["P@1"]


def _described(bench: Bench, name: str, workers: Workers) -> Iterator[_Described]:
    """With the first round's learned pairs as parts, then without."""
    gold = bench.gold(name)
    with store_of(bench.learned(name)) as store:
        seeds, model, linked = Seeds.load(store, True), Model.load(store), pairs.linked(store)
        evidence = Evidence.load(store, seeds, linked, workers, gold_ids(bench, name))
    source, target = (half.terms for half in evidence.bitext)
    sources = np.array([max(source.index(np.array(queries.ids("en", t.source)[:1]))) for t in gold])
    traits = [Traits.of(half) for half in evidence.bitext]
    for learned in (model.learned, model.learned[:, :0]):
        scorer = Scorer.of(evidence, traits, replace(model, learned=learned), False, len(linked))
        found = scorer.describer.describe(scorer.describer.meet(np.unique(sources[sources >= 0])))
        candidates = found.meetings.candidates
        yield _Described(
            gold, sources, candidates, Listing(target).texts(candidates.targets), found.columns
        )


def ablation(bench: Bench) -> dict[str, dict[str, float]]:
    with Workers() as workers:
        sets = {name: list(_described(bench, name, workers)) for name in NEWS}
    examples = all_examples(bench)
    signals = list(dict.fromkeys(name.split(".")[0] for name in examples.columns))

    def trained_on(kept: list[str], dropped: tuple[str, ...] = ()) -> Ranker:
        columns = {
            name: values
            for name, values in examples.columns.items()
            if name.split(".")[0] in kept and name not in dropped
        }
        return fit(replace(examples, columns=columns), _EPOCHS)

    def row(ranker: Ranker, variant: int = 0) -> dict[str, float]:
        return {name: variants[variant].precision(ranker) for name, variants in sets.items()}

    full = trained_on(signals)
    figures = {"all signals": row(full), "without the second round's parts": row(full, 1)}
    for signal in signals:
        rest = [other for other in signals if other != signal]
        figures[f"without {signal}"] = row(trained_on(rest, _ALSO.get(signal, ())))
        figures[f"{signal} alone"] = row(trained_on([signal]))
    return figures
