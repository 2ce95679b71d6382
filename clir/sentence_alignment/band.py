"""Where the path through two texts may run, so that long ones take linear time and memory."""

from bisect import bisect_left

import numpy as np
from scipy import sparse

from clir.sentence_alignment.sentences import Sentences
from corpus.numeric.arrays import Ints, bounds, bounds_of, distinct, owners, pair_keys, ranges
from corpus.numeric.matrices import cells

_NODES = 1_000_000  # some 50 MB; texts of up to 1,000 sentences each are searched in full
_LEAST_REACH = 20  # sentences either way from the guide
_STRONG = 0.5


def bands(a: Sentences, b: Sentences, prior: sparse.csr_array, pairs: Ints) -> Ints:
    """Two rows: for each place in each pair's first text, the first and last place to try."""
    (a_starts, a_ends), (b_starts, b_ends) = a.spans(pairs), b.spans(pairs)
    m, n = a_ends - a_starts, b_ends - b_starts
    limits = bounds(m + 1)
    band = np.stack([np.zeros(limits[-1], np.int64), np.repeat(n, m + 1)])
    for k in np.flatnonzero(m * n > _NODES):
        spans = ((a_starts[k], a_ends[k]), (b_starts[k], b_ends[k]))
        band[:, limits[k] : limits[k + 1]] = _around_anchors(a, b, prior, *spans)
    return band


def _around_anchors(
    a: Sentences,
    b: Sentences,
    prior: sparse.csr_array,
    own: tuple[int, int],
    other: tuple[int, int],
) -> Ints:
    m, n = own[1] - own[0], other[1] - other[0]
    rows, columns = _rising(_anchors(a, b, prior, own, other))
    rows, columns = np.concatenate([[0], rows, [m]]), np.concatenate([[0], columns, [n]])
    a_reach, b_reach = a.reach[own[0] : own[1] + 1], b.reach[other[0] : other[1] + 1]
    # Between anchors, both texts are taken to advance at the same pace.
    guide = np.searchsorted(b_reach, np.interp(a_reach, a_reach[rows], b_reach[columns]))
    guide[0], guide[-1] = 0, n
    reach, places = max(_NODES // (2 * (m + n)), _LEAST_REACH), np.arange(m + 1)
    low = guide[np.maximum(places - reach, 0)] - reach
    high = guide[np.minimum(places + reach, m)] + reach
    return np.clip(np.stack([low, high]), 0, n)


def _anchors(
    a: Sentences,
    b: Sentences,
    prior: sparse.csr_array,
    own: tuple[int, int],
    other: tuple[int, int],
) -> Ints:
    """Keys of sentence pairs. Where a word and its translation stand in equally many sentences,
    the k-th of one probably translates the k-th of the other."""
    a_limits, a_sentences = _by_word(a, *own, prior.shape[0])
    b_limits, b_sentences = _by_word(b, *other, prior.shape[1])
    left, right, strengths = cells(prior)
    kept = (strengths >= _STRONG) & (np.diff(a_limits)[left] == np.diff(b_limits)[right])
    left, right = left[kept], right[kept]
    first, _ = ranges(a_limits[left], a_limits[left + 1])
    second, _ = ranges(b_limits[right], b_limits[right + 1])
    return distinct(pair_keys(a_sentences[first], b_sentences[second]))


def _by_word(side: Sentences, start: int, end: int, count: int) -> tuple[Ints, Ints]:
    words = side.words[side.bounds[start] : side.bounds[end]]
    keys = distinct(pair_keys(words, owners(side.bounds[start : end + 1]))[words >= 0])
    return bounds_of(keys >> 32, count), keys & 0xFFFFFFFF


def _rising(keys: Ints) -> tuple[Ints, Ints]:
    """The longest chain of these sentence pairs that moves forward in both texts."""
    rows, columns = keys >> 32, keys & 0xFFFFFFFF
    order = np.lexsort((-columns, rows))
    lengths: list[int] = []
    ends: list[int] = []
    for column in columns[order].tolist():
        at = bisect_left(ends, column)
        ends[at : at + 1] = [column]
        lengths.append(at + 1)
    chain, wanted = [], len(ends)
    for item, length in zip(order[::-1].tolist(), reversed(lengths), strict=True):
        if length == wanted:
            chain.append(item)
            wanted -= 1
    return rows[chain[::-1]], columns[chain[::-1]]
