"""What termhood needs to know of each token, and of the gaps between tokens.

Gap i lies before token i, so a span's edges are the gaps numbered as its start and its end.
"""

import re
from copy import copy
from enum import IntFlag, auto
from typing import Self

import numpy as np
from numpy.typing import NDArray

from corpus.identity import term_ids
from corpus.languages import language
from corpus.languages.base import Sense, Word
from corpus.numeric.arrays import Bools, Floats, Ints, distinct, pair_keys, positions
from corpus.numeric.caching import cached_property
from corpus.termhood import general
from corpus.termhood.cues import Cue, cues
from corpus.terms import Terms

_KATAKANA = re.compile("[ァ-ヺ][ァ-ヺー]*")
_HIRAGANA = re.compile("[ぁ-ゖー]+")
_SYMBOL = re.compile(
    r"""^[A-Za-zĀ-ɏΑ-ω][a-z]?\.?$ | ^[a-z][A-Z]$  # one or two letters, but no acronym
    | [a-z0-9]\.\w | [a-z]\d  # a file or a host; a variable with its index
    | [Α-ω].*[a-z] | [a-z][Α-ω]""",
    re.VERBOSE,
)
_LONGEST_ACRONYM = 7
_SPEAKS_FOR_ITSELF = 150_000  # tokens


class Form(IntFlag):
    """How a word is written, and the few parts of speech that its role does not tell."""

    CAPITAL = auto()  # anywhere in it: Paris, iPhone
    ACRONYM = auto()
    LOWER = auto()
    LETTER = auto()  # a single character
    DIGITS = auto()  # it begins with one
    SYMBOL = auto()  # a variable, a unit, an address or a broken word
    KATAKANA = auto()  # or, in another script, a name that is written by its sound
    LOANWORD = auto()  # the tagger knows the common word that it comes from
    HIRAGANA = auto()
    POSSESSIVE = auto()
    AMPERSAND = auto()
    HYPHEN = auto()
    OPENER = auto()  # a capital after it says nothing
    TITLE_OPENS = auto()  # a bracket that holds the name of a work
    TITLE_CLOSES = auto()
    BRACKET_OPENS = auto()
    BRACKET_CLOSES = auto()
    OPERATOR = auto()
    ADJECTIVE = auto()
    DETERMINER = auto()
    GERUND = auto()
    PLURAL = auto()
    INFLECTED = auto()  # a Japanese word that ends in hiragana


_MARKS = {
    **dict.fromkeys(("'s", "'"), Form.POSSESSIVE),
    **dict.fromkeys('"“‘«:•*—[', Form.OPENER),
    **dict.fromkeys("「『", Form.TITLE_OPENS),
    **dict.fromkeys("」』", Form.TITLE_CLOSES),
    **dict.fromkeys("/_", Form.SYMBOL),
    "&": Form.AMPERSAND,
    "-": Form.HYPHEN,
    **dict.fromkeys("=+−×<>≤≥∑∫^|", Form.OPERATOR),
    **dict.fromkeys("(（", Form.BRACKET_OPENS),
    **dict.fromkeys(")）", Form.BRACKET_CLOSES),
}
_TAGS = {"ADJ": Form.ADJECTIVE, "DET": Form.DETERMINER}
_BITS = {name: int(form) for name, form in Form.__members__.items()}  # plain integers are quicker


def count_between(marked: Bools, starts: Ints, ends: Ints) -> Ints:
    """The marked tokens in each range. Ranges are short, so the running sum may overflow."""
    sums = np.zeros(len(marked) + 1, np.int8)
    np.cumsum(marked.view(np.int8), dtype=np.int8, out=sums[1:])
    return sums[ends] - sums[starts]


