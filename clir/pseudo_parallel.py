"""Paired texts, loaded for learning."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from corpus.idf import DocumentFrequencies, Idf
from corpus.numeric.arrays import Ints
from corpus.numeric.caching import cached_property
from corpus.side import Side
from corpus.store import Store, texts
from corpus.store.pairs import Pair
from corpus.terms import Terms
from corpus.workers import Workers


class Read(NamedTuple):
    """What the store holds of one language's side of some pairs. It can travel to a worker."""

    side: Side
    frequencies: DocumentFrequencies
    numbers: Ints  # of each pair's text


@dataclass(frozen=True)
class Half:
    """One language's side of the pairs."""

    terms: Terms
    idf: Idf
    texts: Ints  # of each pair, as an index into the Side

    @classmethod
    def of(cls, read: Read, also: Ints | None = None) -> Self:
        terms = Terms.find(read.side, also=also)
        return cls(terms, read.frequencies.of(terms), read.side.index(read.numbers))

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


def read_pairs(store: Store, pairs: Sequence[Pair]) -> list[Read]:
    return [
        Read(side, DocumentFrequencies.load(store, side), own)
        for lang, own in zip(store.languages, _text_numbers(pairs).T, strict=True)
        for side in [texts.load(store, lang, own.tolist())]
    ]


def bitext_of(
    read: Sequence[Read], also: Ints | None = None, workers: Workers | None = None
) -> Bitext:
    """`also` holds the ids of phrases that count as terms whatever their parts of speech."""
    first, second = (workers or Workers(1)).in_threads(Half.of, ((own, also) for own in read))
    return first, second


def load_bitext(store: Store, pairs: Sequence[Pair], also: Ints | None = None) -> Bitext:
    return bitext_of(read_pairs(store, pairs), also)


def sizes_of(store: Store, pairs: Sequence[Pair]) -> Ints:
    """The tokens of each pair, in both languages together."""
    return texts.sizes(store, _text_numbers(pairs).ravel()).reshape(-1, 2).sum(axis=1)


def _text_numbers(pairs: Sequence[Pair]) -> Ints:
    return np.array([pair[:2] for pair in pairs], np.int64).reshape(-1, 2)
