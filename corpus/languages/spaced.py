"""Any language written with spaces: rules from its data folder, tags from its CRF model."""

from __future__ import annotations

import re
from collections.abc import Container
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from corpus.folding import fold, unaccented
from corpus.languages import MODEL_FILE
from corpus.languages.base import Analysis, Piece
from corpus.languages.characters import plain
from corpus.languages.morphology import morphology
from corpus.languages.rules import SHORTEST_ROOT, DescribedLanguage, Endings
from corpus.languages.scripts import in_script
from corpus.languages.tokeniser import ACRONYM_PLURAL, INNER_MARKS, Tokeniser

if TYPE_CHECKING:
    from corpus.languages.spaced_analyser import SpacedAnalyser

_CACHED_STEMS = 100_000
_ROOT_LETTERS = 6
_UNIT = re.compile(r"\w{1,2}['’](?=\w)|\S+")
_LETTER_DOTS = re.compile(r"(?<!\d)\.|\.(?!\d)")
_NAME_IN_S = re.compile("[A-Z][a-z]{2,}s")
_CONSONANTS = re.compile("[b-df-hj-np-tv-xz0-9]+")


class SpacedLanguage(DescribedLanguage):
    spaced = True

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self._tokeniser = Tokeniser(self.rules)
        self._silent = self.rules.joiners | self.rules.articles | INNER_MARKS
        self._stem_endings = Endings(self.rules.stem_endings)
        self._root_endings = Endings(self.rules.root_endings)
        rules = self.rules
        self._listed = self._silent.union(rules.irregular, rules.contractions)
        self._endings = ("s", *rules.stem_letters, *rules.stem_endings, *rules.root_endings)
        self._spellings = [(re.compile(old), new) for old, new in rules.spellings.items()]
        self._chunk_stems = lru_cache(_CACHED_STEMS)(self._stems)

    @cached_property
    def _analyser(self) -> SpacedAnalyser:
        from corpus.languages.spaced_analyser import SpacedAnalyser
        from corpus.languages.tagger import Model

        return SpacedAnalyser(self.rules, Model.load(self.folder / MODEL_FILE), self._reading)

    def analyse(self, text: str) -> Analysis:
        return self._analyser.analyse(text)

    def stem(self, surface: str) -> str:
        surface = plain(surface)
        # A lone capital is a label, as in "vitamina A", and not the article.
        if surface.lower() in self._silent and not (len(surface) == 1 and surface.isupper()):
            return ""
        word = self._spelling(surface)
        if len(word) == 1 and word in self.rules.stem_letters:
            return word.upper()  # or "vitamine E" would read as "vitamine"
        if ACRONYM_PLURAL.fullmatch(surface):
            word = word[:-1]
        if word in self.rules.irregular:
            word = self.rules.irregular[word]
        if word not in self.rules.invariable and not _CONSONANTS.fullmatch(word):
            word = self._stem_endings.apply(word)
        word = unaccented(word)
        root = word.rstrip(self.rules.stem_letters)
        return self._root_endings.apply(word[: max(len(root), SHORTEST_ROOT + 1)])

    def word_key(self, lemma: str) -> str:
        # Rogers is not Roger, and Israelis are not the adjective.
        if self.rules.stem_is_key and _NAME_IN_S.fullmatch(plain(lemma)):
            return plain(lemma).lower()
        return (self.rules.stem_is_key and self.stem(lemma)) or self._spelling(plain(lemma))

    def key(self, phrase: str) -> str:
        stems = [stem for chunk in plain(phrase).split() for stem in self._chunk_stems(chunk)]
        if len(stems) == 1 and (not self.rules.stem_is_key or _NAME_IN_S.fullmatch(plain(phrase))):
            return self.word_key(phrase)
        return "".join(stems) or self._spelling(plain(phrase))

    def romanise(self, text: str) -> str:
        if not in_script(text, self.code):
            return text
        from anyascii import anyascii

        return anyascii("".join(self.rules.romanisation.get(c, c) for c in text.lower())).lower()

    def pieces(self, word: str) -> list[str]:
        return [morphology(self.code).root(self.word_key(word.lower()))[:_ROOT_LETTERS]]

    def roots(self, lemma: str) -> list[str]:
        return [morphology(self.code).root(lemma.lower())]

    def morphemes(self, lemma: str, known: Container[str]) -> list[Piece]:
        return morphology(self.code).pieces(lemma.lower(), known)

    def units(self, phrase: str) -> list[str]:
        return _UNIT.findall(phrase)

    def _reading(self, word: str) -> str:
        return self.romanise(word) if in_script(word, self.code) else ""

    def _stems(self, chunk: str) -> tuple[str, ...]:
        word = chunk.lower()
        is_plain = chunk.isascii() and chunk.isalpha() and not self._spellings
        if is_plain and word not in self._listed and not word.endswith(self._endings):
            return (word,)  # no rule applies, as to most of the dictionary's names
        return tuple(self.stem(token.form) for token in self._tokeniser.split(chunk))

    def _spelling(self, word: str) -> str:
        if word.isascii() and word.isalnum():
            word = word.lower()
        else:
            word = _LETTER_DOTS.sub("", fold(word)).replace("œ", "oe").replace("æ", "ae")
        for pattern, replacement in self._spellings:
            word = pattern.sub(replacement, word)
        return word
