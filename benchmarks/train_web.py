"""Fits the shipped weights that turn the ranker's odds and the web's evidence into a score.

    python -m benchmarks.train_web DATA [--work DIR]

The examples are self-labelled. A project on the large `debian` set names terms whose translation
it is sure of. One on the small `rare` set, which holds them rarely or not at all, asks that set's
web about them. The gold lists are read only to leave their terms out. With `--work`, the two
projects and the engine's replies are kept for the next run.
"""

import argparse
import json
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.sets import Bench, store_of
from corpus.folding import fold
from corpus.languages import language
from corpus.numeric.arrays import Floats, bounds
from corpus.progress import silent
from corpus.seeds.project import Seeds
from corpus.store import Store, terms
from corpus.store.terms import TermRow
from corpus.termhood.kinds import LISTED
from lexicon import known
from lexicon.query import finding
from lexicon.ranking.manifest import manifest
from lexicon.ranking.network import Ranker
from lexicon.ranking.training import Examples, hash_split, trained
from lexicon.records import Reader
from lexicon.web import inquiry, model, scoring
from lexicon.web.questions import Question
from settings.project import Settings
from settings.web import Engine
from yakugo.searching import Searcher

LANGUAGES = ("en", "ja")
_TERMS = {"en": 900, "ja": 150}
_SURE, _ALSO_RIGHT = 0.8, 0.1  # of the teacher
_MORE_PAIRS = 2  # the teacher has seen a term in so many more than the pupil
_GOLD = (("rare", "terms.tsv"), ("rare", "absent.tsv"), ("debian", "terms.tsv"))
_NETWORKS, _HIDDEN, _EPOCHS, _DECAY = 4, 12, 20, 0.5
_PRECISION = 0.85  # of good answers, for held-out terms that the ranker alone gets wrong
_FOLDS = 3


class Example(NamedTuple):
    """One term, with a value for each candidate."""

    source: str
    targets: list[str]
    features: list[dict[str, float]]
    right: list[bool]
    ranker_odds: list[float]


def taught(teacher: Store, pupil: Store, lang: str, left_out: set[str]) -> dict[str, list[str]]:
    """Real terms that no dictionary has, with their translations. A hash of the term chooses them,
    so that another ranker keeps most of them, and of their stored searches."""
    real = "SELECT id FROM termhood WHERE lang = ?1 AND termhood >= ?2 AND NOT fragment"
    condition = f"lang = ?1 AND id IN ({real}) AND score >= ?3 AND count >= ?4"
    rows = list(terms.where(teacher, condition, lang, LISTED, _SURE, _MORE_PAIRS))
    entries = known.dictionary_entries(pupil, lang, [(row.text, row.id) for row in rows])
    seen = terms.by_id(pupil, lang, [row.id for row in rows])
    draws = hash_split(np.array([row.id for row in rows])).tolist()

    def pairs(row: TermRow) -> int:
        return own.count if (own := seen.get(row.id)) and not own.unpaired else 0

    def turn(row: TermRow, draw: float) -> float:
        """Most terms of this text are names that stay as they are, which teaches little. Few are in
        the pupil's pairs, where it has to learn when to believe the web instead."""
        return draw * (6 if fold(row.best) == row.form else 1) / (2 if pairs(row) else 1)

    def usual(row: TermRow) -> list[str]:
        """A rendering that only the pupil's own pairs may have is no evidence."""
        first, *others = Reader(teacher).translations(row)
        more = (t for t in others if t.score >= _ALSO_RIGHT and t.together > max(pairs(row), 1))
        return [first.target, *(one.target for one in more)]

    kept = sorted(
        (turn(row, draw), row)
        for row, listed, draw in zip(rows, entries, draws, strict=True)
        if not listed
        and left_out.isdisjoint((row.form, fold(row.best)))
        and row.count >= _MORE_PAIRS + pairs(row)
    )
    return {row.text: usual(row) for _, row in kept[: _TERMS[lang]]}


def examples(bench: Bench) -> list[Example]:
    # Its answers are only labels, so a teacher that an earlier ranker taught will do.
    teacher = bench.analysed("debian")
    with store_of(teacher) as store:
        is_taught = terms.edition(store)
    teacher, pupil = teacher if is_taught else bench.learned("debian"), bench.learned("rare")
    pupil.import_documents(*sorted((bench.data / "rare").glob("web-*.jsonl.gz")), web_index=True)
    gold = [term for name, file in _GOLD for term in bench.gold(name, file)]
    left_out = {fold(text) for term in gold for text in (term.source, *term.targets)}
    with store_of(pupil) as store, store_of(teacher) as knowing:
        labels = {lang: taught(knowing, store, lang, left_out) for lang in LANGUAGES}
        return [one for lang in LANGUAGES for one in _asked(store, lang, labels[lang])]


