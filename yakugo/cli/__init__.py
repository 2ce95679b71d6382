"""The `yakugo` command."""

import gc
import os
import signal
import sys

from settings.errors import YakugoError
from yakugo.cli import quick, terminal
from yakugo.cli.terminal import ExitCode


def main() -> None:
    if sys.stdout is None or sys.stderr is None:  # as under pythonw, which scheduled tasks use
        sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: PTH123, SIM115
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # stop as cleanly as on Ctrl-C
    gc.set_threshold(50_000)  # imports and batches make many objects, and next to no cycles
    code = run(sys.argv[1:])
    gc.freeze()  # spares a last search for cycles among all that was imported
    sys.exit(code)


def run(words: list[str]) -> int:
    """Carry out a command line, and return its exit code."""
    with terminal.reporting():
        try:
            code = _dispatch(words)
        except KeyboardInterrupt:
            code = ExitCode.INTERRUPTED
        except (YakugoError, OSError, MemoryError) as error:
            from yakugo.locking import AlreadyRunningError

            terminal.error(_message(error))
            code = ExitCode.BUSY if isinstance(error, AlreadyRunningError) else ExitCode.FAILURE
        if code == ExitCode.INTERRUPTED:
            terminal.warn("Interrupted. What was stored is kept; run the command again to go on.")
    return code


def _message(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "Out of memory. Close other programs, or lower `workers` in yakugo.toml."
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
    return str(error)


def _dispatch(words: list[str]) -> int:
    try:
        if not quick.run(words):
            from yakugo.cli.app import app

            app(words, prog_name="yakugo")
    except SystemExit as stop:
        return int(stop.code or 0)
    return ExitCode.SUCCESS
