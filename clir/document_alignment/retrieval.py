"""Finds for each text the few of the other language that it may translate.

A text's profile is its most telling words, in its own language and translated. An inverted index
with short postings finds the profiles that share them, so the work for a text has a bound.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from clir.document_alignment.bags import Bags
from clir.word_table import WordTable
from corpus.numeric.arrays import (
    Bools,
    Floats,
    Ints,
    distinct,
    pair_keys,
    positions,
    ranges,
    ranks_within,
)
from corpus.numeric.matrices import scaled, unit_rows
from corpus.numeric.nearest import Index, strongest
from corpus.workers import Workers

POSTINGS = 200  # texts for each feature
_PROFILE = 40  # words of each language
_SENSES = 8  # translations of a word
_NEIGHBOURS = 6
_BACKGROUND = 2  # neighbours from this rank on show what mere topic is worth
_SHARE_OF_BEST = 0.6
_TEXTS_AT_ONCE = 2000
_BY_LENGTH, _OF_LIKE_LENGTH = 30, 9  # texts, and candidates for each
_LONGEST = 10_000  # tokens; longer translations always share some numbers or names


@dataclass(frozen=True)
class Candidates:
    first: Ints  # the texts' numbers
    second: Ints
    cosine: Floats  # of their profiles
    margin: Floats  # over the texts' other neighbours

    @classmethod
    def bare(cls, first: Ints, second: Ints) -> Self:
        return cls(first, second, *np.zeros((2, len(first)), np.float32))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))

    @classmethod
    def merged(cls, parts: Sequence[Self]) -> Self:
        """Each pair once, with its best figures; the largest margins first."""
        every = cls.joined(parts)
        every = every[np.lexsort((-every.cosine, -every.margin))]
        return every[np.sort(np.unique(every.keys, return_index=True)[1])]

    @property
    def keys(self) -> Ints:
        return pair_keys(self.first, self.second)

    @property
    def texts(self) -> Ints:
        return distinct(np.concatenate([self.first, self.second]))

    def __len__(self) -> int:
        return len(self.first)

    def __getitem__(self, rows: Ints | Bools | slice) -> Self:
        return type(self)(*(column[rows] for column in vars(self).values()))

    def turned(self) -> Self:
        return type(self)(self.second, self.first, self.cosine, self.margin)


class Profiles(NamedTuple):
    numbers: Ints
    vectors: sparse.csr_array  # unit rows, over a table's first-language words and then the others


def profiles(bags: Bags, side: int, table: WordTable, workers: Workers) -> Profiles:
    """`side` is 0 for the first language. A word with no translation can meet nothing, and is left
    out."""
    rows = positions(table.keys[side], bags.words.keys)
    outward = (table.strengths.T.tocsr() if side else table.strengths)[rows]
    # A common translation is likelier than a rare one.
    likely = sparse.csr_array(outward * np.exp(-table.weights[1 - side] / 2)[None, :])
    shares = scaled(likely, 1 / (likely.sum(axis=1) + 1e-9)).sqrt() * outward
    weights = table.weights[side][rows] * (np.diff(outward.indptr) > 0)
    cells = (weights, (np.arange(len(rows)), rows))
    own = sparse.csr_array(cells, (len(rows), len(table.keys[side])))
    translated = strongest(sparse.csr_array(shares * table.weights[1 - side][None, :]), _SENSES)
    shared = workers.share((translated, own) if side else (own, translated))
    starts = range(0, max(len(bags), 1), _TEXTS_AT_ONCE)
    calls = ((bags.counts[start : start + _TEXTS_AT_ONCE], weights, shared) for start in starts)
    vectors = sparse.vstack(list(workers.map_compiled(_profiles, calls)), format="csr")
    return Profiles(bags.numbers, vectors)


def _profiles(
    counts: sparse.csr_array, weights: Floats, languages: Sequence[sparse.csr_array]
) -> sparse.csr_array:
    weighted = np.log1p(counts.data) * weights[counts.indices]
    telling = strongest(
        sparse.csr_array((weighted, counts.indices, counts.indptr), counts.shape), 2 * _PROFILE
    )
    telling.data /= weights[telling.indices]
    halves = [unit_rows(strongest(telling @ into, _PROFILE)) for into in languages]
    return unit_rows(sparse.hstack(halves, format="csr"))


def neighbours(queries: Profiles, targets: Profiles) -> Candidates:
    """The targets that are about as near to a query as its nearest. Queries stand first."""
    count = len(queries.numbers)
    index = Index(targets.vectors, POSTINGS)
    rows, found, cosine = index.nearest(queries.vectors, np.arange(count), _NEIGHBOURS)
    tops = np.zeros((count, _NEIGHBOURS), np.float32)
    tops[rows, ranks_within(rows, cosine)] = cosine
    margin = cosine - tops[:, _BACKGROUND:].mean(axis=1)[rows]
    every = Candidates(queries.numbers[rows], targets.numbers[found], cosine, margin)
    return every[cosine >= _SHARE_OF_BEST * tops[rows, 0]]


def by_name(first: tuple[Ints, Ints], second: tuple[Ints, Ints]) -> Candidates:
    """Texts that share a name which no other has. Each side is names, and their texts' numbers."""
    alone = []
    for names, numbers in (first, second):
        keys, at, counts = np.unique(names, return_index=True, return_counts=True)
        alone.append((keys[counts == 1], numbers[at[counts == 1]]))
    _, left, right = np.intersect1d(alone[0][0], alone[1][0], return_indices=True)
    return Candidates.merged([Candidates.bare(alone[0][1][left], alone[1][1][right])])


def by_length(first: Bags, second: Bags, taken: Ints) -> Candidates:
    """The last resort, for texts that share no word: a few of the first language, each with those
    that stand at about its place in order of length. Long ones go first, as they differ most."""
    a, b = (
        bags.numbers[np.argsort(-bags.tokens, kind="stable")][np.sort(-bags.tokens) >= -_LONGEST]
        for bags in (first, second)
    )
    a, b = a[~np.isin(a, taken)], b[~np.isin(b, taken)]
    places = np.arange(min(len(a), _BY_LENGTH)) * len(b) // max(len(a), 1)
    starts = np.clip(places - _OF_LIKE_LENGTH // 2, 0, max(len(b) - _OF_LIKE_LENGTH, 0))
    at, which = ranges(starts, np.minimum(starts + _OF_LIKE_LENGTH, len(b)))
    return Candidates.bare(a[which], b[at])
