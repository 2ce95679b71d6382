"""Names, and how spans stand, in a language without spaces or capitals, such as Japanese."""

from corpus.languages.base import Sense
from corpus.numeric.arrays import Bools, Floats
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

_RARE_LOANWORD = 3e-6  # rarer katakana with no known origin is nearly always a name
_WELL_KNOWN = 1e-5  # in general language; マリ is a given name sooner than a country


def read_spans(tokens: Tokens) -> Spans:
    names = _names(tokens)
    parted = _parted(tokens, names)
    standing = _standing(tokens, names, parted)
    verb = tokens.role("G")
    predicate = verb | (tokens.role("A") & tokens.form(Form.INFLECTED))
    clause = (predicate[tokens.starts] | verb[tokens.lasts]) & ~names.spans
    standing[clause | (tokens.count(parted[:-1]) > parted[tokens.starts])] *= DOUBTFUL
    return Spans(names, standing, _never(tokens, names))


def _names(tokens: Tokens) -> Names:
    """The tagger's proper nouns, and the rare loanwords among and beside them."""
    cue, katakana = tokens.cue, tokens.form(Form.KATAKANA)
    foreign = katakana | tokens.form(Form.CAPITAL)
    rare = (tokens.general < _RARE_LOANWORD)[tokens.words] & ~tokens.form(Form.LOANWORD)
    name = (tokens.role("P") | (katakana & rare & ~tokens.follows(tokens.role("D")))) & ~cue(
        Cue.TITLES
    )
    dot = tokens.role("H") & tokens.follows(foreign) & tokens.precedes(foreign)
    # A word that a dot ties to a name is a part of it: ジョン・ピット.
    name |= katakana & tokens.follows(dot) & tokens.follows(name, 2)
    name |= katakana & tokens.precedes(dot) & tokens.precedes(name, 2)

    # What follows a country is another name: フランス・リヨン.
    country = tokens.sense(Sense.COUNTRY)
    leads = country & (tokens.general > _WELL_KNOWN)[tokens.words] & ~tokens.follows(dot)
    dot &= ~tokens.follows(leads)
    glued = tokens.before(name & ~country) & tokens.after(name)
    glued &= tokens.before(foreign) == tokens.after(foreign)
    glued |= tokens.before(dot) | tokens.after(dot) | tokens.before(tokens.prefixed_numerals)

    title = cue(Cue.TITLES)
    title |= tokens.precedes(title) & country
    title |= tokens.precedes(title) & (tokens.role("F") | cue(Cue.VAGUE))  # 元英国首相
    titles = title & tokens.follows(name & ~country) & ~tokens.precedes(cue(NAME_HEADS) & ~title)
    return Names(name, ~name, titles, glued, _shaped_like_names(tokens, name))


def _shaped_like_names(tokens: Tokens, name: Bools) -> Bools:
    """Most compounds on a name are names, such as 三崎造船. イラク情勢 and 京都市民 are not."""
    cue, starts, lasts = tokens.cue, tokens.starts, tokens.lasts
    head, body = cue(NAME_HEADS | Cue.PERSONS), cue(Cue.BODIES)
    closes = name | head | (tokens.role("D") & tokens.follows(name | tokens.role("H")))
    may_close = tokens.role("NS") & ~cue(Cue.PEOPLE | Cue.LIGHT | Cue.ABSTRACT | Cue.MEASURES)
    may_close &= ~tokens.form(Form.LOWER) & ~tokens.follows(tokens.role("D"))
    spans = tokens.holds(name) & closes[lasts]
    spans |= tokens.holds(name & ~tokens.sense(Sense.COUNTRY)) & may_close[lasts]
    spans |= tokens.holds(body & ~head) & (lasts > starts + 1) & (may_close | head)[lasts]
    spans |= body[lasts] & (lasts > starts) & tokens.role("NPA")[starts]
    passing = cue(Cue.VAGUE | Cue.TIMES) & ~name
    adjective = tokens.role("AG") & tokens.form(Form.INFLECTED)
    spans &= ~(passing | adjective | (tokens.role("S") & cue(Cue.LIGHT)))[starts]
    spans &= ~(passing | cue(Cue.MONTHS) | (cue(Cue.MEASURES) & ~head))[lasts]
    counted = tokens.form(Form.DIGITS) | (cue(Cue.MEASURES) & tokens.follows(tokens.role("D")))
    spans &= ~counted[starts] | (head & ~cue(Cue.PLACES))[lasts] | tokens.role("P")[starts]
    eponym = tokens.precedes(cue(Cue.EPONYMS)) & ~tokens.follows(cue(Cue.PEOPLE | Cue.MEASURES))
    spans &= ~tokens.holds(tokens.role("JC") & ~eponym)
    quoted = tokens.before(tokens.form(Form.TITLE_OPENS))[starts] & (lasts > starts)
    quoted &= ~cue(Cue.LIGHT | Cue.PEOPLE)[lasts]
    return spans | (quoted & tokens.after(tokens.form(Form.TITLE_CLOSES))[tokens.ends])


