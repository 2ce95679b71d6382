"""What a term's translation says of it: a term is translated as a fixed unit, by another term."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from corpus.folding import fold
from corpus.numeric.arrays import positions
from corpus.store import Store
from corpus.termhood.kinds import NAME, NONE, TERM
from corpus.termhood.odds import SLIGHT, STRONG, WEAK
from corpus.termhood.profiles import Profiles

_GOOD = 0.5  # the score from which a translation counts
_SELDOM_WHOLE = 0.3


class Ranked(NamedTuple):
    """A row of the lexicon."""

    id: int
    text: str
    best: str
    score: float
    count: int  # type: ignore[assignment]


_SELECT = f"SELECT {', '.join(Ranked._fields)} FROM terms WHERE"


def ranked(store: Store, lang: str, ids: Iterable[int] | None = None) -> list[Ranked]:
    """The lexicon's rows with these ids, or all of them."""
    if ids is None:  # reading the table in its own order is quicker than by an index
        return [*map(Ranked._make, store.rows(f"{_SELECT} +lang = ?", lang))]
    return [*map(Ranked._make, store.rows_in(f"{_SELECT} id IN {{}} AND lang = ?", ids, lang))]


def translations_of(store: Store, rows: Iterable[Ranked], lang: str) -> list[Ranked]:
    """The rows, in `lang`, of the given rows' good translations."""
    forms = {fold(row.best) for row in rows if row.score >= _GOOD}
    return [*map(Ranked._make, store.rows_in(f"{_SELECT} form IN {{}} AND lang = ?", forms, lang))]


def weigh(own: Profiles, rows: list[Ranked], other: Profiles, other_rows: list[Ranked]) -> None:
    """Set `bilingual` and `fragment`, from each language's profiles and rows of the lexicon."""
    back = {row.text: row for row in other_rows}
    own.bilingual[:], own.fragment[:] = 0, own.piece
    rows = [row for row in rows if row.score >= _GOOD]
    at = positions(own.ids, np.array([row.id for row in rows], np.int64))
    returns = [back.get(row.best, _NO_ROW) for row in rows]
    pairs = list(zip(rows, returns, strict=True))
    mutual = np.array([row.text == way.best for row, way in pairs], bool)
    # States → アメリカ → United States
    within = np.array([_is_part(row.text, way.best) for row, way in pairs], bool)
    recurs = np.array([row.count > 1 for row in rows], bool)
    there = positions(other.ids, np.array([way.id for way in returns], np.int64))
    known = there >= 0
    their_odds = np.append(other.odds, 0)[there]
    their_nature = np.append(other.nature, TERM)[there]

    name = own.nature[at] < TERM
    compound = np.array([" " in row.text or " " in row.best for row in rows], bool)
    fixed = mutual & recurs & compound
    own.bilingual[at] = (
        STRONG * fixed
        + SLIGHT * np.clip(their_odds, -STRONG - WEAK, STRONG) * ~(name & (their_nature == NONE))
        - WEAK * ~mutual
        - WEAK * ~known
        - WEAK * within
    )
    wrong = within & (own.whole[at] < _SELDOM_WHOLE)
    # Barack is never seen without Obama, and has a translation of its own all the same.
    own.fragment[at] = wrong | (own.piece[at] & ~(mutual & name))
    vague = mutual & (own.nature[at] == NAME) & (their_nature < NAME)
    own.nature[at[vague]] = their_nature[vague]


_NO_ROW = Ranked(0, "", "", 0, 0)


def _is_part(text: str, longer: str) -> bool:
    if text not in longer or text == longer:
        return False
    return f" {text} " in f" {longer} " or not longer.isascii()
