"""Each term's counts over the pairs, kept so that a new pair only adds to them."""

import struct
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple, Self

import numpy as np

from clir.pseudo_parallel import Half
from corpus.numeric.arrays import Ints, bounds, pieces, ranges
from corpus.store.pairs import Pair
from corpus.store.postings import Posting
from corpus.store.staging import Staging
from lexicon.parallel.occurrences import SAMPLED_PAIRS

_KEY = struct.Struct("<q")
_KEPT = SAMPLED_PAIRS + 12  # the spare ones step in when pairs are withdrawn
NOWHERE = Posting(0, 0, b"")


class Postings(NamedTuple):
    """Of one language's terms in some pairs."""

    ids: Ints
    pairs: Ints
    frequency: Ints
    first_days: Ints  # 0 where no text has a date
    keys: Ints  # the samples, end to end

    @classmethod
    def of(cls, half: Half, pairs: Sequence[Pair]) -> Self:
        """`pairs` are the Bitext's, in the order of their keys."""
        in_pairs = half.in_pairs
        counts, starts = np.diff(in_pairs.indptr), in_pairs.indptr[:-1]
        sampled, _ = ranges(starts, starts + np.minimum(counts, _KEPT))
        keys = np.array([pair.key for pair in pairs], "<i8")[in_pairs.indices[sampled]]
        frequency = in_pairs.sum(axis=1).astype(np.int64)
        return cls(half.terms.ids, counts, frequency, half.terms.first_days, keys)

    def by_id(self) -> dict[int, Posting]:
        return {row[0]: Posting._make(row[1:4]) for row in self._rows()}

    def stage(self, staging: Staging, lang: str) -> None:
        """Shards come in the order of their keys, so a sample only grows at its end."""
        staging.write_many(
            "INSERT INTO postings VALUES (?,?,?,?,?,?) ON CONFLICT DO UPDATE SET "
            "pairs = pairs + excluded.pairs, frequency = frequency + excluded.frequency, "
            f"sample = substr(CAST(sample || excluded.sample AS BLOB), 1, {_KEPT * _KEY.size}), "
            "first_day = coalesce(nullif(min(first_day, excluded.first_day), 0), "
            "max(first_day, excluded.first_day))",
            ((lang, *row) for row in self._rows()),
        )

    def _rows(self) -> Iterator[tuple[int, int, int, bytes, int]]:
        samples = pieces(self.keys.tobytes(), bounds(np.minimum(self.pairs, _KEPT)) * _KEY.size)
        ids, pairs, frequency, days = (column.tolist() for column in self[:4])
        return zip(ids, pairs, frequency, samples, days, strict=True)


def keys_of(posting: Posting) -> list[int]:
    return [key for (key,) in _KEY.iter_unpack(posting.sample)]


def keys_in_turn(postings: Iterable[Posting], most: int = _KEPT) -> list[int]:
    """First a pair that holds each term, then a second, and so on up to `most`."""
    samples = (keys_of(posting)[:most] for posting in postings)
    return [key for turn in zip_longest(*samples) for key in turn if key is not None]


def changed(old: Posting, added: Posting, removed: Posting, gone: set[int]) -> Posting:
    if old is NOWHERE and removed is NOWHERE:
        return added
    keys = sorted({*(key for key in keys_of(old) if key not in gone), *keys_of(added)})[:_KEPT]
    return Posting(
        old.pairs + added.pairs - removed.pairs,
        old.frequency + added.frequency - removed.frequency,
        b"".join(map(_KEY.pack, keys)),
    )
