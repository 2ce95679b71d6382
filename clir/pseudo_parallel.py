"""Paired texts, loaded for learning."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from corpus.idf import DocumentFrequencies, Idf
from corpus.numeric.arrays import Ints
from corpus.store import Store, texts
from corpus.store.pairs import Pair
from corpus.terms import Terms


@dataclass(frozen=True)
class Half:
    """One language's side of the pairs."""

    terms: Terms
    idf: Idf
    texts: Ints  # of each pair, as an index into the Side

    @classmethod
    def load(cls, store: Store, lang: str, numbers: Ints, also: Ints | None = None) -> Self:
        side = texts.load(store, lang, numbers.tolist())
        terms = Terms.find(side, also=also)
        return cls(terms, DocumentFrequencies.load(store, side).of(terms), side.index(numbers))

    def with_phrases(self, starts: Ints, ends: Ints) -> Self:
        terms, total = self.terms.with_phrases(starts, ends), self.idf.total
        of_tokens = np.append(self.idf.texts, total)[self.terms.word_of]
        return type(self)(terms, Idf.of(terms, of_tokens, total), self.texts)

    @cached_property
    def in_pairs(self) -> sparse.csr_array:
        """How often each term (row) stands in each pair."""
        count = len(self.texts)
        cells = (self.texts, np.arange(count))
        shape = (len(self.terms.side.numbers), count)
        found = self.terms.in_texts @ sparse.csr_array((np.ones(count, np.float32), cells), shape)
        found.sort_indices()
        return found


Bitext = tuple[Half, Half]


def load_bitext(store: Store, pairs: Sequence[Pair], also: Ints | None = None) -> Bitext:
    """`also` holds the ids of phrases that count as terms whatever their parts of speech."""
    numbers = np.array([pair[:2] for pair in pairs], np.int64).reshape(-1, 2)
    first, second = store.languages
    return Half.load(store, first, numbers[:, 0], also), Half.load(
        store, second, numbers[:, 1], also
    )
