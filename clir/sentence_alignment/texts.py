"""Aligns the sentences of a text and its translation, given as strings."""

from typing import NamedTuple

import numpy as np

from clir.sentence_alignment.in_order import align
from clir.sentence_alignment.sentences import Sentences
from clir.word_table import Words, WordTable
from corpus.seeds.project import Seeds
from corpus.side import Side


class Bead(NamedTuple):
    """Whole sentences, as character ranges. Where one was left out, the other range is empty."""

    first: tuple[int, int]
    second: tuple[int, int]
    confidence: float  # that they translate each other; 0 for an omission


def align_texts(
    first: str, second: str, languages: tuple[str, str], seeds: Seeds | None = None
) -> list[Bead]:
    """Every sentence of both texts, once and in order. With `seeds`, the languages must be in the
    project's order."""
    sides = Side.of(languages[0], [first]), Side.of(languages[1], [second])
    words = [Words.of(side.vocabulary.words, side.vocabulary.keys)[0] for side in sides]
    table, only = WordTable.of(words[0], words[1], seeds), np.zeros(1, np.int64)
    a, b = (Sentences.by_keys(sides[n], only, table.keys[n], table.weights[n]) for n in (0, 1))
    beads = align(a, b, table.strengths, only)
    m, n = len(a.bounds) - 1, len(b.bounds) - 1
    aligned = zip(beads.spans[:, 1:].tolist(), beads.confidence.tolist(), strict=True)
    runs, i, j = [], 0, 0
    for (start, end, other_start, other_end), confidence in [*aligned, ([m, m, n, n], 0.0)]:
        runs += [((k, k + 1), (j, j), 0.0) for k in range(i, start)]
        runs += [((start, start), (k, k + 1), 0.0) for k in range(j, other_start)]
        runs.append(((start, end), (other_start, other_end), confidence))
        i, j = end, other_end
    return [
        Bead(_characters(sides[0], *own), _characters(sides[1], *other), confidence)
        for own, other, confidence in runs[:-1]
    ]


def _characters(side: Side, start: int, end: int) -> tuple[int, int]:
    after = int(side.ends[side.sentence_bounds[end] - 1]) if end else 0
    return (int(side.starts[side.sentence_bounds[start]]) if start < end else after), after
