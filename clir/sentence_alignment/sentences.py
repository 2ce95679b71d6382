"""One language's sentences, as the compiled aligners take them."""

import re
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from corpus.numeric.arrays import Floats, Ints, bounds, positions
from corpus.side import Side

# About how many Latin letters say as much as one character of each script.
_SCRIPTS = (
    (re.compile("[㐀-鿿豈-﫿]"), 3.5),
    (re.compile("[ぁ-ヿ]"), 1.3),
    (re.compile("[가-힣]"), 2.2),
)


class Sentences(NamedTuple):
    texts: Ints  # of each pair
    text_bounds: Ints
    bounds: Ints
    words: Ints  # of each token; -1 for one that says nothing about the translation
    weights: Floats  # of each token
    reach: Floats  # the length of all the text before each sentence

    @classmethod
    def of(cls, side: Side, texts: Ints, words: Ints, weights: Floats) -> Self:
        """`weights` has one for each word."""
        lengths = np.array([length(word.surface) for word in side.vocabulary.words], np.int64)
        return cls(
            texts.astype(np.int64),
            side.text_bounds.astype(np.int64),
            side.sentence_bounds.astype(np.int64),
            words.astype(np.int32),
            np.append(weights, 0).astype(np.float32)[words],
            bounds(lengths.take(side.tokens))[side.sentence_bounds].astype(np.float64),
        )

    @classmethod
    def by_keys(cls, side: Side, texts: Ints, keys: Ints, weights: Floats) -> Self:
        """With words numbered by their place among the ascending keys."""
        places = positions(keys, side.vocabulary.keys)[side.tokens]
        return cls.of(side, texts, np.where(side.content, places, -1), weights)

    def spans(self, pairs: Ints) -> tuple[Ints, Ints]:
        """The first sentence of each pair's text, and one past its last."""
        return self.text_bounds[self.texts[pairs]], self.text_bounds[self.texts[pairs] + 1]

    def weight_of(self, starts: Ints, ends: Ints) -> Floats:
        """Of the words in each run of sentences."""
        before = np.concatenate([[0], np.cumsum(self.weights, dtype=np.float64)])
        return before[self.bounds[ends]] - before[self.bounds[starts]]


def length(word: str) -> int:
    """A word's length in Latin letters, so that a translation is about as long as its source."""
    return len(word) if word.isascii() else _weighted_length(word)


@lru_cache(100_000)
def _weighted_length(word: str) -> int:
    return round(len(word) + sum((worth - 1) * len(s.findall(word)) for s, worth in _SCRIPTS))
