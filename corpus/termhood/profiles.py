"""Terms apart from their text: what is kept of an assessment, one array a column."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from corpus.numeric.arrays import Bools, Floats, Ints, positions
from corpus.store.termhood import Row
from corpus.termhood.assessment import Assessment, kinds_of, termhood_of
from corpus.termhood.kinds import KINDS, NONE, TERM
from corpus.termhood.odds import STRONG

_ROWS_AT_ONCE = 20_000
_NATURES = {kind: number for number, kind in enumerate(KINDS)} | {"word": TERM}


@dataclass
class Profiles:
    """In the order of their ids. corpus/store/schema/termhood.sql explains the columns."""

    ids: Ints
    texts: np.ndarray
    nature: Ints
    count: Ints
    entry: Ints
    odds: Floats
    whole: Floats
    piece: Bools
    bilingual: Floats
    fragment: Bools

    @classmethod
    def of(cls, found: Assessment, kept: Ints, texts: Sequence[str] | np.ndarray) -> Self:
        terms = found.terms
        return cls(
            terms.ids[kept],
            np.array(texts, object),
            found.nature[kept],
            terms.frequency[kept],
            terms.ids[found.entry[kept]],
            found.odds[kept],
            found.whole[kept],
            found.fragment[kept],
            np.zeros(len(kept)),
            found.fragment[kept],
        )

    @classmethod
    def read(cls, rows: Sequence[Row]) -> Self:
        def column(name: str, kind: type) -> np.ndarray:
            return np.array([getattr(row, name) for row in rows], kind)

        return cls(
            column("id", np.int64),
            column("text", object),
            np.array([_NATURES[row.kind] for row in rows], np.int64),
            column("count", np.int64),
            column("entry", np.int64),
            column("odds", float),
            column("whole", float),
            column("piece", bool),
            column("bilingual", float),
            column("fragment", bool),
        )

    def __len__(self) -> int:
        return len(self.ids)

    def only(self, kept: Bools | Ints) -> Self:
        return type(self)(*(getattr(self, field.name)[kept] for field in fields(self)))

    def joined(self, other: Self) -> Self:
        """With those of the other's terms that it lacks."""
        both = type(self)(
            *(np.concatenate([getattr(one, f.name) for one in (self, other)]) for f in fields(self))
        )
        return both.only(np.unique(both.ids, return_index=True)[1])

    def merged(self, other: Self) -> Self:
        """Of both texts together. Whichever has seen more of a term judges it."""
        at = positions(other.ids, self.ids)
        theirs = np.append(other.count, 0)[at]
        both = self.only(self.count >= theirs).joined(other)
        both.count[positions(both.ids, self.ids)] = self.count + theirs
        return both

    def total_odds(self, taught: Floats) -> Floats:
        """All the evidence. Variants share the best of theirs, and nothing lists a fragment."""
        odds = self.odds + self.bilingual + taught
        heads = positions(self.ids, self.entry)
        heads = np.where(heads >= 0, heads, np.arange(len(self)))
        np.maximum.at(odds, heads, odds.copy())
        barred = self.piece | self.fragment | (self.nature == NONE)
        return np.where(barred, np.minimum(odds[heads], -STRONG), odds[heads])

    def rows(self, total_odds: Floats) -> Iterator[tuple]:
        """In the order of Row's fields."""
        columns = (
            self.ids,
            self.texts,
            np.array(KINDS, object)[kinds_of(self.nature, total_odds)],
            termhood_of(total_odds),
            self.count,
            self.fragment.astype(int),
            self.entry,
            self.odds,
            self.bilingual,
            self.whole,
            self.piece.astype(int),
        )
        for first in range(0, len(self), _ROWS_AT_ONCE):
            some = (column[first : first + _ROWS_AT_ONCE].tolist() for column in columns)
            yield from zip(*some, strict=True)
