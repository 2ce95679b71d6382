"""The user's dictionaries in the store."""

from collections.abc import Iterable

from corpus.folding import fold
from corpus.store.connection import Store


def add(store: Store, name: str, entries: Iterable[tuple[str, str]]) -> int:
    """Add entries, first language first, and return how many were new."""
    rows = ((name, source, target, fold(source), fold(target)) for source, target in entries)
    return _change(store, "INSERT OR IGNORE INTO seeds VALUES (?,?,?,?,?)", rows)


def add_pivot(
    store: Store, name: str, lang: str, pivot_lang: str, entries: Iterable[tuple[str, str]]
) -> int:
    """Add entries from one of the project's languages into a third language."""
    rows = ((name, lang, term, pivot_lang, pivot) for term, pivot in entries)
    return _change(store, "INSERT OR IGNORE INTO pivots VALUES (?,?,?,?,?)", rows)


def remove(store: Store, name: str) -> int:
    """Returns the number of its entries; of a mere list of forbidden terms, theirs."""
    with store.writing():
        sql = "DELETE FROM {} WHERE dictionary = ?"
        store.db.execute(sql.format("binding"), (name,))
        forbidden = store.db.execute(sql.format("forbidden"), (name,)).rowcount
        entries = sum(_change(store, sql.format(table), [(name,)]) for table in ("seeds", "pivots"))
        return entries or forbidden


def _change(store: Store, sql: str, rows: Iterable[tuple[str, ...]]) -> int:
    with store.writing():
        changed = store.write_many(sql, rows)
        if changed:
            store.set("seeds_revision", revision(store) + 1)
    return changed


def revision(store: Store) -> int:
    """Grows with every change, so that an update can tell that it must learn again."""
    return store.get("seeds_revision", 0)


def sizes(store: Store) -> dict[str, int]:
    return dict(
        store.rows(
            "SELECT dictionary, count(*) FROM seeds GROUP BY 1 "
            "UNION ALL SELECT dictionary, count(*) FROM pivots GROUP BY 1 "
            "UNION ALL SELECT DISTINCT dictionary, 0 FROM forbidden "
            "WHERE dictionary NOT IN (SELECT dictionary FROM binding)"
        )
    )


def entries(store: Store) -> list[tuple[str, str]]:
    return store.rows("SELECT DISTINCT source, target FROM seeds ORDER BY 1, 2")


def pivot_entries(store: Store, lang: str) -> list[tuple[str, str, str]]:
    """(term, third language, its translation there)."""
    sql = "SELECT DISTINCT term, pivot_lang, pivot FROM pivots WHERE lang = ? ORDER BY 1, 2, 3"
    return store.rows(sql, lang)


def translations(store: Store, texts: Iterable[str], reverse: bool) -> dict[str, list[str]]:
    """By folded text."""
    asked, answer = ("target_form", "source") if reverse else ("source_form", "target")
    found: dict[str, list[str]] = {}
    sql = f"SELECT DISTINCT {asked}, {answer} FROM seeds WHERE {asked} IN {{}} ORDER BY 2"
    for form, translation in store.rows_in(sql, map(fold, texts)):
        found.setdefault(form, []).append(translation)
    return found
