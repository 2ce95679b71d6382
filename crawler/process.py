"""Running a spider in a child process.

Twisted's reactor starts once a process and cannot share a notebook's event loop, so every crawl
gets a fresh interpreter. In the parent:

    report = run_in_child(job, store_path, settings, progress=progress)

`job` is a module-level function of this package. It is called in the child as
`job(store_path, settings, progress)` and starts its spider with `run_spider`. Its arguments and
result are pickled; its warnings, progress and YakugoError arrive in the parent.
"""

import gc
import io
import logging
import os
import pickle
import signal
import sqlite3
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, TypeVar

from corpus.progress import Progress, silent
from settings.errors import YakugoError

Result = TypeVar("Result")

_PROGRESS_INTERVAL_SECONDS = 0.1
_LAST_WORDS_SECONDS = 10
_GREETING = b"\0yakugo\n"  # whatever Python prints as it starts comes before this
_OBJECTS_BETWEEN_COLLECTIONS = 50_000  # Python's 700 has it scan the loaded libraries all the time


def child_command(module: str) -> list[str]:
    """-P keeps the current folder, which may have its own settings.py, off the import path."""
    return [sys.executable, "-P", "-m", module]


def child_environment() -> dict[str, str]:
    paths = [str(Path(__file__).resolve().parent.parent), os.environ.get("PYTHONPATH", "")]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, paths))}
    # Idle BLAS threads spin, and would take the core that extraction needs.
    return environment | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}


def run_in_child(
    job: Callable[..., Result], *arguments: object, progress: Progress = silent
) -> Result:
    """Return `job(*arguments, progress)` from a child that never outlives this call."""
    with (
        tempfile.TemporaryFile() as errors,
        tempfile.TemporaryDirectory(prefix="yakugo-", ignore_cleanup_errors=True) as scratch,
    ):
        child = subprocess.Popen(
            child_command("crawler.process"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            env=child_environment() | {"TMPDIR": scratch},
        )
        assert child.stdin and child.stdout
        try:
            with suppress(OSError):  # a child that has died is reported below
                pickle.dump((job, arguments), child.stdin)
                child.stdin.flush()
            return _relay(child.stdout, progress)
        except (EOFError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                child.wait(_LAST_WORDS_SECONDS)
            status = child.returncode
            errors.seek(0)
            last_words = errors.read()[-2000:].decode(errors="replace").strip()
            raise YakugoError(
                f"The crawler stopped unexpectedly (exit status {status}). What it had stored is "
                f"kept; run the command again to go on.\n{last_words}".strip()
            ) from None
        finally:
            with suppress(OSError):
                child.stdin.close()
            child.kill()
            child.wait()
            child.stdout.close()


def _relay(messages: IO[bytes], progress: Progress) -> Any:
    while (line := messages.readline()) and not line.endswith(_GREETING):
        pass
    while True:
        kind, *values = pickle.load(messages)
        if kind == "progress":
            progress(*values)
        elif kind == "log":
            logging.getLogger("yakugo").log(values[0], "%s", values[1])
        elif kind == "error":
            raise YakugoError(values[0])
        else:
            return values[0]


def run_spider(spider_class: type, settings: Mapping[str, Any], **arguments: Any) -> Any:
    """In the child: run one spider to its end and return it.

    Scrapy only logs an exception in a spider's own code; here it ends the crawl and is raised.
    """
    from scrapy import signals
    from scrapy.crawler import AsyncCrawlerProcess
    from scrapy.utils.defer import deferred_from_coro

    process = AsyncCrawlerProcess(dict(settings))
    crawler = process.create_crawler(spider_class)
    raised: list[BaseException] = []

    def stop(failure: Any) -> None:
        raised.append(failure.value)
        deferred_from_coro(crawler.engine.close_spider_async(reason="error"))

    crawler.signals.connect(stop, signals.spider_error)
    crawling = process.crawl(crawler, **arguments)
    process.start(install_signal_handlers=False)
    if raised:
        raise raised[0]
    crawling.result()
    return crawler.spider


def become_child() -> tuple[io.BufferedReader, IO[bytes]]:
    """Take the pipes from and to the parent off the standard streams, and leave Ctrl-C to it.

    On Windows, importing NumPy hangs while another thread reads standard input (numpy#24290).
    """
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return incoming, outgoing


class _Parent(logging.Handler):
    """The child's end of the pipe."""

    def __init__(self, messages: IO[bytes]) -> None:
        super().__init__()
        self._messages = messages
        self._messages.write(_GREETING)
        self._stage = ""
        self._reported = 0.0

    def send(self, *message: object) -> None:
        self._messages.write(pickle.dumps(message))
        self._messages.flush()

    def emit(self, record: logging.LogRecord) -> None:
        self.send("log", record.levelno, record.getMessage())

    def progress(self, stage: str, done: int, total: int | None) -> None:
        due = time.monotonic() - self._reported >= _PROGRESS_INTERVAL_SECONDS
        if due or stage != self._stage or done == total:
            self._stage, self._reported = stage, time.monotonic()
            self.send("progress", stage, done, total)


def _exit_with_parent(pipe: int) -> None:
    """The system closes the parent's end of the pipe however the parent dies."""
    os.read(pipe, 1)
    os._exit(1)


def _serve() -> None:
    orders, messages = become_child()
    parent = _Parent(messages)
    logger = logging.getLogger("yakugo")
    logger.addHandler(parent)
    logger.setLevel(logging.INFO)
    logger.propagate = False
    job, arguments = pickle.load(orders)
    threading.Thread(target=_exit_with_parent, args=(os.dup(orders.fileno()),), daemon=True).start()
    try:
        parent.send("result", job(*arguments, parent.progress))
    except YakugoError as error:
        parent.send("error", str(error))
    except sqlite3.OperationalError as error:
        remedy = "Check the free space and permissions of the project folder, then run again."
        parent.send("error", f"The crawler could not write to the store: {error}. {remedy}")


if __name__ == "__main__":
    _serve()
