"""Decides what an update has to do. It imports nothing heavy."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from corpus.seeds import default
from corpus.store import Store, decisions, seeds
from lexicon.ranking.manifest import learner

if TYPE_CHECKING:
    from settings.project import Settings

# Names in the store: what the last update knew, and what its pairs and its archive learned from.
MARKS, PAIR_MARKS, ARCHIVE_MARKS = "lexicon", "paired", "unpaired"
_DECISIONS_TO_TUNE = 25
_SMALL_PROJECT = 200_000  # tokens; learning all of it again is as quick as finding what is touched
# Reading and writing the archive has a price, so in a project of more tokens than this, new text
# waits until it is this share of the project, or so many tokens.
_NEVER_WAITS, _WAITING_SHARE, _MOST_WAITING = 200_000, 0.01, 100_000


@dataclass(frozen=True)
class Plan:
    reanalyse: bool
    relearn: bool
    taught: bool  # dictionaries or decisions have changed
    tune: bool  # enough decisions have gathered to tune the ranker on
    marks: dict[str, Any]  # what the last update knew
    inputs: dict[str, Any]  # what this one learns from
    retired: list[int]  # documents


def plan(store: Store, settings: Settings, rebuild: bool) -> Plan:
    marks = store.get(MARKS, {})
    inputs = {
        "learner": learner(),
        "default": settings.default_dictionary,
        "dictionary": default.digest(store.languages) if settings.default_dictionary else None,
        "pairing": settings.pairing.model_dump(),
        "unpaired": [settings.lexicon.unpaired, settings.unpaired.parallel],
    }
    changed = any(marks.get(name) != value for name, value in inputs.items())
    told = {
        "seeds": [seeds.revision(store), settings.default_dictionary],
        "decisions": decisions.revision(store),
    }
    taught = any(marks.get(name) != value for name, value in told.items())
    tune = told["decisions"] - marks.get("tuned", 0) >= _DECISIONS_TO_TUNE
    relearn = rebuild or changed or store.get("rebuilding", False)
    relearn = relearn or (taught and _tokens(store) <= _SMALL_PROJECT)
    retired = [row[0] for row in store.rows("SELECT number FROM documents WHERE retired")]
    return Plan(rebuild, relearn, taught, tune, marks, inputs | told, retired)


def is_current(store: Store) -> bool:
    """Whether this learner wrote the stored models."""
    return store.get(MARKS, {}).get("learner") == learner()


def archive_is_behind(store: Store) -> bool:
    last_text = store.get(ARCHIVE_MARKS)["last_text"]
    waiting = store.value("SELECT total(size) FROM texts WHERE number > ? AND NOT stale", last_text)
    every = _tokens(store)
    return waiting > (every > _NEVER_WAITS) * min(_WAITING_SHARE * every, _MOST_WAITING)


def _tokens(store: Store) -> float:
    return store.value("SELECT total(size) FROM texts INDEXED BY texts_by_day")
