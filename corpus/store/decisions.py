"""People's decisions on pairs of terms. Every pair here is (first language, second language)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from corpus.folding import fold
from corpus.store.connection import Store, now
from settings.errors import YakugoError

Verdict = Literal["accepted", "rejected"]

_LONGEST_TERM = 500


@dataclass(frozen=True)
class Decision:
    source: str  # in the project's first language
    target: str
    state: Verdict
    time: str  # UTC


def accept(store: Store, source: str, target: str) -> list[Decision]:
    return _record(store, [(source, target, "accepted")])


def reject(store: Store, source: str, target: str) -> list[Decision]:
    return _record(store, [(source, target, "rejected")])


def correct(store: Store, wrong: tuple[str, str], right: tuple[str, str]) -> list[Decision]:
    """Reject one pair and accept another, as one action for `undo`."""
    if [*map(fold, wrong)] == [*map(fold, right)]:  # only the spelling is being corrected
        return accept(store, *right)
    return _record(store, [(*wrong, "rejected"), (*right, "accepted")])


def undo(store: Store) -> list[Decision]:
    """Take back the latest action that still stands, and return what it had decided."""
    with store.writing():
        action = store.value("SELECT action FROM decisions WHERE NOT undone ORDER BY number DESC")
        if action is None:
            return []
        store.db.execute("UPDATE decisions SET undone = 1 WHERE action = ?", (action,))
        _advance(store)
        return _made_by(store, action)


def in_force(store: Store) -> list[Decision]:
    """The standing decision on each pair, oldest first."""
    rows = store.rows("SELECT source, target, state, made FROM verdicts ORDER BY number")
    return [Decision(*row) for row in rows]


def verdicts(store: Store) -> list[tuple[str, str, Verdict]]:
    """(source, target, state) of every decided pair, oldest first."""
    return store.rows("SELECT source, target, state FROM verdicts ORDER BY number")


def about(store: Store, text: str, reverse: bool) -> list[tuple[str, Verdict]]:
    """(the other side's text, state) of each decided pair that holds a term, newest first."""
    asked, other = ("target_form", "source") if reverse else ("source_form", "target")
    sql = f"SELECT {other}, state FROM verdicts WHERE {asked} = ? ORDER BY number DESC"
    return store.rows(sql, fold(text))


def revision(store: Store) -> int:
    """Grows with every decision and every undo."""
    return store.get("decisions_revision", 0)


def _record(store: Store, pairs: Sequence[tuple[str, str, Verdict]]) -> list[Decision]:
    tidied = [(_term(source), _term(target), state) for source, target, state in pairs]
    with store.writing():
        action = _advance(store)
        store.write_many(
            "INSERT INTO decisions (action, source, target, source_form, target_form, state, made) "
            "VALUES (?,?,?,?,?,?,?)",
            [
                (action, source, target, fold(source), fold(target), state, now())
                for source, target, state in tidied
            ],
        )
        return _made_by(store, action)


def _advance(store: Store) -> int:
    following = revision(store) + 1
    store.set("decisions_revision", following)
    return following


def _made_by(store: Store, action: int) -> list[Decision]:
    sql = "SELECT source, target, state, made FROM decisions WHERE action = ? ORDER BY number"
    return [Decision(*row) for row in store.rows(sql, action)]


def _term(text: str) -> str:
    term = " ".join(text.split())
    if not fold(term):
        raise YakugoError("A decision needs both a term and a translation; one of them is empty.")
    if len(term) > _LONGEST_TERM:
        raise YakugoError(
            f"“{term[:40]}…” is too long for a term: at most {_LONGEST_TERM} characters."
        )
    if any(c < " " or "\x7f" <= c <= "\x9f" or "\ud800" <= c <= "\udfff" for c in term):
        raise YakugoError(f"{term!r} holds a control character or a broken byte. Type it again.")
    return term
