"""The web's answers on the `rare` set, through the commands."""

import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from benchmarks.replay import requests_served, served
from corpus.folding import fold
from corpus.readers.terms import read_gold
from lexicon.results import GOOD_ANSWER

LANGUAGES = ("en", "ja")


def measure(data: Path, replay: Path) -> dict[str, dict[str, float]]:
    """Each way of ranking, on the terms that the news has and on those that only the web has."""
    folder = data / "rare"
    with tempfile.TemporaryDirectory() as scratch, served(replay, folder) as base:
        trial = Trial(Path(scratch), base, folder)
        trial.run("news", "init", "--languages", *LANGUAGES)
        trial.run("news", "import", *(folder / f"{lang}.jsonl.gz" for lang in LANGUAGES))
        trial.run("news", "update", "--no-crawl")
        return figures(trial)


@dataclass(frozen=True)
class Trial:
    scratch: Path  # holds the project `news`, and its copies
    base: str
    folder: Path

    def run(self, project: str, *words: object, typed: str = "") -> str:
        command = [sys.executable, "-m", "yakugo", "-p", self.scratch / project, "--quiet", *words]
        return subprocess.check_output(list(map(str, command)), input=typed, encoding="utf-8")

    def copy(self, kind: str) -> None:
        """Of `news`, with an engine of this kind and under its name."""
        shutil.copytree(self.scratch / "news", self.scratch / kind)
        address = f"{self.base}/{{lang}}/w/api.php" if kind == "mediawiki" else self.base
        self.run(kind, "engine", "add", kind, address, "--delay", 0)

    def look_up(self, project: str, name: str, *options: str) -> dict[str, float]:
        """`sure` is the share of good answers, and `sure_right` the precision of those."""
        gold, before = read_gold(self.folder / f"{name}.tsv"), requests_served(self.base).total()
        words = ("lookup", "--batch", "-", "--learned", "--format", "tsv", "--top", 1, *options)
        lines = self.run(project, *words, typed="\n".join(term.source for term in gold))
        rows = {row[0]: row for row in (line.split("\t") for line in lines.splitlines()[1:])}
        answered = [(rows[term.source], term.targets) for term in gold if term.source in rows]
        right = [fold(row[1]) in map(fold, targets) for row, targets in answered]
        sure = [
            ok for ok, (row, _) in zip(right, answered, strict=True) if float(row[2]) >= GOOD_ANSWER
        ]
        found = {"p1": sum(right) / len(gold)}
        if "--method" not in options:  # the score of a single method is no probability
            found |= {"sure": len(sure) / len(gold), "sure_right": sum(sure) / max(len(sure), 1)}
        return found | {
            "requests_a_term": (requests_served(self.base).total() - before) / len(gold)
        }


def figures(trial: Trial) -> dict[str, dict[str, float]]:
    found = {f"{name}, ranker": trial.look_up("news", name) for name in ("terms", "absent")}
    found["terms, chi2"] = trial.look_up("news", "terms", "--method", "chi2")
    for kind in ("mediawiki", "searxng"):
        trial.copy(kind)
        for name in ("absent", "terms"):
            found[f"{name}, --web, {kind}"] = trial.look_up(kind, name, "--web")
            found[f"{name}, --web again, {kind}"] = trial.look_up(kind, name, "--web")
        found[f"terms, --method web, {kind}"] = trial.look_up(kind, "terms", "--method", "web")
    settings = trial.scratch / "mediawiki" / "yakugo.toml"
    text = settings.read_text(encoding="utf-8")
    settings.write_text(text.replace("[web]", "[web]\nas_published = true"), encoding="utf-8")
    found["terms, as published, mediawiki"] = trial.look_up("mediawiki", "terms", "--method", "web")
    return found
