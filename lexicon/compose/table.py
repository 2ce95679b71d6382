"""How often each source part was seen to translate each target part, and what that says of a pair.

Each phrase generates the other as in IBM model 1. Counts back off to the parts' own frequencies,
so a part that is new costs nothing, while a known part that goes unexplained costs much.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from corpus.arrays import Floats, Ints, bounds_of, ranks_within
from corpus.compiled import compiled
from corpus.matrices import Rows, cells, rows_of
from lexicon.compose.inventory import MOST_PARTS, Parts
from lexicon.compose.tune import T

_LEAST_COUNT = 0.01
_TRANSLATIONS = 6  # of a part, when searching

_Phrases = tuple[Ints, Ints, Floats, Floats, Floats]  # bounds, parts; shares, slack and totals
_Votes = tuple[Ints, Ints, Ints, Floats]  # bounds by voter, source parts, target parts, amounts


class Fit(NamedTuple):
    """One value a pair."""

    forward: Floats  # log of how much likelier the source makes the target
    backward: Floats
    source_share: Floats  # of its parts that the other phrase explains
    target_share: Floats
    weakest: Floats  # how well the worst part of either is explained
    disorder: Floats  # the share of pairs of explained parts that change places


@dataclass(frozen=True)
class Table:
    source: Parts
    target: Parts
    group: Ints  # the voter of each source phrase
    fixed: sparse.csr_array  # counts that no phrase owns
    counts: sparse.csr_array  # those and the votes
    votes: _Votes

    @classmethod
    def of(cls, source: Parts, target: Parts, group: Ints, fixed: sparse.csr_array) -> Self:
        none = np.zeros(0, np.int32)
        votes = (np.zeros(len(group) + 1, np.int64), none, none, np.zeros(0, np.float32))
        return cls(source, target, group, fixed, fixed, votes)

    def fit(self, sources: Ints, targets: Ints) -> Fit:
        """Whatever a source or its variants added to the counts is left out for it.
        Quickest when equal sources are together."""
        return Fit(*self._compare(sources, targets, np.zeros(len(sources)))[0].T)

    def taught(self, sources: Ints, targets: Ints, weights: Floats) -> Self:
        """One step of EM: the votes are now the expected links within these pairs."""
        pair, left, right, amounts = self._compare(sources, targets, weights)[1:]
        voters = self.group[sources[pair]]
        order = np.argsort(voters, kind="stable")
        votes = (bounds_of(voters, len(self.group)), left[order], right[order], amounts[order])
        counts = self.fixed + sparse.csr_array((amounts, (left, right)), self.fixed.shape)
        return replace(self, counts=counts, votes=votes)

    def clues(self) -> sparse.csr_array:
        """For each source part, the log odds that its best translations add to a target."""
        rows, columns, counts = cells(self.counts)
        chances = counts / (self.counts.sum(axis=1)[rows] + T.alpha)
        gains = (
            np.log1p(chances / self.target.shares[columns] / 3)
            * np.minimum(4 * chances, 1) ** T.clue
        )
        kept = (ranks_within(rows, chances) < _TRANSLATIONS) & (chances > 0.02)
        found = (gains[kept].astype(np.float32), (rows[kept], columns[kept]))
        return sparse.csr_array(found, self.counts.shape)

    def _compare(self, sources: Ints, targets: Ints, weights: Floats) -> tuple:
        sides = [
            (
                *(parts.limits, parts.parts, parts.shares),
                np.where(parts.linking, T.linking, T.slack).astype(np.float32),
                self.counts.sum(axis=axis).astype(np.float32),
            )
            for parts, axis in ((self.source, 1), (self.target, 0))
        ]
        room = (self.source.sizes[sources] * self.target.sizes[targets])[weights > 0].sum()
        return _compare(
            *(*sides, rows_of(self.counts), self.votes, self.group),
            *(sources.astype(np.int64), targets.astype(np.int64), weights.astype(np.float32), room),
            T.alpha,
            T.agree,
            T.discount,
            T.diag,
        )


@compiled
def _load(
    parts: Ints, voter: int, counts: Rows, votes: _Votes, seen: Floats, own: Floats, sign: int
) -> None:
    """Lay the parts' rows of counts out in `seen`, less the voter's votes, which `own` sums by
    source part (its first MOST_PARTS places) and by target part. Sign 0 clears both again."""
    limits, columns, amounts = counts
    own[:MOST_PARTS] = 0
    for i in range(len(parts)):
        for at in range(limits[parts[i]], limits[parts[i] + 1]):
            seen[columns[at], i] = sign * amounts[at]
    limits, lefts, rights, amounts = votes
    for at in range(limits[voter], limits[voter + 1]):
        own[MOST_PARTS + rights[at]] = sign * (own[MOST_PARTS + rights[at]] + amounts[at])
        for i in range(len(parts)):
            if parts[i] == lefts[at]:
                seen[rights[at], i] -= sign * amounts[at]
                own[i] += amounts[at]


@compiled
def _disorder(links: Floats, m: int, n: int, places: Ints) -> float:
    linked = 0
    for i in range(m):
        best = 0
        for j in range(n):
            if links[i, j] > links[i, best]:
                best = j
        if links[i, best] > 0.1:
            places[linked] = best
            linked += 1
    crossed = 0
    for i in range(linked):
        for j in range(i):
            crossed += places[j] > places[i]
    return crossed / max(linked * (linked - 1) / 2, 1)


@compiled
def _compare(
    source: _Phrases,
    target: _Phrases,
    counts: Rows,
    votes: _Votes,
    group: Ints,
    sources: Ints,
    targets: Ints,
    weights: Floats,
    room: int,
    alpha,
    agree,
    discount,
    diag,
) -> tuple[Floats, Ints, Ints, Ints, Floats]:
    """The columns of Fit; and for weighted pairs, each link's pair, parts and expected count."""
    a_limits, a_parts, a_shares, a_slack, a_totals = source
    b_limits, b_parts, b_shares, b_slack, b_totals = target
    fits = np.zeros((len(sources), 6), np.float32)
    found, amounts, size = np.empty((3, room), np.int32), np.empty(room, np.float32), 0
    seen = np.zeros((len(b_shares), MOST_PARTS), np.float32)
    own = np.zeros(MOST_PARTS + len(b_shares), np.float32)
    ahead = np.zeros((MOST_PARTS, MOST_PARTS), np.float32)
    behind, links = ahead.copy(), ahead.copy()
    a_sums, a_best = np.zeros(MOST_PARTS, np.float32), np.zeros(MOST_PARTS, np.float32)
    b_sums, places = np.zeros(MOST_PARTS, np.float32), np.zeros(MOST_PARTS, np.int64)
    for k in range(len(sources)):
        s, t = sources[k], targets[k]
        a, b = a_parts[a_limits[s] : a_limits[s + 1]], b_parts[b_limits[t] : b_limits[t + 1]]
        m, n = len(a), len(b)
        if k == 0 or sources[k - 1] != s:
            _load(a, group[s], counts, votes, seen, own, 1)
        for i in range(m):
            a_sums[i], a_best[i] = a_slack[a[i]], 0
        weakest, needed = 1.0, 1e-6
        for j in range(n):
            b_sums[j], best = b_slack[b[j]], 0.0
            b_total = max(b_totals[b[j]] - own[MOST_PARTS + b[j]], 0) + alpha
            for i in range(m):
                a_total = max(a_totals[a[i]] - own[i], 0) + alpha
                count = max(seen[b[j], i], 0)
                count *= count / (count + discount)
                x, y = a_shares[a[i]], b_shares[b[j]]
                # Parts that are about equally common are likelier to translate each other.
                chance = alpha * (1 - agree + 3 * agree * min(x, y) / max(x, y))
                near = 1 + diag * (1 / 3 - abs((i + 0.5) / m - (j + 0.5) / n))
                ahead[i, j] = near * (count / y + chance) / a_total / m
                behind[i, j] = near * (count / x + chance) / b_total / n
                links[i, j] = count / min(a_total, b_total)
                b_sums[j] += ahead[i, j]
                a_sums[i] += behind[i, j]
                best, a_best[i] = max(best, links[i, j]), max(a_best[i], links[i, j])
            fits[k, 0] += np.log(b_sums[j])
            if b_slack[b[j]] < 0.3:
                fits[k, 3] += np.sqrt(best)
                weakest, needed = min(weakest, best), needed + 1
        fits[k, 3] /= needed
        needed = 1e-6
        for i in range(m):
            fits[k, 1] += np.log(a_sums[i])
            if a_slack[a[i]] < 0.3:
                fits[k, 2] += np.sqrt(a_best[i])
                weakest, needed = min(weakest, a_best[i]), needed + 1
        fits[k, 2] /= needed
        if m and n:
            fits[k, 4], fits[k, 5] = np.sqrt(weakest), _disorder(links, m, n, places)
        for i in range(m if weights[k] > 0 else 0):
            for j in range(n):
                amount = weights[k] * np.sqrt(ahead[i, j] / b_sums[j] * behind[i, j] / a_sums[i])
                if amount > _LEAST_COUNT:
                    found[0, size], found[1, size], found[2, size] = k, a[i], b[j]
                    amounts[size] = amount
                    size += 1
        if k + 1 == len(sources) or sources[k + 1] != s:
            _load(a, group[s], counts, votes, seen, own, 0)
    return fits, found[0, :size], found[1, :size], found[2, :size], amounts[:size]
