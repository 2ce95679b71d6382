"""Phrases as rows of parts: whole words, or the pieces inside them."""

import re
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from corpus.languages import language
from corpus.languages.kana import romanise
from corpus.languages.morphology import Piece, morphology
from corpus.numeric.arrays import Bools, Floats, Ints, bounds, bounds_of, owners, ranges

MOST_PARTS = 24
# One kanji, or a run of katakana or of Latin letters. Hiragana only inflects.
_SCRIPT_RUN = re.compile("[㐀-鿿々]|[ァ-ヺー]+|[^ぁ-ヿ㐀-鿿々]+")
_KATAKANA = re.compile("[ァ-ヺー]+")
_SHORTEST_LOANWORD = 3


@dataclass(frozen=True)
class Parts:
    """Phrase p is parts[limits[p]:limits[p + 1]], modifiers before their head in any language."""

    names: list[str]
    limits: Ints
    parts: Ints
    shares: Floats  # of each part among those of all phrases
    linking: Bools  # affixes that a translation may leave out

    @classmethod
    def of(
        cls, lang: str, cuts: Mapping[int, Sequence[str]], words: tuple[Ints, Ints], weights: Floats
    ) -> Self:
        """From the parts of each one-word phrase, and the bounds and words of all phrases."""
        index: dict[str, int] = {}
        flat = [index.setdefault(part, len(index)) for row in sorted(cuts) for part in cuts[row]]
        sizes = np.zeros(len(weights), np.int64)
        sizes[list(cuts)] = [len(cut) for cut in cuts.values()]
        at, which = ranges(bounds(sizes)[words[1]], bounds(sizes)[words[1] + 1])
        phrase = owners(words[0])[which]
        kept = np.arange(len(at)) - bounds_of(phrase, len(weights))[phrase] < MOST_PARTS
        parts, phrase = np.array(flat, np.int32)[at[kept]], phrase[kept]
        counts = np.bincount(parts, weights[phrase], len(index)) + 1.0
        linking = set(morphology(lang).linking)
        return cls(
            list(index),
            bounds_of(phrase, len(weights)),
            parts,
            (counts / counts.sum()).astype(np.float32),
            np.array([name in linking for name in index], bool),
        )

    @cached_property
    def sizes(self) -> Ints:
        return np.diff(self.limits)

    @cached_property
    def matrix(self) -> sparse.csr_array:
        """Ones, phrases by parts."""
        cells = (owners(self.limits), self.parts)
        shape = (len(self.sizes), len(self.names))
        return sparse.csr_array((np.ones(len(self.parts), np.float32), cells), shape).minimum(1)

    def sounds(self) -> list[str]:
        return [romanise(name) if _KATAKANA.fullmatch(name) else name for name in self.names]


def cut_words(
    lang: str, lemmas: Mapping[int, str], nouns: Mapping[int, int]
) -> dict[int, list[Piece]]:
    """The pieces of each word. A modifier has those of its noun in `nouns`."""
    if not language(lang).spaced:
        return _cut_by_script(lang, lemmas)
    rules = morphology(lang)
    known = {rules.root(lemma.lower()) for lemma in lemmas.values()}
    own = {row: rules.pieces(lemma.lower(), known) for row, lemma in lemmas.items()}
    return {
        row: own[nouns[row]] if row in nouns and not pieces[-1].meaning else pieces
        for row, pieces in own.items()
    }


def _cut_by_script(lang: str, lemmas: Mapping[int, str]) -> dict[int, list[Piece]]:
    stem = language(lang).word_key
    runs = {row: _SCRIPT_RUN.findall(stem(lemma)) or [lemma] for row, lemma in lemmas.items()}
    known = {run for found in runs.values() for run in found}
    return {
        row: [Piece(part, part) for run in found for part in _loanwords(run, known)]
        for row, found in runs.items()
    }


def _loanwords(run: str, known: Container[str]) -> list[str]:
    """MeCab leaves whole a katakana compound that it does not know."""
    if _KATAKANA.fullmatch(run):
        for cut in range(len(run) - _SHORTEST_LOANWORD, _SHORTEST_LOANWORD - 1, -1):
            if run[:cut] in known and run[cut:] in known:
                return _loanwords(run[:cut], known) + _loanwords(run[cut:], known)
    return [run]
