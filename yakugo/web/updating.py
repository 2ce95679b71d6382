"""An update in a child process, which can be watched and stopped and leaves the server small.

The child writes one JSON object a line, each holding fields of `UpdateState`. Closing its standard
input cancels it, so it also stops when the server does, however that ends.
"""

import json
import logging
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import IO

from corpus.store.connection import now
from corpus.store.runs import Outcome
from crawler.process import become_child, child_command, child_environment
from settings.errors import YakugoError
from yakugo.folder import Folder
from yakugo.locking import AlreadyRunningError, is_running
from yakugo.project import Project

_SECONDS_TO_STOP = 5.0  # then it is killed, which the store survives
_SECONDS_BETWEEN_REPORTS = 0.2


@dataclass(frozen=True)
class UpdateState:
    started: str
    outcome: Outcome = "running"
    stage: str = "Starting"
    done: int = 0
    total: int | None = None
    cancelled: bool = False  # it was asked to stop
    run: int | None = None  # the number of its record, if it came to its end
    error: str | None = None


class Updater:
    """Runs one update at a time. `then` is called after each."""

    def __init__(self, folder: Folder, then: Callable[[], None]) -> None:
        self.state: UpdateState | None = None  # of the latest
        self._folder = folder
        self._then = then
        self._lock = threading.Lock()
        self._child: subprocess.Popen[bytes] | None = None

    def start(self, crawl: bool, rebuild: bool) -> None:
        with self._lock:
            if self._child or is_running(self._folder):
                raise AlreadyRunningError("An update is running already. Wait for it to finish.")
            errors = tempfile.TemporaryFile()  # noqa: SIM115 - closed by the watching thread
            job = json.dumps([str(self._folder.path), crawl, rebuild])
            self._child = subprocess.Popen(
                [*child_command(__name__), job],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=errors,
                env=child_environment(),
            )
            self.state = UpdateState(now())
            threading.Thread(target=self._watch, args=(self._child, errors), daemon=True).start()

    def cancel(self) -> bool:
        """Whether there was an update to stop."""
        with self._lock:
            if not (self._child and self._child.stdin and self.state):
                return False
            self.state = replace(self.state, cancelled=True)
            self._child.stdin.close()
            killer = threading.Timer(_SECONDS_TO_STOP, self._child.kill)
            killer.daemon = True
            killer.start()
            return True

    def _watch(self, child: subprocess.Popen[bytes], errors: IO[bytes]) -> None:
        assert child.stdout and self.state
        ending = None
        with errors:
            with child:
                for line in child.stdout:
                    if "outcome" in (report := json.loads(line)):
                        ending = report
                        break
                    with self._lock:
                        self.state = replace(self.state, **report)
            with self._lock:
                ending = ending or _sudden_end(self.state, child.returncode, errors)
                self.state, self._child = replace(self.state, **ending), None
        self._then()


def _sudden_end(state: UpdateState, status: int, errors: IO[bytes]) -> dict[str, object]:
    if state.cancelled:
        return {"outcome": "interrupted"}
    errors.seek(0)
    last_words = errors.read()[-4000:].decode(errors="replace")
    logging.getLogger("yakugo").error("The update ended with status %d.\n%s", status, last_words)
    return {
        "outcome": "failure",
        "error": "The update stopped unexpectedly, perhaps for lack of memory. What was stored is "
        "kept. The server's log has the details.",
    }


class _Reporter:
    """The child's end of the pipe."""

    def __init__(self, messages: IO[bytes]) -> None:
        self._messages = messages
        self._stage = ""
        self._reported = 0.0

    def send(self, **fields: object) -> None:
        self._messages.write(json.dumps(fields).encode() + b"\n")
        self._messages.flush()

    def progress(self, stage: str, done: int, total: int | None) -> None:
        if stage != self._stage or time.monotonic() - self._reported >= _SECONDS_BETWEEN_REPORTS:
            self._stage, self._reported = stage, time.monotonic()
            self.send(stage=stage, done=int(done), total=total and int(total))


def _stop_when_told(pipe: int) -> None:
    os.read(pipe, 1)
    os.kill(os.getpid(), signal.SIGTERM)


def _update(folder: str, crawl: bool, rebuild: bool) -> None:
    orders, messages = become_child()
    reporter = _Reporter(messages)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    ending: dict[str, object]
    try:
        threading.Thread(
            target=_stop_when_told, args=(os.dup(orders.fileno()),), daemon=True
        ).start()
        project = Project(folder, progress=reporter.progress)
        run = project.update(crawl=crawl, web=crawl, rebuild=rebuild)
        ending = {"outcome": run.outcome, "run": run.number}
    except KeyboardInterrupt:
        ending = {"outcome": "interrupted"}
    except YakugoError as error:
        ending = {"outcome": "failure", "error": str(error)}
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    reporter.send(**ending)


if __name__ == "__main__":
    _update(*json.loads(sys.argv[1]))
