"""Opening the store, transactions, and its small named values."""

import datetime as dt
import json
import os
import re
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import cached_property
from itertools import chain, islice
from pathlib import Path
from typing import Any, Self

from corpus.store import migrations, read_only
from settings.errors import YakugoError

_WAIT_FOR_WRITER_SECONDS = 120
# SQLite reads these as kilobytes, which it takes only as they are needed. The large one is for
# writing all over an index.
_CACHE, LARGE_CACHE = -16_000, -120_000
_VALUES = re.compile(r"VALUES (\([?, ]+\))")
_ROWS_A_STATEMENT = 100
_OLDEST_SQLITE = (3, 35)  # for RETURNING

_SAFE = "Nothing stored earlier is lost."
_RESTORE = "Restore a backup; the operations page of the manual says what can be saved without one."
_PERMISSIONS = "Check that you may write to the file and to its folder, and the free space."
_ADVICE = {
    sqlite3.SQLITE_FULL: f"Free some disk space and run the command again. {_SAFE}",
    sqlite3.SQLITE_IOERR: f"The disk may be full or failing. Check it and try again. {_SAFE}",
    sqlite3.SQLITE_BUSY: f"Another program is holding the store. Try again when it ends. {_SAFE}",
    sqlite3.SQLITE_READONLY: _PERMISSIONS,
    sqlite3.SQLITE_CANTOPEN: _PERMISSIONS,
    sqlite3.SQLITE_CORRUPT: f"The store is damaged. {_RESTORE}",
    sqlite3.SQLITE_NOTADB: f"The store is damaged, or was overwritten. {_RESTORE}",
}
_CANNOT_WRITE = {
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_READONLY,
    sqlite3.SQLITE_CANTOPEN,
}


class Store:
    """One connection, for one thread. Statements outside `writing` commit one by one."""

    def __init__(self, path: Path) -> None:
        if not path.is_file():
            raise YakugoError(f"{path}: no such file. Create a project with `yakugo init`.")
        self.path = path
        self.words: dict[int, tuple] = {}  # rows already read; a stored word never changes
        self.db = _open(path)
        try:
            migrations.upgrade(self.db, path)
        except sqlite3.OperationalError as error:
            with closing(self.db) as older:
                if _primary_code(error) not in _CANNOT_WRITE:
                    raise
                self.db = read_only.upgraded(older, path)
        except BaseException:
            self.db.close()
            raise

    @classmethod
    def create(cls, path: Path, languages: tuple[str, str]) -> Self:
        db = _connect(path)
        try:
            migrations.create(db, languages)
        finally:
            db.close()
        return cls(path)

    def close(self) -> None:
        self.db.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @contextmanager
    def writing(self) -> Iterator[None]:
        """All or nothing. Inside another transaction it joins that one."""
        yield from self._transaction("BEGIN IMMEDIATE")

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Every query inside sees one state, whatever an update commits meanwhile."""
        yield from self._transaction("BEGIN")

    @contextmanager
    def setting(self, **pragmas: int) -> Iterator[None]:
        """SQLite's own settings, for a while."""
        before = {name: self.value(f"PRAGMA main.{name}") for name in pragmas}
        try:
            self._apply(pragmas)
            yield
        finally:
            self._apply(before)

    def _apply(self, pragmas: dict[str, int]) -> None:
        for name, value in pragmas.items():
            self.db.execute(f"PRAGMA main.{name} = {value:d}")

    def _transaction(self, begin: str) -> Iterator[None]:
        if self.db.in_transaction:
            yield
            return
        self.db.execute(begin)
        try:
            yield
            self.db.commit()
        except BaseException:
            self.db.rollback()
            raise

    def rows(self, sql: str, *values: object) -> list[Any]:
        return self.db.execute(sql, values).fetchall()

    def value(self, sql: str, *values: object) -> Any:
        """The first column of the first row, or None."""
        row = self.db.execute(sql, values).fetchone()
        return row[0] if row else None

    def rows_in(self, sql: str, members: Iterable[int | str], *values: object) -> list[Any]:
        """Run a query whose `{}` stands for a list of any length, ahead of its other values."""
        return self.rows(
            sql.format("(SELECT value FROM json_each(?))"), json.dumps(list(members)), *values
        )

    def write_many(self, sql: str, rows: Iterable[Sequence[object]]) -> int:
        """Gives the number of rows changed."""
        with self.writing():
            if not (values := _VALUES.search(sql)):
                return self.db.executemany(sql, rows).rowcount
            # One statement for many rows is a third quicker, and waits less for other threads.
            waiting, changed = iter(rows), 0
            while some := list(islice(waiting, _ROWS_A_STATEMENT)):
                longer = sql.replace(values[1], ",".join([values[1]] * len(some)), 1)
                changed += self.db.execute(longer, list(chain.from_iterable(some))).rowcount
            return changed

    def get(self, name: str, default: Any = None) -> Any:
        found = self.value("SELECT value FROM meta WHERE name = ?", name)
        return default if found is None else json.loads(found)

    def set(self, name: str, value: object) -> None:
        self.db.execute("REPLACE INTO meta VALUES (?, ?)", (name, json.dumps(value)))

    @cached_property
    def languages(self) -> tuple[str, str]:
        first, second = self.get("languages")
        return first, second

    def other_language(self, lang: str) -> str:
        first, second = self.languages
        return second if lang == first else first


def now() -> str:
    """The form of every stored time: UTC, ISO 8601, to the second."""
    return dt.datetime.now(dt.UTC).isoformat(timespec="seconds")


def explained(error: sqlite3.Error, path: Path) -> YakugoError:
    """What an SQLite error means for the owner of the project."""
    advice = _ADVICE.get(
        _primary_code(error), "If it happens again, try `yakugo update --rebuild`."
    )
    return YakugoError(f"{path}: {error}. {advice}")


def _primary_code(error: sqlite3.Error) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _open(path: Path) -> sqlite3.Connection:
    """Even reading a WAL database writes an index file beside it. Where that cannot be done, on a
    full or read-only disk, the store is opened in a way that needs none."""
    try:
        return _connect(path)
    except sqlite3.OperationalError as error:
        if _primary_code(error) not in _CANNOT_WRITE:
            raise
    if os.access(path.parent, os.W_OK) or Path(f"{path}-wal").exists():
        return _connect(path, locking="EXCLUSIVE")
    return read_only.connect(path)


def _connect(path: Path, locking: str = "NORMAL") -> sqlite3.Connection:
    if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        raise YakugoError(
            f"This Python has SQLite {'.'.join(map(str, sqlite3.sqlite_version_info))}, and yakugo "
            f"needs {'.'.join(map(str, _OLDEST_SQLITE))} or later. Install yakugo with a Python "
            "that brings its own: uv tool install --managed-python ."
        )
    db = sqlite3.connect(path.absolute(), timeout=_WAIT_FOR_WRITER_SECONDS, isolation_level=None)
    try:
        db.execute(f"PRAGMA locking_mode = {locking}")
        db.execute("PRAGMA journal_size_limit = 16000000")
        db.execute("PRAGMA user_version")  # the first read is what may fail
        db.execute(f"PRAGMA cache_size = {_CACHE}")
    except BaseException:
        db.close()
        raise
    return db
