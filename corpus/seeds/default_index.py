"""Builds the default dictionary's index: arrays for learning, and sorted columns for look-ups."""

import gc
import shutil
import sqlite3
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

import numpy as np
from filelock import FileLock
from numpy.typing import NDArray

from corpus.numeric.arrays import Ints
from corpus.progress import Progress
from corpus.seeds import jmdict
from corpus.seeds.default import LANGUAGES
from corpus.seeds.editions import Edition
from corpus.seeds.tables import Entries, Relation, entry_ids, index_entries, spelling_examples
from corpus.transliteration import TransliterationModel
from corpus.workers import Workers
from settings.errors import YakugoError

_STAGE = "Indexing JMdict and JMnedict, once"
_SMALL_DATABASE_BYTES = 5_000_000  # not worth starting processes for
_KEPT_SECONDS = 7 * 24 * 3600  # another installation may be using a recent index


def build(edition: Edition, index: Path, progress: Progress) -> None:
    try:
        index.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(index.with_suffix(".lock")):
            if index.is_dir():
                return
            _remove_old(index.parent)
            draft = index.with_suffix(".draft")
            shutil.rmtree(draft, ignore_errors=True)
            draft.mkdir()
            _write(edition.database, draft, progress)
            draft.rename(index)
    except sqlite3.DatabaseError as error:
        raise edition.damaged(error) from error
    except OSError as error:
        raise YakugoError(
            f"Cannot index the dictionary in {index.parent}: {error.strerror or error}. "
            "Free 200 MB there, or name a folder that you may write to in YAKUGO_CACHE."
        ) from error


def _remove_old(cache: Path) -> None:
    for index in cache.glob(f"jmdict-{'[0-9a-f]' * 12}-*"):
        with suppress(OSError):
            if index.stat().st_mtime < time.time() - _KEPT_SECONDS:
                # Renamed first, so that nobody finds half an index.
                shutil.rmtree(index.rename(index.with_suffix(".old")))


def _write(database: Path, folder: Path, progress: Progress) -> None:
    calls = [(task, database, folder) for task in (_words, _names, _spelling)]
    progress(_STAGE, 0, len(calls))
    # A process each: on two cores they end sooner than if the third waited for its turn.
    with Workers(len(calls)) as workers:
        parallel = database.stat().st_size > _SMALL_DATABASE_BYTES
        for done, _ in enumerate(workers.map(_run, calls, parallel), 1):
            progress(_STAGE, done, len(calls))


def _run(task: Callable[[Path, Path], Mapping[str, NDArray]], database: Path, folder: Path) -> None:
    was_collecting = gc.isenabled()
    gc.disable()  # millions of objects, and no cycles
    try:
        for name, array in task(database, folder).items():
            np.save(folder / f"{name}.npy", array)
    finally:
        if was_collecting:
            gc.enable()


def _words(database: Path, folder: Path) -> dict[str, NDArray]:
    words = list(jmdict.words(database))
    ids = entry_ids(words, LANGUAGES)
    _write_columns(words, ids, folder / "words")
    return index_entries(words, LANGUAGES, ids)


def _names(database: Path, folder: Path) -> dict[str, NDArray]:
    names = list(jmdict.names(database))
    ids = entry_ids(names, LANGUAGES)
    _write_columns(names, ids, folder / "names")
    return Relation.of(*ids, np.array([entry[2] for entry in names])).arrays("names")


def _spelling(database: Path, folder: Path) -> dict[str, NDArray]:
    examples = spelling_examples(list(jmdict.in_katakana(database)), LANGUAGES)
    return TransliterationModel.learn(examples).arrays()


def _write_columns(entries: Entries, ids: tuple[Ints, Ints], part: Path) -> None:
    """For each language, its ids in order, with the weight and place of each one's translation."""
    weights = np.array([entry[2] for entry in entries], np.float32)
    for side, lang in enumerate(LANGUAGES):
        texts = "\0".join([*(str(entry[1 - side]) for entry in entries), ""]).encode()
        ends = np.flatnonzero(np.frombuffer(texts, np.uint8) == 0).astype(np.int64)
        starts = np.concatenate([[0], ends[:-1] + 1])
        order = np.argsort(ids[side], kind="stable")
        columns = {"ids": ids[side], "weights": weights, "starts": starts, "ends": ends}
        for name, column in columns.items():
            Path(f"{part}-{lang}.{name}").write_bytes(column[order].tobytes())
        Path(f"{part}-{lang}.texts").write_bytes(texts)
