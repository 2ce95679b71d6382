"""Everything that the commands write. Results go to standard output, the rest to standard error."""

from __future__ import annotations

import io
import json
import logging
import os
import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from enum import IntEnum
from functools import cache
from pathlib import Path

from yakugo.cli.progress import Display

logger = logging.getLogger("yakugo")

BOLD, DIM, HIGHLIGHT, WARNING = "1", "2", "1;36", "33"

_LOG_BYTES = 1_000_000
# Controls, which can drive a terminal, and the marks that break or reorder a line.
_UNSAFE = "\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff"
_CONTROL = re.compile(f"[\x00-\x1f{_UNSAFE}]")
_LEFT_BY_JSON = re.compile(f"[{_UNSAFE}]")


class ExitCode(IntEnum):
    SUCCESS = 0
    FAILURE = 1
    PARTIAL = 3  # 2 is a mistake in the command line
    BUSY = 4
    FINDINGS = 5
    INTERRUPTED = 130
    READER_LEFT = 141  # as for a program that SIGPIPE ends


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        progress.clear()
        label = "" if record.levelno <= logging.INFO else f"{record.levelname.lower()}: "
        with suppress(OSError):  # a closed or full standard error must not stop the work
            print(label + _safe_lines(record.getMessage()), file=sys.stderr, flush=True)


class _Stamped(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return _safe_lines(super().format(record))


progress = Display(logger.info)


@contextmanager
def reporting() -> Iterator[None]:
    """For the length of one command, messages go to standard error."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Files and pipes get UTF-8 whatever the locale; a terminal keeps its own encoding.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    before = logger.handlers, logger.level, logger.propagate
    logger.handlers, logger.propagate = [_Messages()], False
    logger.setLevel(logging.INFO)
    progress.reset()
    try:
        yield
    finally:
        progress.clear()
        for handler in logger.handlers:
            with suppress(OSError):
                handler.close()
        logger.handlers, level, logger.propagate = before
        logger.setLevel(level)


def be_quiet(log: Path | None) -> None:
    """Keep progress off standard error. With a log, only errors still go there."""
    logger.handlers[0].setLevel(logging.ERROR if log else logging.WARNING)
    progress.bars = False
    if log:
        from logging.handlers import RotatingFileHandler

        handler = RotatingFileHandler(log, maxBytes=_LOG_BYTES, backupCount=2, encoding="utf-8")
        handler.setFormatter(
            _Stamped("%(asctime)s %(levelname)s %(message)s", "%Y-%m-%dT%H:%M:%S%z")
        )
        logger.addHandler(handler)
        logging.raiseExceptions = False  # no traceback for each line that a full disk refuses


def say(message: str) -> None:
    logger.info("%s", message)


def warn(message: str) -> None:
    logger.warning("%s", message)


def error(message: str) -> None:
    logger.error("%s", message)


def out(lines: Iterable[str]) -> None:
    """Print results. Whatever came from a page or a file has been through `safe` or `as_json`."""
    progress.clear()
    try:
        sys.stdout.writelines(f"{line}\n" for line in lines)
        sys.stdout.flush()
    except OSError as failure:
        # Otherwise Python tries to write the rest as it exits, and complains.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(failure, BrokenPipeError):
            raise SystemExit(ExitCode.READER_LEFT) from None
        raise OSError(failure.errno, failure.strerror, "standard output") from None


def safe(text: str) -> str:
    """One harmless line of the same length."""
    if text.isprintable():
        return text
    return _CONTROL.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


def _safe_lines(text: str) -> str:
    return "\n".join(map(safe, text.split("\n")))


def as_json(value: object, indent: int | None = None) -> str:
    text = json.dumps(value, ensure_ascii=False, indent=indent, default=_plain)
    return _LEFT_BY_JSON.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def _plain(value: object) -> object:
    return value.isoformat() if hasattr(value, "isoformat") else vars(value)


def as_tsv(rows: Iterable[Sequence[object]]) -> Iterable[str]:
    return ("\t".join([safe(str(cell)) for cell in row]) for row in rows)


def as_table(
    header: Sequence[str], rows: Iterable[Sequence[object]], decimals: int = 2
) -> list[str]:
    """Aligned columns. Numbers go right, None shows as a dash, and no cell is ever cut."""
    body = list(rows)
    right = [any(isinstance(row[i], int | float) for row in body) for i in range(len(header))]
    cells = [list(header), *([_cell(value, decimals) for value in row] for row in body)]
    widths = [max(map(width, column)) for column in zip(*cells, strict=True)]
    lines = []
    for row in cells:
        gaps = [" " * (most - width(cell)) for cell, most in zip(row, widths, strict=True)]
        padded = [g + c if r else c + g for c, g, r in zip(row, gaps, right, strict=True)]
        lines.append("  ".join(padded).rstrip())
    return [styled(lines[0], DIM), *lines[1:]]


def _cell(value: object, decimals: int) -> str:
    if isinstance(value, float):
        return f"{value:.{decimals}f}"
    if isinstance(value, int):
        return f"{value:,}"
    return "-" if value is None else safe(str(value))


def width(text: str) -> int:
    """In columns of a terminal."""
    return len(text) if text.isascii() else sum(map(_columns, text))


@cache
def _columns(character: str) -> int:
    if unicodedata.combining(character):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1


def coloured() -> bool:
    return sys.stdout.isatty() and not os.getenv("NO_COLOR") and os.getenv("TERM") != "dumb"


def styled(text: str, style: str) -> str:
    return f"\x1b[{style}m{text}\x1b[0m" if coloured() else text


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
