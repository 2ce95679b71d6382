"""The index by which a new text finds those of the other language that it may translate."""

from collections.abc import Iterable

import numpy as np

from corpus.numeric.arrays import Floats, Ints, pieces, run_starts
from corpus.store.connection import Store

Postings = tuple[Ints, Ints, Floats]  # features, the numbers of texts, and weights

_POSTING = np.dtype([("text", "<i8"), ("weight", "<f4")])


def of(store: Store, lang: str, features: Iterable[int]) -> Postings:
    sql = "SELECT feature, texts FROM profiles WHERE feature IN {} AND lang = ?"
    rows = store.rows_in(sql, features, lang)
    found = np.frombuffer(b"".join(blob for _, blob in rows), _POSTING)
    sizes = [len(blob) // _POSTING.itemsize for _, blob in rows]
    held = np.repeat(np.array([feature for feature, _ in rows], np.int64), sizes)
    return held, found["text"].copy(), found["weight"].copy()


def write(store: Store, lang: str, postings: Postings) -> None:
    """Replace all that is stored for these features, which ascend."""
    features, packed = postings[0], np.zeros(len(postings[0]), _POSTING)
    packed["text"], packed["weight"] = postings[1:]
    starts = run_starts(features)
    rows = zip(
        features[starts].tolist(), pieces(packed, np.append(starts, len(packed))), strict=True
    )
    store.write_many("REPLACE INTO profiles VALUES (?,?,?)", ((lang, *row) for row in rows))


def clear(store: Store) -> None:
    store.db.execute("DELETE FROM profiles")
