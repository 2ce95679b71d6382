"""Compiles kernels in another process, into the cache on disk, while they go on in Python.

A kernel's cost is what it has spent in Python, as a share of what compiling it takes.
"""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from typing import NamedTuple

from corpus.progress import Progress
from corpus.workers import Workers

WORTH_IDLE_TIME = 0.1  # the cost from which a process that runs anyway compiles a kernel
_WORTH_WAITING = 0.4  # and from which it is started for one, and waited for at the end


class _Job(NamedTuple):
    future: Future[None]
    run: Callable[[], None]
    cost: Callable[[], float]


class _Queue:
    def __init__(self) -> None:
        self.jobs: list[_Job] = []
        self._process = Workers(1)
        self._feeder = ThreadPoolExecutor(1)
        self._choosing = threading.Lock()

    def add(self, job: _Job) -> None:
        with self._choosing:
            self._feeder.submit(self._run_dearest)
            self.jobs.append(job)

    def _run_dearest(self) -> None:
        with self._choosing:
            waiting = [job for job in self.jobs if not job.future.done()]
        for job in sorted(waiting, key=lambda job: -job.cost()):
            if job.future.set_running_or_notify_cancel():
                with suppress(Exception):
                    self._process.elsewhere(job.run)
                job.future.set_result(None)
                return

    def finish(self, progress: Progress) -> None:
        """This process shares what is left."""
        due = [job for job in self.jobs if job.cost() > _WORTH_WAITING and not job.future.done()]
        if due:
            progress("Compiling for later runs, once", 0, None)
        for job in sorted(due, key=lambda job: job.cost()):
            if job.future.cancel():
                job.run()
        wait([job.future for job in due if not job.future.cancelled()])

    def close(self) -> None:
        with self._choosing:
            self._feeder.shutdown(wait=False, cancel_futures=True)
        for job in self.jobs:
            job.future.cancel()
        while running := [job.future for job in self.jobs if job.future.running()]:
            self._process.release()  # again, if it was only just starting
            wait(running, timeout=0.1)
        self._process.release()


_open: list[_Queue] = []


def hand_over(run: Callable[[], None], cost: Callable[[], float]) -> Future[None] | None:
    """None if it is not taken. A job that fails only leaves the cache as it was."""
    with suppress(IndexError, RuntimeError):  # no queue, or another thread is closing it
        queue = _open[-1]
        if queue.jobs or cost() > _WORTH_WAITING:
            queue.add(job := _Job(Future(), run, cost))
            return job.future
    return None


@contextmanager
def compiling(workers: int, progress: Progress) -> Iterator[None]:
    """Takes jobs meanwhile, if the setting for `workers` allows a second core."""
    if Workers(workers).count == 1:
        yield
        return
    _open.append(queue := _Queue())
    try:
        yield
        queue.finish(progress)
    finally:
        _open.remove(queue)
        queue.close()
