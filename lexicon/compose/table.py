"""How often each source part was seen to translate each target part, and what that says of a pair.

Each phrase generates the other as in IBM model 1. Counts back off to the parts' own frequencies,
so a part that is new costs nothing, while a known part that goes unexplained costs much.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Bools, Floats, Ints, bounds_of
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import Rows, cells, resized, rows_of, values_at, with_values
from corpus.numeric.nearest import strongest_cells
from lexicon.compose.parts import MOST_PARTS, Parts

_BACKOFF = 1.0  # counts that a part is taken to have spread by chance
_DOUBT = 0.1  # a count as small as this is halved
_SLACK, _LINKING_SLACK = 0.05, 0.5  # the chance that a part translates nothing
_LEAST_COUNT = 0.01
_LINKED = 0.1
_TRANSLATIONS = 6  # of a part, when searching

_Phrases = tuple[Ints, Ints, Floats, Bools, Floats]  # the arrays of Parts, and each part's total
_Ballots = tuple[Ints, Ints, Ints, Floats]  # bounds by voter, source parts, target parts, amounts


class Fit(NamedTuple):
    """One value a pair."""

    forward: Floats  # log of how much likelier the source makes the target
    target_share: Floats  # of its parts that the source explains
    backward: Floats
    source_share: Floats
    unexplained: Floats  # the summed cost of the parts that nothing explains
    weakest: Floats  # how well the worst part of either phrase is explained
    disorder: Floats  # the share of pairs of explained parts that change places


@dataclass(frozen=True)
class Table:
    source: Parts
    target: Parts
    group: Ints  # the voter of each source phrase
    fixed: sparse.csr_array  # counts that no phrase owns: parts that sound alike
    counts: sparse.csr_array  # those and the votes
    votes: _Ballots

    @classmethod
    def of(cls, source: Parts, target: Parts, group: Ints, fixed: sparse.csr_array) -> Self:
        none = np.zeros(0, np.int32)
        votes = (np.zeros(len(group) + 1, np.int64), none, none, np.zeros(0, np.float32))
        return cls(source, target, group, fixed, fixed, votes)

    def extended(self, source: Parts, target: Parts, group: Ints) -> Self:
        """The same counts, for parts and phrases that have grown in number."""
        shape = (len(source.names), len(target.names))
        limits = np.pad(self.votes[0], (0, len(group) - len(self.group)), "edge")
        counts = (resized(self.fixed, shape), resized(self.counts, shape))
        return type(self)(source, target, group, *counts, (limits, *self.votes[1:]))

    def fit(self, sources: Ints, targets: Ints) -> Fit:
        """Whatever a source or its variants added to the counts is left out for it.
        Quickest when equal sources are together."""
        return Fit(*self._compare(sources, targets, np.zeros(len(sources)))[0].T)

    def taught(self, sources: Ints, targets: Ints, weights: Floats, owners: Ints) -> Self:
        """One step of EM: the votes are now the expected links within these pairs. Each pair's
        owner is the source phrase that it must not speak for."""
        _, (pair, left, right), amounts = self._compare(sources, targets, weights)
        voters = self.group[owners[pair]]
        order = np.argsort(voters, kind="stable")
        votes = (bounds_of(voters, len(self.group)), left[order], right[order], amounts[order])
        counts = self.fixed + sparse.csr_array((amounts, (left, right)), self.fixed.shape)
        counts.sort_indices()  # now, since threads will share them
        return replace(self, counts=counts, votes=votes)

    def links(self, left: Ints, right: Ints) -> Floats:
        """From 0 to 1, how surely each source part goes with its target part."""
        totals = np.minimum(self._totals[0][left], self._totals[1][right])
        return values_at(self.counts, left, right) / (totals + _BACKOFF)

    @cached_property
    def clues(self) -> sparse.csr_array:
        """For each source part, about what its best translations add to a target's log odds."""
        rows, columns, counts = cells(self.counts)
        chances = counts / (self._totals[0][rows] + _BACKOFF)
        gains = np.log1p(chances / self.target.shares[columns] / 3)
        gains *= np.sqrt(np.minimum(4 * chances, 1))
        kept, limits = strongest_cells(with_values(self.counts, chances - 0.02), _TRANSLATIONS)
        return sparse.csr_array((gains[kept], columns[kept], limits), self.counts.shape)

    @cached_property
    def _totals(self) -> list[Floats]:
        return [self.counts.sum(axis=axis).astype(np.float32) for axis in (1, 0)]

    def _compare(
        self, sources: Ints, targets: Ints, weights: Floats
    ) -> tuple[Floats, Ints, Floats]:
        sides = [
            (parts.limits, parts.parts, parts.shares, parts.linking, totals)
            for parts, totals in zip((self.source, self.target), self._totals, strict=True)
        ]
        room = (self.source.sizes[sources] * self.target.sizes[targets])[weights > 0].sum()
        return _compare(
            *sides,
            rows_of(self.counts),
            self.votes,
            self.group,
            sources.astype(np.int64),
            targets.astype(np.int64),
            weights.astype(np.float32),
            room,
        )


