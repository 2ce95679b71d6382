"""The evidence for each candidate, added up as log-odds.

No weight is fitted to a list of terms. Each is a round number on one scale, where 1 is weak
evidence, 2 is strong, and 4 decides the matter. docs/terms.md gives the reasoning.
"""

import numpy as np

from corpus.numeric.arrays import Floats
from corpus.termhood.cues import NAME_HEADS, Cue
from corpus.termhood.measures import Measures
from corpus.termhood.spans import WHOLE
from corpus.termhood.tokens import Form

SLIGHT, WEAK, STRONG, DECISIVE = 0.5, 1.0, 2.0, 4.0
_MANY = 20


def word_odds(m: Measures) -> Floats:
    """Even for a noun that is used alone a few times, and 20 times as often as in general."""
    tokens, starts = m.tokens, m.tokens.starts
    noun, adjective = (m.share(tokens.role(roles)[starts]) for roles in ("NP", "A"))
    verb = np.clip(1 - 2 * noun - adjective, 0, 1)
    return (
        -DECISIVE
        + (STRONG + SLIGHT) * m.specificity
        + SLIGHT * (2 * np.log10(1 + m.free) + m.rarity)
        + WEAK * noun * m.nesting(0.3)
        - WEAK * (m.best < WHOLE) * (noun if tokens.rules.spaced else 3)
        - WEAK * m.share(tokens.after(tokens.role("J"))[tokens.ends]) * tokens.rules.spaced
        - (WEAK + SLIGHT if tokens.rules.spaced else DECISIVE) * adjective
        - (STRONG if tokens.rules.spaced else DECISIVE) * verb
        - STRONG * m.opens_with(tokens.cue(Cue.ABSTRACT))
        - SLIGHT * m.brevity * (m.count == 1)
        - STRONG * m.opens_with(tokens.form(Form.HIRAGANA))  # mostly a reading, or grammar
        - STRONG * (m.unseen & (m.count == 1))  # a slip, more often than not
        - DECISIVE * m.opens_with(tokens.cue(Cue.VAGUE | Cue.LIGHT | Cue.MEASURES))
        - DECISIVE * (m.share(tokens.role("RFSD")[starts]) > 0.5)
        - DECISIVE * m.symbolic
    )


def compound_odds(m: Measures) -> Floats:
    """Even for two nouns that stand whole once, each 20 times as frequent as in general."""
    tokens, role = m.tokens, m.tokens.role
    head_first = tokens.rules.head_first
    name = m.names.tokens
    # the newspaper Dagbladet
    apposed = m.headed_by(name & ~m.names.common) & ~m.opens_with(name) & (not head_first)
    body = m.headed_by(tokens.cue(Cue.ORGANISATIONS))  # the Danish foreign ministry
    figure = tokens.form(Form.DIGITS) & ~tokens.form(Form.LETTER) & ~name  # age 58, unlike type 2
    # "patient atteint" is only the start of "patient atteint de"
    governs = m.share(role("AG")[tokens.lasts] & tokens.after(role("J"))[tokens.ends]) > 0.8
    # "the prevalence of" goes with any noun, and this is one of many.
    before_join = tokens.precedes(role("J"))
    takes_any = tokens.of_word(before_join) > 0.5 * tokens.of_word(tokens.side.content)
    one_of_many = m.head_count(before_join) > _MANY * m.count
    free = m.headed_by(takes_any[tokens.words] & before_join) & one_of_many & m.holds(role("J"))
    return (
        -STRONG
        - STRONG * free
        + (_closed(m) if tokens.rules.spaced else _written_as_one(m))
        + (WEAK + SLIGHT) * m.over_words(m.specificity, np.add) / np.maximum(m.size, 1)
        + SLIGHT * m.over_words(m.specificity, np.minimum)
        + WEAK * np.minimum(np.log(m.free + 0.05), 0)
        + (WEAK + SLIGHT) * np.log10(np.maximum(m.free, 1))
        + SLIGHT * m.nesting(1)
        + SLIGHT * m.brevity * tokens.rules.spaced
        + SLIGHT * (m.cohesion + 1)
        - SLIGHT * np.maximum(m.size - 2, 0)
        - WEAK * m.counted(role("J"))
        + (SLIGHT if head_first else -SLIGHT * m.holds(role("A")))
        - WEAK * m.holds(role("T"))
        - WEAK * m.holds(role("G"))
        - WEAK * m.headed_by(tokens.cue(Cue.ABSTRACT))
        - WEAK * (m.share(tokens.holds(name)) > 0.5)
        - WEAK * (m.share(tokens.holds(name & ~tokens.form(Form.ACRONYM))) > 0.5) * ~body
        - STRONG * apposed
        - STRONG * m.holds(role("D") & ~tokens.prefixed_numerals & ~name)
        - STRONG * figure[m.end - 1]
        - STRONG * (governs & (m.count > 3))
        - STRONG * m.symbolic
        - (STRONG + WEAK) * m.headed_by(tokens.cue(Cue.LIGHT | Cue.MEASURES))
        - DECISIVE * m.holds(role("CRV"))
        - DECISIVE * m.holds(tokens.cue(Cue.VAGUE) & ~name)
    )


