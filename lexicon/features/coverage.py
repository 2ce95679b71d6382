"""How much of each term the other's parts explain, by dictionary, identity or sound.

An entry for the whole source term is never consulted, so no entry is evidence for itself.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from clir.lexical_prior import LOOSE_WORTH, LexicalPrior
from corpus.numeric.arrays import Floats, Ints
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import Rows, first_at_least, rows_of
from corpus.terms import LONGEST_PHRASE
from lexicon.candidates import Candidates, Features
from lexicon.phrases import Phrases, Structure

_MEASURES = ("any", "listed", "same", "sound", "loose", "least", "first", "last", "missing")
_LISTED, _SAME, _SOUND, _LOOSE = range(4)
_EXPLAINED = 0.5


class Coverage(NamedTuple):
    values: Floats  # candidate, side, measure
    translated: Ints  # candidate, side: a bit for each word that is listed or the same


def measure(
    source: Phrases,
    target: Phrases,
    entries: sparse.csr_array,
    prior: LexicalPrior,
    candidates: Candidates,
) -> Coverage:
    by_word = (rows_of(prior.same), rows_of(prior.sound), rows_of(prior.loose))
    pairs = (candidates.sources, candidates.targets)
    return Coverage(
        *_measure(*pairs, source.structure, target.structure, rows_of(entries), by_word)
    )


def features(coverage: Coverage) -> Features:
    values = coverage.values
    found = {"dictionary.both": np.sqrt(values[:, 0, 0] * values[:, 1, 0])}
    for side, who in enumerate(("source", "target")):
        for number, name in enumerate(_MEASURES):
            found[f"dictionary.{who}_{name}"] = values[:, side, number]
    return found


@compiled
def _cell(matrix: Rows, row: int, column: int) -> float:
    limits, columns, values = matrix
    at = first_at_least(columns, limits[row], limits[row + 1], column)
    return values[at] if at < limits[row + 1] and columns[at] == column else 0.0


@compiled
def _summarise(size: int, scores: Floats, out: Floats) -> int:
    translated = 0
    for word in range(size):
        exact = max(scores[word, _LISTED], scores[word, _SAME])
        value = max(exact, scores[word, _SOUND], LOOSE_WORTH * scores[word, _LOOSE])
        translated |= (exact > 0) << word
        out[0] += value / size
        for kind in range(4):
            out[1 + kind] += scores[word, kind] / size
        out[5] = min(out[5], value) if word else value
        out[6], out[7] = out[6] if word else value, value
        out[8] += value < _EXPLAINED and out[8] < 4
    return translated


@compiled
def _measure(
    sources: Ints,
    targets: Ints,
    a: Structure,
    b: Structure,
    entries: Rows,
    by_word: tuple[Rows, Rows, Rows],
) -> tuple[Floats, Ints]:
    values = np.zeros((len(sources), 2, len(_MEASURES)), np.float32)
    translated = np.zeros((len(sources), 2), np.int64)
    scores = np.zeros((2, LONGEST_PHRASE, 4), np.float32)
    for k in range(len(sources)):
        source, target = sources[k], targets[k]
        m, n = a.bounds[source + 1] - a.bounds[source], b.bounds[target + 1] - b.bounds[target]
        scores[0, :m] = 0
        scores[1, :n] = 0
        for part in range(a.part_bounds[source], a.part_bounds[source + 1]):
            term = a.parts[part]
            if term == source or entries[0][term] == entries[0][term + 1]:
                continue
            for other in range(b.part_bounds[target], b.part_bounds[target + 1]):
                weight = _cell(entries, term, b.parts[other])
                for i in range(m if weight > 0 else 0):
                    if a.covers[part] >> i & 1:
                        scores[0, i, _LISTED] = max(scores[0, i, _LISTED], weight)
                for j in range(n if weight > 0 else 0):
                    if b.covers[other] >> j & 1:
                        scores[1, j, _LISTED] = max(scores[1, j, _LISTED], weight)
        for i in range(m):
            for j in range(n):
                word, other_word = a.words[a.bounds[source] + i], b.words[b.bounds[target] + j]
                for kind in range(1, 4):
                    weight = _cell(by_word[kind - 1], word, other_word)
                    scores[0, i, kind] = max(scores[0, i, kind], weight)
                    scores[1, j, kind] = max(scores[1, j, kind], weight)
        translated[k, 0] = _summarise(m, scores[0], values[k, 0])
        translated[k, 1] = _summarise(n, scores[1], values[k, 1])
    return values, translated
