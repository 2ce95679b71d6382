"""How each span stands where it is written: the part that all writing systems share."""

from typing import NamedTuple

import numpy as np

from corpus.boundaries import edges
from corpus.numeric.arrays import Bools, Floats
from corpus.termhood.cues import Cue
from corpus.termhood.tokens import Form, Tokens

# What an occurrence is worth, by what lies beyond an edge: nothing, a joining word, a modifier,
# another noun, or the rest of a word. A term often has a modifier, and sometimes is one.
_WORTH = np.array([1, 1, 0.6, 0.2, 0.03], np.float32)
BESIDE_NOUN = 0.75  # a name is still itself there: the Iraq crisis
DOUBTFUL = np.float32(0.1)  # it is likelier a clause, or two phrases, than one phrase
WHOLE = 0.5  # the least standing that counts as an occurrence of its own


class Names(NamedTuple):
    tokens: Bools
    common: Bools  # of tokens: it is also an ordinary word
    titles: Bools  # of tokens: a title that stands with a person's name
    glued: Bools  # of gaps: it lies inside a name
    spans: Bools  # shaped like a name, whether whole or not


class Spans(NamedTuple):
    names: Names
    standing: Floats  # from 0, for a cut through a name, to 1 for a whole phrase
    never: Bools  # a date, a number, a possessive, or a title with its name

    def only(self, kept: Bools) -> "Spans":
        names = self.names._replace(spans=self.names.spans[kept])
        return Spans(names, self.standing[kept], self.never[kept])


def edge_worths(tokens: Tokens) -> tuple[Floats, Floats]:
    """Of each span's left and right edge, by parts of speech alone."""
    around = edges(tokens.terms)
    return _WORTH[around.left], _WORTH[around.right]


def dates(tokens: Tokens, names: Names) -> Bools:
    return tokens.cue(Cue.TIMES | Cue.MONTHS) & ~names.tokens


def quantities(tokens: Tokens, names: Names, named: Bools) -> Bools:
    """The spans that tell a time or an amount. Those that are `named` may hold one."""
    dated, hyphen = dates(tokens, names), tokens.role("H")
    number = (tokens.role("D") & ~tokens.prefixed_numerals) | tokens.form(Form.DIGITS)
    quantity = number | dated | (tokens.cue(Cue.MEASURES) & ~names.tokens)
    letter = tokens.form(Form.LETTER) & tokens.form(Form.CAPITAL | Form.LOWER | Form.HIRAGANA)
    letter &= ~(tokens.form(Form.CAPITAL) & tokens.precedes(hyphen))  # B-29
    counts = number & ~tokens.precedes(hyphen) & ~tokens.follows(hyphen)
    measured = counts[tokens.starts] | tokens.holds(dated | (number & tokens.precedes(quantity)))
    return (measured & ~named) | ~tokens.holds(tokens.side.content & ~quantity & ~letter)
