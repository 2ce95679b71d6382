"""The store's format version, and the steps between versions."""

import json
import sqlite3
from pathlib import Path

from settings.errors import YakugoError

# STEPS[n] turns format n + 1 into format n + 2. The files in schema/ are always the newest format.
STEPS: list[str] = []


def current_version() -> int:
    return len(STEPS) + 1


def create(db: sqlite3.Connection, languages: tuple[str, str]) -> None:
    files = sorted((Path(__file__).parent / "schema").glob("*.sql"))
    schema = "\n".join(file.read_text(encoding="utf-8") for file in files)
    db.execute("PRAGMA journal_mode = WAL")
    db.executescript(f"BEGIN IMMEDIATE; {schema}\nPRAGMA user_version = {current_version()};")
    db.execute("INSERT INTO meta VALUES ('languages', ?)", (json.dumps(languages),))
    db.commit()


def upgrade(db: sqlite3.Connection, path: Path) -> None:
    version = db.execute("PRAGMA user_version").fetchone()[0]
    if version == 0:
        raise YakugoError(f"{path}: not a yakugo store. Move it away and run `yakugo init`.")
    if version > current_version():
        raise YakugoError(
            f"{path}: stored in format {version}, but this yakugo reads up to format "
            f"{current_version()}. Upgrade yakugo; the project was not changed."
        )
    for number, step in enumerate(STEPS[version - 1 :], version + 1):
        db.executescript(f"BEGIN IMMEDIATE; {step}\nPRAGMA user_version = {number}; COMMIT;")
