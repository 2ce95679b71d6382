"""Each term's counts over the pairs, kept so that a new pair only adds to them."""

import struct
from collections.abc import Sequence

import numpy as np

from clir.pseudo_parallel import Half
from corpus.store.pairs import Pair
from corpus.store.postings import Posting
from lexicon.parallel.occurrences import SAMPLED_PAIRS

_KEY = struct.Struct("<q")
_KEPT = SAMPLED_PAIRS + 12  # the spare ones step in when pairs are withdrawn
NOWHERE = Posting(0, 0, b"")


def postings_of(half: Half, pairs: Sequence[Pair]) -> dict[int, Posting]:
    """`pairs` are the Bitext's, in the order of their keys."""
    in_pairs = half.in_pairs
    keys = np.array([pair.key for pair in pairs], "<i8")[in_pairs.indices].tobytes()
    counts, starts = np.diff(in_pairs.indptr), in_pairs.indptr[:-1].astype(np.int64) * _KEY.size
    columns = (
        half.terms.ids,
        counts,
        in_pairs.sum(axis=1).astype(np.int64),
        starts,
        starts + np.minimum(counts, _KEPT) * _KEY.size,
    )
    return {
        key: Posting(count, frequency, keys[start:end])
        for key, count, frequency, start, end in zip(*(c.tolist() for c in columns), strict=True)
    }


def keys_of(posting: Posting) -> list[int]:
    return [key for (key,) in _KEY.iter_unpack(posting.sample)]


def changed(old: Posting, added: Posting, removed: Posting, gone: set[int]) -> Posting:
    if old is NOWHERE and removed is NOWHERE:
        return added
    keys = sorted({*(key for key in keys_of(old) if key not in gone), *keys_of(added)})[:_KEPT]
    return Posting(
        old.pairs + added.pairs - removed.pairs,
        old.frequency + added.frequency - removed.frequency,
        b"".join(map(_KEY.pack, keys)),
    )
