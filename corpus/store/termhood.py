"""The rows of the termhood table."""

from collections.abc import Iterable
from typing import NamedTuple

from corpus.store.connection import Store
from corpus.termhood.kinds import Kind


class Row(NamedTuple):
    id: int
    text: str
    kind: Kind
    termhood: float
    count: int  # type: ignore[assignment]
    fragment: bool
    entry: int
    odds: float
    bilingual: float
    whole: float
    piece: bool


_COLUMNS = ", ".join(Row._fields)


def write(store: Store, lang: str, rows: Iterable[tuple], whole: bool) -> None:
    """Rows in the order of Row's fields. `whole` says that these are all of them."""
    with store.writing():
        if whole:
            store.db.execute("DELETE FROM termhood WHERE lang = ?", (lang,))
        sql = f"REPLACE INTO termhood (lang, {_COLUMNS}) VALUES (?{',?' * len(Row._fields)})"
        store.write_many(sql, ((lang, *row) for row in rows))


def by_id(store: Store, lang: str, ids: Iterable[int]) -> list[Row]:
    sql = f"SELECT {_COLUMNS} FROM termhood WHERE id IN {{}} AND lang = ? ORDER BY id"
    return [*map(Row._make, store.rows_in(sql, ids, lang))]


def above(store: Store, lang: str, termhood: float) -> list[Row]:
    """The rows with at least this termhood, in the order of their ids."""
    sql = f"SELECT {_COLUMNS} FROM termhood WHERE lang = ? AND termhood >= ? ORDER BY id"
    return [*map(Row._make, store.rows(sql, lang, termhood))]


def is_empty(store: Store, lang: str) -> bool:
    return store.value("SELECT 1 FROM termhood WHERE lang = ? LIMIT 1", lang) is None


def unassessed(store: Store, lang: str) -> list[int]:
    """The ids of the lexicon's terms that have no row here."""
    sql = (
        "SELECT id FROM terms t WHERE lang = ? "
        "AND NOT EXISTS (SELECT 1 FROM termhood h WHERE h.lang = t.lang AND h.id = t.id)"
    )
    return [row[0] for row in store.rows(sql, lang)]
