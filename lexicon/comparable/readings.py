"""Finds the terms in kanji that may be read as a romanised one, across a whole archive."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Ints, owners, ranges
from corpus.numeric.matrices import scaled
from corpus.numeric.nearest import Index, strongest
from corpus.readings import CHANCE_OF_A_LETTER, Readings, may_be_romanised
from corpus.transliteration import END, Letters
from lexicon.comparable.inventory import Inventory

_INDEXED_READINGS = 6  # of one character
_STRINGS, _LONGEST_STRING = 2**20, 12  # the readings of two characters are hashed
_QUERY_PAIRS, _POSTINGS = 1000, 200


@dataclass(frozen=True)
class ReadingIndex:
    table: Readings
    pairs_read: sparse.csr_array  # hashed strings by the pairs of characters that can be read so
    index: Index  # of terms, by their pairs of characters

    @classmethod
    def of(cls, table: Readings, read: Inventory) -> Self:
        terms = np.flatnonzero(read.frequency)
        characters, limits = table.numbered(read.phrases.characters.only(terms))
        term, at = owners(limits), np.flatnonzero(np.minimum(characters[:-1], characters[1:]) >= 0)
        at = at[term[at] == term[at + 1]]
        pairs, column = np.unique(characters[at] << 32 | characters[at + 1], return_inverse=True)
        shape = (len(read), len(pairs))
        vectors = sparse.csr_array((np.ones(len(at), np.float32), (terms[term[at]], column)), shape)
        # Of terms that hold the same runs, the shorter and the commoner go first.
        worth = (1 + 0.03 * np.log1p(read.frequency)) / (vectors.sum(axis=1) + 1) ** 0.3
        pairs_read = _pairs_read(table, pairs >> 32, pairs & 0xFFFFFFFF)
        return cls(table, pairs_read, Index(scaled(vectors, worth), _POSTINGS))

    def nearest(self, letters: Letters, count: int) -> tuple[Ints, Ints]:
        """Places among the `letters`, and the terms that hold most of their runs."""
        letters = letters.plain()
        string, hashes = owners(letters.bounds), np.zeros(len(letters.codes), np.int64)
        room, rows, columns = letters.bounds[string + 1] - 1 - np.arange(len(string)), [], []
        for size in range(1, _LONGEST_STRING + 1):
            hashes = _hashed(hashes, np.roll(letters.codes, 1 - size))
            rows.append(string[room >= size])
            columns.append(hashes[room >= size])
        cells, shape = (
            (np.concatenate(rows), np.concatenate(columns)),
            (len(letters.lengths), _STRINGS),
        )
        runs = sparse.csr_array((np.ones(len(cells[0]), np.float32), cells), shape).sign()
        queries = strongest(runs @ self.pairs_read, _QUERY_PAIRS)
        return self.index.nearest(queries, np.arange(shape[0]), count)[:2]


def romanised(latin: Inventory, terms: Ints) -> tuple[Ints, Letters]:
    """The terms with a longer word that is made of open syllables and is no ordinary word, and
    the letters of all their words that are so made."""
    limits, words = latin.phrases.structure[:2]
    slots, term = ranges(limits[terms], limits[terms + 1])
    letters = latin.phrases.word_letters[slots]
    fits = may_be_romanised(letters)
    foreign = (latin.facts.standard[words[slots]] < 1) | latin.is_name[words[slots]]
    kept = np.flatnonzero(np.bincount(term, fits & foreign & (letters.lengths > 3), len(terms)))
    return terms[kept], letters.joined(np.flatnonzero(fits), term[fits], len(terms))[kept]


def _hashed(hashes: Ints, codes: Ints) -> Ints:
    return (hashes * 1_000_003 + codes + 1) % (_STRINGS - 3)


def _pairs_read(table: Readings, first: Ints, second: Ints) -> sparse.csr_array:
    def readings(characters: Ints) -> tuple[Ints, Ints]:
        starts = table.bounds[characters]
        return ranges(starts, np.minimum(table.bounds[characters + 1], starts + _INDEXED_READINGS))

    a, pair = readings(first)
    b, of_a = readings(second[pair])
    a, pair = a[of_a], pair[of_a]
    hashes, lengths = _pair_hashes(table, a, b)
    odds = table.log_chances[a] + table.log_chances[b] - CHANCE_OF_A_LETTER * lengths
    kept = odds > 1
    return sparse.csr_array(
        (odds[kept].astype("f"), (hashes[kept], pair[kept])), (_STRINGS, len(first))
    )


def _pair_hashes(table: Readings, a: Ints, b: Ints) -> tuple[Ints, Ints]:
    """Of two readings in a row, as `Letters.plain` would write them."""
    hashes, lengths, last = np.zeros((3, len(a)), np.int64)
    last -= 1
    for readings in (a, b):
        going, at = np.arange(len(a)), table.code_bounds[readings]
        while len(going := going[table.codes[at[going]] != END]):
            codes = table.codes[at[going]]
            new = going[codes != last[going]]
            last[going], at[going] = codes, at[going] + 1
            hashes[new], lengths[new] = _hashed(hashes[new], last[new]), lengths[new] + 1
    return hashes, lengths
