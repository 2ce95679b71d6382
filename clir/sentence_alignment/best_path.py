"""The likeliest in-order alignment of two texts, by dynamic programming.

A bead is a few sentences of one text and their translation (Gale and Church 1993). Its evidence is
the log odds that they translate each other, against their being any sentences of these two texts.
So a shared topic is no evidence, and neither is a word whose translation is nowhere in the other
text: with no dictionary, lengths, numbers and identical strings decide.

Node (i, j) lies after i sentences of the first text and j of the second. Only the nodes of a band
are visited: for each i, those from low[i] to high[i].
"""

from typing import NamedTuple

import numpy as np

from clir.sentence_alignment.sentences import Sentences
from corpus.numeric.arrays import Floats, Ints
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import Rows, first_at_least

_WIDEST = 3  # sentences on one side of a bead
_OMIT_FIRST, _OMIT_SECOND = 0, 1
_NEVER = -1e30
# A word this common in both texts would take quadratic time, and tells little.
_MOST_MEETINGS = 250_000


class Model(NamedTuple):
    shapes: Ints  # of the beads: sentences of the first text, and of the second
    shape_odds: Floats  # logs, as are the next two
    omission: float
    longer_omission: float  # for each sentence
    rendered: float  # the chance that a word's translation stands in its own bead
    horizon: float  # a word is never taken to be rarer than once in this many letters
    variance: float  # of a bead's log ratio of lengths, plus the next over its length
    short_variance: float
    stretch: float  # the largest log ratio of lengths that a pair of texts may set for itself
    worst_length: float


@compiled
def best_paths(
    a: Sentences, b: Sentences, prior: Rows, words: int, pairs: Ints, band: Ints, model: Model
) -> tuple[Ints, Floats]:
    """Beads as rows of pair, first start, first end, second start, second end; and their evidence.

    `band` has the lows and highs of all pairs end to end. `words` exceeds every word's number.
    """
    beads, evidence = np.zeros((band.shape[1], 5), np.int64), np.zeros(band.shape[1])
    a_slots, b_slots = np.full(words, -1), np.full(words, -1)
    count = at = 0
    for pair in pairs:
        i, j = a.text_bounds[a.texts[pair]], b.text_bounds[b.texts[pair]]
        m, n = a.text_bounds[a.texts[pair] + 1] - i, b.text_bounds[b.texts[pair] + 1] - j
        low, high = band[0, at : at + m + 1], band[1, at : at + m + 1]
        at += m + 1
        if m == 0 or n == 0:
            continue
        a_words, a_places = _places(a, i, m, a_slots)
        b_words, b_places = _places(b, j, n, b_slots)
        left, right, strengths = _related(a_words, prior, b_slots)
        for word in a_words:
            a_slots[word] = -1
        for word in b_words:
            b_slots[word] = -1
        a_reach, b_reach = a.reach[i : i + m + 1], b.reach[j : j + n + 1]
        b_low, b_high = _turned(low, high, n)
        forward = _by_words(a_places, b_places, left, right, strengths, b_reach, low, high, model)
        back = _by_words(b_places, a_places, right, left, strengths, a_reach, b_low, b_high, model)
        path, odds = _viterbi(a_reach, b_reach, forward, back, low, high, model)
        for k in range(len(odds) - 1, -1, -1):
            beads[count, 0], evidence[count] = pair, odds[k]
            for column in range(4):
                beads[count, column + 1] = path[k, column] + (i if column < 2 else j)
            count += 1
    return beads[:count], evidence[:count]


@compiled
def _grouped(groups: Ints, count: int) -> tuple[Ints, Ints]:
    """Bounds and items: a counting sort."""
    limits, order = np.zeros(count + 2, np.int64), np.zeros(len(groups), np.int64)
    for group in groups:
        limits[group + 2] += 1
    for group in range(count):
        limits[group + 2] += limits[group + 1]
    for item in range(len(groups)):
        order[limits[groups[item] + 1]] = item
        limits[groups[item] + 1] += 1
    return limits[:-1], order


@compiled
def _places(side: Sentences, start: int, count: int, slots: Ints) -> tuple[Ints, tuple[Ints, Ints]]:
    """A text's distinct words, and the sentences that hold each. Numbers them in `slots`."""
    room = side.bounds[start + count] - side.bounds[start]
    words, latest = np.zeros(room, np.int64), np.full(room, -1)
    which, where = np.zeros(room, np.int64), np.zeros(room, np.int64)
    distinct = found = 0
    for sentence in range(count):
        for token in range(side.bounds[start + sentence], side.bounds[start + sentence + 1]):
            word = side.words[token]
            if word >= 0 and slots[word] < 0:
                words[distinct], slots[word] = word, distinct
                distinct += 1
            if word >= 0 and latest[slots[word]] != sentence:
                which[found], where[found], latest[slots[word]] = slots[word], sentence, sentence
                found += 1
    limits, order = _grouped(which[:found], distinct)
    for at in range(found):
        order[at] = where[order[at]]
    return words[:distinct], (limits, order)


