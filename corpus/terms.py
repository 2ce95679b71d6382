"""Term candidates: every content word, and every span that fits the language's term pattern."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Self

import numpy as np
import regex
from scipy import sparse

from corpus.languages import language
from corpus.numeric.arrays import (
    Bools,
    Floats,
    Ints,
    bounds,
    bounds_of,
    distinct,
    owners,
    pair_keys,
    positions,
    ranges,
    run_starts,
    scrambled,
)
from corpus.numeric.caching import cached_property
from corpus.side import ROLE_LETTERS, Side
from corpus.transliteration import Letters

LONGEST = 14  # tokens, joining words and marks included
LONGEST_PHRASE = 30  # of a phrase that someone asks about
_LIST_SHARE = 0.9


@dataclass(frozen=True)
class Terms:
    """The terms of a Side, numbered in the order of their ids, and the spans where they stand."""

    side: Side
    ids: Ints
    starts: Ints  # of each span, in tokens; spans are sorted by start, then by end
    ends: Ints
    term_of: Ints  # the term of each span
    irregular: Ints = field(default_factory=lambda: np.zeros(0, np.int64))  # ids; see with_phrases

    @classmethod
    def find(
        cls,
        side: Side,
        *,
        longest: int = LONGEST,
        min_count: int = 1,
        also: Ints | None = None,
        lines: bool = False,
    ) -> Self:
        """Compounds seen fewer than `min_count` times are left out; single words never are.

        Spans whose id is in `also` are terms whatever their parts of speech, and so with `lines`
        are the lines of term lists.
        """
        singles = np.flatnonzero(side.content).astype(np.int32)
        found = [(singles, 1, side.vocabulary.keys[side.tokens[singles]])]
        found += _compounds(side, longest)
        if also is not None and len(also):
            found += _phrases(side, np.sort(also))
        if lines:
            found += _lines(side)
        places = np.concatenate([starts * np.int64(32) + size for starts, size, _ in found])
        span_ids = np.concatenate([ids for _, _, ids in found])
        del found
        places, first = np.unique(places, return_index=True)
        ids, term_of, counts = np.unique(span_ids[first], return_inverse=True, return_counts=True)
        kept = counts >= min_count
        kept[term_of[places % 32 == 1]] = True
        if also is not None:
            kept |= np.isin(ids, also)
        places, term_of = places[kept[term_of]], term_of[kept[term_of]]
        starts = (places // 32).astype(np.int32)
        ends = starts + (places % 32).astype(np.int32)
        return cls(side, ids[kept], starts, ends, (np.cumsum(kept, dtype=np.int32) - 1)[term_of])

    def __len__(self) -> int:
        return len(self.ids)

    def only(self, kept: Bools) -> Self:
        """The marked terms, numbered anew."""
        spans, numbers = kept[self.term_of], np.cumsum(kept, dtype=np.int32) - 1
        places = (self.starts[spans], self.ends[spans], numbers[self.term_of[spans]])
        return type(self)(self.side, self.ids[kept], *places, self.irregular)

    def with_phrases(self, starts: Ints, ends: Ints) -> Self:
        """Also with the phrases at these places, wherever they stand. Those that were no terms
        are `irregular`: they may be answers, but are not listed."""
        beginnings, phrases = [], []
        for size, _, ids, going in _growing(self.side, starts, LONGEST):
            going &= ends - starts > size
            beginnings.append(distinct(ids[going]))
            phrases.append(ids[~going])
            starts, ends = starts[going], ends[going]
        found = list(_phrases(self.side, np.concatenate(phrases), beginnings))[1:]
        places = np.concatenate([at * np.int64(32) + size for at, size, _ in found])
        own, order = self.starts * np.int64(32) + (self.ends - self.starts), np.argsort(places)
        order = order[positions(own, places[order]) < 0]
        places, span_ids = places[order], np.concatenate([ids for _, _, ids in found])[order]
        irregular = distinct(span_ids[self.index(span_ids) < 0])
        ids, at = np.sort(np.append(self.ids, irregular)), np.searchsorted(own, places)
        term_of = np.searchsorted(ids, self.ids).astype(np.int32)[self.term_of]
        return type(self)(
            self.side,
            ids,
            np.insert(self.starts, at, places // 32),
            np.insert(self.ends, at, places // 32 + places % 32),
            np.insert(term_of, at, np.searchsorted(ids, span_ids)),
            irregular,
        )

    def index(self, ids: Ints) -> Ints:
        """The term with each id, or -1."""
        return positions(self.ids, ids)

    @cached_property
    def frequency(self) -> Ints:
        return np.bincount(self.term_of, minlength=len(self))

    @property
    def first_days(self) -> Ints:
        """The earliest date of each term's texts; 0 if they have none."""
        days, never = self.side.days[self.side.text_of[self.starts]], np.iinfo(np.int32).max
        first = np.full(len(self), never, np.int64)
        np.minimum.at(first, self.term_of[days > 0], days[days > 0])
        return first % never

    @cached_property
    def word_of(self) -> Ints:
        """The one-word term of each token; -1 for function words and marks."""
        words = np.full(len(self.side.tokens), -1, np.int32)
        single = (self.ends - self.starts == 1) & self.side.content[self.starts]
        words[self.starts[single]] = self.term_of[single]
        return words

    @cached_property
    def span_bounds(self) -> Ints:
        """The spans that begin at token i are span_bounds[i]:span_bounds[i + 1]."""
        return bounds_of(self.starts, len(self.side.tokens))

    @cached_property
    def by_term(self) -> tuple[Ints, Ints]:
        """Bounds and spans: term t stands at spans[bounds[t]:bounds[t + 1]]."""
        keys = np.sort(pair_keys(self.term_of, np.arange(len(self.term_of))))
        return bounds(self.frequency), (keys & 0xFFFFFFFF).astype(np.int32)

    @cached_property
    def term_and_text(self) -> Ints:
        """For the spans of `by_term`, the ascending `pair_keys` of their term and their text."""
        spans = self.by_term[1]
        return pair_keys(self.term_of[spans], self.side.text_of[self.starts[spans]])

    def spans_of(self, terms: Ints) -> tuple[Ints, Ints]:
        """Every span of the given terms, and the position in `terms` that each belongs to."""
        limits, spans = self.by_term
        at, which = ranges(limits[terms], limits[terms + 1])
        return spans[at], which

    @cached_property
    def spelling_counts(self) -> Ints:
        """For each span, how often its term is spelt just that way."""
        spelling = self.span_sums(scrambled(self.side.tokens)) * 31 + self.term_of
        order, counts = np.argsort(spelling), np.empty(len(spelling), np.int32)
        sizes = np.diff(run_starts(spelling[order]), append=len(order))
        counts[order] = np.repeat(sizes, sizes)
        return counts

    @cached_property
    def typical(self) -> Ints:
        """For each term, the first span with its most frequent spelling."""
        return self.best_spans(self.spelling_counts)

    def best_spans(self, worth: Ints | Floats) -> Ints:
        """For each term, the first of its spans with the highest worth."""
        best = np.full(len(self), worth.min(initial=0))
        np.maximum.at(best, self.term_of, worth)
        winners = np.flatnonzero(worth == best[self.term_of])
        first = np.full(len(self), len(worth))
        np.minimum.at(first, self.term_of[winners], winners)
        return first

    @cached_property
    def sizes(self) -> Ints:
        """How many content words each term has."""
        return self.typical_sums(self.side.content)

    def typical_sums(self, of_tokens: Ints | Bools) -> Ints:
        """Over each term's typical span."""
        sums = bounds(of_tokens)
        return sums[self.ends[self.typical]] - sums[self.starts[self.typical]]

    def span_sums(self, of_tokens: Ints | Bools) -> Ints:
        sums = bounds(of_tokens)
        return sums.take(self.ends) - sums.take(self.starts)

    @cached_property
    def words(self) -> tuple[Ints, Ints]:
        """Bounds and one-word terms: the content words of each term's typical span."""
        tokens, term = ranges(self.starts[self.typical], self.ends[self.typical])
        words = self.word_of[tokens]
        return bounds_of(term[words >= 0], len(self)), words[words >= 0]

    @cached_property
    def in_texts(self) -> sparse.csr_array:
        """How often each term (row) stands in each text."""
        cells = (self.term_of, self.side.text_of[self.starts])
        ones = np.ones(len(self.starts), np.float32)
        return sparse.csr_array((ones, cells), shape=(len(self), len(self.side.numbers)))

    @cached_property
    def letters(self) -> Letters:
        """Each term's sound in Latin letters."""
        side = self.side
        tokens, term = ranges(self.starts[self.typical], self.ends[self.typical])
        spoken = side.content[tokens]
        return side.vocabulary.letters.joined(side.tokens[tokens[spoken]], term[spoken], len(self))


