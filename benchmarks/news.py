"""Pairing and ranking on the news sets."""

import datetime as dt
import shutil
from typing import Any

from benchmarks.sets import NEWS, Bench, Figures, add, ask, configure, first_right, score
from corpus.document import Document
from corpus.readers.terms import GoldTerm
from lexicon.stats import MEASURES
from lexicon.summary import CONFIDENT
from yakugo import Project


def pairing(bench: Bench, name: str, project: Project) -> Figures:
    """Pairs labelled 1 must be found, those labelled 2 are neutral, all others are wrong."""
    labels = {(first, second): label for first, second, label in bench.table(name, "pairs.tsv")}
    wanted = {pair for pair, label in labels.items() if label == "1"}
    found = {pair[:2] for pair in project.pairs() if labels.get(pair[:2]) != "2"}
    hits = len(found & wanted)
    return {
        "P": hits / len(found),
        "R": hits / len(wanted),
        "F1": 2 * hits / (len(found) + len(wanted)),
    }


def reversed_gold(gold: list[GoldTerm]) -> list[GoldTerm]:
    """Each term's first translation as the query; singular and plural both count."""
    return [GoldTerm(term.targets[0], _numbers(term.source)) for term in gold]


def _numbers(text: str) -> tuple[str, ...]:
    singular = text[:-3] + "y" if text.endswith("ies") else text.removesuffix("s")
    return text, singular, text.removesuffix("es"), f"{text}s"


def accuracy(bench: Bench) -> dict[str, Any]:
    figures: dict[str, Any] = {}
    firsts = []
    for name in NEWS:
        project, gold = bench.learned(name), bench.gold(name)
        figures[name] = {
            "pairing": pairing(bench, name, project),
            **{method: score(project, gold, method)["all"] for method in ("ranker", *MEASURES)},
            "ranker, ja to en": score(project, reversed_gold(gold))["all"],
            "terms": project.status()["lexicon"]["terms"],
        }
        for term, answer in zip(gold, ask(project, gold), strict=True):
            best = answer.translations[:1]
            right = first_right(term, [one.target for one in best]) == 1
            firsts.append((best[0].score if best else 0.0, right))
    figures["calibration"] = calibration(firsts)
    return figures


def calibration(firsts: list[tuple[float, bool]]) -> dict[str, Figures]:
    bands = ((CONFIDENT, 1.01), (0.5, CONFIDENT), (0.0, 0.5))
    found = {low: [one for one in firsts if low <= one[0] < high] for low, high in bands}
    return {
        f"from {low}": {
            "share of terms": len(band) / len(firsts),
            "mean score": sum(value for value, _ in band) / len(band),
            "right": sum(right for _, right in band) / len(band),
        }
        for low, band in found.items()
        if band
    }


def pairing_by_threshold(bench: Bench) -> dict[str, float]:
    """F1 of the paper's plain threshold at its default."""
    figures = {}
    for name in NEWS:
        project = bench.learned(name).backup(bench.work / "threshold", overwrite=True)
        configure(project, '[pairing]\nmethod = "threshold"')
        project.update()
        figures[name] = pairing(bench, name, project)["F1"]
    return figures


def pairing_by_apertium(bench: Bench) -> dict[str, float]:
    """F1 on made-up news with no dictionary: 600 of `software`'s parallel paragraphs, 20 a day,
    with a seventh of each side's counterparts removed."""
    paragraphs = [row for row in bench.table("software", "parallel.tsv") if len(row[0]) > 200][:600]
    articles = [
        Document(f"{lang}{n}", lang, row[side], date=dt.date(2024, 1, 1) + dt.timedelta(n % 30))
        for n, row in enumerate(paragraphs)
        for side, lang in enumerate(("en", "es"))
        if n % 7 != side
    ]
    wanted = {(f"en{n}", f"es{n}") for n in range(len(paragraphs)) if n % 7 > 1}
    figures = {}
    for label, command in (("identical strings", ""), ("Apertium", "apertium -u eng-spa")):
        shutil.rmtree(bench.work / "mt", ignore_errors=True)
        project = Project.create(bench.work / "mt", ("en", "es"))
        configure(project, f'[lexicon]\nunpaired = "off"\n[pairing]\nmt_command = "{command}"')
        add(project, articles)
        project.update()
        found = {pair[:2] for pair in project.pairs()}
        figures[label] = 2 * len(found & wanted) / (len(found) + len(wanted))
    return figures
