"""Texts as bags of words, which is all that retrieval needs and is quick to load."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import sparse

from clir.document_alignment.names import bare_names
from clir.word_table import Words
from corpus.identity import term_ids
from corpus.idf import Idf
from corpus.languages.base import Word
from corpus.numeric.arrays import Ints, bounds
from corpus.numeric.matrices import scaled
from corpus.store import Store, texts

_TEXTS_AT_ONCE = 1000


@dataclass(frozen=True)
class Bags:
    """Texts come in an order that does not depend on when they arrived."""

    lang: str
    numbers: Ints
    undated: int  # how many of them
    tokens: Ints  # how many each text has
    names: Ints  # for each text, the hashes of its `bare_names`
    words: Words
    counts: sparse.csr_array  # texts by words; empty for a copy, which only its name can pair

    @classmethod
    def load(cls, store: Store, lang: str, numbers: list[int], also: Sequence[int] = ()) -> Self:
        """The words of the texts in `also` are added to `words`."""
        rows = store.rows_in(
            "SELECT t.number, t.size, t.digest || d.title, d.id, d.url, t.day FROM texts t "
            "JOIN documents d ON d.number = t.document WHERE t.number IN {} "
            "ORDER BY t.digest, d.title, d.id",
            numbers,
        )
        ordered, tokens = np.array([row[:2] for row in rows], np.int64).reshape(-1, 2).T
        original = np.array([not n or rows[n - 1][2] != row[2] for n, row in enumerate(rows)], bool)
        names = [name for row in rows for name in bare_names(row[3], row[4], store.languages)]
        stored, by_form = _counts(store, np.concatenate([ordered, np.array(also, np.int64)]))
        sql = "SELECT fields, key FROM words WHERE number IN {} ORDER BY number"
        found = store.rows_in(sql, stored.tolist())
        forms = [Word._make(fields.split("\t")) for fields, _ in found]
        words, places = Words.of(forms, np.array([key for _, key in found], np.int64))
        idf = Idf(texts.spread(store, lang, words.keys), texts.total(store, lang))
        kept = np.flatnonzero(places >= 0)
        ones = np.ones(len(kept), np.float32)
        return cls(
            lang,
            ordered,
            sum(row[5] is None for row in rows),
            tokens,
            term_ids(names)[0].reshape(len(rows), 2),
            replace(words, weights=idf.weights),
            scaled(by_form[: len(rows)], original.astype(np.float32))
            @ sparse.csr_array((ones, (kept, places[kept])), (len(forms), len(words.keys))),
        )

    @property
    def named(self) -> tuple[Ints, Ints]:
        """Every name, and the number of its text."""
        return self.names[self.names != 0], self.numbers[np.nonzero(self.names)[0]]

    def __len__(self) -> int:
        return len(self.numbers)


def _counts(store: Store, numbers: Ints) -> tuple[Ints, sparse.csr_array]:
    """The stored numbers of the texts' words, and how often each text holds each."""
    width = (store.value("SELECT max(number) FROM words") or 0) + 1
    parts = []
    for some in np.array_split(numbers, len(numbers) // _TEXTS_AT_ONCE + 1):
        sql = "SELECT number, substr(tokens, 1, 4 * size) FROM texts WHERE number IN {}"
        blobs = dict(store.rows_in(sql, some.tolist()))
        ordered = [blobs[number] or b"" for number in some.tolist()]
        tokens = np.frombuffer(bytearray().join(ordered), "<i4")
        limits = bounds(np.array([len(blob) // 4 for blob in ordered], np.int64))
        cells = (np.ones(len(tokens), np.float32), tokens, limits)
        # Turning it twice sorts the rows in linear time.
        part = sparse.csr_array(cells, (len(some), width)).tocsc()
        part.sum_duplicates()
        parts.append(part.tocsr())
    counts = sparse.vstack(parts, format="csr")
    used = np.bincount(counts.indices, minlength=width) > 0
    cells = (counts.data, (np.cumsum(used) - 1)[counts.indices], counts.indptr)
    return np.flatnonzero(used), sparse.csr_array(cells, (len(numbers), used.sum()))
