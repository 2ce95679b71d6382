"""Acronyms and glosses in brackets, as in 国際原子力機関(IAEA)."""

import re
from dataclasses import dataclass
from typing import Self

import numpy as np

from corpus.folding import fold
from corpus.identity import term_ids
from corpus.languages import language
from corpus.numeric.arrays import Bools, Ints, owners, ranges
from corpus.terms import Terms
from lexicon.candidates import Candidates, Features
from lexicon.parallel.cooccurrences import Cooccurrences
from lexicon.parallel.corpus import Direction
from lexicon.parallel.occurrences import Occurrences

_LONGEST = 16  # tokens between the brackets
_ALTERNATIVES = re.compile("[,、，;；:：=＝]")


@dataclass(frozen=True)
class Brackets:
    """Ids of folded strings; 0 for none."""

    gloss: Ints  # of each span: what the bracket after it holds
    inside: Bools  # of each span: whether it opens a bracket
    written: Ints  # of each term
    initials: Ints  # of each term of several words
    is_reading: Bools  # of each term: it stands only in brackets that say how a word is read

    @classmethod
    def of(cls, terms: Terms) -> Self:
        side = terms.side
        surfaces = [fold(word.surface) for word in side.vocabulary.words]
        marks = np.array([(s == "(") - (s == ")") for s in surfaces], np.int8)[side.tokens]
        at = np.flatnonzero(marks)
        closed = (marks[at[:-1]] == 1) & (marks[at[1:]] == -1)
        closed &= (np.diff(at) > 1) & (np.diff(at) <= _LONGEST + 1)
        closed &= side.sentence_of[at[:-1]] == side.sentence_of[at[1:]]
        opening, closing = at[:-1][closed], at[1:][closed]
        held = [_gloss(side.written(a + 1, b)) for a, b in zip(opening, closing, strict=True)]
        sounds, reading = list(map(language(side.lang).spelt_out, held)), np.zeros(len(marks), bool)
        read = np.array(list(map(bool, sounds)), bool) & side.native[opening - 1]
        reading[ranges(opening[read], closing[read])[0]] = True
        is_reading = np.bincount(terms.term_of, ~reading[terms.starts], len(terms)) == 0
        held = [sound or text for sound, text in zip(sounds, held, strict=True)]
        gloss = np.zeros(len(side.tokens) + 1, np.int64)
        gloss[opening] = term_ids(held)[0]
        # A closing quotation mark may come between a term and its bracket.
        quote = np.array([s in '」』"”' for s in surfaces], bool)[side.tokens]
        gloss[:-1] += gloss[1:] * quote
        firsts = [s[:1] if s.isascii() else "?" for s in surfaces]
        initials = _joined_ids(terms, firsts, side.content) * (terms.sizes > 1)
        written = _joined_ids(terms, surfaces, np.ones(len(side.tokens), bool))
        inside = (np.roll(marks, 1) == 1) | reading
        return cls(gloss[terms.ends], inside[terms.starts], written, initials, is_reading)

    def names(self, terms: Terms, spans: Ints) -> Ints:
        """The three strings by which another text's bracket may refer to each span."""
        term = terms.term_of[spans]
        return np.stack([self.gloss[spans], self.written[term], self.initials[term]])


def _gloss(text: str) -> str:
    """Of alternatives such as 英:NATO or WHO、本部ジュネーブ, the first in Latin letters."""
    parts = [fold(part) for part in _ALTERNATIVES.split(text)]
    lettered = [part for part in parts if not part.isdigit()]
    return next((part for part in lettered if part.isascii()), lettered[0] if lettered else "")


def _joined_ids(terms: Terms, strings: list[str], used: Bools) -> Ints:
    own, shifts = term_ids(strings)
    starts, ends = terms.starts[terms.typical], terms.ends[terms.typical]
    ids = np.zeros(len(terms), np.int64)
    for back in range(1, (ends - starts).max(initial=0) + 1):
        rows = np.flatnonzero((ends - back >= starts) & used[np.maximum(ends - back, 0)])
        words = terms.side.tokens[ends[rows] - back]
        ids[rows] = own[words] + shifts[words] * ids[rows]
    return ids


def propose(
    direction: Direction, occurrences: Occurrences, both: tuple[Brackets, Brackets]
) -> tuple[Ints, Ints]:
    """Targets whose bracket holds the source term, its initials or its own bracket's text."""
    a, b = direction.source.terms, direction.target.terms
    glossed = np.flatnonzero(both[1].gloss)
    keys = _in_text(both[1].gloss[glossed], b.side.text_of[b.starts[glossed]])
    order = np.argsort(keys)
    names = both[0].names(a, occurrences.spans)
    occurrence = np.nonzero(names)[1]
    wanted = _in_text(names[names != 0], direction.target.texts[occurrences.pairs[occurrence]])
    at, which = ranges(*(np.searchsorted(keys[order], wanted, side) for side in ("left", "right")))
    return a.term_of[occurrences.spans[occurrence[which]]], b.term_of[glossed[order[at]]]


def without_readings(candidates: Candidates, target: Brackets) -> Candidates:
    """A reading in brackets is no translation, unless there is no other candidate."""
    if not len(candidates):
        return candidates
    limits, reading = candidates.bounds, target.is_reading[candidates.targets]
    return candidates[~reading | np.logical_and.reduceat(reading, limits[:-1])[owners(limits)]]


def _in_text(ids: Ints, texts: Ints) -> Ints:
    return ids + texts.astype(np.int64) * 0x2545F4914F6CDD1D


def features(
    direction: Direction, cooccurrences: Cooccurrences, both: tuple[Brackets, Brackets]
) -> Features:
    at = cooccurrences.at
    a_gloss, a_written, a_initials = both[0].names(direction.source.terms, at.source)
    b_gloss, b_written, b_initials = both[1].names(direction.target.terms, at.target)
    explained = (b_gloss != 0) & (
        (b_gloss == a_gloss) | (b_gloss == a_written) | (b_gloss == a_initials)
    )
    explained |= (a_gloss != 0) & ((a_gloss == b_written) | (a_gloss == b_initials))
    flags = {
        "glossed": explained,
        "acronym": (b_written == a_initials) | (a_written == b_initials) | (b_written == a_gloss),
        "target_inside": both[1].inside[at.target] & ~both[0].inside[at.source],
    }
    return {
        f"brackets.{n}": cooccurrences.best(flag.astype(np.float32)) for n, flag in flags.items()
    }
