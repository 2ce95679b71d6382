"""The learned terms as a table to review: filtered, sorted, and with what people have decided."""

from collections.abc import Iterable
from dataclasses import dataclass

from corpus.folding import fold
from corpus.termhood.kinds import Kind
from lexicon.browsing.review_queue import RankedTerm, ReviewState, Verdicts

ORDERS = ("usefulness", "term", "target", "score", "count", "termhood", "kind", "first_seen")


@dataclass(frozen=True)
class Filters:
    text: str = ""  # part of the term or of its translation
    states: tuple[str, ...] = ()  # none means all, here and in `kinds`
    kinds: tuple[str, ...] = ()
    min_score: float = 0
    max_score: float | None = None
    min_count: int = 0
    min_termhood: float | None = None
    since: str = ""  # the day it was first seen
    learned: bool = False  # leave out the terms that a dictionary has


@dataclass
class Row:
    term: str
    target: str  # the agreed translation, or the best that is not rejected, or else the best
    score: float | None  # None: it was typed in, or comes from a glossary
    state: ReviewState
    count: int  # occurrences
    kind: Kind | None
    termhood: float | None
    first_seen: str | None
    in_dictionary: bool


def rows(ranked: Iterable[RankedTerm], verdicts: Verdicts, wanted: Filters) -> list[Row]:
    part = fold(wanted.text)
    found = ((term, _row(term, verdicts)) for term in ranked if _is_wanted(term, wanted))
    highest = 1 if wanted.max_score is None else wanted.max_score
    return [
        row
        for term, row in found
        if (not wanted.states or row.state in wanted.states)
        and wanted.min_score <= (1 if row.score is None else row.score) <= highest
        and (not part or part in term.form or part in fold(row.target))
    ]


def in_order(found: list[Row], order: str, descending: bool) -> list[Row]:
    """Ties stay most useful first, and rows without the value come last."""
    if order == "usefulness":
        return found[::-1] if descending else found
    valued = [row for row in found if getattr(row, order) is not None]
    if order in ("term", "target"):
        valued.sort(key=lambda row: fold(getattr(row, order)), reverse=descending)
    else:
        valued.sort(key=lambda row: getattr(row, order), reverse=descending)
    return valued + [row for row in found if getattr(row, order) is None]


def _is_wanted(term: RankedTerm, wanted: Filters) -> bool:
    """A term whose termhood is not worked out yet is not hidden for it."""
    return (
        term.frequency >= wanted.min_count
        and term.first_seen >= wanted.since
        and not (wanted.learned and term.in_dictionary)
        and (not wanted.kinds or term.kind in wanted.kinds)
        and (term.termhood is None or term.termhood >= (wanted.min_termhood or 0))
    )


def _row(term: RankedTerm, verdicts: Verdicts) -> Row:
    score: float | None
    target, score = (verdicts.left(term) or term.candidates)[0]
    if accepted := verdicts.binding.get(term.form) or verdicts.accepted.get(term.form):
        scores = {fold(text): value for text, value in term.candidates}
        target, score = accepted, scores.get(fold(accepted))
    return Row(
        term.text,
        target,
        score,
        verdicts.state(term),
        term.frequency,
        term.kind,
        term.termhood,
        term.first_seen or None,
        term.in_dictionary,
    )
