"""Candidate generation inside pairs: a handful of target terms for each source term."""

import numpy as np

from corpus.numeric.arrays import Bools, Floats, Ints, ranges
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import Rows, rows_of
from lexicon.parallel.corpus import Aligned, Direction, Spans
from lexicon.parallel.occurrences import Occurrences

_BY_ALIGNMENT = 10
_BY_WORDS = 8
_SHARE_OF_BEST = 0.3
_LEAST_PRIOR = 0.15
_SURE_LINK = 0.8
_BESIDE, _NEARBY = 1, 50  # sentences searched on either side of a sure link, and of another


def propose(direction: Direction, occurrences: Occurrences, fitness: Floats) -> tuple[Ints, Ints]:
    """The targets that the term's words are aligned with, and those that look like its words
    in the paired text. `fitness` favours the target spans that stand whole."""
    return _propose(
        occurrences,
        Spans.of(direction.source),
        Spans.of(direction.target),
        direction.aligned,
        rows_of(direction.strongest),
        fitness,
        len(direction.target.terms),
        int(np.diff(direction.target.terms.side.sentence_bounds).max(initial=0)),
    )


def set_apart(
    direction: Direction, occurrences: Occurrences, source: Bools, target: Bools
) -> tuple[Ints, Ints]:
    """Where a term stands at one of the `source` spans, the `target` spans of its best link."""
    a, b, aligned = direction.source.terms, direction.target.terms, direction.aligned
    own = np.flatnonzero(source[occurrences.spans] & (occurrences.weights >= _SURE_LINK))
    sentences = aligned.sentences[occurrences.first_link[own]]
    limits = b.side.sentence_bounds
    spans, which = ranges(b.span_bounds[limits[sentences]], b.span_bounds[limits[sentences + 1]])
    kept = target[spans]
    return a.term_of[occurrences.spans[own[which[kept]]]], b.term_of[spans[kept]]


@compiled
def _credit(totals: Floats, touched: Ints, count: int, term: int, kind: int, score: float) -> int:
    if totals[term, 0] == 0 and totals[term, 1] == 0:
        touched[count] = term
        count += 1
    old = totals[term, kind]
    totals[term, kind] = old + score if kind == 0 else max(old, score) + 0.05 * min(old, score)
    return count


@compiled
def _aligned_spans(
    start: int,
    end: int,
    size: int,
    link: int,
    b: Spans,
    aligned: Aligned,
    fitness: Floats,
    sums: Floats,
    totals: Floats,
    touched: Ints,
    count: int,
) -> int:
    first, last = (
        b.sentence_bounds[aligned.sentences[link]],
        b.sentence_bounds[aligned.sentences[link] + 1],
    )
    for j in range(last - first + 1):
        sums[j, 0] = sums[j, 1] = 0
    for cell in range(aligned.bounds[link], aligned.bounds[link + 1]):
        if start <= aligned.source[cell] < end:
            sums[aligned.target[cell] - first + 1, 0] += aligned.of_target[cell]
            sums[aligned.target[cell] - first + 1, 1] += aligned.of_source[cell]
    for j in range(last - first):
        sums[j + 1, 0] += sums[j, 0]
        sums[j + 1, 1] += sums[j, 1]
        sums[j + 1, 2] = sums[j, 2] + (b.words[first + j] >= 0)
    for span in range(b.span_bounds[first], b.span_bounds[last]):
        low, high = b.starts[span] - first, b.ends[span] - first
        mass = sums[high, 0] - sums[low, 0] + sums[high, 1] - sums[low, 1]
        if mass > 0.05:
            score = mass / (size + sums[high, 2] - sums[low, 2]) * fitness[span]
            score *= score * (aligned.confidence[link] + 0.1)
            count = _credit(totals, touched, count, b.term_of[span], 0, score)
    return count


