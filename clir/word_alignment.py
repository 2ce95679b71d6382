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
    known = values_at(earlier.counts, *words)
    chances = np.zeros((2, limits[-1]), np.float32)
    agreed = np.zeros(limits[-1], np.float32)
    jumps = earlier.jumps
    for turn in range(_ROUNDS):
        fresh = np.bincount(kind_of, agreed, len(kinds))
        counts = (fresh + known + pseudo_counts).astype(np.float32)
        totals = [
            (old + np.bincount(word, fresh, len(old))).astype(np.float32)
            for word, old in zip(words, earlier.totals, strict=True)
        ]
        shares = jumps / jumps.sum(axis=1, keepdims=True)
        if turn < _ORDERLESS_ROUNDS:
            shares = np.tile(np.arange(2 * REACH + 2) == 2 * REACH + 1, (2, 1)).astype(np.float64)
        shared = (limits, kind_of, counts, agreed, links.confidence)
        calls = [
            (a, b, False, *shared, totals[0], shares[0], chances[1]),
            (b, a, True, *shared, totals[1], shares[1], chances[0]),
        ]
        seen = np.array(list(workers.in_threads(_expect, calls)))
        jumps = earlier.jumps + seen * (turn + 1 >= _ORDERLESS_ROUNDS)
        agreed = chances[0] * chances[1] * np.repeat(links.confidence, np.diff(limits))
    kept = np.flatnonzero(chances.max(axis=0) > _LEAST_KEPT)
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
def _jump(here: Floats, there: Floats, m: int, jumps: Floats, sign: int) -> None:
    anywhere = 0.0
    for i in range(m):
        anywhere += here[i] * jumps[-1] / m
    for i in range(m):
        there[i] = anywhere
        for origin in range(max(i - REACH, 0), min(i + REACH + 1, m)):
            there[i] += here[origin] * jumps[REACH + sign * (i - origin)]


@compiled
def _expect(
    states: _Tokens,
    emitted: _Tokens,
    transposed: bool,
    limits: Ints,
    kind_of: Ints,
    counts: Floats,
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
    here, there, scales = np.zeros(size), np.zeros(size), np.zeros(size)
    unmatched, seen = np.zeros(size), np.zeros(2 * REACH + 2)
    for link in range(len(limits) - 1):
        m, n = states.ends[link] - states.starts[link], emitted.ends[link] - emitted.starts[link]
        if m == 0 or n == 0:
            continue
        i_step, j_step = (1, m) if transposed else (n, 1)
        null = 0.75 - 0.6 * confidence[link]
        for i in range(m):
            here[i] = 1 / m
        for j in range(n):
            chance = emitted.chance[emitted.words[emitted.starts[link] + j]]
            unmatched[j] = null * chance
            _jump(here, there, m, jumps, 1)
            scales[j] = 0
            for i in range(m):
                cell = limits[link] + i * i_step + j * j_step
                count = max(counts[kind_of[cell]] - own[cell], 0) + _PRIOR_COUNT * chance
                total = max(totals[states.words[states.starts[link] + i]] - own[cell], 0)
                emission[j, i] = (1 - null) * count / (total + _PRIOR_COUNT)
                matched[j, i] = there[i] * emission[j, i]
                here[i] = matched[j, i] + here[i] * unmatched[j]
                scales[j] += here[i]
            for i in range(m):
                here[i] /= scales[j]
        for i in range(m):
            here[i] = 1
        for j in range(n - 1, -1, -1):
            for i in range(m):
                matched[j, i] *= here[i] / scales[j]
                chances[limits[link] + i * i_step + j * j_step] = matched[j, i]
                emission[j, i] *= here[i]
            _jump(emission[j], there, m, jumps, -1)
            for i in range(m):
                here[i] = (there[i] + here[i] * unmatched[j]) / scales[j]
        for j in range(1, n):
            _count_jump(matched[j - 1], matched[j], m, confidence[link], seen)
    return seen


@compiled
def _count_jump(before: Floats, after: Floats, m: int, weight: float, seen: Floats) -> None:
    origin, goal = 0, 0
    for i in range(m):
        origin = i if before[i] > before[origin] else origin
        goal = i if after[i] > after[goal] else goal
    if min(before[origin], after[goal]) > 0.5:
        seen[REACH + goal - origin if abs(goal - origin) <= REACH else -1] += weight