def _closed(m: Measures) -> Floats | float:
    """Where a compound is one word, as in German, two nouns with a space between only meet."""
    tokens = m.tokens
    if not tokens.rules.declines:
        return 0
    follows_noun = tokens.role("NP") & tokens.follows(tokens.role("NP"))
    touches = tokens.touching[:-1]
    spaces = tokens.count(follows_noun & ~touches) - (follows_noun & ~touches)[tokens.starts]
    one_word = tokens.count(~touches) == ~touches[tokens.starts]
    return (WEAK + SLIGHT) * (m.share(one_word) > 0.5) - STRONG * (m.share(spaces > 0) > 0.5)


def _written_as_one(m: Measures) -> Floats:
    """Japanese nouns with no particle between them are a word, where English ones may only meet."""
    tokens = m.tokens
    unbroken = ~m.holds(tokens.role("JC"))
    as_a_word = SLIGHT + STRONG * m.headed_by(tokens.cue(NAME_HEADS))
    return np.select([~unbroken, m.best < WHOLE], [-STRONG, -WEAK], as_a_word)


def name_odds(m: Measures) -> Floats:
    """A name needs only to stand whole once."""
    tokens = m.tokens
    single = m.size == 1
    ordinary = m.opens_with(m.names.common & ~tokens.form(Form.ACRONYM)) & tokens.rules.spaced
    ordinary &= (m.rarity < 1) | m.opens_with(tokens.cue(NAME_HEADS | Cue.ABSTRACT))
    ordinary |= m.opens_with(tokens.cue(Cue.VAGUE) & ~tokens.form(Form.ACRONYM))
    reading = tokens.form(Form.ACRONYM) & tokens.precedes(tokens.role("D")) & tokens.rules.spaced
    return (
        WEAK
        + WEAK * np.log10(np.maximum(m.free, 0.3))
        + WEAK * m.nesting(0.3)
        - (STRONG + WEAK) * (m.best < WHOLE)
        - (STRONG + WEAK) * (single & ordinary)  # the Commission, the House
        - STRONG * (single & (m.symbolic | m.opens_with(tokens.form(Form.LETTER | Form.HIRAGANA))))
        - STRONG * (m.opens_with(reading) & ~single & (m.count == 1))  # SD 6.7, unlike ISO 9001
        - STRONG * ((m.size > 5) & ~m.headed_by(tokens.cue(NAME_HEADS)))  # several, run together
        - STRONG * (m.headed_by(tokens.cue(Cue.TITLES)) & m.opens_with(~m.names.common))
        - DECISIVE * m.adjectival
    )
