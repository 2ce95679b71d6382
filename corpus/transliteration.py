"""How likely two strings are to be one word: a loanword and its origin, or two cognates.

A joint model over pairs of one- or two-letter chunks, learned by EM from dictionary entries, is
weighed against the chance that each language wrote its string on its own.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from string import ascii_lowercase
from typing import Self

import numpy as np
from numpy.typing import NDArray

from corpus.folding import fold, unaccented
from corpus.numeric.arrays import Floats, Ints, bounds, ranges
from corpus.numeric.compiled import compiled

_SYMBOLS = 27  # a to z, and the end of the word
END = 26
_CHUNKS = 1 + _SYMBOLS + _SYMBOLS**2  # nothing, one symbol, two symbols
LONGEST = 40
_NOT_A_LETTER = re.compile("[^a-z]")
_LIGATURES = str.maketrans({"œ": "oe", "æ": "ae", "ø": "o", "ł": "l", "đ": "d", "ı": "i"})
_PRIOR_STRENGTH = 300.0
_ROUNDS = 5
# Roughly how common a to z and the end of a word are in any language written in Latin letters.
_LETTER_SHARES = (
    np.array(
        [18, 3, 8, 8, 22, 2, 3, 3, 14, 1, 2, 9, 6, 13, 15, 5, 1, 13, 12, 12, 7, 2, 1, 1, 2, 1, 26]
    )
    / 210
)
# Consonants that stand for one another across spellings, for a quick first test.
_FAMILIES = ("bvw", "pfh", "ckqgxj", "szcxjgt", "td", "lr", "mn")
_FAMILY_BITS = np.array(
    [
        sum(1 << bit for bit, family in enumerate(_FAMILIES) if letter in family)
        for letter in ascii_lowercase + "{"
    ],
    np.int64,
)
_BITS = np.array([mask.bit_count() for mask in range(1 << len(_FAMILIES))], np.int64)


@dataclass(frozen=True)
class Letters:
    """Strings as numbers: string i is codes[bounds[i]:bounds[i + 1]], and closes with END."""

    codes: Ints
    bounds: Ints

    @classmethod
    def of(cls, texts: Sequence[str]) -> Self:
        plain = [latin_letters(text)[: LONGEST - 1] + "{" for text in texts]
        codes = np.frombuffer("".join(plain).encode(), np.uint8).astype(np.int8) - ord("a")
        return cls(codes, bounds(np.fromiter(map(len, plain), np.int64, len(plain))))

    @cached_property
    def lengths(self) -> Ints:
        return np.diff(self.bounds) - 1

    @cached_property
    def consonants(self) -> Ints:
        """For each string, a bit for each family of consonants that it has."""
        return np.bitwise_or.reduceat(_FAMILY_BITS[self.codes], self.bounds[:-1])

    def joined(self, strings: Ints, groups: Ints, count: int) -> Self:
        """`count` strings, each the listed strings of one group in a row. Groups ascend."""
        sizes = np.bincount(groups, self.lengths[strings], count).astype(np.int64)
        limits = bounds(np.minimum(sizes, LONGEST - 1) + 1)
        codes = np.full(limits[-1], END, np.int8)
        given = (strings.astype(np.int64), groups.astype(np.int64))
        _join(self.codes, self.bounds, *given, codes, limits)
        return type(self)(codes, limits)

    def __getitem__(self, strings: Ints) -> Self:
        at, _ = ranges(self.bounds[strings], self.bounds[strings + 1])
        return type(self)(self.codes[at], bounds(self.bounds[strings + 1] - self.bounds[strings]))

    def __add__(self, more: Self) -> Self:
        limits = np.append(self.bounds, more.bounds[1:] + self.bounds[-1])
        return type(self)(np.append(self.codes, more.codes), limits)

    def plain(self) -> Self:
        """Without doubled letters or the u of ou, which romanisations keep or drop at will."""
        before, codes = self.bigrams()
        long_o = (before == ascii_lowercase.index("o")) & (codes == ascii_lowercase.index("u"))
        kept = (codes == END) | ((codes != before) & ~long_o)
        return type(self)(codes[kept], bounds(kept)[self.bounds])

    def bigrams(self) -> tuple[Ints, Ints]:
        return np.concatenate([[END], self.codes])[:-1], self.codes


def latin_letters(text: str) -> str:
    text = text.lower() if text.isascii() else unaccented(fold(text)).translate(_LIGATURES)
    return text if text.isascii() and text.isalpha() else _NOT_A_LETTER.sub("", text)


@dataclass(frozen=True)
class TransliterationModel:
    joint: Floats  # probability of each pair of chunks
    first: Floats  # of each letter after another, in the first language
    second: Floats

    @classmethod
    def learn(cls, examples: Sequence[tuple[str, str]]) -> Self:
        """Most examples may be unrelated words: each counts as far as the model believes it.

        With no examples, letters are expected to stay as they are.
        """
        a, b = (Letters.of([example[side] for example in examples]) for side in (0, 1))
        return cls.of_letters(a, b)

    @classmethod
    def of_letters(cls, a: Letters, b: Letters) -> Self:
        """As `learn`, from the examples' two sides."""
        model = cls(_prior(), _letter_model(a), _letter_model(b))
        for _ in range(_ROUNDS):
            counts = _PRIOR_STRENGTH * _prior()
            _expect(a.codes, a.bounds, b.codes, b.bounds, *vars(model).values(), counts)
            model = cls(counts / counts.sum(), model.first, model.second)
        return model

    @classmethod
    def read(cls, arrays: Mapping[str, NDArray]) -> Self:
        parts = ("joint", "first", "second")
        return cls(*(np.array(arrays[f"spelling.{part}"], np.float64) for part in parts))

    def arrays(self) -> dict[str, NDArray]:
        return {f"spelling.{part}": a.astype(np.float32) for part, a in vars(self).items()}

    def reversed(self) -> Self:
        return type(self)(self.joint.T.copy(), self.second, self.first)

    def evidence(
        self, a: Letters, b: Letters, left: Ints, right: Ints, screen: bool = False
    ) -> Floats:
        """Log odds that a[left[k]] and b[right[k]] are one word. `screen` gives UNRELATED at once
        to pairs that differ much in length or consonants, which is several times quicker."""
        return _evidence(
            a.codes,
            a.bounds,
            a.consonants,
            left.astype(np.int64),
            b.codes,
            b.bounds,
            b.consonants,
            right.astype(np.int64),
            self.joint,
            self.first,
            self.second,
            screen,
        )


