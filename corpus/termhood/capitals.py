"""Names in a language that writes them with capitals: where each begins and ends."""

import numpy as np

from corpus.numeric.arrays import Bools, Ints, ranges
from corpus.termhood import dictionaries
from corpus.termhood.cues import NAME_HEADS, Cue
from corpus.termhood.spans import Names
from corpus.termhood.tokens import Form, Tokens, count_between

_LONGEST_LISTED = 5  # tokens; a longer line is likelier a headline
_RARE = 1e-5  # in general language; the words that make adjectives of names are all commoner


def find_names(tokens: Tokens) -> Names:
    common = _common(tokens)
    name = _capitalised(tokens, common) & ~_dates(tokens)
    titles = _leading_titles(tokens, name, common)
    name |= tokens.role("D") & tokens.form(Form.CAPITAL) & tokens.follows(name)  # World War II
    # Ban Ki-moon, Salem al-Hadi and Todai-ji, but not Paris-based or US-led
    hyphen = tokens.form(Form.HYPHEN) & tokens.role("H")
    syllable = np.array([len(word) < 3 for word in tokens.spellings]) | (tokens.general < _RARE)
    syllable = syllable[tokens.words]
    for _ in range(2):
        hyphened = tokens.follows(hyphen) & tokens.follows(name, 2)
        given = tokens.role("N") & tokens.follows(name, 3) & ~tokens.follows(common, 2)
        noun = ~tokens.role("AGS") & (~common | given | tokens.precedes(name))
        name |= hyphened & np.where(tokens.role("D"), tokens.precedes(name), noun | syllable)
    tied = hyphen & tokens.precedes(name)
    name |= tokens.role("F") & tokens.cue(Cue.PARTICLES) & tokens.precedes(name | tied)
    inner = name | (tied & tokens.follows(name))
    glued = tokens.before(inner & ~titles) & tokens.after(inner)

    # Boeing 737, but not Article 7
    model = tokens.follows((name & ~common) | (hyphen & tokens.follows(name)))
    model &= tokens.role("D") & ~name & ~tokens.form(Form.LOWER)
    others = tokens.count(~name & ~tokens.role("JTCH"))
    spans = name[tokens.starts] & (others == model[tokens.lasts])
    joined = np.flatnonzero(spans & tokens.holds(tokens.role("JC")))
    spans[joined] = _is_one_name(tokens, joined, name, common, titles)
    whole = joined[spans[joined]]
    glued[ranges(tokens.starts[whole] + 1, tokens.ends[whole])[0]] = True
    return Names(name, common, titles, glued, spans)


def _common(tokens: Tokens) -> Bools:
    """Words that are in lower case one time in ten or more, or that a word list knows."""
    lower = tokens.of_word(tokens.form(Form.LOWER))
    common = (10 * lower > tokens.of_word(tokens.form(Form.CAPITAL)))[tokens.words]
    by_tag = tokens.rules.head_first or tokens.rules.rules.capital_nouns
    common |= tokens.role("N") & by_tag & ~tokens.form(Form.ACRONYM)
    common |= tokens.cue(NAME_HEADS | Cue.TITLES | Cue.LIGHT | Cue.ABSTRACT)
    if tokens.needs_dictionaries:
        listed = dictionaries.ordinary_words(tokens.side.lang, tokens.spellings)
        common |= np.array([word in listed for word in tokens.spellings])[tokens.words]
    return common & ~(tokens.cue(Cue.PARTICLES) & tokens.role("FJ"))


def _capitalised(tokens: Tokens, common: Bools) -> Bools:
    """The words whose capital is their own, and not the sentence's or the heading's."""
    side, proper = tokens.side, tokens.role("P")
    capital = tokens.form(Form.CAPITAL) & tokens.role("NPAGVRFS")
    lower = tokens.form(Form.LOWER)
    nouns = tokens.role("N")
    by_habit = (nouns & lower).sum() < (nouns & capital).sum() / 4 and nouns.sum() > proper.sum()
    if by_habit or tokens.rules.rules.capital_nouns:
        return proper  # every noun has a capital, as in German
    prose = np.bincount(side.sentence_of, lower & tokens.role("NAGVRO") & ~tokens.form(Form.LETTER))
    heading = (prose == 0)[side.sentence_of]
    words_before = tokens.follows(side.content | lower) | tokens.follows(side.content | lower, 2)
    opening = ~words_before | tokens.follows(tokens.form(Form.OPENER))
    expected = (heading | opening) & ~(tokens.form(Form.ACRONYM) & ~common)
    sure = capital & ~expected
    usual = (tokens.of_word(sure) > tokens.of_word(lower))[tokens.words]
    leads = ~heading & tokens.precedes(sure) & (proper | tokens.cue(Cue.TITLES | Cue.DIRECTIONS))
    # New Zealand, at the start of a sentence
    leads |= tokens.paired_as(
        capital & expected & tokens.precedes(capital), sure & tokens.precedes(sure)
    )
    # A line in a list of bodies or places: Velmora Municipal Transport Bureau
    limits = side.sentence_bounds
    is_name = (
        (prose == 0) & proper[limits[:-1]] & (capital & tokens.cue(NAME_HEADS))[limits[1:] - 1]
    )
    leads |= (is_name & (np.diff(limits) <= _LONGEST_LISTED))[side.sentence_of]
    uncased = proper & ~lower & ~tokens.form(Form.CAPITAL)
    return sure | uncased | (capital & (usual | leads | (proper & ~common)))


