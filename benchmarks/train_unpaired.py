"""Trains the shipped weights of the ranker of unpaired text.

    python -m benchmarks.train_unpaired DATA WORK

The examples are seed entries that occur in each set's text, and translations found in its parallel
text, hidden from the signals. No gold list is read. Self-learning runs with the present weights,
so if there are none, run this twice.
"""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.sets import Bench
from corpus.numeric.arrays import Floats, Ints, owners, pack
from corpus.progress import silent
from corpus.seeds.project import Seeds
from corpus.store import Store, texts
from corpus.workers import Workers
from lexicon.candidates import Columns
from lexicon.paired import parallel
from lexicon.ranker import SHIPPED, Examples, Ranker
from lexicon.unpaired import training
from lexicon.unpaired.corpora import Corpora, load_sides
from lexicon.unpaired.memory import NAME
from lexicon.unpaired.shortlists import Scorer
from lexicon.unpaired.study import Study
from lexicon.update import update
from settings.project import Settings

# Where each set's labels come from, and what the signals know. "no dictionary": the labels are
# entries, of which the signals know none.
SITUATIONS = {
    "parliament": ("dictionary",),
    "software": ("parallel",),
    "medical": ("dictionary", "no dictionary", "parallel"),
    "wind": ("dictionary", "dictionary"),
    "phenotypes": ("dictionary",),
}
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


def analysed(bench: Bench, name: str) -> Store:
    """With its parallel text aligned."""
    label = f"{name}-analysed"
    path = bench.work / label / "yakugo.db"
    if not path.exists():
        bench.imported(name, label)
    store = Store(path)
    chosen = {"default_dictionary": False, "lexicon": {"unpaired": "off"}}
    update(store, Settings.model_validate({"languages": store.languages, **chosen}))
    return store


def gather(store: Store, name: str, scorer: Scorer, workers: Workers) -> Iterator[Examples]:
    seeds = Seeds.load(store, default_dictionary=False)
    corpora = Corpora.of(load_sides(store), seeds, workers)
    whole = Study(corpora, seeds, parallel.load(store, seeds, workers), workers, silent)
    for draw, situation in enumerate(SITUATIONS[name]):
        study = from_parallel(store, whole) if situation == "parallel" else whole
        labelled = study.corpora
        hidden = training.choose_hidden(
            labelled, draw, times=4 if situation == "no dictionary" else 2
        )
        if situation == "no dictionary":
            everything = [np.arange(count) for count in corpora.entries.shape]
            study = replace(study, corpora=corpora.without(everything))
        found = training.examples(labelled, study.rounds(hidden, scorer).shortlists, hidden)
        print(f"{name}, {situation}: {len(found)} examples", flush=True)
        yield found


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
    parser.add_argument("work", type=Path, help="where the analysed sets are kept")
    arguments = parser.parse_args()
    bench, weights = Bench(arguments.data, arguments.work), SHIPPED / f"{NAME}.npz"
    scorer: Scorer = Ranker.shipped(NAME).probabilities if weights.exists() else first_guess
    parts: list[Examples] = []
    with Workers() as workers:
        for name in SITUATIONS:
            with analysed(bench, name) as store:
                parts += gather(store, name, scorer, workers)
        weights.write_bytes(pack(fit(parts).arrays()))


if __name__ == "__main__":
    main()
