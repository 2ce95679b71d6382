"""A term's use over time, in all the articles and not only the paired ones.

The store has no index from words to texts, so one is built in memory and extended as texts
arrive. It narrows a compound down to the texts that have all its parts, and only those are read.
"""

import datetime as dt
import threading
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from corpus.identity import term_ids
from corpus.languages import language
from corpus.numeric.arrays import Bools, Ints, distinct
from corpus.store import Store, texts
from lexicon import queries
from lexicon.browsing.timeline import Timeline
from lexicon.query import finding

_BLOCK = 4096  # text numbers; a text's place in its block fits in 16 bits
_LONGEST_PART = 60  # characters
_TOKENS = "SELECT number, substr(tokens, 1, 4 * size) FROM texts"

# A key's stretch from one character to another, and the words that have it as their stem.
Parts = list[tuple[int, int, Ints]]


@dataclass(frozen=True)
class Usage:
    term: str
    lang: str
    unit: str | None
    periods: list[dt.date]
    articles: list[int]  # that hold the term, in each period
    all_articles: list[int]
    undated: int  # that hold the term


class _Block(NamedTuple):
    """words[i] stands in the texts places[limits[i]:limits[i + 1]]."""

    words: Ints
    limits: Ints
    places: Ints

    @classmethod
    def read(cls, store: Store, lang: str, first: int) -> Self:
        sql = f"{_TOKENS} WHERE number BETWEEN ? AND ? AND +lang = ? AND kind != 'parallel'"
        cells = [np.zeros(0, np.int64)]
        for number, blob in store.db.execute(sql, (first, first + _BLOCK - 1, lang)):
            cells.append(distinct(np.frombuffer(blob, "<i4")) * np.int64(_BLOCK) + number - first)
        words, places = np.divmod(np.sort(np.concatenate(cells)), _BLOCK)
        starts = np.flatnonzero(np.diff(words, prepend=-1))
        limits = np.append(starts, len(words)).astype(np.int32)
        return cls(words[starts].astype(np.int32), limits, places.astype(np.uint16))

    def holding(self, words: Ints) -> Bools:
        found = np.zeros(_BLOCK, bool)
        for word, at in zip(words, np.searchsorted(self.words, words), strict=True):
            if at < len(self.words) and self.words[at] == word:
                found[self.places[self.limits[at] : self.limits[at + 1]]] = True
        return found


class WordIndex:
    """Of one language. It may be shared between threads."""

    def __init__(self, lang: str) -> None:
        self._lang = lang
        self._lock = threading.Lock()
        self._stamp = (-1, 0)
        self._blocks: list[_Block] = []
        self._keys = self._stems = np.zeros(0, np.int64)  # by word number
        self._days = np.zeros(0, np.int32)  # by text number; 0 is undated, -1 is not counted

    def usage(self, store: Store, text: str) -> Usage:
        """Inflected forms count, and copies of an article count once."""
        row = finding.stored(store, self._lang, [text]).get(text)
        ids = [row.id] if row else queries.ids(self._lang, text)
        term = row.text if row else text
        with self._lock:
            self._catch_up(store)
            days = self._days[self._holding(store, ids, language(self._lang).key(term))]
            every = self._days
        timeline = Timeline.of(store)
        return Usage(
            term,
            self._lang,
            timeline.unit,
            timeline.starts,
            timeline.sums(_counted(days)),
            timeline.sums(_counted(every)),
            int((days == 0).sum()),
        )

    def prepare(self, store: Store) -> None:
        """Build the index ahead of the first question."""
        with self._lock:
            self._catch_up(store)

    def _catch_up(self, store: Store) -> None:
        last = texts.last_number(store)
        stamp = (last, store.get(f"texts:{self._lang}", 0))
        if stamp == self._stamp:
            return
        # A text never changes, so only the block that was still filling is read again.
        blocks = self._blocks[: max(min(last, self._stamp[0]), 0) // _BLOCK]
        for first in range(len(blocks) * _BLOCK, last + 1, _BLOCK):
            blocks.append(_Block.read(store, self._lang, first))
        words = _table(store, "SELECT number, key, stem FROM words WHERE +lang = ?", self._lang, 3)
        self._keys, self._stems = np.zeros((2, words[0].max(initial=0) + 1), np.int64)
        self._keys[words[0]], self._stems[words[0]] = words[1:]
        originals = (
            "SELECT min(number), coalesce(day, 0) FROM texts NOT INDEXED "
            "WHERE lang = ? AND NOT stale AND kind != 'parallel' GROUP BY digest"
        )
        numbers, days = _table(store, originals, self._lang, 2)
        self._days = np.full(len(blocks) * _BLOCK, -1, np.int32)
        self._days[numbers] = days
        self._blocks, self._stamp = blocks, stamp

    def _holding(self, store: Store, ids: list[int], key: str) -> Bools:
        """By text number."""
        alone = np.flatnonzero(np.isin(self._keys, ids) & (self._keys != 0))
        found = self._with_any(alone)
        parts = self._parts(key)
        reached = {0: ~found & (self._days >= 0)}
        for start, end, words in parts:
            if start in reached:
                reached[end] = reached.get(end, False) | reached[start] & self._with_any(words)
        if key and len(key) in reached:
            likely = np.flatnonzero(reached[len(key)]).tolist()
            for at in range(0, len(likely), _BLOCK):
                found[self._spelling_out(store, likely[at : at + _BLOCK], parts, len(key))] = True
        return found

    def _with_any(self, words: Ints) -> Bools:
        return np.concatenate([block.holding(words) for block in self._blocks])

    def _parts(self, key: str) -> Parts:
        """Every way to cut the key, since a compound is one term however it was tokenised."""
        cuts = [
            (start, end)
            for start in range(len(key))
            for end in range(start + 1, min(len(key), start + _LONGEST_PART) + 1)
            if end - start < len(key)
        ]
        stems, _ = term_ids([key[start:end] for start, end in cuts])
        words = defaultdict(list)
        for word in np.flatnonzero(np.isin(self._stems, stems)).tolist():
            words[int(self._stems[word])].append(word)
        known = zip(cuts, stems.tolist(), strict=True)
        return [(*cut, np.array(words[stem])) for cut, stem in known if stem in words]

    def _spelling_out(self, store: Store, numbers: list[int], parts: Parts, length: int) -> Ints:
        """The texts in which the parts follow each other, joining words aside."""
        rows = store.rows_in(f"{_TOKENS} WHERE number IN {{}}", numbers)
        tokens = np.frombuffer(b"".join(blob for _, blob in rows), "<i4")
        owners = np.repeat([row[0] for row in rows], [len(blob) // 4 for _, blob in rows])
        spoken = (self._stems != 0)[tokens]
        tokens, owners = np.append(tokens[spoken], 0), np.append(owners[spoken], 0)
        opening = np.concatenate([words for start, _, words in parts if start == 0])
        following = {0: np.flatnonzero(np.isin(tokens, opening))}  # the token that must come next
        for start, end, words in parts:
            if start in following:
                at = following[start]
                at = at[np.isin(tokens[at], words)]
                if end < length:
                    at = at[owners[at + 1] == owners[at]]
                following[end] = np.concatenate([following.get(end, at[:0]), at + 1])
        return owners[following[length] - 1]


def _table(store: Store, sql: str, lang: str, columns: int) -> Ints:
    return np.array(store.rows(sql, lang), np.int64).reshape(-1, columns).T


def _counted(days: Ints) -> Iterator[tuple[int, int]]:
    found, counts = np.unique(days[days > 0], return_counts=True)
    return zip(found.tolist(), counts.tolist(), strict=True)
