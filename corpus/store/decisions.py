"""People's decisions on terms. Every pair here is (first language, second language)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from corpus.folding import fold
from corpus.store.connection import Store, now
from settings.errors import YakugoError

Verdict = Literal["accepted", "rejected"]
# "ignored" and "restored" are said of one term, and leave the other side of the pair empty.
Ruling = Literal["accepted", "rejected", "ignored", "restored"]

_LONGEST_TERM = 500
_LATEST_ACTION = (
    "SELECT max(action) FROM (SELECT max(action) AS action FROM decisions {0} "
    "UNION ALL SELECT max(action) FROM ignorings {0})"
)
_AS_PAIR = "iif(lang = ?1, term, '') AS source, iif(lang = ?1, '', term) AS target"


@dataclass(frozen=True)
class Decision:
    source: str  # in the project's first language
    target: str
    state: Ruling
    time: str  # UTC


def accept(store: Store, source: str, target: str) -> list[Decision]:
    return record(store, [(source, target, "accepted")])


def reject(store: Store, source: str, target: str) -> list[Decision]:
    return record(store, [(source, target, "rejected")])


def correct(store: Store, wrong: tuple[str, str], right: tuple[str, str]) -> list[Decision]:
    """Reject one pair and accept another, as one action for `undo`."""
    if [*map(fold, wrong)] == [*map(fold, right)]:  # only the spelling is being corrected
        return accept(store, *right)
    return record(store, [(*wrong, "rejected"), (*right, "accepted")])


def record(store: Store, rulings: Sequence[tuple[str, str, Ruling]]) -> list[Decision]:
    """Store any number of (source, target, state) as one action for `undo`: all, or none."""
    tidied = [_tidied(*ruling) for ruling in rulings]
    if not tidied:
        return []
    with store.writing():
        action, time = (store.value(_LATEST_ACTION.format("")) or 0) + 1, now()
        ignoring = {lang: ignored_forms(store, lang) for lang in store.languages}
        for source, target, state in tidied:
            if source and target:
                store.db.execute(
                    "INSERT INTO decisions (action, source, target, source_form, target_form, "
                    "state, made) VALUES (?,?,?,?,?,?,?)",
                    (action, source, target, fold(source), fold(target), state, time),
                )
            # Whoever accepts a translation takes both sides for terms.
            wanted = "restored" if state == "accepted" else state
            for lang, term in zip(store.languages, (source, target), strict=True):
                is_ignored = fold(term) in ignoring[lang]
                if term and wanted == ("restored" if is_ignored else "ignored"):
                    ignoring[lang] ^= {fold(term)}
                    store.db.execute(
                        "INSERT INTO ignorings VALUES (NULL,?,?,?,?,?,?,0)",
                        (action, lang, term, fold(term), wanted, time),
                    )
        return _concluded(store, action)


def undo(store: Store) -> list[Decision]:
    """Take back the latest action that still stands, and return what it had decided."""
    with store.writing():
        action = store.value(_LATEST_ACTION.format("WHERE NOT undone"))
        for table in ("decisions", "ignorings"):
            store.db.execute(f"UPDATE {table} SET undone = 1 WHERE action = ?", (action,))
        return _concluded(store, action) if action else []


def in_force(store: Store) -> list[Decision]:
    """The standing decision on each pair, and each ignored term, oldest first."""
    rows = store.rows(
        "SELECT v.source, v.target, v.state, v.made, d.action, number, 0 "
        "FROM verdicts v JOIN decisions d USING (number) "
        f"UNION ALL SELECT {_AS_PAIR}, 'ignored', made, action, number, 1 FROM ignored "
        "ORDER BY 5, 7, 6",
        store.languages[0],
    )
    return [Decision(*row[:4]) for row in rows]


def ignored(store: Store, lang: str) -> list[str]:
    """The terms of a language that are ignored now, as they were typed, oldest first."""
    sql = "SELECT term FROM ignored WHERE lang = ? ORDER BY number"
    return [row[0] for row in store.rows(sql, lang)]


def ignored_forms(store: Store, lang: str) -> set[str]:
    return set(map(fold, ignored(store, lang)))


def verdicts(store: Store) -> list[tuple[str, str, Verdict]]:
    """(source, target, state) of every decided pair, oldest first."""
    return store.rows("SELECT source, target, state FROM verdicts ORDER BY number")


def about(store: Store, text: str, reverse: bool) -> list[tuple[str, Verdict]]:
    """(the other side's text, state) of each decided pair that holds a term, newest first."""
    asked, other = ("target_form", "source") if reverse else ("source_form", "target")
    sql = f"SELECT {other}, state FROM verdicts WHERE {asked} = ? ORDER BY number DESC"
    return store.rows(sql, fold(text))


def revision(store: Store) -> int:
    """Grows by one for every decision made or undone."""
    return store.get("decisions_revision", 0)


def _concluded(store: Store, action: int) -> list[Decision]:
    """What an action decided. Counts it towards the revision."""
    pairs = "SELECT source, target, state, made FROM decisions WHERE action = ? ORDER BY number"
    terms = f"SELECT {_AS_PAIR}, state, made FROM ignorings WHERE action = ?2 ORDER BY number"
    rows = store.rows(pairs, action) + store.rows(terms, store.languages[0], action)
    store.set("decisions_revision", revision(store) + len(rows))
    return [Decision(*row) for row in rows]


def _tidied(source: str, target: str, state: Ruling) -> tuple[str, str, Ruling]:
    if state in ("accepted", "rejected"):
        return _term(source), _term(target), state
    if not fold(source or target):
        raise YakugoError("The term is empty. Give a word or a phrase.")
    return (_term(source), "", state) if source else ("", _term(target), state)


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
