"""Analyses many texts in one call, since a call costs as much as tagging a few hundred words."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from corpus.languages.base import Language, Word
from corpus.numeric.arrays import Ints, bounds, bounds_of, even_shares, joined, ranges, run_starts

# A mark that no rule reads, on a line of its own, keeps each text's edges as they are alone.
_BETWEEN = "\n§\n"
_CHARACTERS_AT_ONCE = 200_000


class Analyses(NamedTuple):
    """End to end, as the fields of a Side."""

    words: list[Word]
    tokens: Ints
    starts: Ints
    ends: Ints
    sentence_bounds: Ints
    text_bounds: Ints


def analyse_many(rules: Language, texts: Sequence[str]) -> Analyses:
    sizes = np.fromiter(map(len, texts), np.int64, len(texts)) + len(_BETWEEN)
    edges = [*run_starts(even_shares(sizes, _CHARACTERS_AT_ONCE)).tolist(), len(texts)]
    numbers: dict[Word, int] = {}
    parts = [_together(rules, texts[a:b], sizes[a:b], numbers) for a, b in pairwise(edges)]
    tokens, starts, ends, lengths, sentences = (joined([p[n] for p in parts]) for n in range(5))
    return Analyses(
        list(numbers), tokens, starts, ends, bounds(lengths).astype(np.int32), bounds(sentences)
    )


def _together(
    rules: Language, texts: Sequence[str], sizes: Ints, numbers: dict[Word, int]
) -> tuple[Ints, ...]:
    """Tokens, starts and ends; the tokens of each sentence; the sentences of each text."""
    found, firsts = rules.analyse(_BETWEEN.join(texts)), bounds(sizes)
    closing = found.ends[found.sentence_ends - 1] - 1
    text = np.searchsorted(firsts, closing, "right") - 1
    own = np.flatnonzero(closing < firsts[text + 1] - len(_BETWEEN))
    limits = np.append(0, found.sentence_ends)
    kept, sentence = ranges(limits[own], limits[own + 1])
    used = np.flatnonzero(np.bincount(found.tokens[kept]))
    number_of = np.zeros(len(found.words), np.int32)
    number_of[used] = [numbers.setdefault(found.words[n], len(numbers)) for n in used.tolist()]
    before = firsts[text[own]][sentence]
    return (
        number_of[found.tokens[kept]],
        np.maximum(found.starts[kept] - before, 0),  # an accent may have taken the line break in
        found.ends[kept] - before,
        np.diff(limits)[own],
        np.diff(bounds_of(text[own], len(texts))),
    )
