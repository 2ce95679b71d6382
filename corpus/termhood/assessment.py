"""The termhood and kind of every candidate in a text of one language."""

from dataclasses import dataclass

import numpy as np

from corpus.display import Listing
from corpus.numeric.arrays import Bools, Floats, Ints
from corpus.termhood import dictionaries, spaced, unspaced, variants
from corpus.termhood.cues import NAME_HEADS, Cue
from corpus.termhood.kinds import LISTED, NONE, PLACE, TERM, WORD
from corpus.termhood.measures import Measures
from corpus.termhood.name_kinds import name_kinds
from corpus.termhood.odds import DECISIVE, SLIGHT, STRONG, WEAK, compound_odds, name_odds, word_odds
from corpus.termhood.tokens import Form, Tokens
from corpus.terms import Terms

NEVER = -2 * DECISIVE
_PLAUSIBLE = -STRONG  # other evidence may yet list a term with these odds
_NEARLY_ALWAYS = 0.9


@dataclass(frozen=True)
class Assessment:
    """One item a term, but for `standing`."""

    terms: Terms
    listing: Listing
    odds: Floats  # the log-odds of its termhood
    nature: Ints  # its kind, were it listed
    fragment: Bools  # it is a piece of a name or a number, and seldom anything else
    whole: Floats  # the share of its occurrences in which it stands free
    entry: Ints  # the term that heads its variants
    standing: Floats  # of each span, from 0 for a cut through a name to 1 for a whole phrase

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


def assess(terms: Terms) -> Assessment:
    """From the text alone, however short."""
    listing = Listing(terms)
    if not len(terms):
        floats, ints = np.zeros(0), np.zeros(0, np.int64)
        return Assessment(terms, listing, floats, ints, ints > 0, floats, ints, floats)
    tokens = Tokens(terms)
    names, stands, never = (spaced if tokens.rules.spaced else unspaced).read_spans(tokens)
    m = Measures(tokens, names, stands)
    named = _named(m)
    odds = np.where(named, name_odds(m), np.where(m.size > 1, compound_odds(m), word_odds(m)))
    if tokens.needs_dictionaries:
        odds[_headwords(m, listing, ~named & (m.size > 1) & (odds > -DECISIVE))] += WEAK + SLIGHT
    fragment = _fragments(m)
    none = (m.share(never) > 0.5) | (fragment & ~named & (m.size > 1))
    odds[fragment] = np.minimum(odds[fragment], -DECISIVE)
    odds[none] = NEVER
    # Prime Minister has capitals, and is still an office and not a name.
    named &= ~(m.headed_by(tokens.cue(Cue.TITLES)) & tokens.rules.spaced)
    named &= ~m.adjectival
    nature = np.where(named, name_kinds(m, named & (odds > _PLAUSIBLE)), TERM)
    nature[none] = NONE
    entry = _group(m, listing, stands, odds, nature)
    return Assessment(terms, listing, odds, nature, fragment, m.free / m.count, entry, stands)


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


def _headwords(m: Measures, listing: Listing, asked: Bools) -> Ints:
    terms = np.flatnonzero(asked)
    texts = listing.texts(terms)
    listed = dictionaries.headwords(m.terms.side.lang, texts)
    return terms[np.array([text in listed for text in texts], bool)]


def _fragments(m: Measures) -> Bools:
    """A surname is its own name if it ever stands alone; States must do so half the time."""
    tokens, names = m.tokens, m.names
    numeral = tokens.role("D")
    glued = names.glued | (tokens.before(numeral) & tokens.after(numeral))
    office = tokens.cue(Cue.TITLES)[tokens.lasts] & ~tokens.cue(NAME_HEADS)[tokens.starts]
    cut = m.share((glued[tokens.starts] & ~office) | glued[tokens.ends])
    capitalised = m.share(names.tokens[tokens.starts]) > 0.5
    ordinary = (m.size == 1) & m.opens_with(names.common) & (capitalised | m.opens_with(numeral))
    return np.where(ordinary, cut > 0.5, cut > _NEARLY_ALWAYS)


def _group(m: Measures, listing: Listing, stands: Floats, odds: Floats, nature: Ints) -> Ints:
    """Find each term's entry, and give its variants the entry's odds and kind."""
    long_forms = variants.long_forms(m, stands, nature != NONE)
    # Two people's names that differ by a letter are two names.
    spelt = np.flatnonzero((odds > -WEAK) & (nature > PLACE) & (nature != NONE))
    spellings = variants.same_spellings(m.terms.side.lang, spelt.tolist(), listing.texts(spelt))
    defined = np.array(list(long_forms.values()), np.int64)
    # Authors abbreviate their terms.
    odds[defined] = np.maximum(odds[defined], 0) + (WEAK + SLIGHT) * (nature[defined] == TERM)
    preference = m.count.astype(float)
    preference[list(long_forms)] = 0
    entry = variants.entries([*long_forms.items(), *spellings.items()], preference)
    np.maximum.at(odds, entry, odds.copy())
    odds[:], nature[:] = odds[entry], nature[entry]
    return entry
