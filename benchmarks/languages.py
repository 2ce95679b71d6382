"""Pairing and first answers in the languages that no weights were trained on.

These sets are kept out of `sets.LANGUAGES`, from which the training scripts choose.
"""

import gzip
import json
from collections import Counter
from pathlib import Path

from benchmarks.sets import Bench, Figures, score, scores
from corpus.readers.terms import GoldTerm
from yakugo import Project

UNSEEN = ("zh", "ko", "de", "pt")

Pairs = set[tuple[str, str]]


def accuracy(bench: Bench) -> dict[str, Figures]:
    """From undated documents and default settings."""
    figures = {f"office-{code}": with_english(bench, code) for code in UNSEEN}
    return figures | {"ja-zh": without_english(bench, "ja", "zh")}


def with_english(bench: Bench, code: str) -> Figures:
    name = f"office-{code}"
    project = _learned(bench, name, dict.fromkeys(("en", code), bench.data / name))
    found, wanted = {pair[:2] for pair in project.pairs()}, _gold_pairs(bench, code)
    return {"pairing F1": _f1(found, wanted)} | score(project, bench.gold(name))["all"]


def without_english(bench: Bench, first: str, second: str) -> Figures:
    """Two sets' translations of the same pages. A pair is known where their English pages have one
    text, and a term where both gold lists have its English."""
    codes = (first, second)
    project = _learned(bench, "-".join(codes), {c: bench.data / f"office-{c}" for c in codes})
    a, b = (_by_english_text(bench, code) for code in codes)
    wanted = {(a[text], b[text]) for text in a.keys() & b.keys()}
    known = {page for pair in wanted for page in pair}
    found = {pair[:2] for pair in project.pairs() if not known.isdisjoint(pair[:2])}
    sources, targets = ({t.source: t.targets for t in bench.gold(f"office-{c}")} for c in codes)
    gold = [
        GoldTerm(sources[english][0], targets[english]) for english in sources if english in targets
    ]
    # Some words are written alike in both languages, so a user would say which is meant.
    answers = project.lookup_many([term.source for term in gold], lang=first, learned=True)
    given = [[one.target for one in answer.translations] for answer in answers]
    pairing = {"known pairs": len(wanted), "pairing F1": _f1(found, wanted)}
    return pairing | scores(gold, given)["all"]


def _learned(bench: Bench, name: str, folders: dict[str, Path]) -> Project:
    if (bench.work / name / "yakugo.db").exists():
        project = Project(bench.work / name)
    else:
        project = Project.create(bench.work / name, tuple(folders))
        project.import_documents(*(folder / f"{lang}.jsonl.gz" for lang, folder in folders.items()))
    project.update()
    return project


def _gold_pairs(bench: Bench, code: str) -> Pairs:
    return {(a, b) for a, b, label in bench.table(f"office-{code}", "pairs.tsv") if label == "1"}


def _by_english_text(bench: Bench, code: str) -> dict[str, str]:
    """The id of each translated page, by the English text that no other page has."""
    with gzip.open(bench.data / f"office-{code}" / "en.jsonl.gz", "rt", encoding="utf-8") as lines:
        texts = {row["id"]: f"{row['title']}\n{row['text']}" for row in map(json.loads, lines)}
    copies = Counter(texts.values())
    return {texts[a]: b for a, b in _gold_pairs(bench, code) if copies[texts[a]] == 1}


def _f1(found: Pairs, wanted: Pairs) -> float:
    return 2 * len(found & wanted) / (len(found) + len(wanted))
