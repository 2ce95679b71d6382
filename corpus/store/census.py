"""How much the store holds."""

from typing import Any

from corpus.store.connection import Store


def documents(store: Store, lang: str) -> dict[str, Any]:
    count, dated, first, last = store.rows(
        "SELECT count(*), count(date), min(date), max(date) FROM documents "
        "WHERE lang = ? AND kind = 'document' AND NOT retired",
        lang,
    )[0]
    return {"count": count, "undated": count - dated, "first": first, "last": last}


def parallel_segments(store: Store) -> int:
    sql = "SELECT count(*) FROM documents WHERE lang = ? AND kind = 'parallel' AND NOT retired"
    return store.value(sql, store.languages[0])


def origins(store: Store) -> dict[str, int]:
    """How many documents each source or imported file brought, largest first."""
    sql = "SELECT source, count(*) FROM documents WHERE NOT retired GROUP BY 1 ORDER BY 2 DESC, 1"
    return dict(store.rows(sql))
