"""Wall time and peak memory of whole processes."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from yakugo import Project


class Cost(NamedTuple):
    seconds: float
    gigabytes: float  # the most that the process and its children held together


def command(project: Project, *arguments: str) -> list[str]:
    program = Path(sys.executable).with_name("yakugo")
    return [str(program), "-p", str(project.folder), *arguments]


def cost(arguments: Sequence[str]) -> Cost:
    began, peak = time.perf_counter(), 0
    process = psutil.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while True:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        with suppress(psutil.TimeoutExpired):
            if process.wait(0.2):
                raise RuntimeError(f"failed: {' '.join(arguments)}")
            return Cost(time.perf_counter() - began, peak / 1e9)


def seconds(arguments: Sequence[str]) -> float:
    began = time.perf_counter()
    subprocess.run(arguments, check=True, capture_output=True)
    return time.perf_counter() - began


def processor_seconds() -> float:
    """Of the child processes that have ended."""
    times = os.times()
    return times.children_user + times.children_system


def medians(commands: Sequence[Sequence[str]], runs: int = 21) -> list[float]:
    """The commands take turns, so that a busy moment costs them all alike."""
    times = [[seconds(arguments) for arguments in commands] for _ in range(runs)]
    return [statistics.median(column) for column in zip(*times, strict=True)]
