"""The lexicon's rows."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from corpus.store.connection import Store, now


class TermRow(NamedTuple):
    lang: str
    id: int
    text: str
    form: str
    pos: str
    count: int  # type: ignore[assignment]
    frequency: int
    first_seen: str | None
    best: str
    score: float
    targets: str
    answers: bytes
    examples: bytes
    derivations: str | None
    unpaired: bool


COLUMNS = ", ".join(TermRow._fields)
PLACES = ",".join("?" * len(TermRow._fields))
_IS_NEWS = "excluded.announced IS NOT NULL AND excluded.announced IS NOT announced"
_REPLACED = [name for name in TermRow._fields[2:] if name != "first_seen"]
_UPSERT = f"""
    INSERT INTO main.terms ({COLUMNS}, edition, changed, announced)
    SELECT {COLUMNS}, :edition, iif(score >= :good, :time, NULL), iif(score >= :good, best, NULL)
    FROM %s WHERE true
    ON CONFLICT DO UPDATE SET
        {", ".join(f"{name} = excluded.{name}" for name in _REPLACED)},
        first_seen = iif(
            NOT :whole AND first_seen < excluded.first_seen, first_seen, excluded.first_seen
        ),
        edition = excluded.edition,
        changed = iif({_IS_NEWS}, excluded.changed, changed),
        previous = iif({_IS_NEWS}, announced, previous),
        announced = coalesce(excluded.announced, announced)
"""


def edition(store: Store) -> int:
    """How many updates have written the lexicon."""
    return store.get("edition", 0)


def write(store: Store, rows: Iterable[TermRow], good: float) -> tuple[int, int, int]:
    """As `take`, for some of the rows."""
    with store.writing():
        store.db.execute(f"CREATE TEMP TABLE ranked ({COLUMNS})")
        store.write_many(f"INSERT INTO ranked VALUES ({PLACES})", rows)
        counts = take(store, "ranked", good, whole=False)
        store.db.execute("DROP TABLE ranked")
    return counts


def take(store: Store, table: str, good: float, whole: bool) -> tuple[int, int, int]:
    """Store a table of rows as the next edition, and count the terms ranked, new and changed.

    A term is new or changed when it gets another best translation scored `good` or more.
    `whole` says that these are all the rows.
    """
    values = {"edition": edition(store) + 1, "time": now(), "good": good, "whole": whole}
    with store.writing():
        ranked = store.db.execute(_UPSERT % table, values).rowcount
        if whole:
            store.db.execute("DELETE FROM main.terms WHERE edition < :edition", values)
        store.set("edition", values["edition"])
        news, changed = store.db.execute(
            f"SELECT count(*), count(previous) FROM {table} r CROSS JOIN main.terms t "
            "USING (lang, id) WHERE r.score >= :good AND changed = :time",
            values,
        ).fetchone()
    return ranked, news - changed, changed


def remove(store: Store, lang: str, ids: Iterable[int]) -> None:
    store.rows_in("DELETE FROM terms WHERE id IN {} AND lang = ?", ids, lang)


def by_id(store: Store, lang: str, ids: Iterable[int]) -> dict[int, TermRow]:
    rows = store.rows_in(f"SELECT {COLUMNS} FROM terms WHERE id IN {{}} AND lang = ?", ids, lang)
    return {row[1]: TermRow._make(row) for row in rows}


def by_form(store: Store, lang: str, forms: Iterable[str]) -> dict[str, TermRow]:
    """Of two terms that are listed alike, the commoner."""
    sql = f"SELECT {COLUMNS} FROM terms WHERE form IN {{}} AND lang = ? ORDER BY +frequency"
    return {row[3]: TermRow._make(row) for row in store.rows_in(sql, forms, lang)}


def where(store: Store, condition: str, *values: object) -> Iterator[TermRow]:
    """`condition` is SQL written in the code, and may go on with ORDER BY or LIMIT."""
    return map(
        TermRow._make, store.db.execute(f"SELECT {COLUMNS} FROM terms WHERE {condition}", values)
    )
