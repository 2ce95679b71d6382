"""Builds a default dictionary's index: arrays for learning, and sorted columns for look-ups."""

import gc
import shutil
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

import numpy as np
from filelock import FileLock
from numpy.typing import NDArray

from corpus.numeric.arrays import Ints
from corpus.progress import Progress
from corpus.seeds.base import Dictionary
from corpus.seeds.tables import Entries, Relation, entry_ids, index_entries, romanised_pairs
from corpus.transliteration import TransliterationModel
from corpus.workers import Workers
from settings.errors import YakugoError

_KEPT_SECONDS = 7 * 24 * 3600  # another installation may be using a recent index


def build(dictionary: Dictionary, index: Path, progress: Progress) -> None:
    try:
        index.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(index.with_suffix(".lock")):
            if index.is_dir():
                return
            _remove_old(index.parent, dictionary.slug)
            draft = index.with_suffix(".draft")
            shutil.rmtree(draft, ignore_errors=True)
            draft.mkdir()
            _write(dictionary, draft, progress)
            draft.rename(index)
    except OSError as error:
        raise YakugoError(
            f"Cannot index the dictionary in {index.parent}: {error.strerror or error}. "
            "Free 200 MB there, or name a folder that you may write to in YAKUGO_CACHE."
        ) from error


def _remove_old(cache: Path, slug: str) -> None:
    for index in cache.glob(f"{slug}-{'[0-9a-f]' * 12}-*"):
        with suppress(OSError):
            if index.stat().st_mtime < time.time() - _KEPT_SECONDS:
                # Renamed first, so that nobody finds half an index.
                shutil.rmtree(index.rename(index.with_suffix(".old")))


def _write(dictionary: Dictionary, folder: Path, progress: Progress) -> None:
    calls = [(task, dictionary, folder) for task in (_words, _names, _spelling)]
    stage = f"Indexing {dictionary.name}, once"
    progress(stage, 0, len(calls))
    # A process each: on two cores they end sooner than if the third waited for its turn.
    with Workers(len(calls)) as workers:
        for done, _ in enumerate(workers.map(_run, calls, dictionary.is_large), 1):
            progress(stage, done, len(calls))


def _run(
    task: Callable[[Dictionary, Path], Mapping[str, NDArray]], dictionary: Dictionary, folder: Path
) -> None:
    was_collecting = gc.isenabled()
    gc.disable()  # millions of objects, and no cycles
    try:
        for name, array in task(dictionary, folder).items():
            np.save(folder / f"{name}.npy", array)
    finally:
        if was_collecting:
            gc.enable()


def _words(dictionary: Dictionary, folder: Path) -> dict[str, NDArray]:
    words, languages = list(dictionary.words()), dictionary.languages
    ids = entry_ids(words, languages)
    _write_columns(words, languages, ids, folder / "words")
    return index_entries(words, languages, ids)


def _names(dictionary: Dictionary, folder: Path) -> dict[str, NDArray]:
    names = list(dictionary.names())
    ids = entry_ids(names, dictionary.languages)
    _write_columns(names, dictionary.languages, ids, folder / "names")
    return Relation.of(*ids, np.array([entry[2] for entry in names])).arrays("names")


def _spelling(dictionary: Dictionary, folder: Path) -> dict[str, NDArray]:
    examples = romanised_pairs(list(dictionary.by_sound()), dictionary.languages)
    return TransliterationModel.learn(examples).arrays()


def _write_columns(
    entries: Entries, languages: tuple[str, str], ids: tuple[Ints, Ints], part: Path
) -> None:
    """For each language, its ids in order, with the weight and place of each one's translation."""
    weights = np.array([entry[2] for entry in entries], np.float32)
    for side, lang in enumerate(languages):
        texts = "\0".join([*(str(entry[1 - side]) for entry in entries), ""]).encode()
        ends = np.flatnonzero(np.frombuffer(texts, np.uint8) == 0).astype(np.int64)
        starts = np.concatenate([[0], ends[:-1] + 1])
        order = np.argsort(ids[side], kind="stable")
        columns = {"ids": ids[side], "weights": weights, "starts": starts, "ends": ends}
        for name, column in columns.items():
            Path(f"{part}-{lang}.{name}").write_bytes(column[order].tobytes())
        Path(f"{part}-{lang}.texts").write_bytes(texts)
