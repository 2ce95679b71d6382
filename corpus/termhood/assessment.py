"""The termhood and kind of every candidate in a text of one language."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from corpus.display import Listing
from corpus.numeric.arrays import Bools, Floats, Ints, positions
from corpus.termhood import dictionaries, spaced, unspaced, variants
from corpus.termhood.cues import NAME_HEADS, Cue
from corpus.termhood.kinds import LISTED, NONE, PLACE, TERM, WORD
from corpus.termhood.measures import Measures
from corpus.termhood.name_kinds import name_kinds
from corpus.termhood.odds import DECISIVE, SLIGHT, STRONG, WEAK, compound_odds, name_odds, word_odds
from corpus.termhood.spans import DOUBTFUL, WHOLE, Names, Spans
from corpus.termhood.tokens import Form, Tokens
from corpus.terms import Terms, list_lines

NEVER = -2 * DECISIVE
_PLAUSIBLE = -STRONG  # other evidence may yet list a term with these odds
_NEARLY_ALWAYS = 0.9
_SHORTEST_LIST = 10  # lines; a shorter text without full stops is as likely a notice or a menu


@dataclass(frozen=True)
class Assessment:
    """One item a term, but for `standing`."""

    terms: Terms
    texts: np.ndarray  # of those that are listed or nearly so; empty for the rest
    odds: Floats  # the log-odds of its termhood
    nature: Ints  # its kind, were it listed
    fragment: Bools  # it is a piece of a name or a number, and seldom anything else
    whole: Floats  # the share of its occurrences in which it stands free
    entry: Ints  # the term that heads its variants
    standing: Floats  # of each span, from 0 for a cut through a name to 1 for a whole phrase

    @cached_property
    def listing(self) -> Listing:
        """For the text of any term."""
        return Listing(self.terms)

    @property
    def termhood(self) -> Floats:
        return termhood_of(self.odds)

    @property
    def listed(self) -> Bools:
        return self.termhood >= LISTED

    @property
    def kinds(self) -> Ints:
        """Indices into KINDS."""
        return kinds_of(self.nature, self.odds)


def termhood_of(odds: Floats) -> Floats:
    """Halving the odds keeps the best terms apart when termhood is rounded."""
    return 1 / (1 + np.exp(-odds / 2))


def kinds_of(nature: Ints, odds: Floats) -> Ints:
    """A word or phrase that falls short of a term is general language."""
    return np.where((nature == TERM) & (odds < 0), WORD, nature)


def assess(terms: Terms, needed: Ints | None = None) -> Assessment:
    """From the text alone, however short.

    Given the ids of the terms that are `needed`, it saves time by leaving out of its result the
    other compounds that have no chance.
    """
    if not len(terms):
        floats, ints = np.zeros(0), np.zeros(0, np.int64)
        return Assessment(terms, np.zeros(0, object), floats, ints, ints > 0, floats, ints, floats)
    tokens = Tokens(terms)
    spans = (spaced if tokens.rules.spaced else unspaced).read_spans(tokens)
    if needed is not None:
        kept = _has_a_chance(tokens, spans) | (positions(np.sort(needed), terms.ids) >= 0)
        tokens, spans = tokens.only(kept), spans.only(kept[terms.term_of])
    names, stands, never = spans
    m = Measures(tokens, names, stands)
    named = _named(m)
    odds = np.where(named, name_odds(m), np.where(m.size > 1, compound_odds(m), word_odds(m)))
    captive = m.captive(~never & ~_loose(tokens, names)) & ~named
    odds -= captive * np.where(m.count > 2, STRONG + WEAK, WEAK)
    whole = m.free / m.count * np.where(captive & (m.count > 2), DOUBTFUL, 1)
    if tokens.needs_dictionaries:
        odds[_headwords(m, ~named & (m.size > 1) & (odds > -DECISIVE))] += WEAK + SLIGHT
    fragment = _fragments(m)
    none = (m.share(never) > 0.5) | (fragment & ~named & (m.size > 1))
    odds[fragment] = np.minimum(odds[fragment], -DECISIVE)
    odds[none] = NEVER
    entered = _entered(m) & ~none
    odds[entered], fragment[entered] = np.maximum(odds[entered], SLIGHT), False
    # Prime Minister has capitals, and is still an office and not a name.
    named &= ~(m.headed_by(tokens.cue(Cue.TITLES)) & tokens.rules.spaced)
    named &= ~m.adjectival
    nature = np.where(named, name_kinds(m, named & (odds > _PLAUSIBLE)), TERM)
    nature[none] = NONE
    entry, texts = _group(m, stands, odds, nature)
    return Assessment(m.terms, texts, odds, nature, fragment, whole, entry, stands)


def _has_a_chance(tokens: Tokens, spans: Spans) -> Bools:
    """Single words, and compounds that come back, stand whole, fill a line, or may spell out an
    acronym."""
    terms = tokens.terms
    hopeful = (spans.standing >= WHOLE) | (terms.frequency > 1)[terms.term_of] & (
        spans.standing > 0
    )
    hopeful &= ~spans.never & ~_loose(tokens, spans.names)
    bracket = tokens.form(Form.BRACKET_OPENS)
    hopeful |= tokens.after(bracket)[tokens.ends] | tokens.before(bracket)[tokens.starts]
    hopeful |= tokens.starts == tokens.lasts
    hopeful |= tokens.opens[tokens.starts] & tokens.opens[tokens.ends]
    return np.bincount(terms.term_of[hopeful], minlength=len(terms)) > 0


def _loose(tokens: Tokens, names: Names) -> Bools:
    passing = tokens.role("CRV") | (tokens.cue(Cue.VAGUE) & ~names.tokens)
    return tokens.holds(passing) & ~names.spans


def _texts(terms: Terms, wanted: Bools) -> list[str]:
    return Listing(terms.only(wanted)).texts(np.arange(wanted.sum())) if wanted.any() else []


def _named(m: Measures) -> Bools:
    """Names proper, and a name with the word for its kind: the Soto sect, la Cour de justice."""
    tokens, names, terms = m.tokens, m.names, m.terms
    kind = tokens.cue(NAME_HEADS)[tokens.heads] & names.tokens[tokens.starts]
    if tokens.rules.head_first:
        kind &= tokens.count(tokens.side.content & ~names.tokens) == 1
        closed = (names.tokens | tokens.role("A"))[tokens.lasts]
        kind &= ~tokens.holds(tokens.role("GV")) & (closed | (m.count[terms.term_of] > 1))
    else:
        kind &= (tokens.count(~names.tokens & ~tokens.role("H")) == 1) & tokens.rules.spaced
        kind &= tokens.heads == tokens.lasts
        kind &= ~(names.tokens | tokens.cue(Cue.WORKS))[tokens.lasts]
        kind &= ~tokens.form(Form.ADJECTIVE)[tokens.starts] | (m.count[terms.term_of] > 1)
    return m.share(names.spans | kind) > 0.6


def _headwords(m: Measures, asked: Bools) -> Ints:
    terms, texts = np.flatnonzero(asked), _texts(m.terms, asked)
    listed = dictionaries.headwords(m.terms.side.lang, texts)
    return terms[np.array([text in listed for text in texts], bool)]


def _entered(m: Measures) -> Bools:
    """The lines of term lists, which someone has already chosen as terms."""
    tokens, side = m.tokens, m.tokens.side
    sizes = np.diff(side.text_bounds)
    lines = list_lines(side) & np.repeat(sizes >= _SHORTEST_LIST, sizes)
    if not lines.any():
        return np.zeros(len(m.terms), bool)
    spans = (
        tokens.opens[tokens.starts] & tokens.opens[tokens.ends] & ~tokens.holds(tokens.role("V"))
    )
    return m.share(spans & lines[side.sentence_of[tokens.starts]]) > 0


def _fragments(m: Measures) -> Bools:
    """A surname is its own name if it ever stands alone; States must do so half the time."""
    tokens, names = m.tokens, m.names
    numeral = tokens.role("D")
    glued = names.glued | (tokens.before(numeral) & tokens.after(numeral))
    office = tokens.cue(Cue.TITLES)[tokens.lasts] & ~tokens.cue(NAME_HEADS)[tokens.starts]
    cut = m.share((glued[tokens.starts] & ~office) | glued[tokens.ends])
    capitalised = m.share(names.tokens[tokens.starts]) > 0.5
    ordinary = (m.size == 1) & m.opens_with(names.common) & (capitalised | m.opens_with(numeral))
    ordinary &= (m.rarity < 2) | m.opens_with(numeral)
    return np.where(ordinary, cut > 0.5, cut > _NEARLY_ALWAYS)


def _group(m: Measures, stands: Floats, odds: Floats, nature: Ints) -> tuple[Ints, np.ndarray]:
    """Each term's entry and text. Variants are given their entry's odds and kind."""
    long_forms = variants.long_forms(m, stands, nature != NONE)
    near = odds > -WEAK
    near[[*long_forms, *long_forms.values()]] = True
    texts = np.full(len(odds), "", object)
    texts[near] = _texts(m.terms, near)
    # Two people's names that differ by a letter are two names.
    spelt = np.flatnonzero((odds > -WEAK) & (nature > PLACE) & (nature != NONE))
    spellings = variants.same_spellings(m.terms.side.lang, spelt.tolist(), texts[spelt].tolist())
    defined = np.array(list(long_forms.values()), np.int64)
    # Authors abbreviate their terms.
    odds[defined] = np.maximum(odds[defined], 0) + (WEAK + SLIGHT) * (nature[defined] == TERM)
    preference = m.count.astype(float)
    preference[list(long_forms)] = 0
    entry = variants.entries([*long_forms.items(), *spellings.items()], preference)
    np.maximum.at(odds, entry, odds.copy())
    odds[:], nature[:] = odds[entry], nature[entry]
    return entry, texts
