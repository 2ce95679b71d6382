"""The store's format version, and the steps between versions."""

import json
import sqlite3
from pathlib import Path

from corpus.folding import fold
from settings.errors import YakugoError

_HERE = Path(__file__).parent


def _statements(folder: Path) -> list[str]:
    found, statement = [], ""
    for file in sorted(folder.glob("*.sql")):
        for line in file.read_text(encoding="utf-8").splitlines(keepends=True):
            statement += line
            if sqlite3.complete_statement(statement):
                found.append(statement)
                statement = ""
    return found


# The files in upgrades/N turn format N - 1 into format N. Those in schema/ are the newest format.
STEPS = [
    _statements(folder)
    for folder in sorted(_HERE.glob("upgrades/[0-9]*"), key=lambda folder: int(folder.name))
]


def current_version() -> int:
    return len(STEPS) + 1


def create(db: sqlite3.Connection, languages: tuple[str, str]) -> None:
    files = sorted((_HERE / "schema").glob("*.sql"))
    schema = "\n".join(file.read_text(encoding="utf-8") for file in files)
    db.execute("PRAGMA journal_mode = WAL")
    db.executescript(f"BEGIN IMMEDIATE; {schema}\nPRAGMA user_version = {current_version()};")
    db.execute("INSERT INTO meta VALUES ('languages', ?)", (json.dumps(languages),))
    db.commit()


def upgrade(db: sqlite3.Connection, path: Path) -> None:
    """Bring the store to the newest format: every step, or none."""
    if _version(db, path) == current_version():
        return
    db.create_function("fold", 1, fold, deterministic=True)
    db.execute("BEGIN IMMEDIATE")
    with db:
        # Read again under the write lock, since another process may have been upgrading too.
        for step in STEPS[_version(db, path) - 1 :]:
            for statement in step:
                db.execute(statement)
        db.execute(f"PRAGMA user_version = {current_version()}")


def _version(db: sqlite3.Connection, path: Path) -> int:
    version = db.execute("PRAGMA user_version").fetchone()[0]
    if version < 1:
        raise YakugoError(f"{path}: not a yakugo store. Move it away and run `yakugo init`.")
    if version > current_version():
        raise YakugoError(
            f"{path}: stored in format {version}, but this yakugo reads up to format "
            f"{current_version()}. Upgrade yakugo; the project was not changed."
        )
    return version