def _dates(tokens: Tokens) -> Bools:
    """Monday and April, but not the Sunday Times or Theresa May."""
    dated = tokens.cue(Cue.TIMES | Cue.MONTHS)
    other = tokens.form(Form.CAPITAL) & tokens.role("P") & ~dated
    number = tokens.role("D")
    surname = tokens.follows(other) | tokens.precedes(other)
    surname &= tokens.cue(Cue.MONTHS) & ~tokens.follows(number) & ~tokens.precedes(number)
    return dated & ~surname & ~tokens.precedes(other & tokens.cue(NAME_HEADS))


def _leading_titles(tokens: Tokens, name: Bools, common: Bools) -> Bools:
    """The last word of a title before a person's name: not the General of General Motors."""
    title = tokens.cue(Cue.TITLES)
    # Secretary of State Rice, President of Chile Ricardo Lagos
    of = tokens.role("J") & tokens.follows(title)
    office = name & tokens.follows(of | (tokens.role("T") & tokens.follows(of)))
    office |= name & common & tokens.follows(office & common)
    last = office & ~tokens.precedes(office)
    title |= last & (common | (tokens.precedes(name) & tokens.precedes(name, 2)))
    head = name & tokens.cue(NAME_HEADS)
    person = name & ~tokens.cue(Cue.TITLES) & ~head & ~tokens.precedes(head)
    # the Canadian Maria Tolland
    proper = name & ~common & ~tokens.form(Form.ADJECTIVE)
    full_name = proper & tokens.precedes(proper) & ~tokens.precedes(name, 2)
    title |= name & ~common & tokens.form(Form.ADJECTIVE) & tokens.precedes(full_name)
    return title & tokens.precedes(person)


def _is_one_name(tokens: Tokens, spans: Ints, name: Bools, common: Bools, titles: Bools) -> Bools:
    """Bank of England and Trinidad and Tobago are; Smith of Ohio and Spain and Italy are not."""
    terms, role = tokens.terms, tokens.role
    join, conjunction = role("JC"), role("C") & ~tokens.form(Form.AMPERSAND)
    head = name & tokens.cue(NAME_HEADS)
    ordinary = tokens.follows(common & ~tokens.cue(Cue.TITLES))
    possessive = tokens.form(Form.POSSESSIVE)
    particle = role("J") & tokens.cue(Cue.PARTICLES)
    proper = name & ~common & ~tokens.form(Form.ADJECTIVE)
    complement = role("J") & ~possessive & ~tokens.cue(Cue.LOCATIVES)
    if tokens.rules.head_first:  # Charles de Gaulle
        particle |= role("J") & tokens.follows(role("P")) & tokens.follows(role("P"), 2)
    sound = (
        (complement & (tokens.follows(head) | (ordinary & ~tokens.follows(proper, 2))))
        | (possessive & ordinary & ~tokens.follows(head))
        | (conjunction & ordinary & ~tokens.follows(head) & tokens.precedes(common))
        | tokens.form(Form.AMPERSAND)
        | particle
    )
    starts, ends = tokens.starts[spans], tokens.ends[spans]

    def holds(marked: Bools) -> Bools:
        return count_between(marked, starts, ends) > 0

    by_rule = ~holds(join & ~sound) & (holds(head) | ~holds(conjunction | possessive))
    # Or else neither end is often seen without the other.
    count = terms.frequency[terms.term_of[spans]]
    written = tokens.of_word(name)[tokens.words[[starts, ends - 1]]]
    by_habit = (count > 2) & (3 * count > 2 * written.max(axis=0))
    office = tokens.cue(Cue.TITLES)[tokens.heads[spans]] & common[ends - 1] & (ends - starts == 3)
    return (by_rule | ((by_habit | office) & ~holds(possessive))) & ~holds(titles & ~common)
