"""Trains the shipped weights of the ranker of unpaired text.

    python -m benchmarks.train_unpaired DATA [--stores DIR]

The examples are seed entries that occur in each set's text, hidden from the signals. No gold list
is read.
"""

import argparse
import csv
import gzip
import json
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from corpus.analysis import analyse_new
from corpus.arrays import Floats, Ints, owners, pack
from corpus.document import Document
from corpus.progress import silent
from corpus.seeds.project import Seeds
from corpus.store import Store, documents, texts
from corpus.store import seeds as stored_seeds
from corpus.workers import Workers
from lexicon.candidates import Columns
from lexicon.ranker import SHIPPED, Examples, Ranker
from lexicon.unpaired import training
from lexicon.unpaired.corpora import Corpora, load_sides
from lexicon.unpaired.memory import NAME
from lexicon.unpaired.shortlists import Scorer
from lexicon.unpaired.study import Study

LANGUAGES = {
    "parliament": ("es", "gl"),
    "medical": ("fr", "en"),
    "wind": ("fr", "en"),
    "phenotypes": ("fr", "ja"),
}
# A set, and whether its dictionary is in use. Each line hides other entries.
SITUATIONS = (
    *(("medical", True), ("medical", True), ("medical", False)),
    *(("wind", True), ("wind", True), ("wind", False)),
    *(("phenotypes", True), ("phenotypes", True)),
    ("parliament", True),
)
_SURE = 0.85
_FIRST_GUESS = {
    "context.local": 25.0,
    "spelling.strength": 4.0,
    "composition.probability": 5.0,
    "parallel.probability": 5.0,
    "frequency.likeness": 2.0,
    "kind.agreement": 2.0,
}


def first_guess(columns: Columns, limits: Ints) -> Floats:
    """Stands in for the ranker in the self-learning that yields its first examples."""
    logits = sum(weight * columns.get(name, 0) for name, weight in _FIRST_GUESS.items()) - 8
    odds, term = np.exp(logits, dtype=np.float64), owners(limits)
    return odds / (1 + np.bincount(term, odds)[term])


def analysed(data: Path, name: str, folder: Path, workers: Workers) -> Store:
    path = folder / name / "yakugo.db"
    if path.exists():
        return Store(path)
    path.parent.mkdir(parents=True)
    store = Store.create(path, LANGUAGES[name])
    for lang in store.languages:
        with gzip.open(data / name / f"{lang}.jsonl.gz", "rt", encoding="utf-8") as lines:
            records = map(json.loads, lines)
            documents.add(store, (Document(r["id"], lang, r["text"], r["title"]) for r in records))
    with (data / name / "seed.tsv").open(encoding="utf-8", newline="") as lines:
        rows = csv.reader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)
        stored_seeds.add(store, "seed.tsv", [(row[0], row[1]) for row in rows])
    analyse_new(store, workers, silent)
    return store


def study_of(store: Store, workers: Workers) -> Study:
    from lexicon.paired import parallel

    seeds = Seeds.load(store, default_dictionary=False)
    corpora = Corpora.of(load_sides(store), seeds, workers)
    return Study(corpora, seeds, parallel.load(store, seeds, workers), workers, silent)


def gather(study: Study, with_dictionary: bool, draw: int, scorer: Scorer) -> Examples:
    corpora = study.corpora
    hidden = training.choose_hidden(corpora, draw)
    if not with_dictionary:
        everything = [np.arange(count) for count in corpora.entries.shape]
        study = replace(study, corpora=corpora.without(everything))
    return training.examples(corpora, study.rounds(hidden, scorer).shortlists, hidden)


def from_parallel(store: Store, study: Study) -> Study:
    """A study of the text that is not parallel, whose entries also hold the sure translations of
    the parallel text. Dictionaries list too few of a domain's compounds to train on."""
    assert study.parallel is not None
    sql = "SELECT number FROM texts WHERE lang = ? AND kind = 'document'"
    first, second = (
        texts.load(store, lang, [row[0] for row in store.rows(sql, lang)])
        for lang in store.languages
    )
    left, right, chances, *_ = study.parallel.ranked(False, study.parallel.bitext[0].terms.ids)
    seeds = study.seeds.adding(left[chances > _SURE], right[chances > _SURE])
    return Study(
        Corpora.of((first, second), seeds, study.workers), seeds, None, study.workers, silent
    )


def fit(parts: list[Examples]) -> Ranker:
    """Each term is also shown as the first pass sees it, before there is any competition."""
    early = [
        replace(
            part,
            columns={k: v for k, v in part.columns.items() if not k.startswith("competition.")},
            weights=part.weights / 2,
        )
        for part in parts
    ]
    examples = Examples.joined(parts + early)
    return Ranker.untrained(examples).trained(examples, epochs=6, rate=3e-3, decay=0.3, dropout=0.1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of benchmark sets")
    parser.add_argument("--stores", type=Path, help="keep the analysed sets here for the next run")
    parser.add_argument("--output", type=Path, default=SHIPPED / f"{NAME}.npz")
    arguments = parser.parse_args()
    scorer: Scorer = first_guess
    with tempfile.TemporaryDirectory() as scratch, Workers() as workers:
        # The second time, self-learning runs as it will for users: with a trained ranker.
        for situations in (SITUATIONS[::3], SITUATIONS):
            parts = []
            for name in dict(situations):
                with analysed(
                    arguments.data, name, arguments.stores or Path(scratch), workers
                ) as store:
                    study = study_of(store, workers)
                for draw, (own, with_dictionary) in enumerate(situations):
                    if own == name:
                        parts.append(gather(study, with_dictionary, draw, scorer))
                        print(f"{name}: {len(parts[-1])} examples", flush=True)
            ranker = fit(parts)
            scorer = ranker.probabilities
    arguments.output.write_bytes(pack(ranker.arrays()))


if __name__ == "__main__":
    main()
