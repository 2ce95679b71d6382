"""What a term's translation says of it: a term is translated as a fixed unit, by another term."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from corpus.folding import fold
from corpus.numeric.arrays import Bools, Floats, Ints, positions
from corpus.store import Store
from corpus.termhood.kinds import NAME, NONE, ORGANISATION, TERM
from corpus.termhood.odds import SLIGHT, STRONG, WEAK
from corpus.termhood.profiles import Profiles
from corpus.termhood.spans import WHOLE

_SELDOM_WHOLE = 0.25
_RARE = 10  # occurrences of a word
_SURE = 0.9
_HABIT = 3  # uses; a passing phrase too may come twice
# A translation counts from the score at which the product calls it good.
_SELECT = "SELECT id, count, text, iif(score >= 0.5, best, ''), score, unpaired FROM terms WHERE"


class Ranked(NamedTuple):
    """Rows of the lexicon, one array a column."""

    ids: Ints
    counts: Ints
    texts: np.ndarray
    bests: np.ndarray  # empty where there is no good translation
    scores: Floats
    unpaired: Bools  # its count is of occurrences, which one text may hold, and not of pairs


_ROW = np.dtype(list(zip(Ranked._fields, ("i8", "i8", "O", "O", "f8", "?"), strict=True)))


def ranked(store: Store, lang: str, ids: Iterable[int] | None = None) -> Ranked:
    """The lexicon's rows with these ids, or all of them."""
    if ids is None:  # reading the table in its own order is quicker than by an index
        return _columns(store.db.execute(f"{_SELECT} +lang = ?", (lang,)))
    return _columns(store.rows_in(f"{_SELECT} id IN {{}} AND lang = ?", ids, lang))


def translations_of(store: Store, rows: Ranked, lang: str) -> Ranked:
    """The rows, in `lang`, of the given rows' good translations."""
    forms = set(map(fold, rows.bests))
    return _columns(store.rows_in(f"{_SELECT} form IN {{}} AND lang = ?", forms, lang))


def _columns(rows: Iterable[tuple]) -> Ranked:
    table = np.fromiter(rows, _ROW)
    order = np.argsort(table["ids"])  # sorted ids are quicker to search for
    return Ranked._make(table[name][order] for name in Ranked._fields)


class _Pairs(NamedTuple):
    """Terms that have a good translation, and what the other language knows of it."""

    own: Profiles
    rows: Ranked
    their_odds: Floats
    their_nature: Ints
    mutual: Bools  # the translation translates back to the term
    within: Bools  # it translates back to something longer: States → アメリカ → United States


def weigh(own: Profiles, rows: Ranked, other: Profiles, other_rows: Ranked) -> None:
    """Set `bilingual` and `fragment`, from each language's profiles and rows of the lexicon."""
    translated = rows.bests != ""
    rows = Ranked._make(column[translated] for column in rows)
    texts, bests, at = rows.texts, rows.bests, positions(own.ids, rows.ids)
    row_of = dict(zip(other_rows.texts, range(len(other_rows.ids)), strict=True))
    there = np.array([row_of.get(best, -1) for best in bests], np.int64)
    backs = np.append(other_rows.bests, "")[there]
    profile = positions(other.ids, np.append(other_rows.ids, 0)[there])
    theirs = np.append(other.odds, 0)[profile], np.append(other.nature, TERM)[profile]
    within = np.array([*map(_is_part, texts, backs)], bool)
    pairs = _Pairs(own.only(at), rows, *theirs, backs == texts, within)

    caseless = _each(texts, lambda text: text == text.lower() and not text.islower())
    name, missed = pairs.own.nature < TERM, _missed_names(pairs, caseless)
    odds = np.where(name | missed, _names(pairs, caseless), _terms(pairs))
    own.bilingual[:] = 0
    own.bilingual[at] = odds + missed * np.maximum(SLIGHT - pairs.own.odds, 0)
    # Barack is never seen without Obama, and has a translation of its own all the same.
    borrowed = ((there >= 0) & ~pairs.mutual) | (pairs.own.nature == NONE)
    own.fragment[:] = own.piece
    own.fragment[at] = (pairs.own.whole < _SELDOM_WHOLE) & (within | (pairs.own.piece & borrowed))
    own.fragment |= own.piece & (own.nature == NONE)  # million → 万 → million
    vague = pairs.mutual & (pairs.own.nature == NAME) & (pairs.their_nature < NAME)
    ordinary = name & caseless & _each(bests, str.islower) & (pairs.their_nature == TERM)
    own.nature[at] = np.where(missed | vague | ordinary, pairs.their_nature, pairs.own.nature)


