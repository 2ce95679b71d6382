"""The finished scores of the web re-check. Every look-up reads them, so imports stay few."""

import json
from collections.abc import Iterable
from typing import Any

from corpus.store.connection import Store

Targets = dict[str, Any]


def engines(store: Store) -> str:
    """The names of the present engines; empty if there are none."""
    return "\n".join(row[0] for row in store.rows("SELECT engine FROM web_engines ORDER BY lang"))


def read(store: Store, names: str, lang: str, key: int) -> tuple[str, Targets] | None:
    """A term's time and scores, if the engines with these names gave them."""
    sql = "SELECT time, targets FROM web_scores WHERE lang = ? AND id = ? AND engines = ?"
    rows = store.rows(sql, lang, key, names)
    return (rows[0][0], json.loads(rows[0][1])) if rows else None


def ids(store: Store, names: str, lang: str) -> set[int]:
    sql = "SELECT id FROM web_scores WHERE lang = ? AND engines = ?"
    return {row[0] for row in store.rows(sql, lang, names)}


def save(store: Store, rows: Iterable[tuple[str, int, str, Targets]]) -> None:
    """Each row is a term's language and id, then its time and scores."""
    names = engines(store)
    packed = [
        (lang, key, names, time, json.dumps(targets, ensure_ascii=False))
        for lang, key, time, targets in rows
    ]
    if packed:
        store.write_many("REPLACE INTO web_scores VALUES (?,?,?,?,?)", packed)
