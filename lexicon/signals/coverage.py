"""How much of each term the other's parts explain, by dictionary, identity or sound.

An entry for the whole source term is never consulted, so no entry is evidence for itself.
"""

from typing import NamedTuple

import numpy as np

from clir.lexical_prior import LOOSE_WORTH
from corpus.numeric.arrays import Floats, Ints
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import Rows, first_at_least, rows_of
from corpus.terms import LONGEST_PHRASE
from lexicon.candidates import Candidates, Columns
from lexicon.paired.evidence import Spans, View

_MEASURES = ("any", "listed", "same", "sound", "loose", "least", "first", "last", "missing")
_LISTED, _SAME, _SOUND, _LOOSE = range(4)
_EXPLAINED = 0.5


class Coverage(NamedTuple):
    values: Floats  # candidate, side, measure
    translated: Ints  # candidate, side: a bit for each token that is listed or the same


def measure(view: View, candidates: Candidates) -> Coverage:
    prior = view.prior
    return Coverage(
        *_measure(
            candidates.sources,
            candidates.targets,
            Spans.of(view.source),
            Spans.of(view.target),
            view.source.terms.typical,
            view.target.terms.typical,
            rows_of(view.entries),
            (rows_of(prior.same), rows_of(prior.sound), rows_of(prior.loose)),
        )
    )


def describe(coverage: Coverage) -> Columns:
    values = coverage.values
    columns = {"dictionary.both": np.sqrt(values[:, 0, 0] * values[:, 1, 0])}
    for side, who in enumerate(("source", "target")):
        for number, name in enumerate(_MEASURES):
            columns[f"dictionary.{who}_{name}"] = values[:, side, number]
    return columns


@compiled
def _cell(matrix: Rows, row: int, column: int) -> float:
    limits, columns, values = matrix
    at = first_at_least(columns, limits[row], limits[row + 1], column)
    return values[at] if at < limits[row + 1] and columns[at] == column else 0.0


@compiled
def _summarise(words: Ints, scores: Floats, out: Floats) -> int:
    translated, size = 0, 0
    for token in range(len(words)):
        if words[token] < 0:
            continue
        exact = max(scores[token, _LISTED], scores[token, _SAME])
        value = max(exact, scores[token, _SOUND], LOOSE_WORTH * scores[token, _LOOSE])
        translated |= (exact > 0) << token
        out[0] += value
        for kind in range(4):
            out[1 + kind] += scores[token, kind]
        out[5] = min(out[5], value) if size else value
        out[6], out[7] = out[6] if size else value, value
        out[8] += value < _EXPLAINED and out[8] < 4
        size += 1
    for kind in range(5):
        out[kind] /= max(size, 1)
    return translated


@compiled
def _measure(
    sources: Ints,
    targets: Ints,
    a: Spans,
    b: Spans,
    a_typical: Ints,
    b_typical: Ints,
    entries: Rows,
    by_word: tuple[Rows, Rows, Rows],
) -> tuple[Floats, Ints]:
    values = np.zeros((len(sources), 2, len(_MEASURES)), np.float32)
    translated = np.zeros((len(sources), 2), np.int64)
    scores = np.zeros((2, LONGEST_PHRASE, 4), np.float32)
    for k in range(len(sources)):
        a_start, a_end = a.starts[a_typical[sources[k]]], a.ends[a_typical[sources[k]]]
        b_start, b_end = b.starts[b_typical[targets[k]]], b.ends[b_typical[targets[k]]]
        scores[0, : a_end - a_start] = 0
        scores[1, : b_end - b_start] = 0
        for part in range(a.span_bounds[a_start], a.span_bounds[a_end]):
            term = a.term_of[part]
            if (
                a.ends[part] > a_end
                or term == sources[k]
                or entries[0][term] == entries[0][term + 1]
            ):
                continue
            for other in range(b.span_bounds[b_start], b.span_bounds[b_end]):
                weight = _cell(entries, term, b.term_of[other]) if b.ends[other] <= b_end else 0.0
                if weight > 0:
                    for i in range(a.starts[part] - a_start, a.ends[part] - a_start):
                        scores[0, i, _LISTED] = max(scores[0, i, _LISTED], weight)
                    for j in range(b.starts[other] - b_start, b.ends[other] - b_start):
                        scores[1, j, _LISTED] = max(scores[1, j, _LISTED], weight)
        for i in range(a_end - a_start):
            for j in range(b_end - b_start):
                word, other_word = a.words[a_start + i], b.words[b_start + j]
                for kind in range(1, 4 if word >= 0 and other_word >= 0 else 0):
                    weight = _cell(by_word[kind - 1], word, other_word)
                    scores[0, i, kind] = max(scores[0, i, kind], weight)
                    scores[1, j, kind] = max(scores[1, j, kind], weight)
        translated[k, 0] = _summarise(a.words[a_start:a_end], scores[0], values[k, 0])
        translated[k, 1] = _summarise(b.words[b_start:b_end], scores[1], values[k, 1])
    return values, translated
