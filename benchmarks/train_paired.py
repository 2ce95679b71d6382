"""Trains the shipped weights of the ranker of paired text.

    python -m benchmarks.train_paired DATA [--work DIR]

The examples are dictionary entries that occur in the news sets, hidden from the signals. The gold
lists are read only to keep their terms out of the examples. The weights of trust are fitted last.
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.sets import NEWS, Bench, store_of
from benchmarks.train_trust import fit_trust
from clir.document_alignment.pairing import all_pairs
from clir.lexical_prior import Knowledge
from clir.pseudo_parallel import load_bitext
from corpus.analysis import analyse_new
from corpus.numeric.arrays import Ints, pack
from corpus.progress import silent
from corpus.seeds.project import Seeds
from corpus.workers import Workers
from lexicon.paired import training, trust
from lexicon.paired.model import NAME
from lexicon.query import queries
from lexicon.ranker import SHIPPED, Examples, Ranker
from settings.learning import PairingSettings
from yakugo import Project

# Independently written news has few pairs, so it is tried with several sets of hidden entries.
_DRAWS = {"wikinews": 4}


def gold_ids(bench: Bench, name: str) -> Ints:
    ids = []
    for term in bench.gold(name):
        ids += queries.ids("en", term.source)
        ids += [key for target in term.targets for key in queries.ids("ja", target)]
    return np.array(ids, np.int64)


def examples_of(bench: Bench, name: str, workers: Workers) -> Examples:
    exists = (bench.work / name / "yakugo.db").exists()
    with store_of(Project(bench.work / name) if exists else bench.imported(name)) as store:
        analyse_new(store, workers, silent)
        seeds = Seeds.load(store, default_dictionary=True)
        found = all_pairs(store, seeds, PairingSettings(), workers, silent)
        bitext = load_bitext(store, found.counted)
        knowledge = Knowledge.of(bitext, seeds, workers)
        decided = training.Decided.load(store, bitext)
    parts = [
        trial.examples
        for draw in range(_DRAWS.get(name, 1))
        for trial in training.trials(
            bitext, knowledge, decided, workers, draw, gold_ids(bench, name)
        )
    ]
    examples = Examples.joined(parts)
    return replace(examples, weights=examples.weights / examples.weights.mean())


def all_examples(bench: Bench) -> Examples:
    with Workers() as workers:
        return Examples.joined([examples_of(bench, name, workers) for name in NEWS])


def fit(examples: Examples, epochs: int = 6) -> Ranker:
    start = Ranker.untrained(examples)
    return start.trained(examples, epochs=epochs, rate=3e-3, decay=0.05, dropout=0.1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--work", type=Path, help="keeps the projects between runs")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.data, arguments.work or Path(scratch))
        examples = all_examples(bench)
        ranker = fit(examples)
        (SHIPPED / f"{NAME}.npz").write_bytes(pack(ranker.arrays()))
        trust.FILE.write_bytes(pack(fit_trust(bench, ranker).arrays()))
    print(f"Trained on {len(examples):,} terms.")


if __name__ == "__main__":
    main()
