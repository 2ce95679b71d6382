"""Competition between source terms: whether other words have a better claim on the target,
and whether anything claims the words beside it."""

from typing import NamedTuple

import numpy as np

from corpus.numeric.arrays import Floats, Ints, bounds
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import Rows, rows_of
from lexicon.candidates import Features
from lexicon.parallel.cooccurrences import Cooccurrences, Places
from lexicon.parallel.corpus import Aligned, Direction, Spans

_NAMES = (
    "aligned_elsewhere",
    "most_aligned_elsewhere",
    "source_elsewhere",
    "claimed",
    "most_claimed",
    "first_claimed",
    "last_claimed",
    "before_free",
    "after_free",
    "before_own",
    "after_own",
    "anchored",
)


class Claims(NamedTuple):
    """For each token of each pair's target text, its two strongest words in the source text."""

    bounds: Ints  # of each pair
    words: Ints
    strengths: Floats


def claims(direction: Direction) -> Claims:
    limits = bounds(np.diff(direction.target.terms.side.token_bounds)[direction.target.texts])
    spans = (Spans.of(direction.source), Spans.of(direction.target))
    return Claims(
        limits, *_claims(*spans, rows_of(direction.strongest), limits, len(direction.target.terms))
    )


def features(direction: Direction, cooccurrences: Cooccurrences, rivals: Claims) -> Features:
    spans = (Spans.of(direction.source), Spans.of(direction.target))
    means = cooccurrences.mean(_measure(cooccurrences.at, *spans, direction.aligned, rivals))
    return {
        "competition.unrivalled": 1 - np.maximum(means[0], means[3]),
        **{f"competition.{name}": row for name, row in zip(_NAMES, means, strict=True)},
    }


@compiled
def _claims(a: Spans, b: Spans, prior: Rows, limits: Ints, terms: int) -> tuple[Ints, Floats]:
    row_bounds, related, weights = prior
    words, strengths = np.full((limits[-1], 2), -1, np.int32), np.zeros((limits[-1], 2), np.float32)
    slot = np.full(terms, -1)
    for pair in range(len(limits) - 1):
        first = b.sentence_bounds[b.text_bounds[b.texts[pair]]]
        own = b.words[first : first + limits[pair + 1] - limits[pair]]
        for j in range(len(own)):
            if own[j] >= 0:
                slot[own[j]] = limits[pair] + j
        start = a.sentence_bounds[a.text_bounds[a.texts[pair]]]
        for word in a.words[start : a.sentence_bounds[a.text_bounds[a.texts[pair] + 1]]]:
            for cell in range(row_bounds[max(word, 0)], row_bounds[word + 1]):
                at, weight = slot[related[cell]], weights[cell]
                if at < limits[pair] or word == words[at, 0] or weight <= strengths[at, 1]:
                    continue
                words[at, 1], strengths[at, 1] = word, weight
                if weight > strengths[at, 0]:
                    words[at, 1], strengths[at, 1] = words[at, 0], strengths[at, 0]
                    words[at, 0], strengths[at, 0] = word, weight
        for j in range(len(own)):
            if own[j] >= 0:
                for rank in range(2):
                    words[limits[pair] + j, rank] = words[slot[own[j]], rank]
                    strengths[limits[pair] + j, rank] = strengths[slot[own[j]], rank]
    return words, strengths


@compiled
def _claim(rivals: Claims, at: int, own: Ints) -> tuple[float, float]:
    """The strongest claim of a word outside the source term, and of one inside it."""
    outside, inside = 0.0, 0.0
    for rank in range(2):
        is_own = False
        for word in own:
            is_own |= word == rivals.words[at, rank]
        if is_own:
            inside = max(inside, rivals.strengths[at, rank])
        else:
            outside = max(outside, rivals.strengths[at, rank])
    return outside, inside


@compiled
def _measure(at: Places, a: Spans, b: Spans, aligned: Aligned, rivals: Claims) -> Floats:
    values = np.zeros((len(at.rows), len(_NAMES)), np.float32)
    taken = np.zeros(40, np.float32)
    for k in range(len(at.rows)):
        out, link, text = values[k], at.links[k], b.texts[at.pairs[k]]
        a_start, a_end = a.starts[at.source[k]], a.ends[at.source[k]]
        b_start, b_end = b.starts[at.target[k]], b.ends[at.target[k]]
        first, last = (
            b.sentence_bounds[b.text_bounds[text]],
            b.sentence_bounds[b.text_bounds[text + 1]],
        )
        taken[:] = 0
        for cell in range(aligned.bounds[max(link, 0)], aligned.bounds[link + 1]):
            i, j = aligned.source[cell], aligned.target[cell]
            agreed = np.sqrt(aligned.of_source[cell] * aligned.of_target[cell])
            if a_start <= i < a_end:
                out[2] += agreed * (not b_start <= j < b_end) / (a_end - a_start)
                continue
            if b_start - 1 <= j <= b_end:
                taken[j - b_start + 1] += agreed
            a_gap, b_gap = max(a_start - i, i - a_end + 1), max(b_start - j, j - b_end + 1)
            if b_gap > 0:
                out[11] += agreed / (a_gap + b_gap - 1)
        own, size = a.words[a_start:a_end], 0
        for j in range(max(b_start - 1, first), min(b_end + 1, last)):
            if b.words[j] < 0:
                continue
            outside, inside = _claim(rivals, rivals.bounds[at.pairs[k]] + j - first, own)
            elsewhere = min(taken[j - b_start + 1], 1)
            if b_start <= j < b_end:
                claimed = max(outside - inside, 0)
                out[0], out[1] = out[0] + elsewhere, max(out[1], elsewhere)
                out[3], out[4] = out[3] + claimed, max(out[4], claimed)
                out[5], out[6] = out[5] if size else claimed, claimed
                size += 1
            else:
                out[7 + (j == b_end)] = 1 - max(outside, elsewhere)
                out[9 + (j == b_end)] = inside
        out[0] /= max(size, 1)
        out[3] /= max(size, 1)
    return values
