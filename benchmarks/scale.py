"""Archives that do not fit in memory at once, and a cluster."""

import json
import random
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import psutil

from benchmarks.growth import repeated
from benchmarks.sets import Bench, Figures, ask, score, store_of
from benchmarks.timing import command, cost, processor_seconds, seconds
from corpus.store import pairs
from yakugo import Project

_COPIES, _SEGMENTS, _DECISIONS = 12, 1_000_000, 25
_LONGEST_SEGMENT = 120  # characters; a memory's segments are shorter than the set's paragraphs
_SYLLABLES = [consonant + vowel for consonant in "bdfgklmnprstv" for vowel in "aeiou"]
_LEXICON = "SELECT lang, id, targets, answers, examples FROM terms ORDER BY lang, id"
_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def copies(bench: Bench) -> dict[str, Any]:
    bench.learned("rare")  # so that the compiled kernels and the dictionary's index are cached
    figures = {}
    for times in (1, _COPIES):
        project = bench.imported("alt", f"alt-{times}", repeated(bench.documents("alt"), times))
        figures[times] = _rebuilt(project) | {
            "P@1": score(project, bench.gold("alt"))["all"]["P@1"]
        }
    one, many = figures.values()
    return {"one": one, "twelve": many, "ratio": {name: many[name] / one[name] for name in one}}


def million_segments(bench: Bench) -> Figures:
    file = bench.work / "million.tsv"
    with file.open("w", encoding="utf-8") as lines:
        lines.writelines(_segments(bench.table("software", "parallel.tsv")))
    project = Project.create(bench.work / "million", ("en", "es"))
    read = cost(command(project, "import", "--parallel", str(file)))
    return {"import seconds": read.seconds, "import gigabytes": read.gigabytes} | _rebuilt(project)


def _segments(table: list[list[str]]) -> Iterator[str]:
    """Each has a number and a made-up name, some common and most rare, so that none is a copy and
    the vocabulary grows all the way."""
    chance, short = random.Random(0), [row for row in table if len(row[0]) <= _LONGEST_SEGMENT]
    for number in range(_SEGMENTS):
        spelling = random.Random(int((number + 1) ** chance.random()))
        name = "".join(spelling.choices(_SYLLABLES, k=4)).title()
        english, spanish = chance.choice(short)[:2]
        yield f"{name} {number}: {english}\t{name} {number}: {spanish}\n"


def _rebuilt(project: Project) -> Figures:
    spent, lexicon = cost(command(project, "update", "--rebuild")), project.status()["lexicon"]
    with store_of(project) as store:
        counted = pairs.counted(store)
    return spent._asdict() | {
        "disk gigabytes": sum(file.stat().st_size for file in project.folder.iterdir()) / 1e9,
        "pairs": counted,
        "terms": sum(lexicon["terms"].values()),
    }


def decisions(bench: Bench) -> Figures:
    """An update after decisions on terms outside the gold list, beside a rebuild."""
    project = bench.learned("kyoto").backup(bench.work / "kyoto-decided", overwrite=True)
    rebuild, gold = seconds(command(project, "update", "--rebuild")), bench.gold("kyoto")
    listed = {answer.term.lower() for answer in ask(project, gold)}
    entries = [e for e in project.entries() if e.count > 2 and e.source.lower() not in listed]
    for entry in random.Random(0).sample(entries, _DECISIONS):
        decide = project.accept if entry.score >= 0.5 else project.reject
        decide(entry.source, entry.target, lang="en")
    update = seconds(command(project, "update"))
    return {"rebuild seconds": rebuild, "seconds": update, "ratio": update / rebuild} | {
        "P@1": score(project, gold)["all"]["P@1"]
    }


def on_dask(bench: Bench) -> Figures:
    """The second rebuild loses a worker, a third of the first one's time after its start."""
    local = bench.learned("kyoto")
    project = local.backup(bench.work / "kyoto-dask", overwrite=True)
    with _cluster() as (address, processes):
        rebuild = command(project, "update", "--rebuild", "--scheduler", address)
        before = processor_seconds()
        wall = seconds(rebuild)
        driver = processor_seconds() - before
        scheduler, *workers = (sum(process.cpu_times()[:4]) for process in processes)
        is_same = _same_lexicon(local, project)
        threading.Timer(wall / 3, processes[-1].kill).start()
        disturbed = seconds(rebuild)
    return {
        "seconds": wall,
        "driver processor seconds": driver,
        "scheduler processor seconds": scheduler,
        "workers processor seconds": sum(workers),
        "driver's share": driver / (driver + scheduler + sum(workers)),
        "equals the local lexicon": is_same,
        "with a worker killed, seconds": disturbed,
        "with a worker killed, equals the local lexicon": _same_lexicon(local, project),
    }


def _same_lexicon(first: Project, second: Project) -> bool:
    with store_of(first) as ours, store_of(second) as theirs:
        return ours.rows(_LEXICON) == theirs.rows(_LEXICON)


@contextmanager
def _cluster() -> Iterator[tuple[str, list[psutil.Process]]]:
    """Its address, then the scheduler and two workers."""
    from distributed import Client

    with tempfile.TemporaryDirectory() as folder, ExitStack() as running:

        def started(*arguments: str) -> psutil.Process:
            program = [sys.executable, "-P", "-m", "dask", *arguments, *_LOOPBACK]
            process = psutil.Popen(program, cwd=folder, stderr=subprocess.DEVNULL)
            running.callback(process.wait)
            running.callback(process.kill)
            return process

        announced = Path(folder) / "scheduler.json"
        scheduler = started("scheduler", "--port", "0", "--scheduler-file", str(announced))
        while not (announced.exists() and announced.read_text().endswith("}")):
            if scheduler.poll() is not None:
                raise RuntimeError("the Dask scheduler did not start")
            time.sleep(0.1)
        address = json.loads(announced.read_text())["address"]
        workers = [started("worker", address, "--no-nanny", "--nthreads", "1") for _ in range(2)]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        yield address, [scheduler, *workers]
