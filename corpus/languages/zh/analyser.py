"""Analysis of Chinese with jieba, a run of characters at a time.

jieba's guesses at unknown words join too much, and its tags call many common words names. So it
cuts by its dictionary and CC-CEDICT's alone, and names are then found by their characters.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

import rjieba

from corpus.languages.base import LONGEST_WORD, Sense, Word
from corpus.languages.chunks import ChunkAnalyser, foreign_words
from corpus.languages.rules import Rules
from corpus.languages.zh import cedict, hanzi
from corpus.languages.zh.names import with_names
from corpus.languages.zh.parts_of_speech import TAGS, Unit, in_context, kind_of

# A run keeps the dots of a foreign name.
_CHUNK = re.compile(f"[{hanzi.HAN}]+(?:[·•‧・][{hanzi.HAN}]+)*|[^{hanzi.HAN} \n]+")
_SENSES = {"ns": Sense.PLACE.value, "nt": Sense.ORGANISATION.value}
_NAME_DOTS = "·•‧・"
_LONGEST_LISTED = 4  # characters; longer entries are phrases and sayings
_LISTED_FREQUENCY = 60  # against jieba's own counts, which run from 2 to near a million


class ChineseAnalyser(ChunkAnalyser):
    full_stops = False

    def __init__(self, rules: Rules) -> None:
        super().__init__()
        self._rules = rules
        self._jieba = rjieba.Jieba()
        self._listed: dict[str, str] = {}  # n, v or, if it is only ever a name, nr
        for entry in cedict.entries():
            kind = "nr" if entry.is_name else "v" if entry.senses.startswith("to ") else "n"
            if self._listed.get(entry.simplified, "nr") == "nr" or kind == "n":
                self._listed[entry.simplified] = kind
        for word, kind in self._listed.items():
            is_short = 1 < len(word) <= _LONGEST_LISTED or kind == "nr"
            if is_short and word.isalpha() and not self._jieba.has_word(word):
                self._jieba.add_word(word, _LISTED_FREQUENCY, kind)
        self._short_units = lru_cache(100_000)(self._cut_short)
        self._word = lru_cache(100_000)(_word)

    def chunks(self, text: str) -> Iterable[str]:
        return _CHUNK.findall(text)

    def words(self, chunk: str) -> Iterator[Word]:
        if not hanzi.has_han(chunk):
            yield from foreign_words(chunk)
            return
        tagged = self._jieba.tag(hanzi.simplified(chunk), False)
        units = [unit for word, tag in tagged for unit in self._short_units(word, tag)]
        start = 0
        for text, kind in in_context(with_names(self._rejoined(units))):
            yield self._word(chunk[start : start + len(text)], kind)
            start += len(text)

    def name_senses(self, names: Iterable[str]) -> list[int]:
        with self._lock:
            return [self._sense(hanzi.simplified(name)) for name in names]

    def _sense(self, name: str) -> int:
        (word, tag), *_ = self._jieba.tag(name, False)
        if word == name and tag in _SENSES:
            return _SENSES[tag]
        return Sense.PERSON.value * (len(name) <= 3 and name[0] in hanzi.SURNAMES)

    def _rejoined(self, units: list[Unit]) -> list[Unit]:
        """jieba takes some listed words for so rare that it prefers their two characters."""
        joined: list[Unit] = []
        for word, kind in units:
            before, its_kind = joined[-1] if joined else ("", "")
            is_pair = len(before) == len(word) == 1 and {kind, its_kind} <= set("NAGRFS")
            if is_pair and (listed := self._listed.get(before + word)):
                joined[-1] = before + word, kind_of(before + word, listed, listed, self._rules)
            elif before in ("可", "所") and kind in "GN" and len(word) == 1:  # 可选, 所选
                joined[-1] = before + word, "A"
            else:
                joined.append((word, kind))
        return joined

    def _cut_short(self, word: str, tag: str) -> tuple[Unit, ...]:
        """jieba lists many phrases, which would hide the terms inside them."""
        if word in _NAME_DOTS:
            return ((word, "H"),)
        if len(word) >= _LONGEST_LISTED and word not in self._listed and not hanzi.by_sound(word):
            for cut in (2, 3, len(word) - 2):
                halves = (word[:cut], word[cut:])
                if all(len(half) > 1 and half in self._listed for half in halves):
                    tagged = (self._jieba.tag(half, False) for half in halves)
                    return tuple(
                        u for half in tagged for one in half for u in self._cut_short(*one)
                    )
        return ((word, kind_of(word, tag, self._listed.get(word, ""), self._rules)),)


def _word(surface: str, kind: str) -> Word:
    if len(surface) > LONGEST_WORD:
        return Word(surface, surface, "X", "O")
    tag, role = TAGS[kind]
    reading = "" if role in "OH" else hanzi.pinyin(surface, role == "P")
    return Word(surface, surface, tag, role, reading if reading.isascii() else "")