UNRELATED = -20.0


def _prior() -> Floats:
    """Letters mostly stay as they are; vowels change most readily."""
    joint = np.zeros((_CHUNKS, _CHUNKS))
    joint[1:, 1:] = 1e-8
    letters = _LETTER_SHARES[:END]
    vowels = letters * [letter in "aeiouy" for letter in ascii_lowercase]
    changed = 0.1 * np.outer(letters, letters) + 0.3 * np.outer(vowels, vowels)
    joint[1:_SYMBOLS, 1:_SYMBOLS] = 0.7 * np.diag(letters) + changed
    joint[0, 1:_SYMBOLS] = joint[1:_SYMBOLS, 0] = 0.05 * (letters + vowels)
    joint[_SYMBOLS, _SYMBOLS] = _LETTER_SHARES[END]
    return joint / joint.sum()


def _letter_model(letters: Letters) -> Floats:
    # Smoothed about as much as the joint model, or a small dictionary would look like chance.
    counts = np.tile(150 * _LETTER_SHARES, (_SYMBOLS, 1))
    np.add.at(counts, letters.bigrams(), 1)
    return counts / counts.sum(axis=1, keepdims=True)


@compiled
def _join(
    codes: Ints, code_bounds: Ints, strings: Ints, groups: Ints, joined: Ints, limits: Ints
) -> None:
    at = 0
    for k in range(len(strings)):
        at, end = max(at, limits[groups[k]]), limits[groups[k] + 1] - 1
        first = code_bounds[strings[k]]
        for code in range(first, min(code_bounds[strings[k] + 1] - 1, first + end - at)):
            joined[at] = codes[code]
            at += 1


@compiled
def _chunk(codes: Ints, end: int, size: int) -> int:
    if size == 0:
        return 0
    if size == 1:
        return 1 + codes[end - 1]
    return 1 + _SYMBOLS + _SYMBOLS * np.int64(codes[end - 2]) + codes[end - 1]


