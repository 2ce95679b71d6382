"""The web re-check on the `rare` set, through the commands."""

import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from benchmarks.replay import requests_served, served
from corpus.folding import fold
from corpus.readers.terms import GoldTerm, read_gold

LANGUAGES = ("en", "ja")


def measure(data: Path, replay: Path) -> dict[str, float]:
    """P@1 of each way of ranking, the requests a term that it made, and those of repeating it."""
    folder = data / "rare"
    with tempfile.TemporaryDirectory() as scratch, served(replay, folder) as base:
        return _figures(_Trial(Path(scratch), base, read_gold(folder / "terms.tsv")), folder)


@dataclass(frozen=True)
class _Trial:
    scratch: Path
    base: str
    gold: list[GoldTerm]

    def run(self, project: str, *words: object, typed: str = "") -> str:
        command = [sys.executable, "-m", "yakugo", "-p", self.scratch / project, "--quiet", *words]
        return subprocess.check_output(list(map(str, command)), input=typed, encoding="utf-8")

    def look_up(self, project: str, *options: str) -> tuple[float, int]:
        """P@1, and the number of requests."""
        before, typed = (
            requests_served(self.base).total(),
            "\n".join(term.source for term in self.gold),
        )
        words = ("lookup", "--batch", "-", "--learned", "--format", "tsv", "--top", 1, *options)
        best = defaultdict(str)
        for line in self.run(project, *words, typed=typed).splitlines()[1:]:
            source, target, *_ = line.split("\t")
            best[source] = fold(target)
        right = sum(best[term.source] in map(fold, term.targets) for term in self.gold)
        return right / len(self.gold), requests_served(self.base).total() - before


def _figures(trial: _Trial, folder: Path) -> dict[str, float]:
    trial.run("news", "init", "--languages", *LANGUAGES)
    trial.run("news", "import", *(folder / f"{lang}.jsonl.gz" for lang in LANGUAGES))
    trial.run("news", "update", "--no-crawl")
    figures: dict[str, float] = {
        "terms": len(trial.gold),
        "chi2_p1": trial.look_up("news", "--method", "chi2")[0],
        "ranker_p1": trial.look_up("news")[0],
    }
    wikis = [("mediawiki", f"{trial.base}/{lang}/w/api.php", "--lang", lang) for lang in LANGUAGES]
    for kind, engines in (("mediawiki", wikis), ("searxng", [("searxng", trial.base)])):
        shutil.copytree(trial.scratch / "news", trial.scratch / kind)
        for engine in engines:
            trial.run(kind, "engine", "add", *engine, "--delay", 0)
        # --web goes first, so that it finds nothing cached.
        for name, options in (("ranker_web", ["--web"]), ("method_web", ["--method", "web"])):
            p1, requests = trial.look_up(kind, *options)
            figures |= {
                f"{kind}_{name}_p1": p1,
                f"{kind}_{name}_requests_a_term": requests / len(trial.gold),
                f"{kind}_{name}_repeated_requests": trial.look_up(kind, *options)[1],
            }
    return figures