@compiled
def _related(words: Ints, prior: Rows, slots: Ints) -> tuple[Ints, Ints, Floats]:
    """The prior's cells between the words of two texts."""
    limits, columns, values = prior
    room = count = 0
    for word in words:
        room += limits[word + 1] - limits[word]
    left, right, strengths = np.empty(room, np.int64), np.empty(room, np.int64), np.empty(room)
    for own in range(len(words)):
        for cell in range(limits[words[own]], limits[words[own] + 1]):
            if slots[columns[cell]] >= 0 and values[cell] > 0:
                left[count], right[count] = own, slots[columns[cell]]
                strengths[count] = min(values[cell], 1.0)
                count += 1
    return left[:count], right[:count], strengths[:count]


@compiled
def _turned(low: Ints, high: Ints, n: int) -> tuple[Ints, Ints]:
    """The same band, seen from the second text."""
    lows, highs = np.zeros(n + 1, np.int64), np.zeros(n + 1, np.int64)
    for j in range(n + 1):
        lows[j] = first_at_least(high, 0, len(high), j)
        highs[j] = first_at_least(low, 0, len(low), j + 1) - 1
    return lows, highs


@compiled
def _origins(low: Ints, high: Ints) -> tuple[Ints, int]:
    """Node (i, j) is number origins[i] + j. Also gives the number of nodes."""
    origins, nodes = np.zeros(len(low), np.int64), 0
    for i in range(len(low)):
        origins[i] = nodes - low[i]
        nodes += high[i] - low[i] + 1
    return origins, nodes


@compiled
def _by_words(
    own: tuple[Ints, Ints],
    other: tuple[Ints, Ints],
    left: Ints,
    right: Ints,
    strengths: Floats,
    reach: Floats,
    low: Ints,
    high: Ints,
    model: Model,
) -> tuple[Floats, Floats, Ints]:
    """What the words of the sentence before a node say of the other text's last 1, 2 or 3.

    Gives each sentence's log odds if none of its words is rendered, each node's gains over that,
    and the nodes' origins.
    """
    origins, nodes = _origins(low, high)
    misses, gains = np.zeros(len(low)), np.zeros((nodes, _WIDEST), np.float32)
    n = len(reach) - 1
    held, holders = np.zeros(n), np.zeros(n, np.int64)
    limits, cells = _grouped(left, len(own[0]) - 1)
    for word in range(len(limits) - 1):
        count, best, total = 0, 0.0, 0.0
        for cell in cells[limits[word] : limits[word + 1]]:
            best = max(best, strengths[cell])
            for j in other[1][other[0][right[cell]] : other[0][right[cell] + 1]]:
                if held[j] == 0:
                    holders[count] = j
                    count += 1
                total += max(strengths[cell] - held[j], 0.0)
                held[j] = max(held[j], strengths[cell])
        sentences = own[1][own[0][word] : own[0][word + 1]]
        if 0 < count * len(sentences) <= _MOST_MEETINGS:
            # A word that is commoner than its translations cannot always be rendered by them.
            chance = model.rendered * min(best, total / len(sentences))
            odds = chance / (1 - chance) * min((reach[n] - reach[0]) / total, model.horizon / best)
            for i in sentences:
                misses[i + 1] += np.log(1 - chance)
            for j in holders[:count]:
                # Each run of sentences is met once, from the first of them that holds the word.
                for start in range(j, max(j - _WIDEST, -1), -1):
                    if start < j and held[start] > 0:
                        break
                    inside = 0.0
                    for end in range(j + 1, min(start + _WIDEST, n) + 1):
                        inside += held[end - 1]
                        gain = np.log(1 + odds * inside / max(reach[end] - reach[start], 1.0))
                        for i in sentences:
                            if low[i + 1] <= end <= high[i + 1]:
                                gains[origins[i + 1] + end, end - start - 1] += gain
        for j in holders[:count]:
            held[j] = 0
    return misses, gains, origins


@compiled
def _lengths(reach: Floats, model: Model) -> tuple[Floats, float]:
    """For the last 1, 2 or 3 sentences before each place: the log of their length, their share of
    a bead's variance, and its log. Also the variance of the text's log lengths."""
    table = np.zeros((len(reach), _WIDEST, 3))
    total = squares = 0.0
    for end in range(1, len(reach)):
        for width in range(min(_WIDEST, end)):
            size = reach[end] - reach[end - width - 1] + 4
            variance = model.variance + model.short_variance / size
            table[end, width, 0], table[end, width, 1] = np.log(size), variance / 2
            table[end, width, 2] = np.log(variance) / 2
        total += table[end, 0, 0]
        squares += table[end, 0, 0] ** 2
    count = len(reach) - 1
    # As if two more sentences had been seen, whose lengths vary as those of most prose do.
    return table, (squares - total**2 / count + 2 * 0.3) / (count + 1)


