"""Whether a name is a person's, a place's, an organisation's or something else's."""

import numpy as np

from corpus.languages.base import Sense
from corpus.numeric.arrays import Bools, Ints
from corpus.termhood import dictionaries
from corpus.termhood.cues import NAME_HEADS, Cue
from corpus.termhood.kinds import NAME, ORGANISATION, PERSON, PLACE
from corpus.termhood.measures import Measures
from corpus.termhood.tokens import Form

_BY_HEAD = (
    (Cue.PERSONS, PERSON),
    (Cue.ORGANISATIONS, ORGANISATION),
    (Cue.PLACES, PLACE),
    (Cue.WORKS, NAME),
)
_UNDECIDED = -1
_OFTEN = 0.2  # of a name's occurrences: only a person has a title, and a place "in", so often
_WELL_KNOWN = 3e-6  # in general language; a name this frequent is a city sooner than a family


def name_kinds(m: Measures, wanted: Bools) -> Ints:
    """By the name's own words, then by the words around it, then by a gazetteer.

    The gazetteer is asked only about the `wanted` terms.
    """
    tokens, terms = m.tokens, m.terms
    single = m.size == 1
    if tokens.rules.spaced:
        titled = tokens.before(m.names.titles)[tokens.starts]
    else:
        titled = tokens.after(m.names.titles)[tokens.ends]
    located = tokens.before(tokens.cue(Cue.LOCATIVES))[tokens.starts]
    located |= tokens.after(tokens.cue(Cue.PLACES))[tokens.ends]
    placed = m.share(located) >= _OFTEN
    # 広東省 is a province, and 外務省 a ministry.
    region = tokens.cue(Cue.PLACES) & tokens.follows(tokens.sense(Sense.PLACE))
    rules = [(m.headed_by(region), PLACE)]
    rules += [(~single & m.headed_by(tokens.cue(cue)), kind) for cue, kind in _BY_HEAD]
    rules.append((m.share(titled) >= _OFTEN, PERSON))
    if tokens.rules.spaced:  # Lake Biwa, Queen Anne
        rules += [(~single & m.opens_with(tokens.cue(cue)), kind) for cue, kind in _BY_HEAD]
        rules.append((~single & m.holds(tokens.cue(Cue.PERSONS)), PERSON))
    kinds = np.select([rule[0] for rule in rules], [rule[1] for rule in rules], _UNDECIDED)
    asked = np.flatnonzero(wanted & (kinds == _UNDECIDED))
    if not tokens.rules.spaced:
        return np.where(kinds == _UNDECIDED, _tagged(m), kinds)
    kinds[asked] = _looked_up(m, asked, placed[asked])
    # Merkel is a person where Angela Merkel is.
    full_names = np.flatnonzero(wanted & (kinds == PERSON) & ~single)
    surnames = terms.word_of[m.end[full_names] - 1]
    surnames = surnames[(surnames >= 0) & ~placed[surnames] & np.isin(surnames, asked)]
    kinds[surnames] = PERSON
    return np.where(kinds == _UNDECIDED, NAME, kinds)


def _tagged(m: Measures) -> Ints:
    """By the tagger's own dictionary."""
    tokens, last = m.tokens, m.end - 1
    personal = tokens.sense(Sense.PERSON | Sense.GIVEN_NAME)
    dotted = m.holds(tokens.role("H")) & ~m.holds(tokens.side.content & ~m.names.tokens)
    rules = (
        (m.holds(tokens.cue(Cue.BODIES)), ORGANISATION),
        (personal[last] | (dotted & personal[m.first]), PERSON),
        (tokens.sense(Sense.PLACE)[last], PLACE),
        (dotted & ~m.holds(tokens.form(Form.CAPITAL | Form.LOANWORD)), PERSON),
    )
    return np.select([rule[0] for rule in rules], [rule[1] for rule in rules], NAME)


def _looked_up(m: Measures, terms: Ints, placed: Bools) -> Ints:
    tokens, side = m.tokens, m.tokens.side
    words = side.vocabulary.words
    firsts = m.first[terms]
    spans = zip(firsts.tolist(), m.end[terms].tolist(), strict=True)
    wholes = [side.written(first, end) for first, end in spans]
    givens = [words[number].surface for number in side.tokens[firsts].tolist()]
    lasts = [words[number].surface for number in side.tokens[m.end[terms] - 1].tolist()]
    listed = dictionaries.senses_in_latin([*wholes, *givens, *lasts])
    whole, given, last = (
        np.array([listed.get(name, 0) for name in some], int) for some in (wholes, givens, lasts)
    )
    personal = Sense.GIVEN_NAME | Sense.PERSON
    size = m.size[terms]
    well_known = (size == 1) & (m.general[terms] > _WELL_KNOWN)
    ordinary = m.counted(m.names.common & side.content)[terms]
    # Capitals further on may mark a surname: Taro YAMADA.
    acronym = m.opens_with(tokens.form(Form.ACRONYM))[terms]
    qualified = m.opens_with(m.names.common)[terms]
    plain = (size > 1) & (size < 5) & ~acronym
    plain &= ~m.holds(tokens.role("D") | tokens.cue(NAME_HEADS))[terms]
    rules = (
        ((whole & Sense.ORGANISATION) > 0, ORGANISATION),
        (((whole & Sense.PLACE) > 0) & (placed | well_known | ((whole & personal) == 0)), PLACE),
        (plain & ((given & Sense.GIVEN_NAME) > 0) & (ordinary < size), PERSON),
        (placed & (ordinary < size), PLACE),
        (plain & ((last & Sense.PLACE) > 0) & (ordinary == size - 1) & qualified, PLACE),
        (((whole & personal) > 0) & ~acronym, PERSON),
        (plain & (ordinary == 0) & ~m.holds(tokens.form(Form.ADJECTIVE))[terms], PERSON),
    )
    return np.select([rule[0] for rule in rules], [rule[1] for rule in rules], NAME)
