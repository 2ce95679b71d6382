"""The record of crawls and updates."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from corpus.store.connection import Store, now

Outcome = Literal["running", "success", "partial", "failure", "interrupted", "killed"]

KEPT_RUNS = 1000
KEPT_FAILURES = 50
_LONGEST_FAILURE = 500


@dataclass(frozen=True)
class Run:
    number: int
    command: str  # "crawl" or "update"
    started: str  # UTC
    finished: str | None
    outcome: Outcome
    counts: dict[str, int]
    failures: tuple[str, ...]
    seconds: dict[str, float]  # of each stage


def start(store: Store, command: str) -> int:
    """Record a new run. The caller holds the project's lock, so any other open run was killed."""
    with store.writing():
        store.db.execute("UPDATE runs SET outcome = 'killed' WHERE outcome = 'running'")
        store.db.execute("INSERT INTO runs (command, started) VALUES (?, ?)", (command, now()))
        number = store.value("SELECT max(number) FROM runs")
        store.db.execute("DELETE FROM runs WHERE number <= ?", (number - KEPT_RUNS,))
    return number


def record(
    store: Store,
    number: int,
    outcome: Outcome,
    counts: Mapping[str, int],
    failures: Sequence[str],
    seconds: Mapping[str, float],
) -> None:
    kept = [failure[:_LONGEST_FAILURE] for failure in failures[:KEPT_FAILURES]]
    if len(failures) > KEPT_FAILURES:
        kept.append(f"and {len(failures) - KEPT_FAILURES} more")
    finished = None if outcome == "running" else now()
    store.db.execute(
        "UPDATE runs SET finished = ?, outcome = ?, counts = ?, failures = ?, seconds = ? "
        "WHERE number = ?",
        (finished, outcome, json.dumps(counts), json.dumps(kept), json.dumps(seconds), number),
    )


def latest(store: Store, limit: int) -> list[Run]:
    """Newest first."""
    rows = store.rows(
        "SELECT number, command, started, finished, outcome, counts, failures, seconds "
        "FROM runs ORDER BY number DESC LIMIT ?",
        limit,
    )
    return [_run(*row) for row in rows]


def _run(
    number: int, command: str, started: str, finished: str | None, outcome: Outcome, *packed: str
) -> Run:
    counts, failures, seconds = map(json.loads, packed)
    return Run(number, command, started, finished, outcome, counts, tuple(failures), seconds)
