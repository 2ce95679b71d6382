"""How each span sits in its sentence: as a whole phrase, or as a cut of a longer one."""

from typing import NamedTuple, Self

import numpy as np

from corpus.languages import language
from corpus.numeric.arrays import Bools, Floats, Ints
from corpus.side import Side
from corpus.terms import Terms

CLEAN, JOINED, MODIFIED, CUT, MID_WORD = range(5)
_OPENING, _CLOSING = '「『“«„‘"[【《〈', '」』”»“’"]】》〉'


class Edges(NamedTuple):
    """For each span, what lies beyond each end, from CLEAN to MID_WORD."""

    left: Ints
    right: Ints

    @property
    def whole(self) -> Bools:
        return (self.left < CUT) & (self.right < CUT)

    @property
    def fitness(self) -> Floats:
        """A mild preference for whole phrases, for pruning and for breaking ties."""
        worth = np.array([1, 1, 1, 0.85, 0.75], np.float32)
        return worth[self.left] * worth[self.right]


class Segments(NamedTuple):
    """The runs of tokens between marks of punctuation. One value a token; a mark's run is empty."""

    starts: Ints
    ends: Ints
    quoted: Bools

    @classmethod
    def of(cls, side: Side) -> Self:
        at = np.arange(len(side.tokens), dtype=np.int32)
        mark = side.has_role("O") & side.marked(lambda w: not any(map(str.isalnum, w.surface)))
        opens = np.append(mark, True) | np.append(True, mark)
        opens[side.sentence_bounds] = True
        limits, run = np.flatnonzero(opens).astype(np.int32), np.cumsum(opens[:-1]) - 1
        starts, ends = limits[run], np.where(mark, at, limits[run + 1])
        opening, closing = (
            np.append(side.marked(lambda word, own=own: word.surface in own), False)  # type: ignore[misc]
            for own in (_OPENING, _CLOSING)
        )
        return cls(starts, ends, opening[starts - 1] & closing[ends] & ~mark)

    @property
    def firsts(self) -> Ints:
        """The first token of each."""
        return np.flatnonzero(
            (self.starts == np.arange(len(self.starts))) & (self.ends > self.starts)
        )

    def filled(self, terms: Terms) -> Bools:
        """The spans that are a whole segment."""
        starts, ends = self.starts.take(terms.starts), self.ends.take(terms.starts)
        return (starts == terms.starts) & (ends == terms.ends)


def edges(terms: Terms) -> Edges:
    side, rules = terms.side, language(terms.side.lang)
    opens = np.zeros(len(side.tokens) + 1, bool)
    opens[side.sentence_bounds] = True

    def before(values: Bools, steps: int = 1) -> Bools:
        """At each gap between tokens, the value of the token so many steps back."""
        shifted = np.concatenate([[False], values]) & ~opens
        return shifted if steps == 1 else before(shifted[:-1], steps - 1)

    def after(values: Bools, steps: int = 1) -> Bools:
        shifted = np.concatenate([values, [False]]) & ~opens
        return shifted if steps == 1 else after(shifted[1:], steps - 1)

    role = side.has_role
    nominal, name, mark = role("NPSFDAG"), role("P"), role("H")
    touching = np.concatenate([[False], side.starts[1:] == side.ends[:-1], [False]])
    sounded = side.vocabulary.spelt_by_sound[side.tokens] & role("NP")
    mid_word = touching & before(sounded) & after(sounded)
    if rules.spaced:
        name |= nominal & side.marked(lambda word: word.role == "A" and word.surface.istitle())
    else:  # a number and its counter, as in 2005年; a word that the tagger cut into characters
        single = nominal & side.native & side.marked(lambda word: len(word.surface) == 1)
        mid_word |= touching & before(role("D") | single) & after(single)
        if rules.separator:  # Korean would have put a space between two words
            mid_word |= touching & before(nominal) & after(nominal)
    sides = []
    for beyond, within, affix, modifies in (
        (before, after, role("F"), not rules.head_first),
        (after, before, role("S"), rules.head_first),
    ):
        modifier = role("AGD") if modifies else role("G" if rules.spaced else "")
        # A common noun beside a name is most often a title or a kind, not a part of the name.
        apart = (beyond(name) != within(name)) & beyond(role("NP")) & rules.spaced
        kinds = (
            (MID_WORD, mid_word | beyond(affix) | (beyond(mark) & beyond(nominal, 2) & touching)),
            (CUT, beyond(name) & within(name)),
            (MODIFIED, beyond(modifier) | (apart & within(name))),
            (CUT, beyond(role("NPSF" if rules.spaced else "NPSFDG"))),
            (JOINED, beyond(role("JC"))),
        )
        found = np.full(len(opens), CLEAN, np.int8)
        for kind, gaps in reversed(kinds):  # the first that fits
            found += gaps * (np.int8(kind) - found)
        sides.append(found)
    last = _postpositions(side) & before(nominal)[:-1] & ~after(nominal)[1:]
    sides[1][:-1][last], sides[1][1:][last] = JOINED, CUT
    return Edges(sides[0].take(terms.starts), sides[1].take(terms.ends))