@compiled
def _viterbi(
    a_reach: Floats,
    b_reach: Floats,
    forward: tuple[Floats, Floats, Ints],
    backward: tuple[Floats, Floats, Ints],
    low: Ints,
    high: Ints,
    model: Model,
) -> tuple[Ints, Floats]:
    """The beads from last to first, and their evidence."""
    m, n = len(a_reach) - 1, len(b_reach) - 1
    (a_misses, a_gains, origins), (b_misses, b_gains, b_origins) = forward, backward
    (a_lengths, a_spread), (b_lengths, b_spread) = (
        _lengths(a_reach, model),
        _lengths(b_reach, model),
    )
    spread = a_spread + b_spread
    log_spread = np.log(spread)
    # Omissions distort the ratio of the whole lengths, and splits that of the sentences' means.
    # So a ratio is believed as far as both show it, and the less the fewer the sentences.
    whole = np.log((b_reach[n] - b_reach[0] + 4) / (a_reach[m] - a_reach[0] + 4))
    mean = whole - np.log(n / m)
    ratio = max(min(whole, mean), min(max(whole, mean), 0.0))
    ratio = min(max(ratio, -model.stretch), model.stretch) * (m + n) / (m + n + 4)
    nodes = len(a_gains)
    # The best path to each node that ends in a bead, and the best that ends in an omission.
    by_bead, by_omission = np.full(nodes, _NEVER), np.full(nodes, _NEVER)
    shapes, omitted = np.zeros(nodes, np.int8), np.zeros(nodes, np.int8)
    evidence = np.zeros(nodes, np.float32)
    by_bead[0] = 0
    for i in range(m + 1):
        for j in range(low[i], high[i] + 1):
            node = origins[i] + j
            for way in (_OMIT_FIRST, _OMIT_SECOND):
                x, y = i - (way == _OMIT_FIRST), j - (way == _OMIT_SECOND)
                if x >= 0 and low[x] <= y <= high[x]:
                    before = origins[x] + y
                    value = max(by_bead[before] + model.omission, by_omission[before])
                    if value + model.longer_omission > by_omission[node]:
                        by_omission[node], omitted[node] = value + model.longer_omission, way
            for shape in range(len(model.shapes)):
                p, q = model.shapes[shape, 0], model.shapes[shape, 1]
                if p > i or j - q < low[i] or j > high[i - p]:
                    continue
                words = 0.0
                for x in range(i - p + 1, i + 1):
                    words += a_misses[x] + a_gains[origins[x] + j, q - 1]
                for y in range(j - q + 1, j + 1):
                    words += b_misses[y] + b_gains[b_origins[y] + i, p - 1]
                gap = b_lengths[j, q - 1, 0] - a_lengths[i, p - 1, 0] - ratio
                variance = a_lengths[i, p - 1, 1] + b_lengths[j, q - 1, 1]
                lengths = log_spread - a_lengths[i, p - 1, 2] - b_lengths[j, q - 1, 2]
                lengths -= gap * gap * max(1 / variance - 1 / spread, 1.0)
                # Both texts tell of the same matches, so each counts half.
                odds = words / 2 + max(lengths / 2, model.worst_length)
                before = origins[i - p] + j - q
                value = max(by_bead[before], by_omission[before]) + model.shape_odds[shape] + odds
                if value > by_bead[node]:
                    by_bead[node], shapes[node], evidence[node] = value, shape, odds
    path, odds_of = np.zeros((m, 4), np.int64), np.zeros(m)
    i, j, count, toll = m, n, 0, 0.0
    while i > 0 or j > 0:
        node = origins[i] + j
        if by_bead[node] + toll >= by_omission[node]:
            path[count, 1], path[count, 3], odds_of[count] = i, j, evidence[node]
            i, j = i - model.shapes[shapes[node], 0], j - model.shapes[shapes[node], 1]
            path[count, 0], path[count, 2] = i, j
            count, toll = count + 1, 0.0
        else:
            i, j = i - (omitted[node] == _OMIT_FIRST), j - (omitted[node] == _OMIT_SECOND)
            toll = model.omission
    return path[:count], odds_of[:count]


@compiled
def explained(a: Sentences, b: Sentences, prior: Rows, words: int, beads: Ints) -> Floats:
    """For each bead, the weight of either side's words that the other side renders."""
    limits, columns, values = prior
    found, best = np.zeros((len(beads), 2)), np.full(words, -1.0)
    for bead in range(len(beads)):
        tokens = range(b.bounds[beads[bead, 3]], b.bounds[beads[bead, 4]])
        for token in tokens:
            if b.words[token] >= 0:
                best[b.words[token]] = 0
        for token in range(a.bounds[beads[bead, 1]], a.bounds[beads[bead, 2]]):
            word, strongest = a.words[token], 0.0
            for cell in range(limits[max(word, 0)], limits[word + 1]):
                if best[columns[cell]] >= 0:
                    strongest = max(strongest, values[cell])
                    best[columns[cell]] = max(best[columns[cell]], values[cell])
            found[bead, 0] += a.weights[token] * strongest
        for token in tokens:
            if b.words[token] >= 0:
                found[bead, 1] += b.weights[token] * best[b.words[token]]
        for token in tokens:
            if b.words[token] >= 0:
                best[b.words[token]] = -1
    return found
