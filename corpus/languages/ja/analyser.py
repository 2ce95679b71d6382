"""Analysis of Japanese with MeCab. Python code runs once a distinct line of its output."""

import re
import shlex
import threading
from collections.abc import Iterable
from pathlib import Path

import MeCab
import numpy as np
import unidic_lite

from corpus.languages.base import CONTENT_ROLES, Analysis, Sense, Word
from corpus.languages.ja.unidic import read_word, unknown_word
from corpus.languages.layout import (
    CONTINUES,
    PAUSE,
    RECORD,
    Flags,
    Ints,
    Layout,
    Memo,
    empty_analysis,
    following,
    previous,
    punctuation_bits,
    touching,
    unpacked,
)
from corpus.languages.rules import Rules
from corpus.languages.unlisted import LATIN_WORD

_MOST_WORDS = 150_000
# MeCab gives up on huge input, and its time grows with the square of a run of like characters.
_PASSAGE = re.compile(r"[^\n]{1,1000}(?:(?=\n)|$)|[^\n]{1,1000}[。、 ]|[^\n]{1,1000}")
_LATIN = re.compile(LATIN_WORD)
# More bits, above those of the layout module.
_KATAKANA_START, _KATAKANA_END, _DEPENDENT, _FRAGMENT, _ASCII_MARK = 16, 32, 64, 128, 256
_HOST, _SUFFIX, _LINK, _JOINER = 512, 1024, 2048, 4096
_SENSES = {
    "人名,名": Sense.GIVEN_NAME.value,
    "人名,姓": Sense.PERSON.value,
    "人名,一般": Sense.PERSON.value,
    "地名,一般": Sense.PLACE.value,
    "地名,国": (Sense.PLACE | Sense.COUNTRY).value,
}


class JapaneseAnalyser:
    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        line = r"%m\t%H\n"
        self._mecab = _tagger("-F", line, "-U", line, "-E", r"\n")
        self._lock = threading.Lock()
        self._forget()

    def analyse(self, text: str) -> Analysis:
        layout = Layout(text)
        # Spaces keep MeCab from taking a whole name with its dots for one unknown word.
        passages = [passage.replace("・", " ・ ") for passage in _PASSAGE.findall(layout.text)]
        with self._lock:
            if len(self._words) > _MOST_WORDS:
                self._forget()
            lines = "".join(map(self._mecab.parse, passages)).split("\n")
            numbers, lengths, bits = unpacked(map(self._lines.__getitem__, lines))
            if not len(numbers):
                return empty_analysis()
            starts, ends = layout.locate(lengths)
            joined = _joined(layout, starts, ends, bits)
            kept = ~joined
            numbers, bits = numbers[kept], bits[kept]
            starts, ends = starts[kept], ends[~following(joined)]
            for token in np.flatnonzero(following(joined)[kept]).tolist():
                numbers[token] = self._unlisted[layout.text[starts[token] : ends[token]]]
            misplaced = _misplaced(starts, ends, bits)
            distinct, tokens = np.unique(numbers * 2 + misplaced, return_inverse=True)
            words = [
                _unbound(self._words[code >> 1]) if code & 1 else self._words[code >> 1]
                for code in distinct.tolist()
            ]
        sentence_ends = layout.sentence_ends(starts, ends, bits, spaced=False)
        return layout.analysis(words, tokens, starts, ends, sentence_ends)

    def _forget(self) -> None:
        self._words: list[Word] = []
        self._lines = Memo(self._new_record)
        self._unlisted: Memo[str, int] = Memo(lambda surface: self._add(unknown_word(surface)))

    def _add(self, word: Word) -> int:
        self._words.append(word)
        return len(self._words) - 1

    def _new_record(self, line: str) -> bytes:
        if not line:
            return b""
        word = read_word(line, self._rules)
        return RECORD.pack(self._add(word), len(word.surface), _bits(word, self._rules))


def name_senses(names: Iterable[str]) -> list[int]:
    tagger = _tagger("-F", "%f[2],%f[3]", "-U", "?", "-E", " ")
    return [_SENSES.get(tagger.parse(name).strip(), 0) for name in names]


def _tagger(*formats: str) -> MeCab.Tagger:
    folder = Path(unidic_lite.DICDIR)
    options = ["-r", str(folder / "mecabrc"), "-d", str(folder), "-O", ""]
    return MeCab.Tagger(shlex.join([*options, *formats]))


def _bits(word: Word, rules: Rules) -> int:
    surface = word.surface
    if word.role == "H":
        return _ASCII_MARK * surface.isascii()
    if word.tag == "PUNCT":
        if not surface.strip(".…"):
            return PAUSE
        # MeCab may group a full stop with the marks beside it.
        return punctuation_bits("。" if "。" in surface else surface)
    first, last = ("ァ" <= letter <= "ヺ" or letter == "ー" for letter in (surface[0], surface[-1]))
    return (
        _KATAKANA_START * first
        | _KATAKANA_END * last
        | _DEPENDENT * (surface[0] in "ーァィゥェォャュョッン")
        | _FRAGMENT * (first and len(surface) == 1 and word.role != "S")
        | CONTINUES * (word.tag == "ADP")
        | _HOST * (word.role in CONTENT_ROLES)
        | _SUFFIX * (word.role == "S" and surface not in rules.suffixes)
        | (word.role == "J") * (_LINK if surface in rules.links else _JOINER)
    )


def _misplaced(starts: Ints, ends: Ints, bits: Ints) -> Flags:
    """Tokens with nothing to bind: a dash beside a space, から without の, a suffix on nothing."""
    return (
        (((bits & _ASCII_MARK) > 0) & ~touching(starts, ends))
        | (((bits & _LINK) > 0) & ((following(bits) & _JOINER) == 0))
        | (((bits & _SUFFIX) > 0) & ((previous(bits) & _HOST) == 0))
    )


def _unbound(word: Word) -> Word:
    return word._replace(role="N" if word.role == "S" and word.tag == "NOUN" else "O")


def _joined(layout: Layout, starts: Ints, ends: Ints, bits: Ints) -> Flags:
    """The tokens that are only the rest of a Latin or katakana word."""
    inside = np.zeros(len(layout.text), np.bool_)
    for match in _LATIN.finditer(layout.text):
        inside[match.start() + 1 : match.end()] = True
    before = previous(bits)
    in_katakana = ((bits & _KATAKANA_START) > 0) & ((before & _KATAKANA_END) > 0)
    is_broken = ((bits & (_DEPENDENT | _FRAGMENT)) | (before & _FRAGMENT)) > 0
    return inside[starts] | (in_katakana & is_broken & (previous(ends) == starts))
