"""Romanised words against characters that have several readings each, as kanji do."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

import numpy as np

from corpus.languages import language
from corpus.numeric.arrays import Bools, Floats, Ints, bounds, bounds_of, ranges
from corpus.numeric.compiled import compiled
from corpus.side import Side
from corpus.transliteration import END, Letters

CHANCE_OF_A_LETTER = np.log(0.15)  # about what a bigram model gives each letter of romaji
_READINGS = 16  # of one character
_ROMAJI = re.compile("(?:[kstpc]?(?:[kgnhbpmr]y|sh|ch|ts|[kgsztdnhfbpmyrwj])?[aiueo]|[nm])+")


class Characters(NamedTuple):
    """String i has the code points from bounds[i] to bounds[i + 1]."""

    points: Ints
    bounds: Ints

    @classmethod
    def of_words(cls, side: Side) -> Self:
        """Of a side's vocabulary. They are empty in a language without `many_readings`, and for
        a joining word, which either language may leave unwritten between two names."""
        is_read = language(side.lang).many_readings
        texts = [w.surface * (is_read and w.role != "J") for w in side.vocabulary.words]
        points = np.frombuffer("".join(texts).encode("utf-32-le", "surrogatepass"), np.int32)
        return cls(points, bounds(np.fromiter(map(len, texts), np.int64)))

    def joined(self, strings: Ints, limits: Ints) -> Self:
        """The listed strings in a row, cut at `limits` among them."""
        starts, ends = self.bounds[strings], self.bounds[strings + 1]
        return type(self)(self.points[ranges(starts, ends)[0]], bounds(ends - starts)[limits])

    def only(self, strings: Ints) -> Self:
        return self.joined(strings, np.arange(len(strings) + 1))

    def adding(self, more: Self) -> Self:
        limits = np.append(self.bounds, more.bounds[1:] + self.bounds[-1])
        return type(self)(np.append(self.points, more.points), limits)


class Readings(NamedTuple):
    """Character c has the readings from bounds[c] to bounds[c + 1], likeliest first."""

    characters: Ints  # code points, ascending
    bounds: Ints
    codes: Ints  # with `code_bounds`, the readings as plain Letters
    code_bounds: Ints
    log_chances: Floats

    @classmethod
    def learn(cls, lang: str, words: Iterable[tuple[str, str]]) -> Self:
        """From words with their romanised readings."""
        found = language(lang).character_readings(words)
        rows = [
            (number, reading, np.log(count / sum(own.values())))
            for number, (_, own) in enumerate(sorted(found.items()))
            for reading, count in sorted(own.items(), key=lambda item: -item[1])[:_READINGS]
        ]
        owner, readings, chances = zip(*rows, strict=True)
        letters, points = Letters.of(readings).plain(), np.array([ord(c) for c in sorted(found)])
        limits = bounds_of(np.array(owner), len(points))
        return cls(points, limits, letters.codes, letters.bounds, np.array(chances, np.float32))

    def numbered(self, strings: Characters) -> Sequence[Ints]:
        """Their characters as numbers here, or -1, and their bounds."""
        number_of = np.full(self.characters[-1] + 2, -1)
        number_of[self.characters] = np.arange(len(self.characters))
        return number_of.take(strings.points, mode="clip"), strings.bounds


def may_be_romanised(letters: Letters) -> Bools:
    """The strings that are made of open syllables."""
    strings = (letters.codes + ord("a")).tobytes().decode().split(chr(ord("a") + END))[:-1]
    return np.array([_ROMAJI.fullmatch(word) is not None for word in strings], bool)


@compiled
def best_run(
    table: Readings, word: Ints, characters: Ints, scratch: Floats
) -> tuple[float, int, int]:
    """The log odds that a whole word is the reading of a run of characters, and the run's start
    and end. `scratch` has two rows, longer than the word."""
    best, first, last = -np.inf, 0, 0
    for start in range(len(characters)):
        here, there = scratch[0, : len(word) + 1], scratch[1, : len(word) + 1]
        here[0], low, high = 0, 0, 1  # only the places from low to high have been reached
        for end in range(start, len(characters)):
            character, next_low, next_high = characters[end], len(word) + 1, low
            for done in range(low, high if character >= 0 else low):
                if here[done] == -np.inf:
                    continue
                for reading in range(table.bounds[character], table.bounds[character + 1]):
                    code, at = table.code_bounds[reading], done
                    code += done > 0 and table.codes[code] == word[done - 1]  # o + o is one o
                    while at < len(word) and table.codes[code] == word[at]:
                        code, at = code + 1, at + 1
                    if table.codes[code] == END:
                        while next_high <= at:
                            there[next_high], next_high = -np.inf, next_high + 1
                        there[at] = max(there[at], here[done] + table.log_chances[reading])
                        next_low = min(next_low, at)
            if next_low > len(word):
                break
            if next_high > len(word) and there[len(word)] > best:
                best, first, last = there[len(word)], start, end + 1
            here, there, low, high = there, here, next_low, next_high
    return best - CHANCE_OF_A_LETTER * len(word), first, last
