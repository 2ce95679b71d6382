"""Fits the calibrator on judged.tsv: random first answers, model-labelled right or wrong.

An answer is right if its source is a whole term and its target translates it. No gold term is
among them. A label counts while its target is still the first answer.
"""

import csv
import json
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from sklearn.linear_model import LogisticRegression
from sklearn.preprocessing import StandardScaler

from benchmarks.sets import Bench, store_of
from corpus.folding import fold
from corpus.numeric.arrays import Floats
from corpus.progress import silent
from corpus.seeds.project import Seeds
from corpus.workers import Workers
from lexicon import queries
from lexicon.pipeline import asking
from lexicon.ranking import calibration
from lexicon.ranking.calibration import INTERCEPT, LOG_ODDS
from yakugo.folder import Folder

Labels = dict[tuple[str, str], bool]  # by source, and by target as folded

_FEATURES = {
    "articles": "paired phi both",
    "sentences": "best_link similarity of_source",
    "alignment": "mass best total votes source_least target_least source_agreed target_agreed",
    "brackets": "glossed",
    "boundaries": "whole source_left source_right",
    "layout": "ever_apart",
    "nesting": "extended_once",
    "competition": "unrivalled",
    "dictionary": "source_least target_least source_any target_any source_missing target_missing",
    "sound": "likely whole_a_letter same",
    "reading": "whole",
    "shape": "source_name source_words source_verbal source_joiner source_number letters_apart",
    "context": "all",
    "frequency": "source likeness",
    "kind": "source_whole target_whole agreement",
    "composition": "probability weakest",
    "rivals": "ranked share",
    "known": "entry",
}
NAMES = [LOG_ODDS, *(f"{s}.{name}" for s, names in _FEATURES.items() for name in names.split())]
# The ranker's own odds are spread out this much more than the features, and so penalised less.
_TRUST_IN_RANKER = 5.0
_INVERSE_PENALTY = 0.1


def labels() -> dict[tuple[str, str], Labels]:
    """By set and source language."""
    found: dict[tuple[str, str], Labels] = defaultdict(dict)
    with Path(__file__).with_name("judged.tsv").open(encoding="utf-8", newline="") as lines:
        for row in csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE):
            found[row["set"], row["lang"]][row["source"], fold(row["target"])] = row["right"] == "1"
    return found


def judged(bench: Bench, name: str, lang: str, own: Labels) -> Iterator[Floats]:
    """A row for each label that counts: whether it is right, then the calibrator's inputs."""
    project = bench.learned(name)
    settings = Folder(project.folder).settings()
    asked = {source: queries.ids(lang, source) for source, _ in own}
    with store_of(project) as store, Workers() as workers:
        seeds = Seeds.load(store, settings.default_dictionary)
        cascade, _ = asking.prepared(store, seeds, settings, lang, asked, workers, silent)
        for packer, ranking in cascade.rankings(asking.one_way(store, lang, asking.ids_of(asked))):
            first = ranking.candidates[ranking.first]
            pairs = zip(
                packer.source.texts(first.sources),
                map(fold, packer.targets(ranking, ranking.first)),
                strict=True,
            )
            right = np.array([own.get(pair, np.nan) for pair in pairs])
            inputs = calibration.inputs(NAMES, ranking.scores, ranking.features, ranking.first)
            yield np.column_stack([right, inputs])[~np.isnan(right)]


def fit(table: Floats) -> dict[str, float]:
    scaler = StandardScaler().fit(table[:, 1:])
    scaler.scale_[0] /= _TRUST_IN_RANKER
    model = LogisticRegression(C=_INVERSE_PENALTY, max_iter=1000)
    model.fit(scaler.transform(table[:, 1:]), table[:, 0])
    slopes = model.coef_[0] / scaler.scale_
    weights = {
        INTERCEPT: model.intercept_[0] - slopes @ scaler.mean_,
        **dict(zip(NAMES, slopes, strict=True)),
    }
    return {name: round(float(weight), 4) for name, weight in weights.items()}


def ship(bench: Bench) -> None:
    rows = [t for (name, lang), own in labels().items() for t in judged(bench, name, lang, own)]
    text = json.dumps(fit(np.concatenate(rows)), indent=1)
    calibration.FILE.write_text(text + "\n", encoding="utf-8")