class Tokens:
    def __init__(self, terms: Terms) -> None:
        self._set_terms(terms)
        self.side = side = terms.side
        self.rules = language(side.lang)
        words = side.vocabulary.words
        self.spellings = list(map(self.rules.usual_spelling, words))
        forms = np.array([_form(word) for word in words], np.int32)
        if not self.rules.spaced:
            names = np.array([word.role == "P" and bool(word.reading) for word in words], bool)
            forms[names & ~side.vocabulary.native] |= Form.KATAKANA
        listed = cues(side.lang).of_word
        word_cues = np.array(
            [
                listed.get(spelling.rstrip("."), 0) | listed.get(word.lemma, 0)
                for spelling, word in zip(self.spellings, words, strict=True)
            ],
            np.int32,
        )
        word_cues[(forms & Form.ACRONYM) > 0] &= Cue.TITLES | Cue.ORGANISATIONS  # SEP is no month
        self.words = side.tokens.astype(np.intp)
        self._forms, self._cues = forms[self.words], word_cues[self.words]
        self._answers: dict[tuple[str, int], NDArray[np.uint8]] = {}
        self.opens = np.zeros(len(side.tokens) + 1, bool)  # the gap lies between two sentences
        self.opens[side.sentence_bounds] = True
        # A long text shows for itself which words are ordinary and which phrases are fixed.
        self.needs_dictionaries = len(side.tokens) < _SPEAKS_FOR_ITSELF
        if not self.rules.spaced:
            self._read_pairs(listed)

    def _set_terms(self, terms: Terms) -> None:
        self.terms = terms
        # NumPy indexes quickest by its own integers.
        self.starts, self.ends = terms.starts.astype(np.intp), terms.ends.astype(np.intp)
        self.lasts = self.ends - 1

    def only(self, kept: Bools) -> Self:
        """The same tokens, with the spans of the marked terms."""
        fewer = copy(self)
        fewer._set_terms(self.terms.only(kept))
        fewer.heads = self.heads[kept[self.terms.term_of]]
        return fewer

    def _read_pairs(self, listed: dict[str, int]) -> None:
        """A cue that the tagger cuts in two, such as 選手|権, overrules those of its halves."""
        vocabulary, tokens = self.side.vocabulary, self.words
        ids, _ = term_ids([self.rules.stem(word) for word in listed])
        order = np.argsort(ids)
        stems = vocabulary.stems[tokens]
        found = positions(ids[order], stems[:-1] + vocabulary.shifts[tokens[:-1]] * stems[1:])
        firsts = np.flatnonzero((found >= 0) & (stems[:-1] != 0) & (stems[1:] != 0))
        both = np.array(list(listed.values()), np.int32)[order[found[firsts]]]
        self._cues[firsts] = self._cues[firsts + 1] = both

    def role(self, letters: str) -> Bools:
        return self.side.has_role(letters)

    def form(self, wanted: Form) -> Bools:
        return self._flagged("_forms", wanted)

    def cue(self, wanted: Cue) -> Bools:
        return self._flagged("_cues", wanted)

    def _flagged(self, flags: str, wanted: int) -> Bools:
        """The rules ask the same many times, so the answers are kept, eight to a byte."""
        if (packed := self._answers.get((flags, wanted))) is not None:
            return np.unpackbits(packed, count=len(self.words)).view(bool)
        found = (getattr(self, flags) & int(wanted)).astype(bool)
        self._answers[flags, wanted] = np.packbits(found)
        return found

    def before(self, marked: Bools, steps: int = 1) -> Bools:
        """For each gap, whether the token so many steps back in its sentence is marked."""
        shifted = np.zeros(len(self.opens), bool)
        np.greater(marked, self.opens[1:], out=shifted[1:])
        return shifted if steps == 1 else self.before(shifted[:-1], steps - 1)

    def after(self, marked: Bools, steps: int = 1) -> Bools:
        shifted = np.zeros(len(self.opens), bool)
        np.greater(marked, self.opens[:-1], out=shifted[:-1])
        return shifted if steps == 1 else self.after(shifted[1:], steps - 1)

    def follows(self, marked: Bools, steps: int = 1) -> Bools:
        """The tokens that stand so many steps after a marked one."""
        return self.before(marked, steps)[:-1]

    def precedes(self, marked: Bools, steps: int = 1) -> Bools:
        return self.after(marked, steps)[1:]

    def count(self, marked: Bools) -> Ints:
        """How many marked tokens each span holds."""
        return count_between(marked, self.starts, self.ends)

    def holds(self, marked: Bools) -> Bools:
        return self.count(marked) > 0

    def of_word(self, marked: Bools) -> Ints:
        """For each word of the vocabulary, how many of its tokens are marked, in any case."""
        stems = self._stems
        return np.bincount(stems[self.words[marked]], minlength=len(stems))[stems]

    def paired_as(self, asked: Bools, known: Bools) -> Bools:
        """The asked tokens that make, with the next one, the same two words as a known one does."""
        own, others = (
            pair_keys(self._stems[self.words[at]], self._stems[self.words[at + 1]])
            for at in (np.flatnonzero(asked), np.flatnonzero(known))
        )
        found = asked.copy()
        found[asked] = positions(distinct(others), own) >= 0
        return found

    @cached_property
    def _stems(self) -> Ints:
        return np.unique(self.side.vocabulary.stems, return_inverse=True)[1]

    @cached_property
    def touching(self) -> Bools:
        """The gaps with no space in them."""
        found = np.zeros(len(self.opens), bool)
        found[1:-1] = self.side.starts[1:] == self.side.ends[:-1]
        return found & ~self.opens

    @cached_property
    def prefixed_numerals(self) -> Bools:
        """A numeral in kanji that counts nothing, and is a part of its word: 二酸化炭素."""
        numeral = self.role("D") & self.form(Form.LETTER) & ~self.form(Form.DIGITS | Form.CAPITAL)
        noun = self.role("N") & ~self.cue(Cue.MEASURES) & ~self.form(Form.LETTER | Form.KATAKANA)
        return numeral & self.precedes(noun) & ~self.follows(self.role("DF")) & self.touching[1:]

    @cached_property
    def heads(self) -> Ints:
        """The token of each span that says what it is: the noun before any "of"."""
        starts, ends = self.starts, self.ends
        if self.rules.head_first:
            nouns = np.append(np.flatnonzero(self.role("NP")), len(self.side.tokens))
            first = nouns[np.cumsum(self.role("NP"))[starts] - self.role("NP")[starts]]
            return np.where(first < ends, first, starts)
        if not self.rules.spaced:
            return ends - 1
        joins = self.role("J") & ~self.form(Form.POSSESSIVE)
        following = np.append(np.flatnonzero(joins), len(joins))[np.cumsum(joins)[starts]]
        return np.minimum(following, ends) - 1

    def sense(self, wanted: Sense) -> Bools:
        """What the tagger's dictionary takes each name for."""
        return self._flagged("_senses", wanted)

    @cached_property
    def _senses(self) -> Ints:
        words = self.side.vocabulary.words
        senses = np.zeros(len(words), np.int8)
        proper = [n for n, word in enumerate(words) if word.role == "P" and word.reading]
        senses[proper] = self.rules.name_senses([words[n].surface for n in proper])
        return senses[self.words]

    @cached_property
    def general(self) -> Floats:
        """The share of general language that each word of the vocabulary makes up."""
        return general.frequencies(self.side.lang, self.spellings)