def _terms(pairs: _Pairs) -> Floats:
    """The log-odds for whatever was not taken for a name."""
    own, rows, mutual = pairs.own, pairs.rows, pairs.mutual
    recurs = rows.counts > 1
    compound = _each(rows.texts, _is_spaced)
    # Words with spaces between them have most to prove.
    unit = np.select([compound, _each(rows.bests, _is_spaced)], [STRONG + WEAK, STRONG])
    habit = np.clip(np.log2(rows.counts / _HABIT), -WEAK * rows.unpaired, SLIGHT * mutual)
    habit -= WEAK * (rows.unpaired & ~mutual)
    # What is rare cannot show its worth by coming back, but it can by being translated both ways.
    rare = mutual & np.where(unit > 0, ~recurs, own.count <= _RARE)
    counterpart = np.clip(pairs.their_odds, -STRONG, STRONG)
    return (
        (unit + habit) * (recurs & (unit > 0) & (own.whole >= _SELDOM_WHOLE))
        + (WEAK * compound + SLIGHT * (rows.scores >= _SURE)) * rare
        + SLIGHT * counterpart
        + SLIGHT * np.minimum(counterpart, 0) * ~compound  # カミソリ is only a razor
        - np.where(recurs, SLIGHT, WEAK + SLIGHT) * ~mutual
        - WEAK * pairs.within
    )


def _missed_names(pairs: _Pairs, caseless: Bools) -> Bools:
    """Names of a shape that their own text could not tell, and that the translation gives away."""
    own, rows = pairs.own, pairs.rows
    capitals = _each(rows.texts, _is_capitalised_phrase)
    possible = capitals | (caseless & pairs.mutual & (own.odds < WEAK))
    named = (pairs.their_nature < TERM) & (pairs.their_odds > 0)
    return (own.nature == TERM) & (own.whole >= WHOLE) & possible & named


def _names(pairs: _Pairs, caseless: Bools) -> Floats:
    """The log-odds for whatever was taken for a name."""
    own, rows, theirs = pairs.own, pairs.rows, pairs.their_nature
    recurs = rows.counts > 1
    # A name is a unit already, and may be translated with its title: 吉良氏.
    titled = (theirs == NONE) & (recurs | (own.nature == ORGANISATION))
    # An acronym that is only copied, and that neither text spells out, explains nothing.
    copied = (rows.texts == rows.bests) & _each(rows.texts, str.isupper)
    obscure = own.count < np.where(_each(rows.texts, lambda text: len(text) < 3), _RARE, _HABIT)
    # Without capitals a name is a guess, which the translation can overrule.
    counterpart = np.clip(pairs.their_odds, np.where(caseless, -STRONG, -WEAK), STRONG)
    described = _each(rows.bests, lambda text: text[0].islower() or "'s " in text)
    described |= pairs.their_odds < np.where(own.nature == NAME, -WEAK, -STRONG)
    described |= (own.nature == NAME) & _each(rows.bests, lambda text: text.split()[-1].islower())
    doubted = caseless & described & (theirs >= TERM) & ~recurs
    doubted |= _each(rows.bests, str.islower) & (pairs.their_odds < 0)
    return (
        SLIGHT * recurs
        + SLIGHT * counterpart * ~titled * ~copied
        - SLIGHT * ~pairs.mutual
        - WEAK * doubted
        - (WEAK + SLIGHT) * (copied & obscure)
    )


def _each(texts: np.ndarray, test: Callable[[str], bool]) -> Bools:
    return np.fromiter(map(test, texts), bool, len(texts))


def _is_capitalised_phrase(text: str) -> bool:
    first, _, last = text.rpartition(" ")
    return first[:1].isupper() and last[:1].isupper()


def _is_spaced(text: str) -> bool:
    return " " in text


def _is_part(text: str, longer: str) -> bool:
    if text not in longer or text == longer:
        return False
    return f" {text} " in f" {longer} " or max(longer) > "\u3000"  # such scripts have no spaces
