"""Analysis with a segmenter whose output falls into chunks that recur, such as the stretches
between two spaces. Python code runs once a distinct chunk."""

import re
import threading
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator

import numpy as np

from corpus.languages.base import Analysis, Word
from corpus.languages.layout import (
    PAUSE,
    RECORD,
    Layout,
    Memo,
    empty_analysis,
    punctuation_bits,
    touching,
    unpacked,
)
from corpus.languages.unlisted import LATIN_WORD, unlisted_word

_MOST_CHUNKS = 200_000
_INNER_MARK = 16  # a bit above those of the layout module
_FOREIGN = re.compile(rf"{LATIN_WORD}|[^\W\d_]+|[^ \n]")


class ChunkAnalyser(ABC):
    full_stops: bool  # an ASCII full stop before a space ends a sentence

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._forget()

    @abstractmethod
    def chunks(self, text: str) -> Iterable[str]:
        """Of a text in plain characters."""

    @abstractmethod
    def words(self, chunk: str) -> Iterable[Word]:
        """Their surfaces cover the chunk's share of the text, blanks aside."""

    def analyse(self, text: str) -> Analysis:
        layout = Layout(text)
        with self._lock:
            if len(self._chunks) > _MOST_CHUNKS:
                self._forget()
            numbers, lengths, bits = unpacked(
                map(self._chunks.__getitem__, self.chunks(layout.text))
            )
            if not len(numbers):
                return empty_analysis()
            starts, ends = layout.locate(lengths)
            loose = ((bits & _INNER_MARK) > 0) & ~touching(starts, ends)  # a dash, and not a hyphen
            distinct, tokens = np.unique(numbers * 2 + loose, return_inverse=True)
            words = [
                self._words[code >> 1]._replace(role="O") if code & 1 else self._words[code >> 1]
                for code in distinct.tolist()
            ]
        sentence_ends = layout.sentence_ends(starts, ends, bits, spaced=self.full_stops)
        return layout.analysis(words, tokens, starts, ends, sentence_ends)

    def _forget(self) -> None:
        self._words: list[Word] = []
        self._records = Memo(self._new_record)
        self._chunks = Memo(self._chunk_records)

    def _chunk_records(self, chunk: str) -> bytes:
        return b"".join(map(self._records.__getitem__, self.words(chunk)))

    def _new_record(self, word: Word) -> bytes:
        self._words.append(word)
        return RECORD.pack(len(self._words) - 1, len(word.surface), self._bits(word))

    def _bits(self, word: Word) -> int:
        if word.role == "H":
            return _INNER_MARK
        if word.tag != "PUNCT":
            return 0
        is_pause = word.surface in ".…" and not self.full_stops
        return PAUSE if is_pause else punctuation_bits(word.surface)


def foreign_words(text: str) -> Iterator[Word]:
    """The words, numbers and marks of a stretch that is not in the language's script."""
    return map(unlisted_word, _FOREIGN.findall(text))
