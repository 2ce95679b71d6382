"""Reading databases that cannot be written to."""

import os
import sqlite3
from contextlib import closing
from functools import lru_cache
from pathlib import Path, PurePath
from typing import TYPE_CHECKING

from corpus.store import migrations

if TYPE_CHECKING:
    from tempfile import TemporaryDirectory


def address(path: PurePath) -> str:
    """The URI of an absolute path whose file nobody changes, so that SQLite takes no lock."""
    from urllib.parse import quote

    # SQLite refuses a host name, so \\server\share has to become file:////server/share.
    text = quote(os.fsencode(path.as_posix()), safe="/:")
    return f"file://{'' if text.startswith('/') else '/'}{text}?immutable=1"


def connect(path: Path) -> sqlite3.Connection:
    return sqlite3.connect(address(path.absolute()), isolation_level=None, uri=True)


def upgraded(db: sqlite3.Connection, path: Path) -> sqlite3.Connection:
    """A copy of an older store in the newest format. It refuses writes, which would be lost."""
    try:
        states = (file.stat() for file in (path, Path(f"{path}-wal")) if file.exists())
        folder = _scratch(path.absolute(), *((s.st_size, s.st_mtime_ns) for s in states))
        file = Path(folder.name) / path.name
        if not file.exists():
            draft = file.with_suffix(f".{os.urandom(6).hex()}")
            try:
                with closing(sqlite3.connect(draft, isolation_level=None)) as copy:
                    _upgrade_into(copy, db, path)
                draft.replace(file)
            finally:
                draft.unlink(missing_ok=True)
        return connect(file)
    except (OSError, sqlite3.OperationalError):  # no disk has room
        copy = sqlite3.connect(":memory:", isolation_level=None)
        _upgrade_into(copy, db, path)
        copy.execute("PRAGMA query_only = ON")
        return copy


def _upgrade_into(copy: sqlite3.Connection, db: sqlite3.Connection, path: Path) -> None:
    db.backup(copy)
    migrations.upgrade(copy, path)


@lru_cache(maxsize=4)
def _scratch(*store_state: object) -> "TemporaryDirectory[str]":
    """A folder that lasts as long as the process, which may open one store many times."""
    from tempfile import TemporaryDirectory

    return TemporaryDirectory(prefix="yakugo-", ignore_cleanup_errors=True)
