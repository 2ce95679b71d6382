"""Adds up the shards' postings, each term's once and in the order in which the store keeps them."""

from typing import NamedTuple

import numpy as np

from corpus.numeric.arrays import Ints, pieces
from corpus.store.staging import Staging
from lexicon.parallel.postings import Postings
from lexicon.pipeline import id_ranges


class Totals(NamedTuple):
    """Of a language's terms that stand in several pairs. Any other is all in one shard."""

    ids: Ints  # ascending
    pairs: Ints
    frequency: Ints
    first_days: Ints


def stage(staging: Staging, lang: str, postings: Postings) -> None:
    own, limits = id_ranges.cut(postings.ids)
    counts = np.stack(postings[:4], axis=1, dtype="<i8")
    columns = (pieces(counts, limits), pieces(postings.keys, postings.bounds[limits]))
    rows = zip([lang] * len(own), own, *columns, strict=True)
    staging.write_many("INSERT INTO tallies VALUES (?,?,?,?)", rows)


def add_up(staging: Staging, lang: str) -> Totals:
    """Turns what was staged into postings."""
    recurring = [np.zeros((4, 0), np.int64)]
    for rows in id_ranges.staged(staging, "tallies", "counts, keys", lang):
        counts, keys = (np.frombuffer(b"".join(blobs), "<i8") for blobs in zip(*rows, strict=True))
        ids, pairs, frequency, first_days = counts.reshape(-1, 4).T
        summed = Postings(ids, pairs, frequency, first_days, keys).summed()
        summed.insert(staging, lang)
        recurring.append(np.stack(summed[:4])[:, summed.pairs > 1])
    staging.db.execute("DELETE FROM tallies WHERE lang = ?", (lang,))
    return Totals(*np.concatenate(recurring, axis=1))
