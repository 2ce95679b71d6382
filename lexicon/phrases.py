"""Terms as rows of words, apart from any text: all that spelling and dictionaries need of them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from corpus.languages import language
from corpus.languages.scripts import own_scripts
from corpus.numeric.arrays import Bools, Floats, Ints, bounds, bounds_of, ranges
from corpus.readings import Characters
from corpus.terms import Terms
from corpus.transliteration import Letters

SHAPES = (
    "words",
    "letters",
    "name",
    "number",
    "joiner",
    "verbal",
    "affix",
    "latin",
    "kanji",
    "short_last",
    "short_first",
    "name_last",
    "name_first",
    "function",
)


class Structure(NamedTuple):
    """Term t has the content words from bounds[t] to bounds[t + 1], as written, and its parts
    likewise. Both are numbers of terms."""

    bounds: Ints
    words: Ints
    part_bounds: Ints
    parts: Ints  # every term that stands inside it, itself too
    covers: Ints  # of each part: a bit for each of the words that it covers


@dataclass(frozen=True)
class Phrases:
    lang: str
    ids: Ints
    structure: Structure
    head_last: Ints  # the words again, modifiers first: "angle of attack" as "attack angle"
    word_letters: Letters  # the sound of each word in structure.words
    spoken: Ints  # of each term: a bit for each word that may be a transliteration
    letters: Letters  # of each term
    characters: Characters
    shapes: Floats  # terms by SHAPES

    @classmethod
    def of(cls, terms: Terms) -> Self:
        side, rules = terms.side, language(terms.side.lang)
        starts, ends = terms.starts[terms.typical], terms.ends[terms.typical]
        tokens, term = ranges(starts, ends)
        characters = Characters.of_words(side).joined(side.tokens[tokens], bounds(ends - starts))
        joints = np.cumsum(side.has_role("J")[tokens], dtype=np.int64)
        is_word = terms.word_of[tokens] >= 0
        tokens, term, joints = tokens[is_word], term[is_word], joints[is_word]
        limits, words = bounds_of(term, len(terms)), terms.word_of[tokens]
        place = np.arange(len(term)) - limits[term]
        turn = place if rules.head_first else joints * rules.spaced
        spoken = side.vocabulary.spelt_by_sound[side.tokens[tokens]] * 2.0**place
        return cls(
            side.lang,
            terms.ids,
            Structure(limits, words, *_parts(terms, starts, ends)),
            words[np.lexsort((-turn, term))],
            side.vocabulary.letters[side.tokens[tokens]],
            np.bincount(term, spoken, len(terms)).astype(np.int32),
            terms.letters,
            characters,
            _shapes(terms, tokens, term),
        )

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def sizes(self) -> Ints:
        """How many content words each term has."""
        return np.diff(self.structure.bounds)

    @property
    def is_spoken(self) -> Bools:
        """The terms whose every word may be a transliteration."""
        return self.spoken == (1 << self.sizes) - 1

    def adding(self, more: Self, new: Ints, numbers: Ints) -> Self:
        """With the terms `new` of `more` at the end. `numbers` renumbers every term of `more`."""
        own, other = self.structure, more.structure
        slots, _ = ranges(other.bounds[new], other.bounds[new + 1])
        parts, _ = ranges(other.part_bounds[new], other.part_bounds[new + 1])
        numbers = numbers.astype(np.int32)
        structure = Structure(
            bounds(np.append(self.sizes, more.sizes[new])),
            np.append(own.words, numbers[other.words[slots]]),
            bounds(np.append(np.diff(own.part_bounds), np.diff(other.part_bounds)[new])),
            np.append(own.parts, numbers[other.parts[parts]]),
            np.append(own.covers, other.covers[parts]),
        )
        return type(self)(
            self.lang,
            np.append(self.ids, more.ids[new]),
            structure,
            np.append(self.head_last, numbers[more.head_last[slots]]),
            self.word_letters + more.word_letters[slots],
            np.append(self.spoken, more.spoken[new]),
            self.letters + more.letters[new],
            self.characters.adding(more.characters.only(new)),
            np.concatenate([self.shapes, more.shapes[new]]),
        )

    def spelt(self, terms: Ints, bits: Ints, backwards: bool = False) -> Letters:
        """The sound of those words of each term that have their bit set."""
        first, end = self.structure.bounds[terms], self.structure.bounds[terms + 1]
        slots, which = ranges(first, end)
        if backwards:
            slots = (first + end - 1)[which] - slots
        kept = (bits[which] >> (slots - first[which]) & 1) > 0
        return self.word_letters.joined(slots[kept], which[kept], len(terms))


def _parts(terms: Terms, starts: Ints, ends: Ints) -> tuple[Ints, Ints, Ints]:
    spans, term = ranges(terms.span_bounds[starts], terms.span_bounds[ends])
    inside = terms.ends[spans] <= ends[term]
    spans, term = spans[inside], term[inside]
    before = bounds(terms.word_of >= 0)
    first, last = (
        before[edge[spans]] - before[starts[term]] for edge in (terms.starts, terms.ends)
    )
    covers = ((1 << last) - (1 << first)).astype(np.int32)
    return bounds_of(term, len(terms)), terms.term_of[spans], covers


def _shapes(terms: Terms, tokens: Ints, term: Ints) -> Floats:
    """`tokens` are the content words of the typical spans, and `term` says whose each is."""
    side = terms.side
    starts, ends = terms.starts[terms.typical], terms.ends[terms.typical]
    sizes = np.maximum(np.bincount(term, minlength=len(terms)), 1)
    short, name = side.marked(lambda word: len(word.surface) == 1), side.has_role("P")
    joiners, others = (bounds(side.has_role(roles)) for roles in ("JC", "O"))

    def share(marked: Bools) -> Floats:
        return np.bincount(term, marked[tokens], len(terms)) / sizes

    shapes = (
        np.log(sizes),
        np.log(terms.letters.lengths + 2),
        share(name),
        share(side.has_role("D")) > 0,
        np.minimum(joiners[ends] - joiners[starts], 2),
        side.has_role("VGAR")[ends - 1],
        side.has_role("F")[ends - 1] | side.has_role("S")[starts],
        share(side.marked(lambda word: not word.reading)) * bool(own_scripts(side.lang)),
        share(side.native),
        short[ends - 1],
        short[starts],
        name[ends - 1],
        name[starts],
        np.minimum(others[ends] - others[starts], 2),
    )
    return np.stack(shapes, axis=1).astype(np.float16)
