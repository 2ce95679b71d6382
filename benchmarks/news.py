"""Pairing and ranking on the news sets."""

from typing import Any

from benchmarks.sets import NEWS, Bench, Figures, ask, first_right, score
from corpus.readers.terms import GoldTerm
from lexicon.signals.association import MEASURES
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
