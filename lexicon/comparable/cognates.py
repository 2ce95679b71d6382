"""The cognate index: finds the strings that are spelt like a given one, in any two scripts."""

from dataclasses import dataclass, replace
from string import ascii_lowercase
from typing import Self

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Bools, Floats, Ints, bounds, owners, ranks_within
from corpus.numeric.matrices import scaled, unit_rows, with_values
from corpus.numeric.nearest import Index, strongest
from corpus.transliteration import END, Letters

_SYMBOLS = END + 1
TRIGRAMS = _SYMBOLS**3
_GRAMS = 262_139  # they are hashed
_POSTINGS = 400  # strings that a gram leads to; the shortest are kept
_QUERY_GRAMS = 40
_REWRITINGS = 3  # of a gram
# Letters that scripts write for one another, and letters that they add or drop at will.
_MERGED, _VOWELS = dict(zip("lvfcqxzy", "rbhkkksi", strict=True)), "aeiouw"


@dataclass(frozen=True)
class CognateIndex:
    """Strings are tf-idf vectors of their runs of letters, and of their runs of consonants."""

    idf: Floats
    rewritings: sparse.csr_array  # how often a gram of a query gives way to each other one
    segments: tuple[Index, ...]  # one for each time that strings were added
    numbers: tuple[Ints, ...]  # of the strings in each segment

    @classmethod
    def of(
        cls, strings: Letters, worth: Floats, examples: tuple[Letters, Letters] | None = None
    ) -> Self:
        """`worth` weighs each string's cosines, and is zero for one that is left out.
        `examples` are known cognates, the queries' language first."""
        grams = _grams(strings[np.flatnonzero(worth)])
        idf = np.log(2 + grams.shape[0] / (grams.sum(axis=0) + 20), dtype=np.float32)
        a, b = map(_grams, examples or (strings[np.arange(0)],) * 2)
        return cls(idf, _rewritings(a, b), (), ())._with(grams, worth)

    def adding(self, strings: Letters, worth: Floats) -> Self:
        return self._with(_grams(strings[np.flatnonzero(worth)]), worth) if worth.any() else self

    def nearest(self, queries: Letters, count: int) -> tuple[Ints, Ints, Floats]:
        """Places among the queries, the numbers of the strings found, and how close they are."""
        grams = _grams(queries)
        vectors, every = (
            strongest(self._weighted(grams + grams @ self.rewritings), _QUERY_GRAMS),
            np.arange(grams.shape[0]),
        )
        found = []
        for segment, numbers in zip(self.segments, self.numbers, strict=True):
            rows, places, cosines = segment.nearest(vectors, every, count)
            found.append((rows, numbers[places], cosines))
        rows, strings, cosines = map(np.concatenate, zip(*found, strict=True))
        kept = ranks_within(rows, cosines) < count if len(found) > 1 else slice(None)
        return rows[kept], strings[kept], cosines[kept]

    def _with(self, grams: sparse.csr_array, worth: Floats) -> Self:
        indexed = np.flatnonzero(worth)
        segment = Index(scaled(self._weighted(grams), worth[indexed]), _POSTINGS)
        return replace(self, segments=(*self.segments, segment), numbers=(*self.numbers, indexed))

    def _weighted(self, grams: sparse.csr_array) -> sparse.csr_array:
        return unit_rows(with_values(grams, grams.data * self.idf[grams.indices]))


def trigrams(letters: Letters) -> Ints:
    """At each place, the code of the three symbols that end there."""
    return _runs(letters, 3)[-1]


def _runs(letters: Letters, longest: int) -> list[Ints]:
    """For each length from one on, the codes of the runs that end at each place. A run that would
    begin before its string is padded with END."""
    before = letters.bigrams()[0]
    runs = [letters.codes.astype(np.int32)]
    for size in range(1, longest):
        earlier = np.where(before == END, _SYMBOLS**size - 1, np.roll(runs[-1], 1))
        runs.append(earlier * _SYMBOLS + runs[0])
    return runs


def _grams(letters: Letters) -> sparse.csr_array:
    """Runs of three and four letters, since romanised Japanese has too few trigrams to tell names
    apart; and of two to four consonants, with and without an r that no vowel follows, which is
    silent in much English."""
    merged = _merged(letters)
    vowel = _among(merged.codes, _VOWELS)
    silent = _among(merged.codes, "r") & ~np.roll(vowel, -1)
    # A name keeps its first vowel, if not always as the same one.
    opening = vowel & (merged.bigrams()[0] == END)
    sounds = Letters(np.where(opening, 0, merged.codes).astype(np.int8), merged.bounds)
    forms = [(merged, 3, 0)]
    forms += [(_only(sounds, ~gone | opening).plain(), 2, 1) for gone in (vowel, vowel | silent)]
    strings, grams = [], []
    for form, shortest, kind in forms:
        string = owners(form.bounds)
        spelt = letters.lengths[string] > 0
        for size, runs in enumerate(_runs(form, 4)[shortest - 1 :], shortest):
            strings.append(string[spelt])
            grams.append((runs[spelt] * 8 + 2 * (size - 1) + kind) % _GRAMS)
    cells = (np.concatenate(strings), np.concatenate(grams))
    ones = np.ones(len(cells[0]), np.float32)
    return sparse.csr_array((ones, cells), (len(letters.lengths), _GRAMS)).sign()


def _merged(letters: Letters) -> Letters:
    """With one letter for each group of sounds, and without the h of sh, ch, th or kh."""
    table = np.array([ord(_MERGED.get(c, c)) - ord("a") for c in ascii_lowercase + "{"], np.int8)
    before, codes = letters.bigrams()
    soft = _among(codes, "c") & _among(np.roll(codes, -1), "eiyh")
    merged = np.where(soft, np.int8(ascii_lowercase.index("s")), table[codes])
    digraph = _among(codes, "h") & _among(before, "cstkgdz")
    ph = _among(codes, "p") & _among(np.roll(codes, -1), "h")
    return _only(Letters(merged, letters.bounds), ~digraph & ~ph).plain()


def _among(codes: Ints, letters: str) -> Bools:
    return np.array([letter in letters for letter in ascii_lowercase + "{"])[codes]


def _only(letters: Letters, kept: Bools) -> Letters:
    return Letters(letters.codes[kept], bounds(kept)[letters.bounds])


def _rewritings(a: sparse.csr_array, b: sparse.csr_array) -> sparse.csr_array:
    """From pairs of cognates, row by row. A change must be seen thrice, and in a tenth of cases."""
    both = a * b
    counts = ((a - both).T @ (b - both)).tocsr()
    shares = scaled(counts * (counts > 2), 1 / (a.sum(axis=0) + 3))
    return strongest(shares * (shares > 0.1), _REWRITINGS)