def _growing(side: Side, starts: Ints, longest: int) -> Iterator[tuple[int, Ints, Ints, Bools]]:
    """Lengthen spans a token at a time, within their sentence: size, starts, ids, and a mask of
    the spans to go on with, which the caller may change."""
    stems, shifts = side.vocabulary.stems, side.vocabulary.shifts
    room = side.sentence_bounds[side.sentence_of[starts] + 1] - starts
    ids, shift = np.zeros(len(starts), np.int64), np.ones(len(starts), np.int64)
    for size in range(1, longest + 1):
        words = side.tokens.take(starts + size - 1)
        ids, shift = ids + shift * stems.take(words), shift * shifts.take(words)
        going = room > size
        yield size, starts, ids, going
        kept = np.flatnonzero(going)
        starts, room, ids, shift = starts[kept], room[kept], ids[kept], shift[kept]


def _compounds(side: Side, longest: int) -> Iterator[tuple[Ints, int, Ints]]:
    shapes = [""]
    first = np.flatnonzero(side.content).astype(np.int32)
    shape_of = np.zeros(len(first), np.int64)
    for size, starts, ids, going in _growing(side, first, longest):
        steps = shape_of * len(ROLE_LETTERS) + side.roles[starts + size - 1]
        taken = np.bincount(steps) > 0
        shape_of = (np.cumsum(taken) - 1)[steps]
        pairs = (divmod(step, len(ROLE_LETTERS)) for step in np.flatnonzero(taken).tolist())
        shapes = [shapes[shape] + ROLE_LETTERS[role] for shape, role in pairs]
        fits = np.array([_fit(side.lang, shape) for shape in shapes], np.int8)[shape_of]
        if size > 1:
            yield starts[fits == 2], size, ids[fits == 2]
        going &= fits > 0
        shape_of = shape_of[going]


