"""Processes that parse pages, so that the other cores work and a bad page can cost only itself."""

import asyncio
import faulthandler
import os
import pickle
import sys
from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from crawler import limits
from crawler.process import become_child, child_command, child_environment
from crawler.refusals import Reason, Refusal, guarded

Result = TypeVar("Result")

_MOST_WORKERS = 4
# Another worker costs a second of loading, which only a long queue of heavy pages repays.
_QUEUE_FOR_ANOTHER = 32
_BYTES_FOR_ANOTHER = 20 * limits.MEGABYTE


class _Worker:
    """Jobs are sent ahead and answered in order, so it never waits for the busy spider."""

    def __init__(self) -> None:
        self.jobs: deque[tuple[bytes, asyncio.Future[Any]]] = deque()
        self._process: asyncio.subprocess.Process | None = None
        self._wanted = asyncio.Event()
        self.running = asyncio.create_task(self._run())

    def submit(self, job: bytes) -> asyncio.Future[Any]:
        answer = asyncio.get_running_loop().create_future()
        self.jobs.append((job, answer))
        self._wanted.set()
        if self._process and self._process.stdin:
            self._process.stdin.write(job)
        return answer

    async def _run(self) -> None:
        while await self._wanted.wait():
            try:
                await self._serve()
            except OSError as error:
                self._answer(error)
            except asyncio.IncompleteReadError:
                # It died on the oldest job. The next process gets the others.
                self._answer(Refusal(Reason.PARSER_STOPPED))
            if not self.jobs:
                self._wanted.clear()

    async def _serve(self) -> None:
        pipe = asyncio.subprocess.PIPE
        self._process = process = await asyncio.create_subprocess_exec(
            *child_command("crawler.workers"), stdin=pipe, stdout=pipe, env=child_environment()
        )
        assert process.stdin and process.stdout
        try:
            for job, _ in self.jobs:
                process.stdin.write(job)
            while True:
                size = int.from_bytes(await process.stdout.readexactly(8))
                self._answer(pickle.loads(await process.stdout.readexactly(size)))
        finally:
            self._process = None
            process.stdin.close()
            await process.wait()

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

    async def close(self) -> None:
        for worker in self._workers:
            worker.running.cancel()
        await asyncio.gather(*(worker.running for worker in self._workers), return_exceptions=True)


def _serve() -> None:
    answers = become_child()
    with open(0, "rb") as jobs, Path(os.devnull).open("w") as nowhere:
        while jobs.peek(1):
            function, arguments = pickle.load(jobs)
            # Unlike a signal handler, this ends a job that is stuck inside compiled code.
            faulthandler.dump_traceback_later(limits.EXTRACTION_SECONDS, file=nowhere, exit=True)
            try:
                answer = pickle.dumps(guarded(function, *arguments))
            except Refusal as refusal:
                answer = pickle.dumps(refusal)
            faulthandler.cancel_dump_traceback_later()
            answers.write(len(answer).to_bytes(8) + answer)
            answers.flush()
    os._exit(0)  # unloading the language data would keep the spider waiting


if __name__ == "__main__":
    _serve()
