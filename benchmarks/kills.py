"""Kills `yakugo update` at random moments, and checks that nothing is lost.

A loopback site publishes its articles in two waves, so kills fall in crawls, in a first build and
in an incremental update. Each round takes a new project through both waves, is killed a few times
on the way, and is then compared with a project that was left alone.
"""

import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from benchmarks.sets import Bench, store_of
from corpus.document import Document
from yakugo import Project
from yakugo.demo import LANGUAGES, stories
from yakugo.demo.site import Site, serving

_KILLS_A_WAVE = 3


@dataclass
class Figures:
    kills: int = 0
    kills_in_crawl: int = 0
    kills_in_lexicon: int = 0  # the others fell in start-up or at the very end
    projects: int = 0
    integrity_failures: int = 0
    documents_lost: int = 0
    decisions_lost: int = 0
    torn_lexicons: int = 0  # after a kill, neither the one before the wave nor the one after
    unweighed_lexicons: int = 0  # the one after, but listed by the termhood from before
    articles_fetched_again: int = 0
    # The lowest share, over the finished projects, that agrees with the undisturbed one.
    same_documents: float = 1.0
    same_pairs: float = 1.0
    same_answers: float = 1.0


def measure(kills: int = 50, articles: Sequence[Document] | None = None, seed: int = 0) -> Figures:
    """`articles` are dated, in English and Japanese; by default they are the demo's."""
    ordered = sorted(articles or stories(), key=lambda article: str(article.date))
    waves = [ordered[: len(ordered) * 2 // 3], ordered]
    with tempfile.TemporaryDirectory() as scratch, serving([]) as site:
        trial = _Trial(site, random.Random(seed))
        calm = trial.new_project(Path(scratch) / "calm")
        seconds = []
        for wave in waves:
            trial.publish(calm, wave)
            seconds.append(_finish(calm))
        figures = trial.figures
        while figures.kills < kills:
            project = trial.new_project(Path(scratch) / str(figures.projects))
            for number, wave in enumerate(waves):
                trial.publish(project, wave)
                share = -(-(kills - figures.kills) // (len(waves) - number))
                trial.disturb(project, min(share, _KILLS_A_WAVE), seconds[number])
            trial.compare(project, calm)
    return figures


class _Trial:
    def __init__(self, site: Site, chance: random.Random) -> None:
        self.site = site
        self.chance = chance
        self.figures = Figures()

    def new_project(self, folder: Path) -> Project:
        project = Project.create(folder, LANGUAGES)
        for lang in LANGUAGES:
            project.add_source(self.site.feed(lang), lang, delay=0)
        return project

    def publish(self, project: Project, wave: Sequence[Document]) -> None:
        self.site.documents = wave
        project.reject(f"wave {len(wave)}", "波")

    def disturb(self, project: Project, kills: int, seconds: float) -> None:
        """Kill up to so many updates, then let one finish."""
        figures = self.figures
        decisions, before, seen = set(project.decisions()), _lexicon(project), []
        stored = set(project.documents())
        for attempt in range(kills + 1):
            asked = len(self.site.requests)
            if attempt == kills:
                _finish(project)
            elif self._kill(project, self.chance.uniform(0, seconds)):
                seen.append((_lexicon(project), _answers(project)))
            else:
                seconds /= 2  # little was left to do
            paths = {self.site.url + path for path in self.site.requests[asked:]}
            figures.articles_fetched_again += len(paths & {document.id for document in stored})
            with store_of(project) as store:
                figures.integrity_failures += store.rows("PRAGMA integrity_check") != [("ok",)]
            figures.decisions_lost += len(decisions - set(project.decisions()))
            earlier, stored = stored, set(project.documents())
            figures.documents_lost += len(earlier - stored)
        after, listed = _lexicon(project), _answers(project)
        for rows, answers in seen:
            figures.torn_lexicons += rows not in (before, after)
            figures.unweighed_lexicons += rows == after != before and answers != listed

    def compare(self, project: Project, calm: Project) -> None:
        figures = self.figures
        figures.projects += 1
        documents = _agreement(set(project.documents()), set(calm.documents()))
        pairs = _agreement(*({pair[:2] for pair in each.pairs()} for each in (project, calm)))
        answers = _agreement(_answers(project), _answers(calm))
        figures.same_documents = min(figures.same_documents, documents)
        figures.same_pairs = min(figures.same_pairs, pairs)
        figures.same_answers = min(figures.same_answers, answers)

    def _kill(self, project: Project, delay: float) -> bool:
        """Whether the update was still running when its time came."""
        runs = project.status()["runs"]
        update = subprocess.Popen(_command(project), stderr=subprocess.DEVNULL, process_group=0)
        with suppress(subprocess.TimeoutExpired):
            if code := update.wait(delay):
                raise RuntimeError(f"an update that was not killed exited with {code}")
            return False
        # With its children, as a container is stopped, or alone, as when memory runs out.
        self.chance.choice((os.killpg, os.kill))(update.pid, signal.SIGKILL)
        update.wait()
        self.figures.kills += 1
        latest = project.status()["runs"]
        if latest != runs and latest[0]["outcome"] == "killed":
            self.figures.kills_in_crawl += "crawl" not in latest[0]["seconds"]
            self.figures.kills_in_lexicon += list(latest[0]["seconds"]) == ["crawl"]
        return True


def _command(project: Project) -> list[str]:
    return [sys.executable, "-m", "yakugo", "-p", str(project.folder), "--quiet", "update"]


def _finish(project: Project) -> float:
    began = time.monotonic()
    subprocess.run(_command(project), check=True)
    return time.monotonic() - began


def _lexicon(project: Project) -> list[tuple]:
    with store_of(project) as store:
        return store.rows("SELECT * FROM terms ORDER BY lang, id")


def _answers(project: Project) -> set[tuple[str, str]]:
    return {(entry.source, entry.target) for entry in project.entries()}


def _agreement(ours: set, theirs: set) -> float:
    return len(ours & theirs) / len(ours | theirs) if ours or theirs else 1.0


def sample(bench: Bench, count: int = 150) -> list[Document]:
    """The latest articles of each language of the `alt` set."""
    ordered = sorted(bench.documents("alt"), key=lambda article: str(article.date))
    return [
        replace(article, id=f"{lang}/{n}")
        for lang in LANGUAGES
        for n, article in enumerate([one for one in ordered if one.lang == lang][-count:])
    ]