@cache
def _fit(lang: str, shape: str) -> int:
    """2 for a term, 1 for the beginning of one, else 0."""
    rules = language(lang)
    if sum(letter not in "JTCHO" for letter in shape) > rules.term_words:
        return 0
    found = _pattern(lang).fullmatch(shape, partial=True)
    return 2 - found.partial if found else 0


@cache
def _pattern(lang: str) -> regex.Pattern[str]:
    return regex.compile(language(lang).term_pattern)


def list_lines(side: Side) -> Bools:
    """The sentences that are lines of term lists: texts nearly all of short, unpunctuated lines."""
    starts, ends = side.sentence_bounds[:-1], side.sentence_bounds[1:]
    stops = np.array([word.surface[-1:] in ".。!?:;" for word in side.vocabulary.words], bool)
    is_line = (ends - starts <= LONGEST_PHRASE) & ~stops[side.tokens[ends - 1]]
    text, sizes = owners(side.text_bounds), np.diff(side.text_bounds)
    is_list = np.bincount(text, is_line, len(sizes)) >= _LIST_SHARE * sizes
    content = bounds(side.content)
    return is_line & is_list[text] & (content[ends] > content[starts])


def _lines(side: Side) -> Iterator[tuple[Ints, int, Ints]]:
    lines = side.sentence_bounds[:-1][list_lines(side)]
    for size, starts, ids, going in _growing(side, lines, LONGEST_PHRASE):
        yield starts[~going], size, ids[~going]


def _phrases(
    side: Side, wanted: Ints, beginnings: Sequence[Ints] = ()
) -> Iterator[tuple[Ints, int, Ints]]:
    """`beginnings` has, for each size from one on, the sorted ids that a phrase may go on from."""
    stemmed, wanted = side.stemmed, distinct(wanted)
    firsts = np.flatnonzero(stemmed).astype(np.int32)
    for size, starts, ids, going in _growing(side, firsts, len(beginnings) or LONGEST_PHRASE):
        found = _among(ids, wanted) & stemmed[starts + size - 1]
        yield starts[found], size, ids[found]
        if beginnings:
            going &= _among(ids, beginnings[size - 1])


def _among(ids: Ints, ordered: Ints) -> Bools:
    """A table of their low bits turns most ids away, many times quicker than a search."""
    mask = (1 << (16 * len(ordered)).bit_length()) - 1
    table = np.zeros(mask + 1, bool)
    table[ordered & mask] = True
    found = table[ids & mask]
    found[found] = positions(ordered, ids[found]) >= 0
    return found
