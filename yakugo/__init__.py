"""Finds translations of the terms and names that dictionaries lack.

    import yakugo

    project = yakugo.Project("news")
    answer = project.lookup("tropical storm")

The names in `__all__` are the whole public API.
"""

from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from corpus.document import Document
    from corpus.store.decisions import Decision
    from corpus.store.runs import Run
    from corpus.termhood.entries import Term
    from crawler.news.check import SourceCheck
    from lexicon.evaluation import Evaluation
    from lexicon.exports import ExportReport
    from lexicon.results import (
        Answer,
        Change,
        CheckReport,
        Concordance,
        Entry,
        Example,
        Finding,
        Hits,
        Rendering,
        Sentence,
        TermUse,
        Translation,
        WebEvidence,
    )
    from settings.errors import YakugoError
    from yakugo.importing import ImportReport
    from yakugo.locking import AlreadyRunningError
    from yakugo.project import Project

__version__ = "1.0.0"

__all__ = [
    "AlreadyRunningError",
    "Answer",
    "Change",
    "CheckReport",
    "Concordance",
    "Decision",
    "Document",
    "Entry",
    "Evaluation",
    "Example",
    "ExportReport",
    "Finding",
    "Hits",
    "ImportReport",
    "Project",
    "Rendering",
    "Run",
    "Sentence",
    "SourceCheck",
    "Term",
    "TermUse",
    "Translation",
    "WebEvidence",
    "YakugoError",
]

# Loaded on first use: a look-up must start quickly, and `python -m yakugo` must take the current
# folder off the path before anything imports `settings` or `corpus`.
_HOMES = {
    "AlreadyRunningError": "yakugo.locking",
    "Decision": "corpus.store.decisions",
    "Document": "corpus.document",
    "Evaluation": "lexicon.evaluation",
    "ExportReport": "lexicon.exports",
    "ImportReport": "yakugo.importing",
    "Project": "yakugo.project",
    "Run": "corpus.store.runs",
    "SourceCheck": "crawler.news.check",
    "Term": "corpus.termhood.entries",
    "YakugoError": "settings.errors",
}


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if not TYPE_CHECKING:  # type checkers would accept any misspelt name

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'yakugo' has no attribute {name!r}")
        _refuse_impostors()
        return getattr(import_module(_HOMES.get(name, "lexicon.results")), name)


def _refuse_impostors() -> None:
    """Our other packages have common names, which a user's own module may have taken."""
    for package in ("clir", "corpus", "crawler", "lexicon", "settings"):
        found = find_spec(package)
        ours = Path(__file__).resolve().parents[1] / package
        if found and found.origin and Path(found.origin).resolve().parent != ours:
            raise ImportError(
                f"{found.origin} hides yakugo's own `{package}` package. "
                "Rename it, or start Python with -P to keep its folder off the path."
            )
