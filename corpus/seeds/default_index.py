"""Builds the default dictionary's index: arrays for learning, and a table for look-ups."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
from filelock import FileLock

from corpus.progress import Progress
from corpus.seeds import jmdict
from corpus.seeds.default import LANGUAGES
from corpus.seeds.tables import Relation, entry_ids, index_entries, spelling_examples
from corpus.transliteration import TransliterationModel

_STAGE = "Indexing JMdict and JMnedict, once"


def build(index: Path, progress: Progress) -> None:
    index.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(index.with_suffix(".lock")):
        if index.is_dir():
            return
        draft = index.with_suffix(".draft")
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir()
        _write(draft, progress)
        draft.rename(index)


def _write(folder: Path, progress: Progress) -> None:
    progress(_STAGE, 0, 3)
    words, names = list(jmdict.words()), list(jmdict.names())
    english, japanese = entry_ids(words + names, LANGUAGES)
    weights = np.array([entry[2] for entry in words + names], np.float32)
    progress(_STAGE, 1, 3)
    count = len(words)
    arrays = index_entries(words, LANGUAGES, (english[:count], japanese[:count]))
    arrays |= Relation.of(english[count:], japanese[count:], weights[count:]).arrays("names")
    arrays |= TransliterationModel.learn(spelling_examples(words + names, LANGUAGES)).arrays()
    for name, array in arrays.items():
        np.save(folder / f"{name}.npy", array)
    progress(_STAGE, 2, 3)
    with closing(sqlite3.connect(folder / "entries.db")) as db:
        db.execute("PRAGMA journal_mode = OFF")
        db.execute("CREATE TABLE entries (en_id, ja_id, en, ja, weight)")
        rows = zip(english.tolist(), japanese.tolist(), words + names, strict=True)
        db.executemany("INSERT INTO entries VALUES (?,?,?,?,?)", ((a, b, *e) for a, b, e in rows))
        db.executescript(
            "CREATE INDEX by_en ON entries (en_id); CREATE INDEX by_ja ON entries (ja_id);"
        )
    progress(_STAGE, 3, 3)
