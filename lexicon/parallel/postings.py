"""Each term's counts over the pairs, kept so that a new pair only adds to them."""

import struct
from collections.abc import Iterable, Sequence
from itertools import repeat, zip_longest
from typing import Any, NamedTuple, Self

import numpy as np

from clir.pseudo_parallel import Half
from corpus.numeric.arrays import Ints, bounds, pieces, ranges, run_starts
from corpus.store import Store
from corpus.store.pairs import Pair
from corpus.store.postings import Posting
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

    @property
    def bounds(self) -> Ints:
        """Of each term's keys."""
        return bounds(np.minimum(self.pairs, _KEPT))

    def summed(self) -> Self:
        """With one item a term. Shards come in the order of their keys, so a sample only grows at
        its end."""
        order, limits = np.argsort(self.ids, kind="stable"), self.bounds
        firsts, never = run_starts(self.ids[order]), np.iinfo(np.int32).max
        pairs, frequency = (np.add.reduceat(column[order], firsts) for column in self[1:3])
        days = np.where(self.first_days > 0, self.first_days, never)[order]
        keys = self.keys[ranges(limits[order], limits[order + 1])[0]]
        starts = bounds(np.diff(limits)[order])[firsts]
        return type(self)(
            self.ids[order[firsts]],
            pairs,
            frequency,
            np.minimum.reduceat(days, firsts) % never,
            keys[ranges(starts, starts + np.minimum(pairs, _KEPT))[0]],
        )

    def by_id(self) -> dict[int, Posting]:
        ids, *columns = self._columns()
        return dict(zip(ids, map(Posting, *columns), strict=True))

    def insert(self, store: Store, lang: str) -> None:
        """Of terms that have none there yet."""
        rows = zip(repeat(lang), *self._columns())
        store.write_many("INSERT INTO postings VALUES (?,?,?,?,?)", rows)

    def _columns(self) -> list[Iterable[Any]]:
        samples = pieces(self.keys, self.bounds)
        return [self.ids.tolist(), self.pairs.tolist(), self.frequency.tolist(), samples]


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
