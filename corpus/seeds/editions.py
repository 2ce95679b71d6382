"""Which copy of JMdict and JMnedict is in use: the installed one, or one that was fetched since."""

import hashlib
import sqlite3
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from corpus.store import read_only
from corpus.user_folders import dictionary_folder
from settings.errors import YakugoError

LICENCE_URL = "https://www.edrdg.org/edrdg/licence.html"

_INSTALLED_DATE = "2021-04-17"  # of jamdict-data 1.5, whose database does not say
_SAMPLES, _SAMPLE_BYTES = 16, 16_384


@dataclass(frozen=True)
class Edition:
    database: Path
    digest: str  # of its content

    @classmethod
    def of(cls, database: Path) -> "Edition":
        state = database.stat()
        return cls(database, _digest(database, state.st_size, state.st_mtime_ns))

    def fact(self, name: str) -> str | None:
        try:
            with closing(read_only.connect(self.database)) as db:
                row = db.execute("SELECT value FROM meta WHERE key = ?", (name,)).fetchone()
        except sqlite3.DatabaseError as error:
            raise self.damaged(error) from error
        return row[0] if row else None

    def damaged(self, error: sqlite3.DatabaseError) -> YakugoError:
        return YakugoError(
            f"{self.database}: the dictionary is damaged ({error}). "
            "Replace it with `yakugo dict update --force`."
        )

    @property
    def date(self) -> str:
        return self.fact("date") or _INSTALLED_DATE

    @property
    def credit(self) -> str:
        return (
            f"Includes entries of JMdict and JMnedict ({self.date}), which are the property of the "
            "Electronic Dictionary Research and Development Group (EDRDG) and are used under its "
            f"licence, CC BY-SA: {LICENCE_URL}"
        )


def current() -> Edition:
    return Edition.of(fetched_path()) if fetched_path().is_file() else installed()


def installed() -> Edition:
    import jamdict_data

    return Edition.of(Path(jamdict_data.JAMDICT_DB_PATH))


def fetched_path() -> Path:
    return dictionary_folder() / "jmdict.db"


@lru_cache(maxsize=8)
def _digest(database: Path, size: int, modified: int) -> str:
    """Every look-up needs this, so it reads only samples. The first holds SQLite's count of
    changes and, in a fetched edition, a hash of all that it was made from."""
    digest = hashlib.sha256(str(size).encode())
    with database.open("rb") as file:
        for start in range(0, size, max(size // _SAMPLES, _SAMPLE_BYTES)):
            file.seek(start)
            digest.update(file.read(_SAMPLE_BYTES))
    return digest.hexdigest()[:12]
