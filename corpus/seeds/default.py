"""The default English-Japanese dictionary, indexed once in the user's cache folder."""

import json
import os
import sqlite3
from contextlib import closing
from pathlib import Path

from corpus.progress import Progress, silent

LANGUAGES = ("en", "ja")
_INDEX = "jmdict-1"  # a change to the index or to either language's keys needs a new name


def folder(progress: Progress = silent) -> Path:
    root = os.environ.get("YAKUGO_CACHE")
    if not root:
        from platformdirs import user_cache_dir

        root = user_cache_dir("yakugo")
    index = Path(root) / _INDEX
    if not index.is_dir():
        from corpus.seeds.default_index import build

        build(index, progress)
    return index


def translations(lang: str, ids: list[int]) -> dict[int, list[str]]:
    """The entries of the terms with these ids, commonest first."""
    asked, answer = ("en_id", "ja") if lang == "en" else ("ja_id", "en")
    sql = (
        f"SELECT {asked}, {answer} FROM entries WHERE {asked} IN (SELECT value FROM json_each(?)) "
        "ORDER BY weight DESC, rowid"
    )
    found: dict[int, list[str]] = {key: [] for key in ids}
    address = f"{(folder() / 'entries.db').absolute().as_uri()}?immutable=1"
    with closing(sqlite3.connect(address, uri=True)) as db:
        for key, translation in db.execute(sql, (json.dumps(ids),)):
            found[key].append(translation)
    return found
