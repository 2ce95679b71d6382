"""Japanese. Keys are made letter by letter, so they do not depend on where MeCab cuts."""

from __future__ import annotations

import re
from functools import cached_property
from typing import TYPE_CHECKING

from corpus.folding import fold
from corpus.languages.base import Analysis
from corpus.languages.characters import plain
from corpus.languages.rules import DescribedLanguage

if TYPE_CHECKING:
    from corpus.languages.japanese_analyser import JapaneseAnalyser

_V_SOUNDS = {"ヴァ": "バ", "ヴィ": "ビ", "ヴェ": "ベ", "ヴォ": "ボ", "ヴュ": "ビュ", "ヴ": "ブ"}
_SPELLINGS = _V_SOUNDS | {"ヶ": "ケ", "ヵ": "カ"}
# ー is optional where it renders English -er, -or and -y. Elsewhere it tells ビル from ビール.
_VARIABLE = re.compile(
    "|".join(_SPELLINGS) + "|[の./゠]|(?<=[アカガサザタダナハバパマヤラワァャィリジシニミ])ー+"
)
# Kanji, and the kana that no rule touches. Most of the dictionary is written in these alone.
_UNCHANGING = re.compile("[一-鿿々ぁ-ねは-ゖァ-ン]+")


class Japanese(DescribedLanguage):
    spaced = False

    @cached_property
    def _analyser(self) -> JapaneseAnalyser:
        from corpus.languages.japanese_analyser import JapaneseAnalyser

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
