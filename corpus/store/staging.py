"""The file in which a rebuild grows, until it replaces the lexicon in one commit.

It has its own pairs, counts, models and terms, and reads all else from the project. So the code
that adds a day to a project can add a shard to it. Deleting the file loses only time.
"""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Self

from corpus.store import pairs, terms
from corpus.store.connection import LARGE_CACHE, Store
from corpus.store.terms import TermRow

TERMS = "staged.terms"  # its rows, as the project sees them while `publishing`
_AS_IN_THE_PROJECT = (*pairs.TABLES, "models", "meta")
_OWN_TABLES = f"""
    CREATE TABLE terms ({terms.COLUMNS}, UNIQUE (lang, id));
    CREATE TABLE shards (
        shard, first, second, kind, score, key, day, PRIMARY KEY (shard, key)
    ) WITHOUT ROWID;
    -- What each shard alone counts and says, as one row for each range of its terms' ids.
    CREATE TABLE tallies (lang, id_range, counts, keys);
    CREATE INDEX tallies_by_range ON tallies (lang, id_range);
    CREATE TABLE votes (lang, id_range, terms, texts, answers, targets, target_ids, examples);
    CREATE INDEX votes_by_range ON votes (lang, id_range);
"""


class Staging(Store):
    def __init__(self, project: Store) -> None:
        self.path, self.words = _path(project), project.words
        self.db = sqlite3.connect(self.path.absolute(), isolation_level=None)
        try:
            self.db.execute("PRAGMA page_size = 32768")  # it is written in bulk
            self.db.execute("PRAGMA secure_delete = OFF")
            self.db.execute("PRAGMA cache_size = -32000")  # kilobytes
            self.db.execute("ATTACH ? AS project", (str(project.path.absolute()),))
        except BaseException:
            self.db.close()
            raise

    @classmethod
    def begin(cls, project: Store, purpose: dict[str, Any]) -> Self:
        discard(project)
        staging = cls(project)
        sql = "SELECT sql FROM sqlite_master WHERE tbl_name IN {} AND sql NOT NULL ORDER BY rowid"
        copied = [row[0] for row in project.rows_in(sql, _AS_IN_THE_PROJECT)]
        try:
            staging.db.executescript(f"BEGIN; {';'.join(copied)}; {_OWN_TABLES}")
            staging.db.execute("INSERT INTO main.meta SELECT * FROM project.meta")
            staging.set("purpose", purpose)
            staging.db.commit()
        except BaseException:
            staging.close()
            raise
        return staging

    @classmethod
    def left_by(cls, project: Store) -> Self | None:
        """The sound file of a rebuild that did not finish."""
        if not _path(project).exists():
            return None
        with suppress(sqlite3.DatabaseError):
            staging = cls(project)
            with suppress(sqlite3.DatabaseError):
                if staging.value("PRAGMA main.quick_check") == "ok" and staging.purpose:
                    return staging
            staging.close()
        return None

    @property
    def purpose(self) -> dict[str, Any]:
        purpose: dict[str, Any] = self.get("purpose", {})
        return purpose

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Leaves the project free for other writers."""
        yield from self._transaction("BEGIN")

    def put(self, rows: Iterable[TermRow]) -> None:
        self.write_many(f"REPLACE INTO terms VALUES ({terms.PLACES})", rows)

    @contextmanager
    def publishing(
        self, project: Store, marks: Iterable[str], learned: Iterable[str]
    ) -> Iterator[None]:
        """The project's transaction in which its pairs and counts become these, as do the values
        and the models with these names. The caller takes the rows of `TERMS`."""
        from corpus.store import models  # an update with nothing to do loads no NumPy

        values = {name: self.get(name) for name in marks}
        self.close()
        project.db.execute("ATTACH ? AS staged", (str(self.path.absolute()),))
        try:
            # Some builds of SQLite fill what is deleted with zeros, which would double the writing.
            with project.setting(cache_size=LARGE_CACHE, secure_delete=0), project.writing():
                pairs.clear(project)
                for name in learned:
                    models.copy(project, "staged", name)
                for table in pairs.TABLES:
                    project.db.execute(f"INSERT INTO main.{table} SELECT * FROM staged.{table}")
                for name, value in values.items():
                    project.set(name, value)
                yield
        finally:
            project.db.execute("DETACH staged")
        discard(project)


def discard(project: Store) -> None:
    for ending in ("-journal", ""):
        with suppress(OSError):  # a read-only project has none
            Path(f"{_path(project)}{ending}").unlink(missing_ok=True)


def _path(project: Store) -> Path:
    return project.path.with_name(f"{project.path.name}-staging")
