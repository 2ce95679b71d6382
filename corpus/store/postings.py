"""Which counted pairs hold each term."""

from collections.abc import Iterable
from typing import NamedTuple

from corpus.store.connection import Store


class Posting(NamedTuple):
    pairs: int
    frequency: int
    sample: bytes  # the lowest keys of its pairs, ascending, as little-endian 64-bit integers


def of(store: Store, lang: str, ids: Iterable[int]) -> dict[int, Posting]:
    sql = "SELECT id, pairs, frequency, sample FROM postings WHERE id IN {} AND lang = ?"
    return {row[0]: Posting._make(row[1:]) for row in store.rows_in(sql, ids, lang)}


def write(store: Store, lang: str, postings: dict[int, Posting]) -> None:
    rows = ((lang, key, *posting) for key, posting in postings.items() if posting.pairs > 0)
    store.write_many("REPLACE INTO postings VALUES (?,?,?,?,?)", rows)
    gone = [key for key, posting in postings.items() if posting.pairs <= 0]
    store.rows_in("DELETE FROM postings WHERE id IN {} AND lang = ?", gone, lang)
