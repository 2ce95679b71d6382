"""Word alignment of linked sentences: an HMM in each direction, trained to agree.

Only content words take part. The dictionary and sound are the prior. A pair of tokens is left out
of the counts that judge it, so a word seen once cannot vouch for its own alignment.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from clir.pseudo_parallel import Bitext, Half
from clir.sentence_alignment import Links
from corpus.numeric.arrays import Floats, Ints, bounds
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import values_at
from corpus.workers import Workers

REACH = 4  # jumps up to this far have a probability of their own
FIRST_JUMPS = np.tile([1.0, 1, 2, 6, 4, 16, 4, 2, 1, 20], (2, 1))
_ROUNDS = 7
_ORDERLESS_ROUNDS = 2
_PRIOR_COUNT = 1.0
_PRIOR_SHARE = 0.3
_LEAST_KEPT = 0.03
_WORDS_A_TEXT = 80


@dataclass(frozen=True)
class Alignment:
    """Likely pairs of tokens, sorted by link."""

    links: Ints
    first: Ints
    second: Ints
    of_first: Floats  # the probability that the first token's counterpart is the second
    of_second: Floats

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))

    def shifted(self, links_before: int) -> Self:
        return replace(self, links=self.links + links_before)

    def counts(self, bitext: Bitext, links: Links) -> sparse.csr_array:
        """What these tokens add to the count of each pair of words."""
        first, second = (half.terms for half in bitext)
        cells = (first.word_of[self.first], second.word_of[self.second])
        agreed = self.of_first * self.of_second * links.confidence[self.links]
        return sparse.csr_array((agreed, cells), shape=(len(first), len(second)))


@dataclass(frozen=True)
class Learned:
    """What earlier sentences taught, by term of the Bitext at hand."""

    counts: sparse.csr_array
    totals: tuple[Floats, Floats]  # they include words that are not at hand
    jumps: Floats  # counts, for each direction: from -REACH to REACH, then anywhere

    @classmethod
    def nothing(cls, bitext: Bitext) -> Self:
        sizes = tuple(len(half.terms) for half in bitext)
        return cls(sparse.csr_array(sizes), (np.zeros(sizes[0]), np.zeros(sizes[1])), FIRST_JUMPS)

    def adding(self, counts: sparse.csr_array, jumps: Floats) -> Self:
        totals = (self.totals[0] + counts.sum(axis=1), self.totals[1] + counts.sum(axis=0))
        return type(self)(self.counts + counts, totals, jumps)


class _Tokens(NamedTuple):
    """Link k has the content tokens from starts[k] to ends[k]."""

    starts: Ints
    ends: Ints
    places: Ints  # in the Side
    words: Ints
    chance: Floats  # of each word, in any sentence


def align(
    bitext: Bitext, links: Links, prior: sparse.csr_array, earlier: Learned, workers: Workers
) -> tuple[Alignment, Floats]:
    """The alignment, and the jump counts with these links added."""
    a, b = _tokens(bitext[0], links.first), _tokens(bitext[1], links.second)
    limits = bounds((a.ends - a.starts) * (b.ends - b.starts))
    kinds, kind_of = _word_pairs(a, b, limits, int(limits[-1]).bit_length() + 1)
    words = (kinds >> 32, kinds & 0xFFFFFFFF)
    pseudo_counts = _PRIOR_COUNT * _PRIOR_SHARE * values_at(prior, *words) ** 2
    known = values_at(earlier.counts, *words) + pseudo_counts
    chances = np.zeros((2, limits[-1]), np.float32)
    agreed, others = np.zeros((2, limits[-1]), np.float32)
    jumps = earlier.jumps
    for turn in range(_ROUNDS):
        totals = tuple(old.astype(np.float64) for old in earlier.totals)
        _count(chances, links.confidence, limits, kind_of, kinds, known, totals, agreed, others)
        shares = jumps / jumps.sum(axis=1, keepdims=True)
        if turn < _ORDERLESS_ROUNDS:
            shares = np.tile(np.arange(2 * REACH + 2) == 2 * REACH + 1, (2, 1)).astype(np.float64)
        shared = (limits, others, agreed, links.confidence)
        calls = [
            (a, b, False, *shared, totals[0], shares[0], chances[1]),
            (b, a, True, *shared, totals[1], shares[1], chances[0]),
        ]
        seen = np.array(list(workers.in_threads(_expect, calls)))
        jumps = earlier.jumps + seen * (turn + 1 >= _ORDERLESS_ROUNDS)
    kept = np.flatnonzero((chances[0] > _LEAST_KEPT) | (chances[1] > _LEAST_KEPT))
    link = np.searchsorted(limits, kept, "right") - 1
    i, j = np.divmod(kept - limits[link], (b.ends - b.starts)[link])
    # Rounded as the store keeps them, so that stored and fresh links give the same answers.
    rounded = (np.round(chances[:, kept] * 255) / 255).astype(np.float32)
    places = (a.places[a.starts[link] + i], b.places[b.starts[link] + j])
    return Alignment(link.astype(np.int32), *places, *rounded), jumps


def _tokens(half: Half, sentences: Ints) -> _Tokens:
    side = half.terms.side
    places = np.flatnonzero(side.content).astype(np.int32)
    edges = np.searchsorted(places, side.sentence_bounds)
    chance = half.idf.texts / ((half.idf.total + 20) * _WORDS_A_TEXT)
    words = half.terms.word_of[places]
    return _Tokens(edges[sentences], edges[sentences + 1], places, words, chance)


@compiled
def _word_pairs(a: _Tokens, b: _Tokens, limits: Ints, bits: int) -> tuple[Ints, Ints]:
    """The distinct pairs of words, and the pair of each cell, by a hash table of 2**bits slots."""
    kinds, kind_of = np.empty(limits[-1], np.int64), np.empty(limits[-1], np.int32)
    slots, mask = np.full(1 << bits, -1, np.int32), (1 << bits) - 1
    cell, count = 0, 0
    for link in range(len(limits) - 1):
        for i in range(a.starts[link], a.ends[link]):
            for j in range(b.starts[link], b.ends[link]):
                key = np.int64(a.words[i]) << 32 | b.words[j]
                slot = (np.int64(a.words[i]) * 2654435761 + np.int64(b.words[j]) * 40503) & mask
                while slots[slot] >= 0 and kinds[slots[slot]] != key:
                    slot = (slot + 1) & mask
                if slots[slot] < 0:
                    slots[slot], kinds[count] = count, key
                    count += 1
                kind_of[cell] = slots[slot]
                cell += 1
    return kinds[:count].copy(), kind_of


@compiled
def _count(
    chances: Floats,
    confidence: Floats,
    limits: Ints,
    kind_of: Ints,
    kinds: Ints,
    known: Floats,
    totals: tuple[Floats, Floats],
    agreed: Floats,
    others: Floats,
) -> None:
    """Adds to the words' totals. Fills in what each cell counts, and what all else counts for its
    pair of words."""
    fresh = np.zeros(len(kinds), np.float32)
    for link in range(len(limits) - 1):
        # Unsigned indices spare the check for negative ones.
        for cell in range(np.uint64(limits[link]), np.uint64(limits[link + 1])):
            agreed[cell] = chances[0, cell] * chances[1, cell] * confidence[link]
            fresh[np.uint32(kind_of[cell])] += agreed[cell]
    for kind in range(len(kinds)):
        totals[0][np.uint32(kinds[kind] >> 32)] += fresh[kind]
        totals[1][np.uint32(kinds[kind] & 0xFFFFFFFF)] += fresh[kind]
        fresh[kind] += known[kind]
    for at in range(len(others)):
        others[at] = max(fresh[np.uint32(kind_of[at])] - agreed[at], np.float32(0))


@compiled
def _jump(padded: Floats, total: float, m: int, jumps: Floats, there: Floats) -> None:
    """`padded` has REACH zeros, the chances whose sum is `total`, and REACH zeros."""
    anywhere = total * jumps[-1] / m
    for i in range(m):
        near = anywhere
        for step in range(2 * REACH + 1):
            near += padded[i + step] * jumps[step]
        there[i] = near


@compiled
def _expect(
    states: _Tokens,
    emitted: _Tokens,
    transposed: bool,
    limits: Ints,
    others: Floats,
    own: Floats,
    confidence: Floats,
    totals: Floats,
    jumps: Floats,
    chances: Floats,
) -> Floats:
    """Forward-backward: fills in each emitted token's chances, and returns the jumps seen."""
    size = 1
    for link in range(len(limits) - 1):
        size = max(size, states.ends[link] - states.starts[link])
        size = max(size, emitted.ends[link] - emitted.starts[link])
    emission, matched = np.zeros((size, size)), np.zeros((size, size))
    padded, there, scales = np.zeros(size + 2 * REACH), np.zeros(size), np.zeros(size)
    unmatched, seen, mirrored = np.zeros(size), np.zeros(2 * REACH + 2), jumps.copy()
    state_totals, behind = np.zeros(size), np.zeros(size)
    for step in range(2 * REACH + 1):
        mirrored[step] = jumps[2 * REACH - step]
    for link in range(len(limits) - 1):
        m, n = states.ends[link] - states.starts[link], emitted.ends[link] - emitted.starts[link]
        if m == 0 or n == 0:
            continue
        i_step, j_step = (1, m) if transposed else (n, 1)
        null, first = 0.75 - 0.6 * confidence[link], limits[link]
        for i in range(m + REACH):
            padded[REACH + i] = (i < m) / m
        for i in range(m):
            state_totals[i] = totals[states.words[states.starts[link] + i]]
        for j in range(n):
            chance = emitted.chance[emitted.words[emitted.starts[link] + j]]
            unmatched[j], total = null * chance, 0.0
            _jump(padded, 1.0, m, mirrored, there)
            for i in range(m):
                cell = np.uint64(first + i * i_step + j * j_step)
                count = (1 - null) * (others[cell] + _PRIOR_COUNT * chance)
                emission[j, i] = count / (max(state_totals[i] - own[cell], 0) + _PRIOR_COUNT)
                matched[j, i] = there[i] * emission[j, i]
                padded[REACH + i] = matched[j, i] + padded[REACH + i] * unmatched[j]
                total += padded[REACH + i]
            scales[j] = scale = 1 / total
            for i in range(m):
                padded[REACH + i] *= scale
        for i in range(m):
            behind[i] = 1
        for j in range(n - 1, -1, -1):
            total, scale = 0.0, scales[j]
            for i in range(m):
                matched[j, i] *= behind[i] * scale
                chances[np.uint64(first + i * i_step + j * j_step)] = matched[j, i]
                padded[REACH + i] = emission[j, i] * behind[i]
                total += padded[REACH + i]
            _jump(padded, total, m, jumps, there)
            for i in range(m):
                behind[i] = (there[i] + behind[i] * unmatched[j]) * scale
        for j in range(1, n):
            _count_jump(matched[j - 1], matched[j], m, confidence[link], seen)
    return seen


@compiled
def _count_jump(before: Floats, after: Floats, m: int, weight: float, seen: Floats) -> None:
    origin, goal = -1, -1
    for i in range(m):
        origin = i if before[i] > 0.5 else origin
        goal = i if after[i] > 0.5 else goal
    if min(origin, goal) >= 0:
        seen[REACH + goal - origin if abs(goal - origin) <= REACH else -1] += weight
