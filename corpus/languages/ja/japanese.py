"""Japanese. Keys are made letter by letter, so they do not depend on where MeCab cuts."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from corpus.folding import fold
from corpus.languages.base import Analysis, Piece, Word
from corpus.languages.characters import plain
from corpus.languages.ja.kana import romanise
from corpus.languages.rules import DescribedLanguage

if TYPE_CHECKING:
    from corpus.languages.ja.analyser import JapaneseAnalyser

_V_SOUNDS = {"ヴァ": "バ", "ヴィ": "ビ", "ヴェ": "ベ", "ヴォ": "ボ", "ヴュ": "ビュ", "ヴ": "ブ"}
_SPELLINGS = _V_SOUNDS | {"ヶ": "ケ", "ヵ": "カ"}
# ー is optional where it renders English -er, -or and -y. Elsewhere it tells ビル from ビール.
_VARIABLE = re.compile(
    "|".join(_SPELLINGS) + "|[の./゠]|(?<=[アカガサザタダナハバパマヤラワァャィリジシニミ])ー+"
)
# Kanji, and the kana that no rule touches. Most of the dictionary is written in these alone.
_UNCHANGING = re.compile("[一-鿿々ぁ-ねは-ゖァ-ン]+")
_NATIVE = re.compile("[ぁ-ゟ一-鿿]")
_KATAKANA = re.compile("[ァ-ヺー・＝=]+")
_HIRAGANA = re.compile("[ぁ-ゖー]+")
_PIECE = re.compile("[一-鿿]|[ァ-ヺー]{2,}")
# One kanji, or a run of katakana or of Latin letters. Hiragana only inflects.
_SCRIPT_RUN = re.compile("[㐀-鿿々]|[ァ-ヺー]+|[^ぁ-ヿ㐀-鿿々]+")
_SHORTEST_LOANWORD = 3
# Where a verb's ending fits two classes, both are named; the wrong one matches no text.
_CONJUGATIONS = (
    ("(?:こ|ゆ|さ)する$", "vs v5"),
    ("する$", "vs"),
    ("ずる$", "vz v5"),
    ("[来く]る$", "vk v1 v5"),
    ("[あかがさざただなはばまやらわうぐすつぬふぶむゆおこごそぞとどのほぼもよろ]る$", "v5"),
    ("る$", "v1 v5"),
    ("[うくぐすつぬぶむ]$", "v5"),
)


class Japanese(DescribedLanguage):
    spaced = False
    separator = ""
    many_readings = True

    @cached_property
    def _analyser(self) -> JapaneseAnalyser:
        from corpus.languages.ja.analyser import JapaneseAnalyser

        return JapaneseAnalyser(self.rules)

    def analyse(self, text: str) -> Analysis:
        return self._analyser.analyse(text)

    def stem(self, surface: str) -> str:
        spelling = plain(surface).replace("ヴィー", "ビー")
        return fold(_VARIABLE.sub(lambda match: _SPELLINGS.get(match.group(), ""), spelling))

    def word_key(self, lemma: str) -> str:
        return self.stem(lemma) or fold(lemma)

    def key(self, phrase: str) -> str:
        return phrase if _UNCHANGING.fullmatch(phrase) else self.word_key(phrase)

    def name_senses(self, names: Sequence[str]) -> list[int]:
        from corpus.languages.ja.analyser import name_senses

        return name_senses(names)

    def romanise(self, text: str) -> str:
        return romanise(text)

    def by_sound(self, text: str) -> bool:
        return _KATAKANA.fullmatch(text) is not None

    def is_native(self, word: Word) -> bool:
        return _NATIVE.search(word.surface) is not None

    def character_readings(self, words: Iterable[tuple[str, str]]) -> dict[str, dict[str, float]]:
        from corpus.languages.ja.readings import of_characters

        return of_characters(words)

    def spelt_out(self, text: str) -> str:
        return (
            re.sub("(?<=o)[ou]|(?<=u)u|'", "", romanise(text)) if _HIRAGANA.fullmatch(text) else ""
        )

    def bits(self, character: str) -> float:
        if "ぁ" <= character <= "ヿ":
            return 7
        if "ｦ" <= character <= "ﾟ":
            return 10
        return super().bits(character) + 0.5  # kanji share the text with kana

    def pieces(self, word: str) -> list[str]:
        return _PIECE.findall(word)

    def roots(self, lemma: str) -> list[str]:
        return _SCRIPT_RUN.findall(self.word_key(lemma)) or [lemma]

    def morphemes(self, lemma: str, known: Container[str]) -> list[Piece]:
        return [Piece(part, part) for run in self.roots(lemma) for part in _loanwords(run, known)]

    def units(self, phrase: str) -> list[str]:
        return list(fold(phrase))

    def join(self, parts: Sequence[tuple[str, str]]) -> str:
        if all(kind == "name" and self.by_sound(text) for text, kind in parts):
            return "・".join(text for text, _ in parts)
        return super().join(parts)

    def conjugations(self, word: str, part_of_speech: str) -> str:
        if part_of_speech == "verb":
            return next((names for end, names in _CONJUGATIONS if re.search(end, word)), "")
        return "adj-i" if part_of_speech == "adj" and word.endswith("い") else ""


def _loanwords(run: str, known: Container[str]) -> list[str]:
    """MeCab leaves whole a katakana compound that it does not know."""
    if _KATAKANA.fullmatch(run):
        for cut in range(len(run) - _SHORTEST_LOANWORD, _SHORTEST_LOANWORD - 1, -1):
            if run[:cut] in known and run[cut:] in known:
                return _loanwords(run[:cut], known) + _loanwords(run[cut:], known)
    return [run]