def _asked(store: Store, lang: str, labels: dict[str, list[str]]) -> list[Example]:
    settings = Settings(languages=LANGUAGES, engines=(Engine(kind="local"),))
    rows = finding.rows(store, list(labels), lang, "ranker", 10, lambda: settings, silent)
    key = language(store.other_language(lang)).key
    right = {
        Question.about_row(store, rows[text])
        if text in rows
        else Question.about_phrase(lang, text): set(map(key, targets))
        for text, targets in labels.items()
    }
    seeds, fetch = Seeds.load(store, True), Searcher(store, settings, silent)
    return [
        Example(
            found.question.source,
            [one.candidate.text for one in own],
            [one.features for one in own],
            [key(one.candidate.text) in right[found.question] for one in own],
            [one.ranker_odds for one in own],
        )
        for batch in inquiry.inquire(store, seeds, list(right), fetch, silent)
        for found, own in scoring.described(store, seeds, list(filter(None, batch.values())))
        if own
    ]


def _examples(every: Sequence[Example]) -> Examples:
    return Examples(
        model.columns([row for one in every for row in one.features]),
        bounds(np.array([len(one.right) for one in every])),
        np.concatenate([one.right for one in every]),
        np.ones(len(every)),
    )


def fit(every: Sequence[Example]) -> Ranker:
    """A few networks with one small hidden layer, side by side in one: with so few examples, their
    mean is steadier than any of them. Each term is shown with and without hit counts, so that one
    set of weights serves every engine."""
    counted = _examples(every)
    kept = {name: v for name, v in counted.features.items() if not name.startswith("hits.")}
    both = Examples.joined([counted, replace(counted, features=kept)])
    names, width = sorted(both.features), 2 * len(both.features)
    centre, spread = np.array(
        [(both.features[n].mean(), both.features[n].std()) for n in names], "f"
    ).T
    members = []
    for seed in range(_NETWORKS):
        normal = np.random.default_rng(seed).normal
        layers = (
            normal(0, width**-0.5, (width, _HIDDEN)),
            np.zeros(_HIDDEN),
            normal(0, _HIDDEN**-0.5, (_HIDDEN, 1)),
            np.zeros(1),
        )
        start = Ranker(names, centre.copy(), spread + 0.05, tuple(a.astype("f") for a in layers))
        members.append(
            trained(start, both, epochs=_EPOCHS, rate=0.01, decay=_DECAY, seed=seed).layers
        )
    first, biases, second, last = zip(*members, strict=True)
    joined = (
        np.hstack(first),
        np.hstack(biases),
        np.vstack(second) / _NETWORKS,
        np.mean(last, axis=0),
    )
    return replace(start, layers=joined)


def predicted(ranker: Ranker, every: Sequence[Example]) -> list[Floats]:
    given = _examples(every)
    return np.split(ranker.probabilities(given.features, given.bounds), given.bounds[1:-1])


def held_out(every: Sequence[Example]) -> list[Floats]:
    """Each term's probabilities, by weights that were fitted without it."""
    found: list[Floats] = [np.zeros(0)] * len(every)
    for part in range(_FOLDS):
        ranker = fit([one for number, one in enumerate(every) if number % _FOLDS != part])
        found[part::_FOLDS] = predicted(ranker, every[part::_FOLDS])
    return found


def figures(every: Sequence[Example], chances: Sequence[Floats]) -> dict[str, float]:
    best = np.array([own.max() for own in chances])
    right = np.array([one.right[own.argmax()] for one, own in zip(every, chances, strict=True)]) & (
        best > 0
    )
    return {
        "p1": round(float(right.mean()), 3),
        "mean_probability": round(float(best.mean()), 3),
        "sure": round(float((best >= 0.5).mean()), 3),
        "sure_right": round(float(right[best >= 0.5].mean()), 3),
    }


def _cautious(every: Sequence[Example], chances: Sequence[Floats], caution: float) -> list[Floats]:
    return [model.cautious(p, one.features, caution) for one, p in zip(every, chances, strict=True)]


def caution_for(every: Sequence[Example], chances: Sequence[Floats]) -> float:
    """The least that reaches `_PRECISION`, within reason."""
    needy = [
        n
        for n, one in enumerate(every)
        if not (max(one.ranker_odds) and one.right[np.argmax(one.ranker_odds)])
    ]
    own, given = [every[n] for n in needy], [chances[n] for n in needy]
    steps = (1.0, 0.7, 0.5, 0.4, 0.3, 0.25)
    enough = (
        c for c in steps if figures(own, _cautious(own, given, c))["sure_right"] >= _PRECISION
    )
    return next(enough, steps[-1])


def main() -> None:
    parser = argparse.ArgumentParser(description="Fit the weights of the web's evidence.")
    parser.add_argument("data", type=Path, help="the folder of benchmark sets")
    parser.add_argument("--work", type=Path, help="keeps the projects and replies between runs")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        every = examples(Bench(given.data, given.work or Path(scratch)))
    ship(every)


def ship(every: Sequence[Example]) -> None:
    network, chances = fit(every), held_out(every)
    caution = caution_for(every, chances)
    alone = [np.array(one.ranker_odds) / (1 + sum(one.ranker_odds)) for one in every]
    record = {
        "command": "python -m benchmarks.train_web DATA",
        "ranker": manifest()["digest"],
        "examples": {"terms of debian, asked of rare and of its web": len(every)},
        "held_out": {
            "ranker": figures(every, alone),
            "with_web": figures(every, _cautious(every, chances, caution)),
        },
        "caution": caution,
    }
    print(json.dumps(record, indent=1))
    network.ship(model.NETWORK)
    text = json.dumps(record | {"features": network.names}, indent=1)
    model.MANIFEST.write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
