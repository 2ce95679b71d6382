"""Stores a tiny project in today's format, for the tests that open every released format.

    python -m tests.formats.write

Run it once for each new format, before the release, and never change an earlier folder.
"""

import shutil
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from corpus.store import Store, documents, seeds
from corpus.store.migrations import current_version
from yakugo import Project
from yakugo.demo import stories

SLUGS = ("first-tidal-kite", "fishermen-protest", "storm")
SEEDS = [("island", "島"), ("fisherman", "漁師"), ("storm", "嵐"), ("wind", "風"), ("sea", "海")]
ACCEPTED = ("tidal kite", "潮流カイト")
REJECTED = ("herring", "漁場")


def write(folder):
    with tempfile.TemporaryDirectory() as scratch:
        project = Project.create(scratch, ("en", "ja"), default_dictionary=False)
        with Store(project.folder / "yakugo.db") as store:
            documents.add(store, [story for story in stories() if story.id.endswith(SLUGS)])
            seeds.add(store, "own.tsv", SEEDS)
        project.accept(*ACCEPTED)
        project.reject(*REJECTED)
        project.update()
        project.add_source("http://127.0.0.1:9/feed.xml", "en", delay=2)
        project.add_engine("local")
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copy(project.folder / "yakugo.toml", folder)
        with closing(sqlite3.connect(project.folder / "yakugo.db")) as db:
            (folder / "yakugo.sql").write_text("\n".join(dump(db)) + "\n", encoding="utf-8")


def dump(db):
    """Unlike `iterdump`, this restores full-text tables, by way of the tables behind them."""
    yield "PRAGMA journal_mode = WAL;"
    yield f"PRAGMA user_version = {db.execute('PRAGMA user_version').fetchone()[0]};"
    yield "BEGIN;"
    kinds = {name: kind for _, name, kind, *_ in db.execute("PRAGMA main.table_list")}
    schema = db.execute("SELECT name, sql FROM sqlite_schema WHERE sql NOT NULL").fetchall()
    for name, sql in schema:
        if kinds.get(name) != "shadow" and name != "sqlite_sequence":
            yield f"{sql};"
    # Last, the counters that the other tables' rows would have moved.
    for name, _ in sorted(schema, key=lambda row: row[0] == "sqlite_sequence"):
        if kinds.get(name) in ("table", "shadow"):
            if kinds[name] == "shadow" or name == "sqlite_sequence":
                yield f"DELETE FROM {name};"
            columns = [f'quote("{row[1]}")' for row in db.execute(f"PRAGMA table_info({name})")]
            for row in db.execute(f"SELECT {', '.join(columns)} FROM {name}"):
                yield f"INSERT INTO {name} VALUES ({','.join(row)});"
    yield "COMMIT;"


def restore(stored, folder):
    folder.mkdir()
    shutil.copy(stored / "yakugo.toml", folder)
    with closing(sqlite3.connect(folder / "yakugo.db")) as db:
        db.executescript((stored / "yakugo.sql").read_text(encoding="utf-8"))


if __name__ == "__main__":
    write(Path(__file__).parent / str(current_version()))
