"""How much of each term the word alignment ties to the other, in both directions."""

import numpy as np

from corpus.numeric.arrays import Floats
from corpus.numeric.compiled import compiled
from corpus.terms import LONGEST_PHRASE
from lexicon.candidates import Features
from lexicon.parallel.cooccurrences import Cooccurrences, Places
from lexicon.parallel.corpus import Aligned, Direction, Spans

_NAMES = (
    "source_mean",
    "source_least",
    "source_first",
    "source_last",
    "source_agreed",
    "target_mean",
    "target_least",
    "target_first",
    "target_last",
    "target_agreed",
    "just_before",
    "just_after",
    "consistency",
)


def features(direction: Direction, cooccurrences: Cooccurrences) -> Features:
    mass = cooccurrences.at.mass
    values = _measure(
        cooccurrences.at, Spans.of(direction.source), Spans.of(direction.target), direction.aligned
    )
    consistency, occurrences = values[:, -1], cooccurrences.at.occurrences
    best = np.zeros(len(cooccurrences.occurrences.spans), np.float32)
    np.maximum.at(best, occurrences, consistency)
    return {
        # The share of the occurrences in which it is the phrase that the alignment points to.
        "alignment.votes": cooccurrences.share(consistency * (consistency == best[occurrences])),
        "alignment.mass": cooccurrences.mean(mass[:, None])[0],
        "alignment.share": cooccurrences.share(mass),
        "alignment.best": cooccurrences.best(mass * cooccurrences.confidence),
        "alignment.total": np.log1p(cooccurrences.total(mass**2 * cooccurrences.confidence)),
        **{
            f"alignment.{n}": row for n, row in zip(_NAMES, cooccurrences.mean(values), strict=True)
        },
    }


@compiled
def _summarise(spans: Spans, span: int, tied: Floats, out: Floats) -> None:
    count = 0
    for token in range(spans.starts[span], spans.ends[span]):
        if spans.words[token] >= 0:
            value = tied[token - spans.starts[span], 0]
            out[0] += value
            out[1] = min(out[1], value) if count else value
            out[2] = out[2] if count else value
            out[3] = value
            out[4] += min(tied[token - spans.starts[span], 1], 1)
            count += 1
    out[0] /= max(count, 1)
    out[4] /= max(count, 1)


@compiled
def _measure(at: Places, a: Spans, b: Spans, aligned: Aligned) -> Floats:
    values = np.zeros((len(at.rows), len(_NAMES)), np.float32)
    tied = np.zeros((2, LONGEST_PHRASE, 2), np.float32)
    for k in range(len(at.rows)):
        link = at.links[k]
        if link < 0:
            continue
        a_start, a_end = a.starts[at.source[k]], a.ends[at.source[k]]
        b_start, b_end = b.starts[at.target[k]], b.ends[at.target[k]]
        tied[0, : a_end - a_start] = 0
        tied[1, : b_end - b_start] = 0
        inside, leaked = 0.0, 0.0
        for cell in range(aligned.bounds[link], aligned.bounds[link + 1]):
            i, j = aligned.source[cell], aligned.target[cell]
            if not a_start <= i < a_end:
                continue
            of_source, of_target = aligned.of_source[cell], aligned.of_target[cell]
            if not b_start <= j < b_end:
                leaked += of_source + of_target
            if b_start <= j < b_end:
                inside += of_source + of_target
                tied[0, i - a_start, 0] += of_source
                tied[0, i - a_start, 1] += of_target
                tied[1, j - b_start, 0] += of_target
                tied[1, j - b_start, 1] += of_source
            elif j == b_start - 1 or (j == b_start - 2 and b.words[j + 1] < 0):
                values[k, 10] += of_source + of_target
            elif j == b_end or (j == b_end + 1 and b.words[j - 1] < 0):
                values[k, 11] += of_source + of_target
        _summarise(a, at.source[k], tied[0], values[k, :5])
        _summarise(b, at.target[k], tied[1], values[k, 5:10])
        for j in range(b_start, b_end):
            if b.words[j] >= 0:
                leaked += max(1 - tied[1, j - b_start, 0] - tied[1, j - b_start, 1], 0) / 2
        values[k, 12] = inside / (inside + leaked + 0.1)
    return values
