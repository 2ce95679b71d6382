"""Shards stage their terms by ranges of ids, so that they can be joined a few ranges at a time."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

import numpy as np

from corpus.numeric.arrays import Ints, run_starts
from corpus.store.staging import Staging

_SHIFT = 54  # ids are hashes, so their top bits make 1,024 ranges of about one size
_BYTES_AT_ONCE = 500_000  # of the first column that is read; about 20,000 terms


def cut(ids: Ints) -> tuple[list[int], Ints]:
    """The ranges that hold these ascending ids, and their bounds among them."""
    firsts = run_starts(ids >> _SHIFT)
    return (ids[firsts] >> _SHIFT).tolist(), np.append(firsts, len(ids))


def staged(staging: Staging, table: str, columns: str, lang: str) -> Iterator[list[tuple]]:
    """The rows of whole ranges, those of each in the order of their shards."""
    sql = f"SELECT id_range, {columns} FROM {table} WHERE lang = ? ORDER BY id_range, rowid"
    rows: list[tuple] = []
    size = 0
    for _, own in groupby(staging.db.execute(sql, (lang,)), itemgetter(0)):
        for row in own:
            rows.append(row[1:])
            size += len(row[1])
        if size >= _BYTES_AT_ONCE:
            yield rows
            rows, size = [], 0
    if rows:
        yield rows
