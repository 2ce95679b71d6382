"""The phrases of a search result that take in a marked stretch of it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from corpus.boundaries import edges
from corpus.languages import language
from corpus.languages.base import Word
from corpus.numeric.arrays import bounds, ranges
from corpus.side import Side
from corpus.terms import Terms
from lexicon.results import Sentence

_LONGEST = 10  # tokens


class Use(NamedTuple):
    sentence: Sentence  # with the phrase marked
    words: tuple[Word, ...]
    whole: bool  # it is no cut of a longer phrase


@lru_cache(10_000)
def words_of(lang: str, phrase: str) -> tuple[Word, ...]:
    analysis = language(lang).analyse(phrase)
    return tuple(analysis.words[token] for token in analysis.tokens.tolist())


def is_content(word: Word) -> bool:
    """Stop words count, since a term may hold one: "pop-up", 利用できる."""
    return word.role not in "JTCH" and any(map(str.isalnum, word.surface))


def around(lang: str, groups: Sequence[Sequence[Sentence]]) -> list[list[list[Use]]]:
    """For each sentence of each group, the terms that cover its mark, and the mark itself if it
    is made of whole words. A group is analysed as one text, apart from the others."""
    found: list[list[list[Use]]] = [[[] for _ in group] for group in groups]
    marked = [sentence for group in groups for sentence in group]
    if not marked:
        return found
    side = Side.of(lang, ["\n".join(sentence.text for sentence in group) for group in groups])
    terms = Terms.find(side, longest=_LONGEST)
    # Characters are counted through all the texts, as if these too stood on lines of one.
    lines = bounds(np.array([len(sentence.text) + 1 for sentence in marked], np.int64))
    texts = lines[bounds(np.array([len(group) for group in groups], np.int64))]
    opens, closes = (
        np.append(at + texts[side.text_of], lines[-1]) for at in (side.starts, side.ends)
    )
    left = lines[:-1] + [sentence.start for sentence in marked]
    right = lines[:-1] + [sentence.end for sentence in marked]
    first, stop = np.searchsorted(closes, left, "right"), np.searchsorted(opens, right)
    spans, mark = ranges(
        *(terms.span_bounds[(first + by).clip(0, len(side.tokens))] for by in (1 - _LONGEST, 1))
    )
    covers = (terms.ends[spans] >= stop[mark]) & (first < stop)[mark]
    exact = np.flatnonzero((opens[first] == left) & (closes[stop - 1] == right))
    mark, starts, ends = np.unique(
        [
            np.append(mark[covers], exact),
            np.append(terms.starts[spans[covers]], first[exact]),
            np.append(terms.ends[spans[covers]], stop[exact]),
        ],
        axis=1,
    )
    whole = edges(Terms(side, terms.ids[:0], starts, ends, mark)).whole
    uses, words = [own for group in found for own in group], side.vocabulary.words
    columns = (
        mark,
        starts,
        ends,
        opens[starts] - lines[mark],
        closes[ends - 1] - lines[mark],
        whole,
    )
    for number, start, end, begins, finishes, is_whole in zip(
        *(c.tolist() for c in columns), strict=True
    ):
        own = tuple(words[token] for token in side.tokens[start:end].tolist())
        uses[number].append(Use(replace(marked[number], start=begins, end=finishes), own, is_whole))
    return found
