"""Scored candidates of one direction, with the evidence that is shown beside them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from corpus.numeric.arrays import Bools, Floats, Ints, bounds, pair_keys, ranks_within
from lexicon.candidates import NO_TERMS, Candidates, Features

KEPT = 10  # translations of a term
# What the pairs know of a candidate beside its features: its calibrated score on its own
# occurrences or 0, how many of the sampled occurrences those are, and a span of the paired text
# that has its spelling or -1.
RENDERING = np.dtype([("score", np.float32), ("uses", np.int32), ("span", np.int32)])
_ALWAYS_KEPT = 2
_NEGLIGIBLE = 0.001  # of the best candidate's probability


class Quotes(NamedTuple):
    """Example sentences. Those of one candidate come best first."""

    rows: Ints  # the candidate that each proves
    source: Ints  # as Side.places gives them; all zeros for no sentence
    target: Ints
    linked: Bools

    def moved(self, rows: Ints) -> "Quotes":
        """`rows` gives each candidate's new row, or -1 if it has gone."""
        moved = self._replace(rows=rows[self.rows])
        return moved.only(moved.rows >= 0)

    def only(self, kept: Bools) -> "Quotes":
        return Quotes._make(part[kept] for part in self)


NO_QUOTES = Quotes._make((NO_TERMS, *np.zeros((2, 0, 5), np.int32), np.zeros(0, bool)))


@dataclass(frozen=True)
class Ranking:
    """Each array has one value a candidate."""

    candidates: Candidates
    scores: Floats
    features: Features
    counts: Ints  # three a candidate: of both terms together, of the source, and of the target
    quotes: Quotes = NO_QUOTES
    derivations: Mapping[int, list[list[str]]] = field(default_factory=dict)  # by row
    renderings: NDArray[np.void] | None = None

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """Rankings with the same features and no derivations, whose sources ascend throughout."""
        if not parts:
            return cls(Candidates.of(), np.zeros(0, "f"), {}, np.zeros((0, 3), np.int32))
        offsets = bounds(np.array([len(part) for part in parts]))
        quotes = (
            p.quotes._replace(rows=p.quotes.rows + at)
            for p, at in zip(parts, offsets, strict=False)
        )
        return cls(
            Candidates.joined([part.candidates for part in parts]),
            np.concatenate([part.scores for part in parts]),
            {name: np.concatenate([p.features[name] for p in parts]) for name in parts[0].features},
            np.concatenate([part.counts for part in parts]),
            Quotes(*map(np.concatenate, zip(*quotes, strict=True))),
            renderings=np.concatenate([part.rendered for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.scores)

    def __getitem__(self, rows: Ints | Bools | slice) -> Self:
        """Without derivations."""
        taken, moved = np.arange(len(self))[rows], np.full(len(self), -1)
        moved[taken] = np.arange(len(taken))
        features = {name: values[rows] for name, values in self.features.items()}
        parts = (self.candidates[rows], self.scores[rows], features, self.counts[rows])
        return type(self)(*parts, self.quotes.moved(moved), renderings=self.rendered[rows])

    @property
    def rendered(self) -> NDArray[np.void]:
        return no_renderings(len(self)) if self.renderings is None else self.renderings

    @property
    def first(self) -> Ints:
        """The row of each source's best candidate."""
        return np.flatnonzero(ranks_within(self.candidates.sources, self.scores) == 0)

    def renumbered(self, sources: Ints, targets: Ints) -> Self:
        """With these numbers for the terms of each row, and sorted by them."""
        order = np.argsort(pair_keys(sources, targets))
        return replace(self, candidates=Candidates(sources, targets))[order]


def no_renderings(count: int) -> NDArray[np.void]:
    return np.full(count, np.array((0, 0, -1), RENDERING))


def worth_keeping(candidates: Candidates, probabilities: Floats) -> Bools:
    ranks = ranks_within(candidates.sources, probabilities)
    limits = candidates.bounds
    best = np.repeat(np.maximum.reduceat(probabilities, limits[:-1]), np.diff(limits))
    return (ranks < _ALWAYS_KEPT) | ((ranks < KEPT) & (probabilities >= _NEGLIGIBLE * best))
