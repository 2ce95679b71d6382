"""The readings of each kanji, learned from the readings of words.

The tagger gives a word one reading, and for names it is often the wrong one: 広隆寺 is Koryu-ji,
not Hirotaka-ji. But other words show that 広 and 隆 can be read kō and ryū.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from corpus.languages.ja.kana import romanise

_KANJI = re.compile("[㐀-鿿]{1,2}")
_KANA = [chr(code) for code in (*range(0x3041, 0x3097), *range(0x30A1, 0x30F7))]
_MORA_END = re.compile(r"[aiueo](?=.)|n(?![aiueoy]|$)|([kstp])(?=\1)")
# A reading's first sound may be voiced inside a word, and its last n written m.
_CHANGES = {
    **{"^k": "g", "^sh": "j", "^s(?!h)": "z", "^ch": "j", "^ts": "z", "^t(?!s)": "d"},
    **{"^[hf]": "b", "^[fh]": "p", "n$": "m"},
}
_CHANGED = 0.15
_ROUNDS = 4

_Read = tuple[str, str]  # a kanji and its reading


def of_characters(words: Iterable[tuple[str, str]]) -> dict[str, dict[str, float]]:
    """From words with their romanised readings, a weight for each reading of each character."""
    found: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    changes = [(re.compile(pattern), sound) for pattern, sound in _CHANGES.items()]
    for (kanji, reading), count in _learned(words).items():
        found[kanji][reading] += count**0.5  # names favour a kanji's rarer readings
        for pattern, sound in changes:
            if pattern.search(reading):
                found[kanji][pattern.sub(sound, reading)] += _CHANGED * count**0.5
    return found | {kana: {romanise(kana): 1.0} for kana in _KANA if romanise(kana).isalpha()}


def _cuts(words: Iterable[tuple[str, str]]) -> Iterator[tuple[int, _Read, _Read]]:
    """Each way to share the reading of a word of one or two kanji between them."""
    for number, (word, reading) in enumerate(w for w in words if _KANJI.fullmatch(w[0])):
        if len(word) == 1 and reading:
            yield number, (word, reading), ("", "")
        for cut in _MORA_END.finditer(reading) if len(word) == 2 else ():
            # The first half of a doubled consonant is no part of either plain reading.
            first = reading[: cut.start() if cut[1] else cut.end()]
            yield number, (word[0], first), (word[1], reading[cut.end() :])


def _learned(words: Iterable[tuple[str, str]]) -> dict[_Read, float]:
    """How many words read each kanji in each way, by EM over the cuts."""
    numbers: dict[_Read, int] = {("", ""): 0}
    cuts = [
        (word, *(numbers.setdefault(half, len(numbers)) for half in halves))
        for word, *halves in _cuts(words)
    ]
    word, first, second = np.array(cuts, np.int64).reshape(-1, 3).T
    kanji = np.array([ord(character or " ") for character, _ in numbers])
    # Most readings have two to four letters, which settles the cuts of kanji seen once.
    prior = np.array([0.2 if 1 < len(reading) < 5 else 0.05 for _, reading in numbers])
    chances = counts = prior
    for _ in range(_ROUNDS):
        likely = chances[first] * chances[second]
        shares = likely / np.bincount(word, likely)[word]
        counts = np.bincount(np.append(first, second), np.tile(shares, 2), len(numbers))
        chances = (counts + 0.01) * prior / np.bincount(kanji, counts + 0.01)[kanji]
    return {
        pair: n for pair, n in zip(numbers, counts.tolist(), strict=True) if pair[1] and n > 0.3
    }
