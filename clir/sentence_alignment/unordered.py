"""Links sentences by similarity, in any order. Most may have no counterpart."""

import numpy as np
from scipy import sparse

from clir.sentence_alignment.sentences import Sentences
from corpus.numeric.arrays import Floats, Ints
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import Rows, rows_of

SMOOTHING = 6  # keeps one shared word from linking two very short sentences
_LEAST_SIMILARITY = 0.06
_RUNNER_UP = 0.8  # of the best similarity; a sentence may be translated as two
_NEIGHBOURS = 0.15  # weight of the two sentences before and the two after


def by_similarity(
    a: Sentences, b: Sentences, prior: sparse.csr_array, pairs: Ints
) -> tuple[Ints, Ints, Ints, Floats, Floats]:
    """The columns of `Links`."""
    places, values = _link(a, b, rows_of(prior), prior.shape[1], pairs.astype(np.int64))
    similarity, lead = values.T
    confidence = 1 / (1 + np.exp(-(14 * (similarity - 0.27) + 4 * (lead - 0.5))))
    return places[:, 0], places[:, 1], places[:, 2], similarity, confidence.astype(np.float32)


@compiled
def _similarities(a: Sentences, b: Sentences, pair: int, prior: Rows, latest: Ints) -> Floats:
    """`latest` is scratch space, all -1, with a place for each term of the second language."""
    limits, related, strengths = prior
    a_first, a_last = a.text_bounds[a.texts[pair]], a.text_bounds[a.texts[pair] + 1]
    b_first, b_last = b.text_bounds[b.texts[pair]], b.text_bounds[b.texts[pair] + 1]
    base, size = b.bounds[b_first], b.bounds[b_last] - b.bounds[b_first]
    earlier, sentence_of = np.full(size, -1), np.zeros(size, np.int64)
    b_weight = np.zeros(b_last - b_first)
    for sentence in range(b_last - b_first):
        for token in range(b.bounds[b_first + sentence], b.bounds[b_first + sentence + 1]):
            if b.words[token] >= 0:
                earlier[token - base], latest[b.words[token]] = latest[b.words[token]], token - base
                sentence_of[token - base] = sentence
                b_weight[sentence] += b.weights[token]
    similarity = np.zeros((a_last - a_first, b_last - b_first), np.float32)
    explained, best = np.zeros(size), np.zeros(b_last - b_first)
    for sentence in range(a_last - a_first):
        a_weight = 0.0
        for token in range(a.bounds[a_first + sentence], a.bounds[a_first + sentence + 1]):
            if a.words[token] < 0:
                continue
            a_weight += a.weights[token]
            best[:] = 0
            for cell in range(limits[a.words[token]], limits[a.words[token] + 1]):
                strength, at = strengths[cell], latest[related[cell]]
                while at >= 0:
                    other = sentence_of[at]
                    gain = a.weights[token] * max(strength - best[other], 0)
                    gain += b.weights[base + at] * max(strength - explained[at], 0)
                    similarity[sentence, other] += gain
                    best[other] = max(best[other], strength)
                    explained[at] = max(explained[at], strength)
                    at = earlier[at]
        explained[:] = 0
        for other in range(b_last - b_first):
            similarity[sentence, other] /= a_weight + b_weight[other] + SMOOTHING
    for token in range(base, base + size):
        if b.words[token] >= 0:
            latest[b.words[token]] = -1
    return similarity


@compiled
def _link(
    a: Sentences, b: Sentences, prior: Rows, second_terms: int, pairs: Ints
) -> tuple[Ints, Floats]:
    room = 0
    for pair in pairs:
        room += 2 * (a.text_bounds[a.texts[pair] + 1] - a.text_bounds[a.texts[pair]])
        room += 2 * (b.text_bounds[b.texts[pair] + 1] - b.text_bounds[b.texts[pair]])
    places, values = np.zeros((room, 3), np.int32), np.zeros((room, 2), np.float32)
    latest = np.full(second_terms, -1)
    count = 0
    for pair in pairs:
        similarity = _similarities(a, b, pair, prior, latest)
        m, n = similarity.shape
        support = similarity.copy()
        row_tops, column_tops = np.zeros((m, 2), np.float32), np.zeros((n, 2), np.float32)
        for i in range(m):
            for j in range(n):
                before = similarity[i - 1, j - 1] if i and j else 0.3 * (i == j)
                after = (
                    similarity[i + 1, j + 1] if i + 1 < m and j + 1 < n else 0.3 * (m - i == n - j)
                )
                # The tiny last term breaks ties, in favour of equal places.
                support[i, j] += _NEIGHBOURS * (before + after) - 1e-4 * abs(i / m - j / n)
                for tops in (row_tops[i], column_tops[j]):
                    tops[1] = max(tops[1], min(tops[0], support[i, j]))
                    tops[0] = max(tops[0], support[i, j])
        for i in range(m):
            for j in range(n):
                value, chosen, lead = support[i, j], False, 0.0
                for tops in (row_tops[i], column_tops[j]):
                    chosen |= value >= max(tops[1], _RUNNER_UP * tops[0])
                    lead += value / (value + (tops[1] if value >= tops[0] else tops[0]) + 0.02) / 2
                if chosen and value >= _LEAST_SIMILARITY and count < room:
                    places[count, 0] = pair
                    places[count, 1] = a.text_bounds[a.texts[pair]] + i
                    places[count, 2] = b.text_bounds[b.texts[pair]] + j
                    values[count, 0], values[count, 1] = similarity[i, j], lead
                    count += 1
    return places[:count], values[:count]
