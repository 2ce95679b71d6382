"""The benchmark sets, their projects, and scoring against their gold lists."""

import datetime as dt
import gzip
import json
import shutil
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from corpus.analysis import analyse_new
from corpus.document import Document
from corpus.folding import fold
from corpus.progress import silent
from corpus.readers.terms import GoldTerm
from corpus.store import Store, documents
from corpus.workers import Workers
from yakugo import Answer, Project

NEWS = ("alt", "debian", "wikinews")
LANGUAGES = {
    **dict.fromkeys((*NEWS, "rare", "kyoto", "kyoto-unpaired", "office-ja"), ("en", "ja")),
    "office-gl": ("en", "gl"),
    "parliament": ("es", "gl"),
    "software": ("en", "es"),
    "medical": ("fr", "en"),
    "wind": ("fr", "en"),
    "phenotypes": ("fr", "ja"),
}

Figures = dict[str, float]


@dataclass(frozen=True)
class Bench:
    data: Path  # one folder a set
    work: Path  # projects are kept here, so that each is built once

    def documents(self, name: str) -> list[Document]:
        found = []
        for lang in LANGUAGES[name]:
            with gzip.open(self.data / name / f"{lang}.jsonl.gz", "rt", encoding="utf-8") as lines:
                for row in map(json.loads, lines):
                    day = dt.date.fromisoformat(row["date"]) if row["date"] else None
                    found.append(Document(row["id"], lang, row["text"], row["title"], day))
        return found

    def gold(self, name: str, file: str = "terms.tsv") -> list[GoldTerm]:
        rows = self.table(name, file)
        return [GoldTerm(row[0], tuple(row[2:]), tuple(row[1].split())) for row in rows]

    def table(self, name: str, file: str) -> list[list[str]]:
        lines = (self.data / name / file).read_text(encoding="utf-8").splitlines()
        return [line.split("\t") for line in lines]

    def imported(
        self, name: str, label: str = "", articles: Iterable[Document] | None = None
    ) -> Project:
        """A new project with the set's dictionary, and its documents or those given."""
        folder, files = self.work / (label or name), self.data / name
        shutil.rmtree(folder, ignore_errors=True)
        project = Project.create(
            folder, LANGUAGES[name], default_dictionary=LANGUAGES[name] == ("en", "ja")
        )
        if articles is None:
            project.import_documents(*(files / f"{lang}.jsonl.gz" for lang in project.languages))
        else:
            add(project, articles)
        if (files / "seed.tsv").exists():
            project.add_dictionary(files / "seed.tsv")
        if (files / "parallel.tsv").exists():
            project.import_parallel(files / "parallel.tsv")
        return project

    def analysed(self, name: str) -> Project:
        folder = self.work / name
        project = Project(folder) if (folder / "yakugo.db").exists() else self.imported(name)
        with store_of(project) as store, Workers() as workers:
            analyse_new(store, workers, silent)
        return project

    def learned(self, name: str) -> Project:
        project = self.analysed(name)
        project.update()
        return project


def store_of(project: Project) -> Store:
    return Store(project.folder / "yakugo.db")


def configure(project: Project, tables: str) -> None:
    """Replace the project's settings with the defaults and these tables."""
    default_dictionary = json.dumps(project.languages == ("en", "ja"))
    top = f"languages = {json.dumps(project.languages)}\ndefault_dictionary = {default_dictionary}"
    (project.folder / "yakugo.toml").write_text(f"{top}\n{tables}\n", encoding="utf-8")


def add(project: Project, articles: Iterable[Document]) -> None:
    with store_of(project) as store:
        documents.add(store, articles)


def ask(project: Project, gold: Sequence[GoldTerm], method: str = "ranker") -> list[Answer]:
    sources = [term.source for term in gold]
    return project.lookup_many(sources, method=method, learned=True, examples=0)


def first_right(term: GoldTerm, given: Iterable[str]) -> int | None:
    accepted = set(map(fold, term.targets))
    return next((rank for rank, text in enumerate(given, 1) if fold(text) in accepted), None)


def scores(gold: Sequence[GoldTerm], given: Sequence[Sequence[str]]) -> dict[str, Figures]:
    """For "all" and for each group. A term with no answer counts as wrong."""
    groups: dict[str, list[tuple[int, bool]]] = defaultdict(list)
    for term, answers in zip(gold, given, strict=True):
        for group in ("all", *term.groups):
            groups[group].append((first_right(term, answers) or 10**6, bool(answers)))
    return {
        group: {
            "terms": len(found),
            "answered": sum(answered for _, answered in found) / len(found),
            **{f"P@{k}": sum(rank <= k for rank, _ in found) / len(found) for k in (1, 5, 10)},
        }
        for group, found in groups.items()
    }


def score(project: Project, gold: Sequence[GoldTerm], method: str = "ranker") -> dict[str, Figures]:
    answers = ask(project, gold, method)
    return scores(gold, [[one.target for one in answer.translations] for answer in answers])
