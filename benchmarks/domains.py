"""Ranking on the sets of unpaired text, and each paper's method alone."""

from typing import Any

from benchmarks.sets import Bench, Figures, configure, score

_SETS = ("parliament", "software", "medical", "wind", "phenotypes", "kyoto-unpaired")
# A set, a method, and its settings under [unpaired].
_ALONE = (
    *((name, "context", "") for name in ("parliament", "software", "medical", "wind")),
    ("medical", "context", "parallel = false"),
    ("medical", "context", 'association = "log-likelihood"\nsimilarity = "jaccard"'),
    *(
        (name, m, "")
        for name in ("parliament", "software")
        for m in ("templates", "templates-context")
    ),
    *(("software", "templates", f'bootstrap = "{kind}"') for kind in ("similar", "generated")),
    *((name, "compose", "") for name in ("wind", "phenotypes")),
)


def accuracy(bench: Bench) -> dict[str, Any]:
    figures: dict[str, Any] = {}
    for name in _SETS:
        project = bench.learned(name)
        groups = score(project, bench.gold(name))
        figures[name] = {key: groups[key] for key in ("all", "unlike", "mwt") if key in groups}
        figures[name]["terms"] = project.status()["lexicon"]["terms"]
    return figures


def methods(bench: Bench) -> dict[str, Figures]:
    figures = {}
    for name, method, settings in _ALONE:
        project = bench.learned(name)
        configure(project, f"[unpaired]\n{settings}")
        label = ", ".join([name, method, *settings.splitlines()])
        figures[label] = score(project, bench.gold(name), method)["all"]
        configure(project, "")
    return figures
