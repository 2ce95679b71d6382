"""Where tokens and sentences lie in a text, worked out on whole arrays."""

import struct
from collections.abc import Callable, Hashable, Iterable
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from corpus.languages.base import Analysis, Word
from corpus.languages.characters import changes

Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]
Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")

LONGEST_SENTENCE = 120
# What a token does to its sentence, as bits.
STOP, CLOSER, PAUSE, CONTINUES = 1, 2, 4, 8
RECORD = struct.Struct("=3i")  # a token's number, its written length and its bits


class Memo(dict[Key, Value], Generic[Key, Value]):
    """A cache whose hits run no Python code, for use with `map(memo.__getitem__, ...)`."""

    def __init__(self, compute: Callable[[Key], Value]) -> None:
        self._compute = compute

    def __missing__(self, key: Key) -> Value:
        self[key] = value = self._compute(key)
        return value


def unpacked(records: Iterable[bytes]) -> Ints:
    """The three fields of the records, as rows."""
    return np.frombuffer(b"".join(records), np.int32).reshape(-1, 3).T


def punctuation_bits(form: str) -> int:
    if not form.strip(".!?…。"):
        return STOP | PAUSE
    if form in "\"'”»)]」』":
        return CLOSER
    return PAUSE if form in ",;:、—–|" else 0


def previous(values: NDArray[Any]) -> NDArray[Any]:
    """Each token's left neighbour's value; zero for the first."""
    return np.concatenate((np.zeros(1, values.dtype), values[:-1]))


def following(values: NDArray[Any]) -> NDArray[Any]:
    """Each token's right neighbour's value; zero for the last."""
    return np.concatenate((values[1:], np.zeros(1, values.dtype)))


def touching(starts: Ints, ends: Ints) -> Flags:
    """The tokens that touch both their neighbours."""
    touches_next = following(starts) == ends
    return previous(touches_next) & touches_next


class Layout:
    """A text in plain characters, with the way back to the text as it was given."""

    def __init__(self, original: str) -> None:
        pieces: list[str] = []
        done = 0
        self._resized: list[tuple[int, int, int]] = []
        for start, end, replacement in changes(original):
            pieces += original[done:start], replacement
            done = end
            if len(replacement) != end - start:
                self._resized.append((start, end, len(replacement)))
        self.text = "".join(pieces) + original[done:]
        self._original_length = len(original)
        self.characters = np.frombuffer(self.text.encode("utf-32-le"), np.uint32)

    def locate(self, lengths: Ints) -> tuple[Ints, Ints]:
        """Starts and ends in `text` of tokens that cover all but its blanks, in order.
        A token of length 0 shares the place of the one before it."""
        written = np.flatnonzero(self.characters > ord(" "))
        covered = np.cumsum(lengths)
        firsts = np.maximum.accumulate(np.where(lengths > 0, covered - lengths, 0))
        return written[firsts], written[covered - 1] + 1

    def sentence_ends(self, starts: Ints, ends: Ints, bits: Ints, *, spaced: bool) -> Ints:
        """A sentence ends at a line break, or at a stop and the closing marks that touch it."""
        touches_next = following(starts) == ends
        closes = ((bits & CLOSER) > 0) & previous(touches_next)
        stops = (bits & STOP) > 0
        for _ in range(2):
            stops |= closes & previous(stops)
        last = stops & ~following(stops) & ((following(bits) & CONTINUES) == 0)
        if spaced:
            last &= ~touches_next
        lines = np.searchsorted(np.flatnonzero(self.characters == ord("\n")), starts)
        last |= lines != following(lines)
        last[-1] = True
        return _capped(np.flatnonzero(last) + 1, bits)

    def analysis(
        self, words: list[Word], tokens: Ints, starts: Ints, ends: Ints, sentence_ends: Ints
    ) -> Analysis:
        """The result, with equal words merged and offsets into the original text."""
        distinct: dict[Word, int] = {}
        numbers = np.array([distinct.setdefault(word, len(distinct)) for word in words], np.int32)
        if self._resized:
            starts, ends = self._original_offsets(starts, ends)
        offsets = (array.astype(np.int32) for array in (starts, ends, sentence_ends))
        return Analysis(list(distinct), numbers[tokens], *offsets)

    def _original_offsets(self, starts: Ints, ends: Ints) -> tuple[Ints, Ints]:
        copies = np.ones(self._original_length, np.intp)
        reach = np.arange(1, self._original_length + 1)
        for start, end, length in self._resized:
            copies[start:end] = 0
            copies[start] = length
            reach[start] = end
        origins = np.repeat(np.arange(self._original_length), copies)
        return origins[starts], reach[origins[ends - 1]]


def empty_analysis() -> Analysis:
    return Analysis([], *(np.zeros(0, np.int32) for _ in range(4)))


def _capped(sentence_ends: Ints, bits: Ints) -> Ints:
    """Cut overlong sentences, at the last pause that leaves a fair first part if there is one."""
    firsts = previous(sentence_ends)
    cuts = []
    for sentence in np.flatnonzero(sentence_ends - firsts > LONGEST_SENTENCE):
        start = firsts[sentence]
        while sentence_ends[sentence] - start > LONGEST_SENTENCE:
            earliest, latest = start + LONGEST_SENTENCE // 4, start + LONGEST_SENTENCE
            pauses = np.flatnonzero(bits[earliest:latest] & PAUSE)
            start = earliest + pauses[-1] + 1 if len(pauses) else latest
            cuts.append(start)
    return np.union1d(sentence_ends, cuts) if cuts else sentence_ends
