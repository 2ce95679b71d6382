"""Pairs of texts."""

import hashlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from corpus.store.connection import Store


class Pair(NamedTuple):
    first: int  # the texts' numbers
    second: int
    kind: str
    score: float
    key: int
    day: int | None


Found = tuple[int, int, str, float]  # the first four fields of a Pair


class Linked(NamedTuple):
    """A counted pair, with its sentence links and word alignment as clir.stored packs them."""

    pair: Pair
    links: bytes
    alignment: bytes


LISTED = ("news", "translation", "hreflang")  # the kinds that give a document a counterpart
TABLES = ("pairs", "postings", "aligned")  # the pairs, and what is counted in them
_AT_ONCE = 50_000
_COLUMNS = ", ".join(Pair._fields)
WITH_DOCUMENTS = (
    "pairs p JOIN texts ta ON ta.number = p.first JOIN texts tb ON tb.number = p.second "
    "JOIN documents a ON a.number = ta.document JOIN documents b ON b.number = tb.document"
)


def completed(store: Store, found: list[Found]) -> list[Pair]:
    """With their keys and days."""
    sql = "SELECT number, digest, day FROM texts WHERE number IN {}"
    whole: list[Pair] = []
    for first in range(0, len(found), _AT_ONCE):
        some = found[first : first + _AT_ONCE]
        facts = {row[0]: row for row in store.rows_in(sql, {n for row in some for n in row[:2]})}
        whole += (
            Pair(a, b, kind, score, _key(facts[a][1], facts[b][1]), facts[a][2])
            for a, b, kind, score in some
        )
    return whole


def _key(first_digest: str, second_digest: str) -> int:
    mixed = hashlib.blake2b(f"{first_digest}{second_digest}".encode(), digest_size=8)
    return int.from_bytes(mixed.digest(), signed=True)


def listed(store: Store) -> Iterator[tuple[str, str, float]]:
    """The ids and score of each pair of documents that say the same, oldest first."""
    return store.db.execute(
        f"SELECT a.id, b.id, p.score FROM {WITH_DOCUMENTS} "
        f"WHERE p.kind IN {LISTED} ORDER BY p.day, a.id, b.id"
    )


def counterparts(store: Store) -> dict[str, dict[str, int]]:
    """For each language, how many analysed documents found a counterpart, and of how many."""
    paired = f"SELECT count(DISTINCT %s) FROM pairs WHERE kind IN {LISTED}"
    every = "SELECT count(*) FROM texts WHERE lang = ? AND kind = 'document' AND NOT stale"
    return {
        lang: {"paired": store.value(paired % column), "documents": store.value(every, lang)}
        for lang, column in zip(store.languages, ("first", "second"), strict=True)
    }


def on_days(store: Store, days: list[int], kinds: tuple[str, ...]) -> list[Pair]:
    found = map(Pair._make, store.rows_in(f"SELECT {_COLUMNS} FROM pairs WHERE day IN {{}}", days))
    return [pair for pair in found if pair.kind in kinds]


def of_kind(store: Store, kind: str) -> list[Pair]:
    return list(map(Pair._make, store.rows(f"SELECT {_COLUMNS} FROM pairs WHERE kind = ?", kind)))


def of_texts(store: Store, numbers: list[int]) -> list[Pair]:
    sql = f"SELECT {_COLUMNS} FROM pairs WHERE %s IN {{}}"
    return [Pair._make(r) for c in ("first", "second") for r in store.rows_in(sql % c, numbers)]


def linked(store: Store, keys: Iterable[int] | None = None) -> list[Linked]:
    """Counted pairs, in the order of their keys."""
    sql = f"SELECT {_COLUMNS}, links, alignment FROM pairs WHERE links IS NOT NULL %s ORDER BY key"
    rows = store.rows(sql % "") if keys is None else store.rows_in(sql % "AND key IN {}", keys)
    return [Linked(Pair._make(row[:-2]), *row[-2:]) for row in rows]


def counted(store: Store) -> int:
    return store.get("counted_pairs", 0)


def with_copies_of(store: Store, numbers: Iterable[int]) -> dict[Pair, bool]:
    """Every pair that holds a copy of one of these texts, and whether it is counted."""
    sql = (
        f"SELECT {', '.join(f'p.{name}' for name in Pair._fields)}, p.links IS NOT NULL "
        "FROM texts t CROSS JOIN texts u USING (digest, lang) CROSS JOIN pairs p "
        "ON p.%s = u.number WHERE t.number IN {}"
    )
    wanted = list(numbers)
    rows = [row for side in ("first", "second") for row in store.rows_in(sql % side, wanted)]
    return {Pair._make(row[:-1]): bool(row[-1]) for row in rows}


def add(store: Store, pairs: Iterable[tuple[Pair, bytes | None, bytes | None]]) -> None:
    rows = ((*pair, links, alignment) for pair, links, alignment in pairs)
    store.write_many("REPLACE INTO pairs VALUES (?,?,?,?,?,?,?,?)", rows)


def rescore(store: Store, pairs: Iterable[Pair]) -> None:
    rows = ((pair.kind, pair.score, pair.first, pair.second) for pair in pairs)
    store.write_many("UPDATE pairs SET kind = ?, score = ? WHERE first = ? AND second = ?", rows)


def remove(store: Store, pairs: Iterable[Pair]) -> None:
    store.write_many("DELETE FROM pairs WHERE first = ? AND second = ?", (p[:2] for p in pairs))


def recount(store: Store) -> None:
    store.set("counted_pairs", store.value("SELECT count(*) FROM pairs WHERE links IS NOT NULL"))


def clear(store: Store) -> None:
    for table in TABLES:
        store.db.execute(f"DELETE FROM {table}")
