"""What a text says of each candidate: how specific it is, how it coheres, how freely it stands."""

from functools import cached_property

import numpy as np

from corpus.numeric.arrays import Bools, Floats, Ints, bounds_of, distinct, pair_keys, ranges
from corpus.termhood.cues import NAME_HEADS
from corpus.termhood.general import UNSEEN
from corpus.termhood.spans import Names
from corpus.termhood.tokens import Form, Tokens, count_between

_LEAST_TEXT = 3_000  # tokens added to every text, or each word of a short one would seem frequent
_MOST_SPECIFIC = 2.5  # powers of ten; beyond this the general lists are too thin to rank words
_MOSTLY = 0.85
_EVERYDAY = 1e-4  # the general frequency of about the thousandth word


class Measures:
    """Arguments mark tokens, and results have one item a term."""

    def __init__(self, tokens: Tokens, names: Names, standing: Floats) -> None:
        self.tokens, self.names, self.terms = tokens, names, tokens.terms
        self.count = self.terms.frequency
        self._term_of = self.terms.term_of.astype(np.intp)
        self.free = np.bincount(self._term_of, standing, len(self.terms))
        self.span = self.terms.best_spans(standing)  # where each term stands best
        self.best = standing[self.span]
        self.first, self.end = tokens.starts[self.span], tokens.ends[self.span]
        self._head = tokens.heads[self.span]
        self.size = self.counted(tokens.side.content)

    def share(self, spans: Bools) -> Floats:
        """Of each term's occurrences. Here the argument marks spans."""
        return np.bincount(self._term_of[spans], minlength=len(self.terms)) / self.count

    def counted(self, marked: Bools) -> Ints:
        return count_between(marked, self.first, self.end)

    def holds(self, marked: Bools) -> Bools:
        return self.counted(marked) > 0

    def opens_with(self, marked: Bools) -> Bools:
        return marked[self.first]

    def headed_by(self, marked: Bools) -> Bools:
        return marked[self._head]

    def head_count(self, marked: Bools) -> Ints:
        """How many tokens of each term's head word are marked."""
        return self.tokens.of_word(marked)[self.tokens.words[self._head]]

    def nesting(self, usual: float) -> Floats:
        """The log of how far its share of free occurrences falls short of the usual share."""
        return np.minimum(np.log((self.free + 0.2) / (self.count + 0.2) / usual), 0)

    @cached_property
    def brevity(self) -> float:
        """1 for an article, in which a term need not come back; 0 for twenty times as much."""
        return float(np.clip(np.log(20_000 / len(self.tokens.side.tokens)) / np.log(20), 0, 1))

    @cached_property
    def specificity(self) -> Floats:
        """For one-word terms: how many powers of ten commoner they are than in general language.

        It is the mean of the plain ratio, which a rare word wins at once, and of the ratio with
        one added to each side, which it wins only by coming back.
        """
        expected = self.general * (len(self.tokens.side.tokens) + _LEAST_TEXT)
        ratios = np.log10([self.count / expected, (self.count + 1) / (expected + 1)])
        return np.clip(ratios, 0, _MOST_SPECIFIC).mean(axis=0)

    @cached_property
    def rarity(self) -> Floats:
        """For one-word terms: 0 for an everyday word, up to 2 for one a hundred times rarer."""
        return np.clip(np.log10(_EVERYDAY / self.general), 0, 2)

    @cached_property
    def unseen(self) -> Bools:
        return self.general <= UNSEEN

    @cached_property
    def cohesion(self) -> Floats:
        """The log of the share of its rarest word's occurrences that a compound accounts for.

        Its first occurrence is discounted, since any two words meet once.
        """
        return np.log10((self.count - 0.7) / self.over_words(self.count, np.minimum))

    def captive(self, hosts: Bools) -> Bools:
        """Compounds that come back, but nearly always inside the same longer one: "immunodeficiency
        virus" after "human". The argument marks the spans that may be the longer one."""
        tokens = self.tokens
        spans = np.flatnonzero(
            hosts & (tokens.lasts > tokens.starts) & (self.count > 1)[self._term_of]
        )
        inside = np.zeros(len(self.terms), np.int64)
        by_end = spans[np.argsort(tokens.ends[spans], kind="stable")][::-1]
        for shortest_first, edge in ((spans, tokens.starts), (by_end, tokens.ends)):
            terms, shared = self._term_of[shortest_first], np.diff(edge[shortest_first]) == 0
            pairs, counts = np.unique(pair_keys(terms[:-1], terms[1:])[shared], return_counts=True)
            np.maximum.at(inside, pairs >> 32, counts)
        return (inside > 1) & (inside >= _MOSTLY * self.count)

    @cached_property
    def adjectival(self) -> Bools:
        """For names: Korean and North Korean, which taggers often take for proper nouns."""
        tokens = self.tokens
        adjective = tokens.form(Form.ADJECTIVE) & tokens.form(Form.CAPITAL)
        tagged = self.share(adjective[tokens.lasts]) > 0.5
        modifies = self.share(tokens.after(tokens.role("NPA"))[tokens.ends]) > 0.5
        often = 5 * tokens.of_word(adjective) > tokens.of_word(tokens.form(Form.CAPITAL))
        at_times = often[tokens.words[self.end - 1]] & ~tokens.cue(NAME_HEADS)[self.end - 1]
        return (tagged & (self.size == 1)) | (at_times & modifies & (not tokens.rules.head_first))

    @cached_property
    def symbolic(self) -> Bools:
        """It holds a symbol, or keeps the company of operators."""
        tokens = self.tokens
        operator = tokens.form(Form.OPERATOR)
        in_formula = tokens.before(operator)[tokens.starts] | tokens.after(operator)[tokens.ends]
        return self.holds(tokens.form(Form.SYMBOL)) | (self.share(in_formula) > 0.2)

    @cached_property
    def general(self) -> Floats:
        """For one-word terms: the general frequency of all the forms that the text has."""
        tokens = self.tokens
        numbers = {spelling: number for number, spelling in enumerate(tokens.spellings)}
        alike = np.array([numbers[spelling] for spelling in tokens.spellings], np.int64)
        term_of_word = np.full(len(alike), -1)
        term_of_word[tokens.words] = self.terms.word_of  # the same for all of a word's tokens
        content = term_of_word >= 0
        forms = distinct(pair_keys(term_of_word[content], alike[content]))
        shares = tokens.general[forms & 0xFFFFFFFF]
        return np.maximum(np.bincount(forms >> 32, shares, len(self.terms)), UNSEEN)

    def over_words(self, of_words: Floats | Ints, reduce: np.ufunc) -> Floats:
        """Reduce a measure of one-word terms over each term's content words."""
        limits, words = self._words
        return reduce.reduceat(of_words[words], limits[:-1])

    @cached_property
    def _words(self) -> tuple[Ints, Ints]:
        """A phrase with no content word, which only a person can ask for, is its own word."""
        at, term = ranges(self.first, self.end)
        words = self.terms.word_of[at]
        kept = (words >= 0) | ((self.size == 0)[term] & (at == self.first[term]))
        return bounds_of(term[kept], len(self.terms)), np.where(words >= 0, words, term)[kept]
