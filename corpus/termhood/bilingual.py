"""What a term's translation says of it: a term is translated as a fixed unit, by another term."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from corpus.folding import fold
from corpus.numeric.arrays import Bools, Ints, positions
from corpus.store import Store
from corpus.termhood.kinds import NAME, NONE, ORGANISATION, TERM
from corpus.termhood.odds import SLIGHT, STRONG, WEAK
from corpus.termhood.profiles import Profiles

_SELDOM_WHOLE = 0.25
# A translation counts from the score at which the product calls it good.
_SELECT = "SELECT id, count, text, iif(score >= 0.5, best, '') FROM terms WHERE"


class Ranked(NamedTuple):
    """Rows of the lexicon, one array a column."""

    ids: Ints
    counts: Ints
    texts: np.ndarray
    bests: np.ndarray  # empty where there is no good translation


def ranked(store: Store, lang: str, ids: Iterable[int] | None = None) -> Ranked:
    """The lexicon's rows with these ids, or all of them."""
    if ids is None:  # reading the table in its own order is quicker than by an index
        return _columns(store.rows(f"{_SELECT} +lang = ?", lang))
    return _columns(store.rows_in(f"{_SELECT} id IN {{}} AND lang = ?", ids, lang))


def translations_of(store: Store, rows: Ranked, lang: str) -> Ranked:
    """The rows, in `lang`, of the given rows' good translations."""
    forms = set(map(fold, rows.bests))
    return _columns(store.rows_in(f"{_SELECT} form IN {{}} AND lang = ?", forms, lang))


def _columns(rows: list[tuple]) -> Ranked:
    ids, counts, texts, bests = np.array(rows, object).reshape(-1, 4).T
    return Ranked(ids.astype(np.int64), counts.astype(np.int64), texts, bests)


def weigh(own: Profiles, rows: Ranked, other: Profiles, other_rows: Ranked) -> None:
    """Set `bilingual` and `fragment`, from each language's profiles and rows of the lexicon."""
    ids, counts, texts, bests = (column[rows.bests != ""] for column in rows)
    at = positions(own.ids, ids)
    row_of = dict(zip(other_rows.texts, range(len(other_rows.ids)), strict=True))
    there = np.array([row_of.get(best, -1) for best in bests], np.int64)
    backs = np.append(other_rows.bests, "")[there]
    profile = positions(other.ids, np.append(other_rows.ids, 0)[there])
    their_odds = np.append(other.odds, 0)[profile]
    their_nature = np.append(other.nature, TERM)[profile]
    mutual = backs == texts
    # States → アメリカ → United States
    within = np.array([*map(_is_part, texts, backs)], bool)

    name = own.nature[at] < TERM
    # A name is a unit already, and may be translated with its title. Words with spaces between
    # them have most to prove.
    unit = np.select([name, _spaced(texts), _spaced(bests)], [SLIGHT, STRONG + WEAK, STRONG])
    recurs = counts > 1
    titled = name & (their_nature == NONE) & (recurs | (own.nature[at] == ORGANISATION))  # 吉良氏
    counterpart = np.clip(their_odds, -STRONG, STRONG) * ~titled
    own.bilingual[:] = 0
    own.bilingual[at] = (
        unit * recurs
        + SLIGHT * counterpart
        + SLIGHT * np.minimum(counterpart, 0) * ~(name | _spaced(texts))  # カミソリ is only a razor
        - np.where(recurs | name, SLIGHT, WEAK + SLIGHT) * ~mutual
        - WEAK * (within & ~name)
    )
    # Barack is never seen without Obama, and has a translation of its own all the same.
    borrowed = ((there >= 0) & ~mutual) | (own.nature[at] == NONE)
    own.fragment[:] = own.piece
    own.fragment[at] = (own.whole[at] < _SELDOM_WHOLE) & (within | (own.piece[at] & borrowed))
    vague = mutual & (own.nature[at] == NAME) & (their_nature < NAME)
    own.nature[at[vague]] = their_nature[vague]


def _spaced(texts: np.ndarray) -> Bools:
    return np.array([" " in text for text in texts], bool)


def _is_part(text: str, longer: str) -> bool:
    if text not in longer or text == longer:
        return False
    return f" {text} " in f" {longer} " or max(longer) > "\u3000"  # such scripts have no spaces
