"""How rare each term is in the whole of its language's text."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from corpus.numeric.arrays import Floats, Ints, distinct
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
        """A compound is taken to be as rare as its rarest word."""
        limits, words = terms.words
        counts = np.append(self.texts[np.searchsorted(self.keys, terms.ids[words])], 0)
        return Idf(np.maximum(np.minimum.reduceat(counts, limits[:-1]), 1), self.total)


@dataclass(frozen=True)
class Idf:
    texts: Ints  # that hold each term
    total: int

    @cached_property
    def weights(self) -> Floats:
        # The added texts keep a handful of articles from making every word look common.
        return np.log((self.total + 20) / (self.texts + 0.5)).astype(np.float32)
