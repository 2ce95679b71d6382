"""How common a word is in general language, for putting a dictionary's entries in order.

wordfreq's lists take longer to load than a look-up may, so each is copied once into a table in the
user's cache folder.
"""

import json
import sqlite3
from collections.abc import Iterable
from contextlib import closing, suppress
from pathlib import Path

from corpus.atomic import atomic_file
from corpus.user_folders import cache_folder
from settings.errors import YakugoError


def per_million(lang: str, words: Iterable[str]) -> dict[str, float]:
    """Zero for a phrase, a rare word, or a language that wordfreq lacks."""
    wanted = {word: word.casefold() for word in words}
    if not wanted:
        return {}
    path = cache_folder() / f"frequencies-{lang}.db"
    if path.exists():
        sql = "SELECT word, frequency FROM words WHERE word IN (SELECT value FROM json_each(?))"
        with closing(sqlite3.connect(path)) as db:
            found = dict(db.execute(sql, (json.dumps(list(wanted.values())),)))
    else:
        found = _frequencies(lang)
        with suppress(OSError, sqlite3.Error, YakugoError):  # without the copy it is only slower
            _save(path, found)
    return {word: 1e6 * found.get(form, 0) for word, form in wanted.items()}


def _frequencies(lang: str) -> dict[str, float]:
    import wordfreq

    return wordfreq.get_frequency_dict(lang) if lang in wordfreq.available_languages() else {}


def _save(path: Path, frequencies: dict[str, float]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with atomic_file(path) as draft, closing(sqlite3.connect(draft)) as db, db:
        db.execute("CREATE TABLE words (word TEXT PRIMARY KEY, frequency REAL) WITHOUT ROWID")
        db.executemany("INSERT INTO words VALUES (?, ?)", sorted(frequencies.items()))
