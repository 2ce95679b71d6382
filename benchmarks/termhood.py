"""Term extraction against people's lists of every term in a text, and what termhood costs."""

import re
import time
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from statistics import mean

from benchmarks.sets import Bench, Figures, store_of
from corpus.progress import silent
from corpus.termhood import stage
from yakugo import terminology

DOMAINS = ("corruption", "dressage", "wind")


def _stem(term: str) -> str:
    """Without number and gender, crudely: the gold lists are inflected, and a glossary is not."""
    stems = []
    for word in re.findall(r"\w+", unicodedata.normalize("NFKC", term).casefold()):
        singular = re.sub("aux$", "al", re.sub("ies$", "y", word))
        stems.append(singular[:3] + re.sub("e?[sx]?$", "", singular[3:]))
    return "".join(stems)


def list_scores(gold: Sequence[str], listed: Sequence[str]) -> Figures:
    wanted = set(map(_stem, gold))
    right = [stem in wanted for stem in dict.fromkeys(map(_stem, listed))]
    return {
        "listed": len(right),
        **{f"P@{k}": sum(right[:k]) / k for k in (100, 500)},
        "recall": sum(right) / len(wanted),
        "F1": 2 * sum(right) / (len(right) + len(wanted)),
    }


def _scored(folder: Path, lang: str) -> Figures:
    lines = (folder / f"terms-{lang}.tsv").read_text(encoding="utf-8").splitlines()
    found = terminology.terms(None, [folder / f"{lang}.jsonl.gz"], {})
    return list_scores([line.split("\t")[0] for line in lines], [term.term for term in found])


def extraction(bench: Bench) -> dict[str, Figures]:
    """`terms FILE` at its default length. `names-ja` lists only names, so only recall counts."""
    figures = {
        f"acter/{domain} {lang}": _scored(bench.data / "acter" / domain, lang)
        for lang in ("en", "fr")
        for domain in DOMAINS
    }
    lists = [*figures.values()]
    figures["acter, mean"] = {name: mean(one[name] for one in lists) for name in lists[0]}
    figures["names-ja"] = {"recall": _scored(bench.data / "names-ja", "ja")["recall"]}
    return figures


def cost(bench: Bench, name: str = "alt") -> Figures:
    """Seconds of one rebuild, and the share that termhood adds to the rest."""
    project = bench.learned(name)
    began = time.monotonic()
    project.update(rebuild=True)
    rebuilt = time.monotonic()
    with store_of(project) as store:
        stage.catch_up(store, silent, rebuild=True)
    termhood = time.monotonic() - rebuilt
    rest = rebuilt - began - termhood
    return {"termhood": termhood, "the rest": rest, "ratio": termhood / rest}
