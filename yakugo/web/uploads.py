"""Files that arrive with a request. They last as long as it does, inside the project's folder."""

import logging
import os
import re
import shutil
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from flask import request

from corpus.readers.cleaning import clean_line
from settings.errors import YakugoError

LARGEST_UPLOAD = 256 * 2**20  # bytes in one request
MOST_FILES = 2000  # in one request

_PREFIX = ".uploads-"
_ABANDONED_SECONDS = 24 * 3600
_LONGEST_NAME = 200  # bytes; most file systems take 255
_DEEPEST_PATH = 8
_UNSAFE_ON_WINDOWS = re.compile(
    r'[<>:"|?*]|^(?=(?:con|prn|aux|nul|(?:com|lpt)\d)\b)', re.IGNORECASE
)


class Uploads:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def files(self, field: str) -> list[Path]:
        """Save the field's files, each under its own name and the folders that the name gives."""
        sent = [file for file in request.files.getlist(field) if file.filename]
        if not sent:
            raise YakugoError(f"`{field}` holds no file. Send it as a file, with its name.")
        paths = [self._folder / field / relative_path(file.filename or "") for file in sent]
        for file, path in zip(sent, paths, strict=True):
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                with path.open("xb") as saved:
                    file.save(saved)
            except (FileExistsError, NotADirectoryError):
                raise YakugoError(f"Two files are called {self.name(path)}. Rename one.") from None
        return paths

    def file(self, field: str) -> Path:
        if len(request.files.getlist(field)) > 1:
            raise YakugoError(f"`{field}` takes one file.")
        return self.files(field)[0]

    def optional_file(self, field: str) -> Path | None:
        return self.file(field) if self.has(field) else None

    def has(self, field: str) -> bool:
        return any(file.filename for file in request.files.getlist(field))

    def file_or_folder(self, field: str) -> Path:
        """The one file, or else the folder that the sender chose."""
        paths, top = self.files(field), self._folder / field
        if len(paths) == 1 and paths[0].parent == top:
            return paths[0]
        chosen = list(top.iterdir())
        return chosen[0] if len(chosen) == 1 else top

    def name(self, path: Path) -> str:
        """As the sender knows the file."""
        return "/".join(path.relative_to(self._folder).parts[1:])

    def as_sent(self, message: str) -> str:
        """A message about the saved files, without the folder that the sender never saw."""
        folder, separator = re.escape(self._folder.name), re.escape(os.sep)
        above = re.escape(clean_line(str(self._folder.parent)))
        return re.sub(
            f"(?:{above}{separator})?{folder}{separator}(?:\\w+{separator})?", "", message
        )


@contextmanager
def received(project_folder: Path) -> Iterator[Uploads]:
    with tempfile.TemporaryDirectory(prefix=_PREFIX, dir=project_folder) as folder:
        uploads = Uploads(Path(folder))
        try:
            yield uploads
        except YakugoError as error:
            raise YakugoError(uploads.as_sent(str(error))) from error.__cause__


def remove_abandoned(project_folder: Path) -> None:
    """What a killed server left behind. Anything recent may be another server's."""
    with suppress(OSError):
        for folder in project_folder.glob(f"{_PREFIX}*"):
            if time.time() - folder.stat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(folder)


def relative_path(name: str) -> Path:
    """A sender's name for a file, as a path that stays inside any folder on any system."""
    parts = [clean_line(part).rstrip(". ") for part in re.split(r"[/\\]", name)]
    kept = [_shortened(_UNSAFE_ON_WINDOWS.sub("_", part)) for part in parts if part]
    if not kept:
        raise YakugoError(f"{name[:40]!r} is not a file's name. Rename the file.")
    return Path(*kept[-_DEEPEST_PATH:])


def _shortened(name: str) -> str:
    """The ending stays, since it tells the kind of file."""
    encoded = name.encode(errors="replace")
    if len(encoded) > _LONGEST_NAME:
        encoded = encoded[: _LONGEST_NAME - 24] + b"~" + encoded[-23:]
    return encoded.decode(errors="ignore")


class _Warnings(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[str] = []
        self._thread = threading.get_ident()

    def emit(self, record: logging.LogRecord) -> None:
        if record.thread == self._thread:
            self.messages.append(record.getMessage())


@contextmanager
def overheard() -> Iterator[list[str]]:
    """The warnings that this thread logs, which a command would print and a browser cannot see."""
    handler, logger = _Warnings(), logging.getLogger("yakugo")
    logger.addHandler(handler)
    try:
        yield handler.messages
    finally:
        logger.removeHandler(handler)
