"""Binding glossaries: the translations that a client has agreed, and the terms that it forbids."""

from collections.abc import Iterable, Sequence

from corpus.folding import fold
from corpus.identity import term_id
from corpus.languages import language
from corpus.store import seeds
from corpus.store.connection import Store


def put(
    store: Store,
    name: str,
    entries: Sequence[tuple[str, str]],
    forbidden: Iterable[tuple[str, str, str]],
) -> int:
    """Store a glossary in place of its earlier edition, and return how many entries are new.

    Entries have the first language first. A forbidden term is (language, term, counterpart).
    """
    keys = [language(lang).key for lang in store.languages]
    rows = [
        (name, a, b, fold(a), fold(b), term_id(keys[0](a)), term_id(keys[1](b))) for a, b in entries
    ]
    with store.writing():
        before = set(store.rows("SELECT source, target FROM binding WHERE dictionary = ?", name))
        if before != set(entries):  # otherwise the next update would learn everything again
            seeds.remove(store, name)
            seeds.add(store, name, entries)
        for table in ("binding", "forbidden"):
            store.db.execute(f"DELETE FROM {table} WHERE dictionary = ?", (name,))
        store.write_many("INSERT INTO binding VALUES (NULL,?,?,?,?,?,?,?)", rows)
        sql = "INSERT OR IGNORE INTO forbidden VALUES (?,?,?,?)"
        store.write_many(sql, ((name, *one) for one in forbidden))
    return len(set(entries) - before)


def names(store: Store) -> set[str]:
    sql = "SELECT dictionary FROM binding UNION SELECT dictionary FROM forbidden"
    return {row[0] for row in store.rows(sql)}


def has_entries(store: Store) -> bool:
    return bool(store.value("SELECT 1 FROM binding"))


def entries(store: Store, lang: str) -> list[tuple[str, str]]:
    """(term in `lang`, translation), in the glossaries' order."""
    own, other = _columns(store, lang)
    return store.rows(f"SELECT {own}, {other} FROM binding ORDER BY number")


def translations(store: Store, lang: str, text: str, key: int) -> list[str]:
    """Of the term as it is spelt, or else of the term with this id."""
    own, other = _columns(store, lang)
    sql = f"SELECT {other} FROM binding WHERE {own}_{{}} = ? ORDER BY number"
    rows = store.rows(sql.format("form"), fold(text)) or store.rows(sql.format("id"), key)
    return list(dict.fromkeys(row[0] for row in rows))


def forbidden(store: Store, lang: str) -> list[tuple[str, str]]:
    """(term in `lang`, its counterpart or "")."""
    return store.rows("SELECT DISTINCT term, counterpart FROM forbidden WHERE lang = ?", lang)


def _columns(store: Store, lang: str) -> tuple[str, str]:
    return ("source", "target") if lang == store.languages[0] else ("target", "source")
