"""The finished scores of the web re-check. Every look-up reads them, so imports stay few.

`names` are those of the engines whose scores count.
"""

import json
from typing import Any, NamedTuple

from corpus.store.connection import Store


class Checked(NamedTuple):
    text: str  # the term
    time: str
    targets: dict[str, Any]


def engines(store: Store) -> str:
    """The names of the present engines; empty if there are none."""
    return "\n".join(row[0] for row in store.rows("SELECT engine FROM web_engines ORDER BY lang"))


def read(store: Store, names: str, lang: str, key: int) -> Checked | None:
    sql = "SELECT text, time, targets FROM web_scores WHERE lang = ? AND id = ? AND engines = ?"
    rows = store.rows(sql, lang, key, names)
    return Checked(rows[0][0], rows[0][1], json.loads(rows[0][2])) if rows else None


def ids(store: Store, names: str, lang: str) -> set[int]:
    sql = "SELECT id FROM web_scores WHERE lang = ? AND engines = ?"
    return {row[0] for row in store.rows(sql, lang, names)}


def unlisted(store: Store, names: str, lang: str) -> list[tuple[int, str]]:
    """The ids and texts of the terms that have no row in the lexicon."""
    return store.rows(
        "SELECT id, w.text FROM web_scores w LEFT JOIN terms t USING (lang, id) "
        "WHERE lang = ? AND engines = ? AND t.id IS NULL AND w.text != '' ORDER BY w.text",
        lang,
        names,
    )


def announced(
    store: Store, names: str, lang: str, since: str
) -> list[tuple[int, str, str, str, str | None]]:
    """Id, time, term, answer and the answer before it, newest first."""
    return store.rows(
        "SELECT id, changed, text, announced, previous FROM web_scores "
        "WHERE lang = ? AND engines = ? AND changed >= ? ORDER BY changed DESC, text",
        lang,
        names,
        since,
    )


def save(store: Store, lang: str, key: int, text: str, time: str, targets: dict[str, Any]) -> None:
    store.db.execute(
        "INSERT INTO web_scores (lang, id, engines, time, targets, text) VALUES (?,?,?,?,?,?) "
        "ON CONFLICT DO UPDATE SET engines = ?3, time = ?4, targets = ?5, text = ?6",
        (lang, key, engines(store), time, json.dumps(targets, ensure_ascii=False), text),
    )


def announce(store: Store, lang: str, key: int, time: str, answer: str, before: str | None) -> None:
    sql = "UPDATE web_scores SET changed = ?, announced = ?, previous = ? WHERE lang = ? AND id = ?"
    store.db.execute(sql, (time, answer, before, lang, key))
