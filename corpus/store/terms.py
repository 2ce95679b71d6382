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
_IS_NEWS = "excluded.announced IS NOT NULL AND excluded.announced IS NOT announced"
_REPLACED = [name for name in TermRow._fields[2:] if name != "first_seen"]
# After the row come the edition, the time, the least good score, and whether older evidence
# still counts.
_UPSERT = f"""
    INSERT INTO terms ({COLUMNS}, edition, changed, announced)
    VALUES ({",".join(f"?{n}" for n in range(1, 17))}, iif(?10 >= ?18, ?17, NULL),
            iif(?10 >= ?18, ?9, NULL))
    ON CONFLICT DO UPDATE SET
        {", ".join(f"{name} = excluded.{name}" for name in _REPLACED)},
        first_seen = iif(?19 AND first_seen < excluded.first_seen, first_seen, excluded.first_seen),
        edition = excluded.edition,
        changed = iif({_IS_NEWS}, excluded.changed, changed),
        previous = iif({_IS_NEWS}, announced, previous),
        announced = coalesce(excluded.announced, announced)
"""


def edition(store: Store) -> int:
    """How many updates have written the lexicon."""
    return store.get("edition", 0)


def write(store: Store, rows: Iterable[TermRow], good: float, whole: bool) -> tuple[int, int, int]:
    """Store the next edition, and count the terms ranked, new and changed.

    A term is new or changed when it gets another best translation scored `good` or more.
    `whole` says that these are all the rows.
    """
    this, time = edition(store) + 1, now()
    ids: dict[str, list[int]] = {lang: [] for lang in store.languages}

    def stamped() -> Iterator[tuple]:
        for row in rows:
            if row.score >= good:
                ids[row.lang].append(row.id)
            yield (*row, this, time, good, not whole)

    with store.writing():
        ranked = store.write_many(_UPSERT, stamped())
        if whole:
            store.db.execute("DELETE FROM terms WHERE edition < ?", (this,))
        store.set("edition", this)
        sql = (
            "SELECT count(*), count(previous) FROM terms "
            "WHERE id IN {} AND lang = ? AND changed = ?"
        )
        news = [store.rows_in(sql, found, lang, time)[0] for lang, found in ids.items()]
    changed = sum(row[1] for row in news)
    return max(ranked, 0), sum(row[0] for row in news) - changed, changed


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