@compiled
def _forward(a: Ints, b: Ints, joint: Floats, table: Floats) -> float:
    table[0, 0] = left = 1.0
    for j in range(len(b)):
        table[0, j + 1] = left = left * joint[0, 1 + b[j]]
    for i in range(1, len(a) + 1):
        # Two letters back from the first is nowhere, and so has no chance.
        one, two, reach = _chunk(a, i, 1), _chunk(a, i, min(i, 2)), 1.0 * (i > 1)
        by_one, by_two, inserted, dropped = joint[one], joint[two], joint[0], joint[one, 0]
        above, higher, row = table[i - 1], table[max(i - 2, 0)], table[i]
        near, far, near_before, far_before = above[0], higher[0] * reach, 0.0, 0.0
        row[0] = left = near * dropped
        letters = np.int64(0)
        for j in range(len(b)):
            # Unsigned indices spare the check for negative ones.
            letter, both = np.uint64(1 + b[j]), np.uint64(letters + b[j])
            total = near * by_one[letter] + far * by_two[letter]
            total += near_before * by_one[both] + far_before * by_two[both]
            near_before, far_before = near, far
            near, far = above[np.uint64(j + 1)], higher[np.uint64(j + 1)] * reach
            row[np.uint64(j + 1)] = left = total + near * dropped + left * inserted[letter]
            letters = 1 + _SYMBOLS + _SYMBOLS * np.int64(b[j])
    return table[len(a), len(b)]


@compiled
def _alone(codes: Ints, model: Floats) -> float:
    chance, previous = 1.0, END
    for code in codes:
        chance *= model[previous, code]
        previous = code
    return chance


@compiled
def log_odds(
    a: Ints, b: Ints, joint: Floats, first: Floats, second: Floats, table: Floats
) -> float:
    """For compiled callers; `table` is scratch space of LONGEST + 1 by LONGEST + 1."""
    if len(a) < 2 or len(b) < 2:
        return UNRELATED
    together = _forward(a, b, joint, table) + 1e-300
    return max(np.log(together / (_alone(a, first) * _alone(b, second))), UNRELATED)


@compiled
def may_be_alike(m: int, a_consonants: int, n: int, b_consonants: int) -> bool:
    """The quick test of two strings, by their lengths with END and their `consonants`."""
    differences = _BITS[a_consonants ^ b_consonants] - (_BITS[a_consonants & b_consonants] > 2)
    return (differences <= 1) & (max(m, n) <= 1.7 * min(m, n) + 1)


@compiled
def _evidence(
    a_codes: Ints,
    a_bounds: Ints,
    a_consonants: Ints,
    left: Ints,
    b_codes: Ints,
    b_bounds: Ints,
    b_consonants: Ints,
    right: Ints,
    joint: Floats,
    first: Floats,
    second: Floats,
    screen: bool,
) -> Floats:
    table = np.zeros((LONGEST + 1, LONGEST + 1))
    odds = np.full(len(left), UNRELATED, np.float32)
    for k in range(len(left)):
        x, y = left[k], right[k]
        m, n = a_bounds[x + 1] - a_bounds[x], b_bounds[y + 1] - b_bounds[y]
        if screen and not may_be_alike(m, a_consonants[x], n, b_consonants[y]):
            continue
        a, b = a_codes[a_bounds[x] : a_bounds[x + 1]], b_codes[b_bounds[y] : b_bounds[y + 1]]
        odds[k] = log_odds(a, b, joint, first, second, table)
    return odds


@compiled
def _expect(
    a_codes: Ints,
    a_bounds: Ints,
    b_codes: Ints,
    b_bounds: Ints,
    joint: Floats,
    first: Floats,
    second: Floats,
    counts: Floats,
) -> None:
    ahead = np.zeros((LONGEST + 1, LONGEST + 1))
    behind = np.zeros((LONGEST + 1, LONGEST + 1))
    for k in range(len(a_bounds) - 1):
        a, b = a_codes[a_bounds[k] : a_bounds[k + 1]], b_codes[b_bounds[k] : b_bounds[k + 1]]
        odds = log_odds(a, b, joint, first, second, ahead)
        if odds < -6:
            continue
        behind[: len(a) + 1, : len(b) + 1] = 0
        behind[len(a), len(b)] = 1 / (1 + np.exp(-odds)) / ahead[len(a), len(b)]
        for i in range(len(a), -1, -1):
            for j in range(len(b), -1, -1):
                for m in range(min(i, 2) + 1):
                    for n in range(min(j, 2) + 1):
                        if m * n > 0 or m + n == 1:
                            x, y = _chunk(a, i, m), _chunk(b, j, n)
                            step = joint[x, y] * behind[i, j]
                            behind[i - m, j - n] += step
                            counts[x, y] += step * ahead[i - m, j - n]
