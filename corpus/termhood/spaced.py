"""How spans stand in a language that is written with spaces."""

import numpy as np

from corpus.numeric.arrays import Bools, Floats
from corpus.termhood.capitals import find_names
from corpus.termhood.cues import NAME_HEADS, Cue
from corpus.termhood.spans import (
    BESIDE_NOUN,
    DOUBTFUL,
    Names,
    Spans,
    dates,
    edge_worths,
    quantities,
)
from corpus.termhood.tokens import Form, Tokens

_BEFORE_COMPLEMENT = 0.7  # "rate of" may be the start of a longer term
_OFFICE = 0.3  # Prime Minister, in Australian Prime Minister


def read_spans(tokens: Tokens) -> Spans:
    names = find_names(tokens)
    standing = _standing(tokens, names)
    standing[_maybe_clause(tokens) & ~names.spans] *= DOUBTFUL
    return Spans(names, standing, _never(tokens, names))


def _standing(tokens: Tokens, names: Names) -> Floats:
    role, cue, starts, ends = tokens.role, tokens.cue, tokens.starts, tokens.ends
    left, right = edge_worths(tokens)
    right[tokens.after(role("J") & ~tokens.form(Form.POSSESSIVE))[ends]] = _BEFORE_COMPLEMENT
    noun = role("NAG") & ~names.tokens & ~cue(NAME_HEADS | Cue.PERSONS | Cue.EPONYMS)
    left[names.spans & tokens.before(noun)[starts]] = BESIDE_NOUN
    right[names.spans & tokens.after(noun)[ends]] = BESIDE_NOUN

    passing = dates(tokens, names) | (cue(Cue.VAGUE) & ~names.tokens)
    amount = role("D") | (cue(Cue.MEASURES) & tokens.follows(role("D")))
    left[tokens.before(passing | amount | names.titles)[starts]] = 1
    predicate = role("G") & ~tokens.form(Form.GERUND) & (not tokens.rules.head_first)
    right[(tokens.after(passing | predicate) | tokens.before(names.titles))[ends]] = 1

    numbered = tokens.before(names.tokens & names.common) & tokens.after(tokens.form(Form.DIGITS))
    right[numbered[ends] & (ends == starts + 1)] = DOUBTFUL  # Route 66
    cut = names.glued[starts]
    office = cue(Cue.TITLES)[tokens.lasts[cut]] & tokens.before(~names.common)[starts[cut]]
    office &= ~cue(NAME_HEADS)[starts[cut]]
    left[cut] = np.where(office, _OFFICE, 0)
    right[names.glued[ends]] = 0
    return left * right


def _maybe_clause(tokens: Tokens) -> Bools:
    """Compounds that begin or end with what may be a verb, whatever the tagger took it for."""
    role, starts, lasts = tokens.role, tokens.starts, tokens.lasts
    compound = lasts > starts
    verb = (tokens.of_word(role("V")) > tokens.of_word(role("NA")))[tokens.words]
    verb &= ~tokens.follows(role("JTH"))
    if tokens.rules.head_first:
        governs = role("G") & tokens.precedes(role("JTO") & tokens.form(Form.LOWER))
        return compound & (verb | governs)[lasts]
    hyphened = tokens.precedes(role("H")) | tokens.follows(role("H"))
    determiner = tokens.form(Form.DETERMINER) | role("T")
    # "the floating lighthouse" is a phrase, but "by floating lighthouses" may not be.
    acts = role("G") & ~tokens.follows(determiner | tokens.form(Form.POSSESSIVE) | role("A"))
    # "sonar readings show a wreck", "a mill north of the town"
    verb |= tokens.precedes(determiner) | (tokens.cue(Cue.DIRECTIONS) & tokens.form(Form.LOWER))
    verb |= role("G") & (~tokens.form(Form.GERUND) | tokens.precedes(role("NPAD")))
    verb |= role("G") & tokens.follows(tokens.form(Form.PLURAL))  # a modifier would be singular
    return compound & ((acts & ~hyphened)[starts] | (verb & ~hyphened)[lasts])


def _never(tokens: Tokens, names: Names) -> Bools:
    heads, lasts = tokens.heads, tokens.lasts
    possessive = tokens.holds(tokens.form(Form.POSSESSIVE)) & ~tokens.cue(Cue.EPONYMS)[lasts]
    office_of = tokens.cue(Cue.TITLES)[heads] & (heads < lasts) & names.tokens[lasts]
    titled = tokens.count(names.titles) > names.titles[lasts]
    return quantities(tokens, names, names.spans) | titled | (possessive | office_of) & ~names.spans
