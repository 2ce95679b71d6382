"""Trains all the shipped weights from nothing, and writes their manifest.

    python -m benchmarks.train DATA [--work DIR] [--only ranker|calibration]

The ranker's examples are dictionary entries that stand in the benchmark sets' text, and
translations that it finds in their pairs. The gold lists are read only to keep their terms
out. A first ranker learns from what needs no ranker: paired text, and the
candidates that the archive proposes. It runs the self-learning that gives the final examples.
The calibrator is fitted last, on the model-labelled answers in judged.tsv.
"""

import argparse
import hashlib
import json
import tempfile
from pathlib import Path

from benchmarks import train_calibration
from benchmarks.examples import ARCHIVES, FIRST_ARCHIVES, FIRST_PAIRS, PAIRS, Gatherer
from benchmarks.sets import Bench
from corpus.workers import Workers
from lexicon.ranking import network
from lexicon.ranking.manifest import MANIFEST, manifest
from lexicon.ranking.network import Ranker
from lexicon.ranking.training import Examples, fitted


def all_examples(bench: Bench) -> dict[str, Examples]:
    """By where they come from."""
    with Workers() as workers:
        gatherer = Gatherer(bench, workers)
        paired = {name: gatherer.in_pairs(name) for name in PAIRS}
        first = [*(paired[name] for name in FIRST_PAIRS), *map(gatherer.unranked, FIRST_ARCHIVES)]
        ranker = fitted(Examples.joined(first), epochs=2)
        found = {f"{name}, {how}": gatherer.in_archive(name, how, ranker) for name, how in ARCHIVES}
    return found | {f"{name}, in pairs": examples for name, examples in paired.items()}


def ship(ranker: Ranker, examples: dict[str, Examples]) -> None:
    ranker.ship()
    described = {
        "command": "python -m benchmarks.train DATA",
        "digest": hashlib.sha256(network.FILE.read_bytes()).hexdigest()[:16],
        "examples": {name: len(own) for name, own in examples.items()},
        "calibration": "benchmarks/judged.tsv, model-labelled",
        "features": ranker.names,
    }
    MANIFEST.write_text(json.dumps(described, indent=1) + "\n", encoding="utf-8")
    manifest.cache_clear()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of benchmark sets")
    parser.add_argument("--work", type=Path, help="keeps the projects between runs")
    parser.add_argument("--only", choices=("ranker", "calibration"))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.data, arguments.work or Path(scratch))
        if arguments.only != "calibration":
            examples = all_examples(bench)
            ship(fitted(Examples.joined(list(examples.values()))), examples)
        if arguments.only != "ranker":
            train_calibration.ship(bench)


if __name__ == "__main__":
    main()