class Trimmings(NamedTuple):
    """For each term, what suggests that it has taken in a neighbour."""

    adverbial: Bools  # a compound and a postposition; one word may form a new one, as in 業務用
    coordinated: Bools
    numbered: Bools
    number_first: Bools  # with its counter, before a compound

    @classmethod
    def of(cls, terms: Terms) -> Self:
        side, typical = terms.side, terms.typical
        number = side.has_role("D")
        conjunction = side.has_role("C") & side.marked(lambda word: word.tag != "PUNCT")
        return cls(
            _postpositions(side)[terms.ends[typical] - 1] & (terms.sizes > 2),
            terms.typical_sums(conjunction) > 0,
            terms.typical_sums(number) > 0,
            number[terms.starts[typical]] & (terms.sizes > 3),
        )

    def only(self, terms: Ints) -> Self:
        return type(self)(*(marks[terms] for marks in self))


def _postpositions(side: Side) -> Bools:
    """In 高辻通付近, "near Takatsuji Street", the phrase ends before its last noun."""
    listed = language(side.lang).rules.postpositions
    return side.marked(lambda w: w.surface in listed) if listed else np.zeros_like(side.content)


def listable(terms: Terms, edges: Edges) -> Bools:
    """The terms that are listed unasked: words, and compounds that somewhere stand whole."""
    side = terms.side
    single = terms.ends - terms.starts == 1
    spaced = language(side.lang).spaced
    lexical = side.has_role("NPAVGR")[terms.starts] & (terms.letters.lengths[terms.term_of] > 1)
    free = edges.whole
    if spaced:  # a word may modify another, and a surname follow a given name
        limit = np.where(side.has_role("P")[terms.starts], CUT, MID_WORD)
        free = (edges.left < MID_WORD) & (edges.right < limit)
    measure = side.marked(lambda word: word.surface[0].isdigit())[terms.starts]
    stands = np.where(single, lexical & free, edges.whole & _settled(terms, spaced)) & ~measure
    found = np.bincount(terms.term_of[stands], minlength=len(terms)) > 0
    irregular = terms.index(terms.irregular)
    found[irregular[irregular >= 0]] = False
    return found


def _settled(terms: Terms, spaced: bool) -> Bools:
    """Which spans are likelier a compound than a date, a clause or a passing phrase."""
    side = terms.side

    def has(roles: str) -> Bools:
        return terms.span_sums(side.has_role(roles)) > 0

    long_noun = side.marked(lambda word: word.role in "NP" and len(word.surface) > 1)
    nominal = np.where(has("D"), terms.span_sums(long_noun) > 0, has("NP"))
    loose = has("JC") | (has("D") & ~has("P"))
    if spaced and not language(side.lang).head_first:
        # "rebels claimed" and "phoned Obama" are clauses; "floating lighthouse" is not.
        verbal, name = side.has_role("G"), np.append(side.has_role("PD"), False)
        nominal &= ~verbal[terms.ends - 1] & (terms.span_sums(verbal & name[1:]) == 0)
        loose |= (terms.span_sums(verbal) > verbal[terms.starts]) & ~has("H")
    return nominal & (~loose | (spaced & ~has("NAG")) | (terms.frequency[terms.term_of] > 1))