def _parted(tokens: Tokens, names: Names) -> Bools:
    """Gaps between two phrases that touch: 長女|アン・スミス, 東京・|大阪."""
    dot = tokens.role("H")
    apposed = tokens.sense(Sense.PERSON) & tokens.precedes(tokens.sense(Sense.GIVEN_NAME))
    apposed |= names.tokens & tokens.form(Form.KATAKANA) & tokens.precedes(dot)
    apposed |= tokens.sense(Sense.COUNTRY) & ~tokens.precedes(tokens.side.content)
    noun = ~names.tokens & tokens.role("NS") & ~tokens.cue(Cue.ORGANISATIONS)
    parted = tokens.before(noun) & tokens.after(apposed)
    parted |= tokens.before(tokens.cue(Cue.TITLES | Cue.PEOPLE)) & tokens.after(names.tokens)
    route = tokens.follows(names.tokens | tokens.cue(Cue.PLACES)) & tokens.precedes(names.tokens)
    listing = dot & (route | ~tokens.form(Form.HYPHEN | Form.AMPERSAND))
    return (parted | tokens.before(listing) | tokens.after(listing)) & ~names.glued


def _standing(tokens: Tokens, names: Names, parted: Bools) -> Floats:
    role, cue, starts, ends = tokens.role, tokens.cue, tokens.starts, tokens.ends
    left, right = edge_worths(tokens)
    # A bare name may modify a noun, unless the compound goes on to be a name itself.
    head = cue(NAME_HEADS | Cue.PERSONS)
    noun = role("NAG") & ~head & ~cue(Cue.EPONYMS) & ~tokens.form(Form.KATAKANA | Form.LETTER)
    noun = (noun | names.tokens) & ~tokens.precedes(head) & ~tokens.precedes(head, 2)
    bare = names.spans & names.tokens[starts] & (names.tokens | head)[tokens.lasts]
    right[bare & tokens.after(noun)[ends]] = BESIDE_NOUN
    # 子会社|三崎バス, 三崎新聞|政治部
    word = role("NP") & ~tokens.form(Form.LETTER)
    opens = tokens.before(noun | ((word | head) & ~names.tokens)) & tokens.after(names.tokens)
    closes = tokens.before(head) & tokens.after(word & ~head)
    closes &= ~tokens.before(cue(Cue.PLACES)) | ~(tokens.after(head, 2) | tokens.after(head, 3))
    left[names.spans & opens[starts]] = BESIDE_NOUN
    right[names.spans & closes[ends]] = BESIDE_NOUN

    dated = dates(tokens, names)
    counter = cue(Cue.MEASURES) & tokens.follows(role("D"))
    counter |= cue(Cue.LIGHT | Cue.MEASURES) & tokens.follows(counter | dated)
    leading = (cue(Cue.VAGUE) & ~names.tokens) | (role("A") & tokens.form(Form.INFLECTED))
    trailing = names.titles | role("D") | (cue(Cue.LIGHT) & ~tokens.precedes(role("NS")))
    apart = parted | (~tokens.touching & (not tokens.rules.separator))
    left[(apart | tokens.before(leading | dated | counter))[starts]] = 1
    right[(apart | (tokens.after(trailing | dated) & ~tokens.before(role("DF"))))[ends]] = 1
    return left * right * ~(names.glued[starts] | names.glued[ends])


def _never(tokens: Tokens, names: Names) -> Bools:
    numbered = tokens.cue(Cue.WORKS | Cue.ORGANISATIONS)[tokens.lasts]  # 第3師団, 第9回総選挙
    numbered &= ~tokens.holds(tokens.role("JC") | dates(tokens, names))
    person = tokens.holds(names.tokens & ~tokens.sense(Sense.COUNTRY))
    titled = tokens.count(names.titles) > names.titles[tokens.starts]
    titled |= tokens.cue(Cue.TITLES)[tokens.lasts] & person
    return quantities(tokens, names, names.spans | numbered) | titled
