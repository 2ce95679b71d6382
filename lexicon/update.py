"""Decides what an update has to do. When that is nothing, it imports nothing heavy."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from corpus.progress import Progress, silent
from corpus.store import Store, decisions, pairs, seeds

if TYPE_CHECKING:
    from settings.project import Settings

MARKS = "lexicon"
_DECISIONS_TO_RELEARN = 25
_SMALL_PROJECT = 2000  # pairs; it learns again from any decision


@dataclass(frozen=True)
class UpdateReport:
    analysed: int = 0  # documents
    pairs: int = 0  # added; after relearning, all of them
    ranked: int = 0  # terms
    new_terms: int = 0
    changed: int = 0
    relearned: bool = False


@dataclass(frozen=True)
class Plan:
    reanalyse: bool
    relearn_paired: bool
    relearn_unpaired: bool
    marks: dict[str, Any]  # what the last update knew
    inputs: dict[str, Any]  # what this one learns from
    retired: list[int]  # documents

    @property
    def was_unpaired(self) -> bool:
        return bool(self.marks.get("why_unpaired"))


def update(
    store: Store,
    settings: Settings,
    *,
    rebuild: bool = False,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> UpdateReport:
    """Analyses are committed as they come, and all the rest in one transaction at the end."""
    plan = _plan(store, settings, rebuild)
    sql = "SELECT 1 FROM documents WHERE number > ? AND NOT retired"
    fresh = store.value(sql, store.get("analysed", 0)) or store.value(
        "SELECT 1 FROM texts WHERE number > ?", plan.marks.get("last_text", 0)
    )
    if not (fresh or plan.retired or plan.relearn_unpaired):
        return UpdateReport()
    from lexicon.stages import run

    return run(store, settings, plan, scheduler, progress)


def _plan(store: Store, settings: Settings, rebuild: bool) -> Plan:
    marks = store.get(MARKS, {})
    inputs = {
        "seeds": [seeds.revision(store), settings.default_dictionary],
        "pairing": settings.pairing.model_dump(),
        "unpaired": [settings.lexicon.unpaired, settings.unpaired.model_dump()],
        "decisions": decisions.revision(store),
    }
    undigested = inputs["decisions"] - marks.get("decisions", 0)
    taught = undigested >= (1 if pairs.counted(store) < _SMALL_PROJECT else _DECISIONS_TO_RELEARN)
    paired = (
        rebuild
        or taught
        or store.get("rebuilding", False)
        or any(marks.get(name) != inputs[name] for name in ("seeds", "pairing"))
    )
    unpaired = paired or marks.get("unpaired") != inputs["unpaired"]
    retired = [row[0] for row in store.rows("SELECT number FROM documents WHERE retired")]
    return Plan(rebuild, paired, unpaired, marks, inputs, retired)
