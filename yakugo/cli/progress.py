"""Showing long work: a bar on a terminal, and a few plain lines in a log."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

_SECONDS_BETWEEN_LINES = 15


class Display:
    """A `corpus.progress.Progress`."""

    def __init__(self, say: Callable[[str], None]) -> None:
        self._say = say
        self._bar: Progress | None = None
        self.reset()

    def reset(self) -> None:
        self.bars = os.environ.get("TERM") != "dumb"
        self._stage = ""
        self._begun: set[str] = set()
        self._last_line = 0.0

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        if self.bars and sys.stderr.isatty():
            self._draw(stage, done, total)
            return
        now = time.monotonic()
        if stage not in self._begun:
            self._say(f"{stage}…")
        elif now - self._last_line >= _SECONDS_BETWEEN_LINES and done != total:
            self._say(f"{stage}: {_steps(done, total)}")
        else:
            return
        self._begun.add(stage)
        self._last_line = now

    def clear(self) -> None:
        """Make way for other output. The next report brings the bar back."""
        if self._bar:
            self._bar.stop()
            self._bar = None

    def _draw(self, stage: str, done: int, total: int | None) -> None:
        if stage != self._stage:
            self.clear()
            self._stage = stage
        if self._bar is None:
            self._bar = _new_bar()
            self._bar.add_task(stage, total=total, steps="")
            self._bar.start()
        steps = _steps(done, total) if done or total else ""
        self._bar.update(self._bar.task_ids[0], completed=done, total=total, steps=steps)


def _steps(done: int, total: int | None) -> str:
    return f"{done:,} of {total:,}" if total else f"{done:,}"


def _new_bar() -> Progress:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TextColumn("{task.fields[steps]}"),
        TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
        refresh_per_second=5,
    )
