"""Processes that parse pages, so that the other cores work and a bad page can cost only itself.

Threads serve their pipes, because the event loop that Scrapy uses on Windows cannot.
"""

import asyncio
import faulthandler
import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from typing import IO, Any, TypeVar

from crawler import limits
from crawler.process import become_child, child_command, child_environment
from crawler.refusals import Reason, Refusal, guarded

Result = TypeVar("Result")

_MOST_WORKERS = 4
# Another worker costs a second of loading, which only a long queue of heavy pages repays.
_QUEUE_FOR_ANOTHER = 32
_BYTES_FOR_ANOTHER = 20 * limits.MEGABYTE
# A process ends itself when a job takes too long. This is for one that is too stuck even for that.
_SILENT_SECONDS = 4 * limits.EXTRACTION_SECONDS
_ANSWER_MARK = b"\0answer\n"  # whatever Python prints as it starts comes before the first one


class _Process:
    """Calls `heard(self, answer)` in the event loop for each answer, and with None at its end."""

    def __init__(self, heard: Callable[["_Process", bytes | None], None]) -> None:
        self._loop, self._heard = asyncio.get_running_loop(), heard
        self._jobs: SimpleQueue[bytes | None] = SimpleQueue()
        pipe = subprocess.PIPE
        self._child = subprocess.Popen(
            child_command("crawler.workers"), stdin=pipe, stdout=pipe, env=child_environment()
        )
        for work, stream in ((self._write, self._child.stdin), (self._read, self._child.stdout)):
            threading.Thread(target=work, args=(stream,), daemon=True).start()

    def send(self, job: bytes) -> None:
        self._jobs.put(job)

    def stop(self) -> None:
        self._jobs.put(None)
        self._child.kill()
        self._child.wait()

    def _write(self, stream: IO[bytes]) -> None:
        with suppress(OSError), stream:  # the reader reports the process's end
            while job := self._jobs.get():
                stream.write(job)
                stream.flush()

    def _read(self, stream: IO[bytes]) -> None:
        try:
            with suppress(OSError, MemoryError, OverflowError), stream:
                while line := stream.readline():
                    if line.endswith(_ANSWER_MARK):
                        self._tell(stream.read(int.from_bytes(stream.read(8))))
        finally:
            self._tell(None)

    def _tell(self, answer: bytes | None) -> None:
        with suppress(RuntimeError):  # the loop has closed
            self._loop.call_soon_threadsafe(self._heard, self, answer)


class _Worker:
    """Jobs are sent ahead and answered in order, so it never waits for the busy spider."""

    def __init__(self) -> None:
        self.jobs: deque[tuple[bytes, asyncio.Future[Any]]] = deque()
        self._process: _Process | None = None
        self._watchdog: asyncio.TimerHandle | None = None

    def submit(self, job: bytes) -> asyncio.Future[Any]:
        answer = asyncio.get_running_loop().create_future()
        self.jobs.append((job, answer))
        if self._process:
            self._process.send(job)
        else:
            self._start()
        if not self._watchdog:
            self._watch()
        return answer

    def stop(self) -> None:
        if self._process:
            self._process.stop()
        if self._watchdog:
            self._watchdog.cancel()
        self._process = self._watchdog = None

    def _start(self) -> None:
        try:
            self._process = _Process(self._hear)
        except Exception as error:
            why = f"no process could be started: {str(error) or type(error).__name__}"
            while self.jobs:
                self._answer(Refusal(Reason.PARSER_STOPPED, why))
        else:
            for job, _ in self.jobs:
                self._process.send(job)

    def _hear(self, process: _Process | None, answer: bytes | None) -> None:
        if process is not self._process:
            return
        try:
            result = pickle.loads(answer or b"")
        except Exception:  # it ended on the oldest job; the next process gets the others
            self.stop()
            result = Refusal(Reason.PARSER_STOPPED)
        self._answer(result)
        if self.jobs and not self._process:
            self._start()
        self._watch()

    def _watch(self) -> None:
        if self._watchdog:
            self._watchdog.cancel()
            self._watchdog = None
        if self.jobs:
            loop = asyncio.get_running_loop()
            self._watchdog = loop.call_later(_SILENT_SECONDS, self._hear, self._process, None)

    def _answer(self, result: object) -> None:
        if self.jobs and not (answer := self.jobs.popleft()[1]).done():
            answer.set_result(result)


class Workers:
    def __init__(self) -> None:
        cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
        self._most = min(cores, _MOST_WORKERS)
        self._workers: list[_Worker] = []
        self._bytes = 0

    async def call(self, function: Callable[..., Result], *arguments: object) -> Result:
        """`function(*arguments)`, from another process. Any failure there raises Refusal."""
        job = pickle.dumps((function, arguments))
        self._bytes += len(job)
        worker = min(self._workers, key=lambda worker: len(worker.jobs), default=None)
        if worker is None or self._wants_another(worker):
            self._workers.append(worker := _Worker())
        result = await worker.submit(job)
        if isinstance(result, Exception):
            raise result
        return result

    def _wants_another(self, idlest: _Worker) -> bool:
        count = len(self._workers)
        crowded = len(idlest.jobs) >= _QUEUE_FOR_ANOTHER
        return count < self._most and crowded and self._bytes > _BYTES_FOR_ANOTHER * count

    def close(self) -> None:
        for worker in self._workers:
            worker.stop()


def _serve() -> None:
    jobs, answers = become_child()
    with Path(os.devnull).open("w") as nowhere:
        while jobs.peek(1):
            function, arguments = pickle.load(jobs)
            # Unlike a signal handler, this ends a job that is stuck inside compiled code.
            faulthandler.dump_traceback_later(limits.EXTRACTION_SECONDS, file=nowhere, exit=True)
            try:
                answer = pickle.dumps(guarded(function, *arguments))
            except Refusal as refusal:
                answer = pickle.dumps(refusal)
            faulthandler.cancel_dump_traceback_later()
            answers.write(_ANSWER_MARK + len(answer).to_bytes(8) + answer)
            answers.flush()
    os._exit(0)  # unloading the language data would only take time


if __name__ == "__main__":
    _serve()
