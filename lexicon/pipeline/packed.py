"""The lexicon's rows as columns, in which they are staged and voted on."""

import datetime as dt
from collections.abc import Sequence
from itertools import pairwise, repeat
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from corpus.display import PARTS_OF_SPEECH
from corpus.folding import fold
from corpus.numeric.arrays import Ints, bounds, pieces
from corpus.store.terms import TermRow
from lexicon import records

Records = NDArray[np.void]
Texts = NDArray[np.object_]

TERM = np.dtype(
    [
        ("id", "<i8"),
        ("pos", "i1"),  # in PARTS_OF_SPEECH
        ("count", "<i4"),
        ("frequency", "<i8"),
        ("first_day", "<i4"),
        ("answers", "<i4"),
    ]
)
ANSWER = np.dtype(
    [
        ("score", "<f4"),
        ("together", "<i4"),
        ("count", "<i4"),
        ("examples", "u1"),
        ("signals", "u1", len(records.SIGNALS)),
    ]
)
_PLACE = np.dtype([("at", "<i4", 2), ("within", "<u2", 3)])
EXAMPLE = np.dtype([("sides", _PLACE, 2), ("linked", "?")])


class Packed(NamedTuple):
    """A term's answers stand together, best first, and so do an answer's examples."""

    terms: Records
    texts: Texts
    answers: Records
    targets: Texts
    target_ids: Ints
    examples: Records

    @classmethod
    def read(cls, stretches: Sequence[tuple]) -> Self:
        """What `cut` gave, end to end."""
        terms, texts, answers, targets, target_ids, examples = zip(*stretches, strict=True)
        return cls(
            np.frombuffer(b"".join(terms), TERM),
            np.array("\t".join(texts).split("\t"), object),
            np.frombuffer(b"".join(answers), ANSWER),
            np.array("\t".join(targets).split("\t"), object),
            np.frombuffer(b"".join(target_ids), "<i8"),
            np.frombuffer(b"".join(examples), EXAMPLE),
        )

    @property
    def bounds(self) -> Ints:
        """Of each term's answers."""
        return bounds(self.terms["answers"])

    def cut(self, limits: Ints) -> list[list]:
        """Each field as bytes or text, for the stretches of terms between these limits."""
        answers = self.bounds[limits]
        return [
            pieces(self.terms, limits),
            _lines(self.texts, limits),
            pieces(self.answers, answers),
            _lines(self.targets, answers),
            pieces(self.target_ids.astype("<i8"), answers),
            pieces(self.examples, bounds(self.answers["examples"])[answers]),
        ]

    def rows(
        self, lang: str, unpaired: bool = False, derivations: list[str | None] | None = None
    ) -> list[TermRow]:
        terms, limits, texts = self.terms, self.bounds, self.texts.tolist()
        return list(
            map(
                TermRow,
                repeat(lang),
                terms["id"].tolist(),
                texts,
                map(fold, texts),
                map(PARTS_OF_SPEECH.__getitem__, terms["pos"].tolist()),
                terms["count"].tolist(),
                terms["frequency"].tolist(),
                _dates(terms["first_day"]),
                self.targets[limits[:-1]].tolist(),
                self.answers["score"][limits[:-1]].tolist(),
                _lines(self.targets, limits),
                pieces(self.answers, limits),
                pieces(self.examples, bounds(self.answers["examples"])[limits]),
                derivations or repeat(None),
                repeat(unpaired),
            )
        )


def _lines(texts: Texts, limits: Ints) -> list[str]:
    listed = texts.tolist()
    return ["\t".join(listed[first:last]) for first, last in pairwise(limits.tolist())]


def _dates(days: Ints) -> list[str | None]:
    names = {day: dt.date.fromordinal(day).isoformat() for day in set(days.tolist()) - {0}}
    return list(map(names.get, days.tolist()))