@compiled
def _similar_spans(
    sentence: int,
    size: int,
    bonus: float,
    b: Spans,
    strength: Floats,
    origin: Ints,
    fitness: Floats,
    totals: Floats,
    touched: Ints,
    count: int,
) -> int:
    first, last = b.sentence_bounds[sentence], b.sentence_bounds[sentence + 1]
    for span in range(b.span_bounds[first], b.span_bounds[last]):
        mass, length, explained = 0.0, 0, 0
        for token in range(b.starts[span], b.ends[span]):
            word = b.words[token]
            if word >= 0:
                length += 1
                if strength[word] > 0:
                    mass += strength[word] * (1 if explained >> origin[word] & 1 else 2)
                    explained |= 1 << origin[word]
        if mass > 0:
            score = mass / (size + 0.7 * length) * fitness[span] * bonus
            count = _credit(totals, touched, count, b.term_of[span], 1, score * score)
    return count


@compiled
def _propose(
    occurrences: Occurrences,
    a: Spans,
    b: Spans,
    aligned: Aligned,
    prior: Rows,
    fitness: Floats,
    terms: int,
    longest: int,
) -> tuple[Ints, Ints]:
    limits, related, strengths = prior
    found = np.zeros((2, len(occurrences.sources) * (_BY_ALIGNMENT + _BY_WORDS)), np.int64)
    totals, touched = np.zeros((terms, 2), np.float32), np.zeros(terms, np.int64)
    strength, origin = np.zeros(terms, np.float32), np.zeros(terms, np.int64)
    filled, sums = np.int64(0), np.zeros((longest + 1, 3), np.float32)
    for n in range(len(occurrences.sources)):
        first_span = occurrences.spans[occurrences.bounds[n]]
        words = a.words[a.starts[first_span] : a.ends[first_span]]
        size, count = np.int64(0), np.int64(0)
        for word in words:
            if word >= 0:
                for cell in range(limits[word], limits[word + 1]):
                    if strengths[cell] > max(strength[related[cell]], _LEAST_PRIOR):
                        strength[related[cell]], origin[related[cell]] = strengths[cell], size
                size += 1
        for occurrence in range(occurrences.bounds[n], occurrences.bounds[n + 1]):
            start, end = (
                a.starts[occurrences.spans[occurrence]],
                a.ends[occurrences.spans[occurrence]],
            )
            for link in range(
                occurrences.first_link[occurrence], occurrences.last_link[occurrence]
            ):
                count = _aligned_spans(
                    start, end, size, link, b, aligned, fitness, sums, totals, touched, count
                )
            surest = occurrences.first_link[occurrence]
            is_linked = occurrences.last_link[occurrence] > surest
            is_sure = is_linked and aligned.confidence[surest] >= _SURE_LINK
            if (
                not is_sure
                and occurrence > occurrences.bounds[n]
                and occurrences.pairs[occurrence] == occurrences.pairs[occurrence - 1]
            ):
                continue
            text = b.texts[occurrences.pairs[occurrence]]
            first, last = b.text_bounds[text], b.text_bounds[text + 1]
            if is_linked:
                reach, middle = _BESIDE if is_sure else _NEARBY, aligned.sentences[surest]
                first, last = max(first, middle - reach), min(last, middle + reach + 1)
            for sentence in range(first, last):
                hit = False
                for token in range(b.sentence_bounds[sentence], b.sentence_bounds[sentence + 1]):
                    hit |= b.words[token] >= 0 and strength[b.words[token]] > 0
                if hit:
                    bonus = 1.0
                    for link in range(
                        occurrences.first_link[occurrence], occurrences.last_link[occurrence]
                    ):
                        bonus += (aligned.sentences[link] == sentence) * (
                            0.1 + 0.3 * aligned.confidence[link]
                        )
                    count = _similar_spans(
                        sentence, size, bonus, b, strength, origin, fitness, totals, touched, count
                    )
        for kind in range(2):
            top = 0.0
            for _ in range(_BY_WORDS if kind else _BY_ALIGNMENT):
                best, value = -1, top * _SHARE_OF_BEST**2
                for term in touched[:count]:
                    if totals[term, kind] > value:
                        best, value = term, totals[term, kind]
                if best < 0:
                    break
                found[0, filled], found[1, filled] = occurrences.sources[n], best
                totals[best, kind], top, filled = 0, max(top, value), filled + 1
        for term in touched[:count]:
            totals[term, 0] = totals[term, 1] = 0
        for word in words:
            if word >= 0:
                for cell in range(limits[word], limits[word + 1]):
                    strength[related[cell]] = 0
    return found[0, :filled], found[1, :filled]