def _form(word: Word) -> int:
    surface, bits = word.surface, _BITS
    found = int(_MARKS.get(surface, 0)) | int(_TAGS.get(word.tag, 0))
    if len(surface) > 2 and surface.isalpha() and surface.isascii() and surface[1:].islower():
        ordinary = bits["LOWER"] | bits["GERUND"] * surface.endswith("ing")
        ordinary |= bits["PLURAL"] * (word.role == "N" and surface != word.lemma)
        return found | (ordinary if surface[0].islower() else bits["CAPITAL"])
    if surface != surface.lower():
        found |= bits["CAPITAL"]
        core = surface.removesuffix("s").replace(".", "")
        capitals = sum(map(str.isupper, core))
        if capitals > 1 and len(core) <= min(2 * capitals - 1, _LONGEST_ACRONYM):
            found |= bits["ACRONYM"]
    elif surface.islower():
        found |= bits["LOWER"]
    elif _KATAKANA.fullmatch(surface):
        found |= bits["KATAKANA"] | bits["LOANWORD"] * word.gloss[:1].islower()
    elif _HIRAGANA.match(surface[-1]):
        found |= bits["INFLECTED"] | bits["HIRAGANA"] * bool(_HIRAGANA.fullmatch(surface))
    found |= bits["LETTER"] * (len(surface.rstrip(".")) == 1)
    if word.role in "NPAGV" and _SYMBOL.search(surface):
        found |= bits["SYMBOL"]
    return found | bits["DIGITS"] * surface[0].isdigit()