@compiled
def _load(
    parts: Ints, voter: int, counts: Rows, votes: _Ballots, seen: Floats, own: Floats, keep: int
) -> None:
    """Lay the parts' rows of counts out in `seen`, less the voter's votes, which `own` sums by
    source part (its first MOST_PARTS places) and by target part. `keep` 0 clears both again."""
    limits, columns, amounts = counts
    for i in range(len(parts)):
        own[i] = 0
        for at in range(limits[parts[i]], limits[parts[i] + 1]):
            seen[columns[at], i] = keep * amounts[at]
    limits, lefts, rights, amounts = votes
    for at in range(limits[voter], limits[voter + 1]):
        own[MOST_PARTS + rights[at]] = keep * (own[MOST_PARTS + rights[at]] + amounts[at])
        for i in range(len(parts)):
            if parts[i] == lefts[at]:
                seen[rights[at], i] -= keep * amounts[at]
                own[i] += amounts[at]


@compiled
def _sum_up(
    parts: Ints, linking: Bools, sums: Floats, best: Floats, fit: Floats, column: int
) -> None:
    """One phrase's columns of Fit, from how likely each part is and its strongest link."""
    needed, ratio, explained = 0, 1.0, 1.0
    for i in range(len(parts)):
        ratio *= sums[i]
        explained *= sums[i] / (sums[i] + 1)
        if not linking[parts[i]]:
            needed += 1
            fit[column + 1] += np.sqrt(best[i])
            fit[5] = min(fit[5], np.sqrt(best[i]))
    fit[column] = np.log(ratio)
    fit[column + 1] /= max(needed, 1)
    fit[4] -= np.log(explained)


@compiled
def _compare(
    source: _Phrases,
    target: _Phrases,
    counts: Rows,
    votes: _Ballots,
    group: Ints,
    sources: Ints,
    targets: Ints,
    weights: Floats,
    room: int,
) -> tuple[Floats, Ints, Floats]:
    """The columns of Fit; and for weighted pairs, each link's pair and parts, and its count."""
    a_limits, a_parts, a_shares, a_linking, a_totals = source
    b_limits, b_parts, b_shares, b_linking, b_totals = target
    fits = np.zeros((len(sources), 7), np.float32)
    found, amounts, size = np.zeros((3, room), np.int32), np.zeros(room, np.float32), 0
    seen = np.zeros((len(b_shares), MOST_PARTS), np.float32)
    own = np.zeros(MOST_PARTS + len(b_shares), np.float32)
    joint, scratch = np.zeros((MOST_PARTS, MOST_PARTS)), np.zeros((5, MOST_PARTS))
    a_sums, a_best, b_sums, b_best = scratch[0], scratch[1], scratch[2], scratch[3]
    partners = scratch[4]
    for k in range(len(sources)):
        s, t = sources[k], targets[k]
        a, b = a_parts[a_limits[s] : a_limits[s + 1]], b_parts[b_limits[t] : b_limits[t + 1]]
        m, n = len(a), len(b)
        if k == 0 or sources[k - 1] != s:
            _load(a, group[s], counts, votes, seen, own, np.int64(1))
        for i in range(m):
            a_sums[i], a_best[i] = _LINKING_SLACK if a_linking[a[i]] else _SLACK, 0
        for j in range(n):
            b_sums[j], b_best[j] = _LINKING_SLACK if b_linking[b[j]] else _SLACK, 0
            b_total = max(b_totals[b[j]] - own[MOST_PARTS + b[j]], 0) + _BACKOFF
            for i in range(m):
                a_total = max(a_totals[a[i]] - own[i], 0) + _BACKOFF
                count = max(seen[b[j], i], 0)
                count *= count / (count + _DOUBT)
                x, y = a_shares[a[i]], b_shares[b[j]]
                # Parts are likelier to go together if about equally common, or in like places.
                chance = _BACKOFF * (0.5 + 1.5 * min(x, y) / max(x, y))
                near = 4 / 3 - abs((i + 0.5) / m - (j + 0.5) / n)
                ahead = near * (count / y + chance) / (a_total * m)
                behind = near * (count / x + chance) / (b_total * n)
                b_sums[j] += ahead
                a_sums[i] += behind
                joint[i, j] = ahead * behind
                link = count / min(a_total, b_total)
                b_best[j] = max(b_best[j], link)
                if link > a_best[i]:
                    a_best[i], partners[i] = link, j
        fits[k, 5] = m > 0 and n > 0
        _sum_up(b, b_linking, b_sums, b_best, fits[k], np.int64(0))
        _sum_up(a, a_linking, a_sums, a_best, fits[k], np.int64(2))
        linked = crossed = 0
        for i in range(m):
            for earlier in range(i):
                if min(a_best[i], a_best[earlier]) > _LINKED:
                    linked += 1
                    crossed += partners[earlier] > partners[i]
        fits[k, 6] = crossed / max(linked, 1)
        for i in range(m if weights[k] > 0 else 0):
            for j in range(n):
                amounts[size] = weights[k] * np.sqrt(joint[i, j] / (a_sums[i] * b_sums[j]))
                found[0, size], found[1, size], found[2, size] = k, a[i], b[j]
                size += amounts[size] > _LEAST_COUNT
        if k + 1 == len(sources) or sources[k + 1] != s:
            _load(a, group[s], counts, votes, seen, own, np.int64(0))
    return fits, found[:, :size], amounts[:size]
