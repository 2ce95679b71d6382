"""Fits the shipped weights with which the web's evidence moves the ranker's probabilities.

    python -m benchmarks.train_web DATA [--teacher PROJECT]

The examples are self-labelled: terms that are rare in the `rare` set, with the translations that
a project built on the much larger `debian` set is sure of. The gold list is read only to leave its
terms out.
"""

import argparse
import json
import math
import random
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.optimize import brentq, minimize

from corpus.folding import fold
from corpus.numeric.arrays import bounds, owners
from corpus.progress import silent
from corpus.readers.terms import read_gold
from corpus.seeds.project import Seeds
from corpus.store import Store, terms
from corpus.store.terms import TermRow
from crawler.search import search
from lexicon.evaluation import first_right
from lexicon.web.evidence import gather
from lexicon.web.questions import about_contenders, probabilities
from lexicon.web.scoring import WEIGHTS, lift
from lexicon.web.stored import lifted
from settings.project import Settings
from settings.web import Engine
from yakugo import Project

LANGUAGES = ("en", "ja")
_RARE, _MORE_PAIRS = 3, 2  # the teacher has seen a term in so many more
_SURE, _ALSO_RIGHT = 0.8, 0.1
_UNLABELLED = 1000
_RIDGE = 1.0
_ABOUT_CONTEXTS = ("source_seen", "both_seen", "similarity")
_COLUMNS = {"counted": ("too_many", "too_few", *_ABOUT_CONTEXTS), "uncounted": _ABOUT_CONTEXTS}


@dataclass(frozen=True)
class Example:
    """One term, with a value for each contender."""

    priors: list[float]
    columns: list[dict[str, float]]
    right: list[bool] | None  # None: the teacher does not know

    def posteriors(self, weights: Mapping[str, float]) -> list[float]:
        return lifted(self.priors, [lift(columns, weights) for columns in self.columns])


def _learned(folder: Path, data: Path) -> Project:
    project = Project.create(folder, LANGUAGES)
    project.import_documents(*(data / f"{lang}.jsonl.gz" for lang in LANGUAGES))
    project.update()
    return project


def _labels(rows: Sequence[TermRow], teacher: Store) -> dict[TermRow, list[str]]:
    labels = {}
    for lang in LANGUAGES:
        own = {row.id: row for row in rows if row.lang == lang}
        for key, known in terms.by_id(teacher, lang, own).items():
            if known.score >= _SURE and known.count >= own[key].count + _MORE_PAIRS:
                labels[own[key]] = [t for t, p in probabilities(known).items() if p >= _ALSO_RIGHT]
    return labels


def examples(data: Path, scratch: Path, teacher: Path | None) -> list[Example]:
    """The labelled terms, and a random sample of all the rare ones that the ranker is unsure of."""
    teacher = teacher or _learned(scratch / "teacher", data / "debian").folder
    project = _learned(scratch / "pupil", data / "rare")
    project.import_documents(*(data / "rare").glob("web-*.jsonl.gz"), web_index=True)
    gold = read_gold(data / "rare" / "terms.tsv")
    left_out = {fold(text) for term in gold for text in (term.source, *term.targets)}
    with Store(project.folder / "yakugo.db") as store, Store(teacher / "yakugo.db") as taught:
        found = terms.where(store, "count <= ? AND score > 0.05 ORDER BY lang, id", _RARE)
        rows = [row for row in found if left_out.isdisjoint((row.form, fold(row.best)))]
        labels = _labels(rows, taught)
        unsure = [row for row in rows if row.score < 0.9]
        sample = random.Random(0).sample(unsure, min(_UNLABELLED, len(unsure)))
        asked = {q: row for row in (*labels, *sample) if (q := about_contenders(row))}
        settings = Settings(languages=LANGUAGES, engines=(Engine(kind="local"),))
        search(store.path, settings, [query for q in asked for query in q.queries(LANGUAGES)])
        made = []
        for one in gather(store, Seeds.load(store, True), list(asked), silent):
            row = asked[one.question]
            priors = [probabilities(row)[text] for text in one.checks]
            columns = [check.columns for check in one.checks.values()]
            if row in labels:
                other = LANGUAGES[row.lang == LANGUAGES[0]]
                right = [bool(first_right([text], labels[row], other)) for text in one.checks]
                made.append(Example(priors, columns, right))
            if row in sample:
                made.append(Example(priors, columns, None))
    return made


def fit(every: Sequence[Example], names: Sequence[str]) -> dict[str, float]:
    """A logistic model over each term's contenders and "none", on top of the ranker's odds.

    The terms that a teacher is sure of are easier than most. So the fit may also sharpen and
    shift the ranker's odds, and that part is thrown away; and the weight of `source_seen` is then
    set so that unlabelled terms keep, on average, the probability that the ranker gave them.
    """
    labelled = [one for one in every if one.right is not None]
    term = owners(bounds(np.array([len(one.priors) for one in labelled])))
    odds = np.log([p / max(1 - sum(one.priors), 1e-4) for one in labelled for p in one.priors])
    web = np.array([[c[name] for name in names] for one in labelled for c in one.columns])
    inputs = np.column_stack([web, odds, np.ones(len(odds))])
    right = np.concatenate([one.right or [] for one in labelled])
    hopeless = np.bincount(term, right) == 0

    def loss(weights: np.ndarray) -> float:
        raised = np.exp(np.clip(odds + inputs @ weights, -40, 40))
        chance = (np.bincount(term, raised * right) + hopeless) / (np.bincount(term, raised) + 1)
        return -np.log(chance).sum() + _RIDGE * (weights**2).sum() / 2

    fitted = minimize(loss, np.zeros(inputs.shape[1])).x
    weights = dict(zip(names, fitted.tolist(), strict=False))
    unlabelled = [one for one in every if one.right is None]

    def surplus(shift: float) -> float:
        shifted = weights | {"source_seen": shift}
        return sum(sum(one.posteriors(shifted)) - sum(one.priors) for one in unlabelled)

    weights["source_seen"] = brentq(surplus, -5, 5)
    return {name: round(weight, 3) for name, weight in weights.items()}


def figures(every: Sequence[Example], weights: Mapping[str, float]) -> dict[str, float]:
    """Of the best translations of the labelled terms."""
    best = [max(zip(one.posteriors(weights), one.right, strict=True)) for one in every if one.right]
    chances = [max(p if right else 1 - p, 1e-4) for p, right in best]
    return {
        "terms": len(best),
        "p1": round(sum(right for _, right in best) / len(best), 4),
        "mean_probability": round(sum(p for p, _ in best) / len(best), 4),
        "log_loss": round(-sum(map(math.log, chances)) / len(best), 4),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Fit the weights of the web re-check.")
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("--teacher", type=Path, help="a project that has learned the debian set")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        every = examples(given.data, Path(scratch), given.teacher)
    print("ranker alone, odd terms:", figures(every[1::2], {}))
    for kind, names in _COLUMNS.items():
        print(f"{kind}, fitted on the even ones:", figures(every[1::2], fit(every[::2], names)))
    weights = {kind: fit(every, names) for kind, names in _COLUMNS.items()}
    WEIGHTS.write_text(json.dumps(weights, indent=2) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
