"""The product beside its yardsticks, in one run."""

import sys
import time
from itertools import islice

from benchmarks import peer
from benchmarks.sets import Bench, Figures
from benchmarks.timing import command, cost, medians
from corpus.languages import language
from corpus.workers import Workers

_TAGGED_AT_ONCE = 100  # documents


def against_eflomal(bench: Bench) -> Figures:
    bench.learned("rare")  # so that the compiled kernels and the dictionary's index are cached
    ours = cost(command(bench.imported("alt"), "update", "--rebuild"))
    theirs = peer.eflomal(bench)
    return {
        **{f"eflomal {name}": value for name, value in theirs.items()},
        "seconds": ours.seconds,
        "gigabytes": ours.gigabytes,
        "ratio": ours.seconds / theirs["seconds"],
    }


def _tag(texts: list[tuple[str, str]]) -> int:
    return sum(len(language(lang).analyse(text).tokens) for lang, text in texts)


def against_tagging(bench: Bench) -> Figures:
    bench.learned("wind")  # as above
    texts = [(document.lang, document.content) for document in bench.documents("parliament")]
    batches = [(texts[at : at + _TAGGED_AT_ONCE],) for at in range(0, len(texts), _TAGGED_AT_ONCE)]
    began = time.perf_counter()
    with Workers() as workers:
        tokens = sum(workers.map(_tag, batches))
    tagging = time.perf_counter() - began
    ours = cost(command(bench.imported("parliament"), "update", "--rebuild"))
    return {
        "tokens": tokens,
        "tagging seconds": tagging,
        **ours._asdict(),
        "ratio": ours.seconds / tagging,
    }


def lookups(bench: Bench) -> Figures:
    project = bench.learned("alt")
    batch = bench.work / "batch.txt"
    sources = [entry.source for entry in islice(project.entries(), 0, 20_000, 20)]
    batch.write_text("\n".join(sources), encoding="utf-8")
    bare, one, many = medians(
        [
            [sys.executable, "-c", "import sqlite3, typer"],
            command(project, "lookup", "tropical storm"),
            command(project, "lookup", "--batch", str(batch), "--format", "tsv"),
        ]
    )
    return {
        "bare seconds": bare,
        "one term seconds": one,
        "one term ratio": one / bare,
        "batch terms": len(sources),
        "batch seconds": many,
        "batch ratio": many / one,
    }
