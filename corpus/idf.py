"""How rare each term is in the whole of its language's text."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from corpus.numeric.arrays import Floats, Ints, bounds, distinct, ranges
from corpus.side import Side
from corpus.store import Store, texts
from corpus.terms import Terms


@dataclass(frozen=True)
class DocumentFrequencies:
    """The stored text counts of one side's words, ready to travel without the store."""

    keys: Ints
    texts: Ints
    total: int

    @classmethod
    def load(cls, store: Store, side: Side) -> Self:
        keys = distinct(side.vocabulary.keys)
        return cls(keys, texts.spread(store, side.lang, keys), texts.total(store, side.lang))

    def of(self, terms: Terms) -> "Idf":
        side = terms.side
        of_words = self.texts[np.searchsorted(self.keys, side.vocabulary.keys)]
        return Idf.of(terms, np.where(side.content, of_words[side.tokens], self.total), self.total)


@dataclass(frozen=True)
class Idf:
    texts: Ints  # that hold each term
    total: int

    @classmethod
    def of(cls, terms: Terms, of_tokens: Ints, total: int) -> Self:
        """A compound is taken to be as rare as its rarest word."""
        spans = np.zeros(len(terms), np.int64)
        spans[terms.term_of[::-1]] = np.arange(len(terms.term_of))[::-1]
        tokens, _ = ranges(terms.starts[spans], terms.ends[spans])
        firsts = bounds(terms.ends[spans] - terms.starts[spans])[:-1]
        return cls(np.maximum(np.minimum.reduceat(of_tokens[tokens], firsts), 1), total)

    @cached_property
    def weights(self) -> Floats:
        # The added texts keep a handful of articles from making every word look common.
        return np.log((self.total + 20) / (self.texts + 0.5)).astype(np.float32)
