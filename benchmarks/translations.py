"""Learning from past translations that have no dates."""

from dataclasses import replace

from benchmarks import news, peer
from benchmarks.sets import Bench, Figures, ask, first_right, score
from benchmarks.timing import command, cost
from corpus.readers.terms import GoldTerm
from yakugo import Project

_SETS = ("kyoto", "office-ja", "office-gl")


def accuracy(bench: Bench) -> dict[str, Figures]:
    projects = {name: (name, bench.learned(name)) for name in _SETS}
    for name in ("alt", "debian"):
        undated = [replace(document, date=None) for document in bench.documents(name)]
        projects[f"{name}, no dates"] = name, bench.imported(name, f"{name}-undated", undated)
    figures = {}
    for label, (name, project) in projects.items():
        project.update()
        gold, pairing = bench.gold(name), news.pairing(bench, name, project)
        figures[label] = score(project, gold)["all"] | _sure(project, gold) | pairing
    return figures


def _sure(project: Project, gold: list[GoldTerm]) -> Figures:
    """The share of terms with a good answer, and of those that it is right."""
    right = [
        first_right(term, [answer.translations[0].target]) == 1
        for term, answer in zip(gold, ask(project, gold), strict=True)
        if answer.confident
    ]
    return {"sure": len(right) / len(gold), "sure and right": sum(right) / max(len(right), 1)}


def against_eflomal(bench: Bench) -> Figures:
    """A rebuild of `kyoto`, beside eflomal on the sentences that the rebuild linked."""
    project = bench.learned("kyoto")
    ours = cost(command(project, "update", "--rebuild"))
    theirs = peer.seconds_on_links(bench, project)
    return {**ours._asdict(), "eflomal seconds": theirs, "ratio": ours.seconds / theirs}
