"""Which terms are most worth a person's look."""

import datetime as dt
import math
import threading
from dataclasses import dataclass
from itertools import islice
from typing import Literal, NamedTuple

from corpus.folding import fold
from corpus.store import Store, binding, decisions, seeds, terms
from corpus.store.terms import TermRow
from corpus.termhood.kinds import LISTED, Kind
from lexicon import known
from lexicon.query.authority import Authority
from lexicon.query.lookup import Request, answers_from
from lexicon.records import Reader
from lexicon.results import Answer
from lexicon.web.stored import Rechecks

PLAUSIBLE = 0.25  # a term waits for as long as it has an undecided candidate that scores this

ReviewState = Literal["unreviewed", "accepted", "rejected", "ignored", "binding"]

_BATCH = 2000
_CANDIDATES = 6  # of a term
_FRESH_DAYS = 30
_USUAL_WORDS = 3


@dataclass(frozen=True)
class Waiting:
    answer: Answer
    pos: str
    first_seen: str | None


class RankedTerm(NamedTuple):
    usefulness: float
    id: int
    text: str
    form: str
    first_seen: str
    frequency: int
    kind: Kind | None
    termhood: float | None
    in_dictionary: bool
    candidates: tuple[tuple[str, float], ...]  # the plausible ones, with their scores


class Verdicts:
    """What people and binding glossaries have settled in one language, by folded form."""

    def __init__(self, store: Store, lang: str) -> None:
        self.ignored = decisions.ignored_forms(store, lang)
        self.accepted: dict[str, str] = {}  # the latest translation
        self.binding = {fold(term): target for term, target in binding.entries(store, lang)[::-1]}
        self._rejected: dict[str, set[str]] = {}
        turn = slice(None, None, 1 if lang == store.languages[0] else -1)
        for first, second, state in decisions.verdicts(store):
            term, target = [first, second][turn]
            if state == "accepted":
                self.accepted[fold(term)] = target
            else:
                self._rejected.setdefault(fold(term), set()).add(fold(target))

    def left(self, term: RankedTerm) -> tuple[tuple[str, float], ...]:
        """Its candidates that nobody has rejected."""
        if rejected := self._rejected.get(term.form):
            return tuple(one for one in term.candidates if fold(one[0]) not in rejected)
        return term.candidates

    def state(self, term: RankedTerm) -> ReviewState:
        if term.form in self.binding:
            return "binding"
        if term.form in self.ignored:
            return "ignored"
        if term.form in self.accepted:
            return "accepted"
        return "unreviewed" if self.left(term) else "rejected"


class ReviewQueue:
    """Of one language. It is ranked once for each edition, and may be shared between threads."""

    def __init__(self, lang: str) -> None:
        self._lang = lang
        self._lock = threading.Lock()
        self._stamp: tuple[object, ...] = ()
        self._ranked: dict[bool, list[RankedTerm]] = {}  # by whether they are real terms

    def prepare(self, store: Store, phrases: bool = False) -> list[RankedTerm]:
        """The real terms with a plausible translation, waiting or not, most useful first.

        With `phrases`, every other word and phrase follows them, which is several times as many.
        """
        with self._lock:
            assessed = store.get("termhood")  # it is committed after the lexicon
            rechecked = Rechecks(store).ids(self._lang)
            stamp = (terms.edition(store), assessed, seeds.revision(store), rechecked)
            if stamp != self._stamp:
                self._ranked, self._stamp = {True: _ranked(store, self._lang, True)}, stamp
            if not phrases:
                return self._ranked[True]
            if False not in self._ranked:
                forms = {one.form for one in self._ranked[True]}
                rest = _ranked(store, self._lang, False)
                self._ranked[False] = [one for one in rest if one.form not in forms]
            return self._ranked[True] + self._ranked[False]

    def page(
        self, store: Store, since: str | None, limit: int, offset: int
    ) -> tuple[int, list[Waiting]]:
        """How many terms first seen since that day wait, and some of them, most useful first."""
        verdicts = Verdicts(store, self._lang)
        waiting = [
            one.id
            for one in self.prepare(store)
            if not one.in_dictionary
            and one.first_seen >= (since or "")
            and verdicts.state(one) == "unreviewed"
        ]
        ids = waiting[offset : offset + limit]
        found = terms.by_id(store, self._lang, ids)
        rows = {found[key].text: found[key] for key in ids if key in found}
        request = Request(self._lang, top=_CANDIDATES, explain=True, examples=3)
        answers = answers_from(store, list(rows), rows, request)
        return len(waiting), [Waiting(answers[t], r.pos, r.first_seen) for t, r in rows.items()]


def _ranked(store: Store, lang: str, real: bool) -> list[RankedTerm]:
    """The real terms, or the rest. All count as real until termhood has been worked out."""
    newest = store.value("SELECT max(date) FROM documents WHERE lang = ?", lang)
    sql = "SELECT id, kind, termhood FROM termhood WHERE lang = ? AND (termhood >= ?) = ?"
    assessed = {row[0]: row[1:] for row in store.rows(sql, lang, LISTED, real)}
    phrases = "SELECT id FROM termhood WHERE lang = ?1 AND termhood < ?3"
    condition = f"+lang = ?1 AND score >= ?2 AND (id NOT IN ({phrases})) = ?4"
    rows = terms.where(store, condition, lang, PLAUSIBLE, LISTED, real)
    reader, rechecks, authority = Reader(store), Rechecks(store), Authority(store, lang)
    rechecked = rechecks.ids(lang)
    found: list[RankedTerm] = []
    while batch := list(islice(rows, _BATCH)):
        listed = _in_dictionary(store, lang, batch)
        answer_worth = _worth_of_answers(store, lang, batch) if real else {}
        for row in batch:
            learned = reader.translations(row, top=None if row.id in rechecked else _CANDIDATES)
            if row.id in rechecked:
                learned = rechecks.rerank(row, learned)
            learned = [t for t in learned if t.score >= PLAUSIBLE and authority.allows(row.text, t)]
            if not learned:
                continue
            kind, termhood = assessed.get(row.id, (None, None))
            worth = (
                (_guessed_termhood(row) if termhood is None else termhood**2)
                * answer_worth.get(row.id, 1)
                * _need_of_checking(learned[0].score)
                * _recurrence(row, learned[0].together)
                * _recency(row.first_seen, newest)
            )
            found.append(
                RankedTerm(
                    usefulness=worth,
                    id=row.id,
                    text=row.text,
                    form=row.form,
                    first_seen=row.first_seen or "",
                    frequency=row.frequency,
                    kind=kind,
                    termhood=termhood,
                    in_dictionary=row.id in listed,
                    candidates=tuple((one.target, one.score) for one in learned),
                )
            )
    best_of_each_form = {one.form: one for one in sorted(found, key=lambda one: one[:2])}
    return sorted(
        best_of_each_form.values(),
        key=lambda one: (one.in_dictionary, -one.usefulness, one.form),
    )


def _in_dictionary(store: Store, lang: str, rows: list[TermRow]) -> set[int]:
    """The ids that a dictionary has. A term may also be a common word with a capital."""
    capitalised = [row for row in rows if row.text != row.text.lower()]
    asked: list[tuple[str, int | None]] = [(row.text, row.id) for row in rows]
    asked += [(row.text, None) for row in capitalised]
    entries = known.dictionary_entries(store, lang, asked)
    return {row.id for row, some in zip(rows + capitalised, entries, strict=True) if some}


def _worth_of_answers(store: Store, lang: str, rows: list[TermRow]) -> dict[int, float]:
    """Highest for a translation that is new too, is no mere copy, and translates back."""
    other = store.other_language(lang)
    reverse = terms.by_form(store, other, [fold(row.best) for row in rows])
    backs = [reverse.get(fold(row.best)) for row in rows]
    asked = [(row.best, back.id if back else None) for row, back in zip(rows, backs, strict=True)]
    everyday = known.dictionary_entries(store, other, asked)
    found = {}
    for row, back, entries in zip(rows, backs, everyday, strict=True):
        form = fold(back.best) if back else None
        worth = 1.0 if form == row.form else 0.5 if form is None or row.form in form else 0.3
        found[row.id] = worth * (0.6 if entries else 1) * (0.3 if fold(row.best) == row.form else 1)
    return found


def _guessed_termhood(row: TermRow) -> float:
    """For a lexicon from before there was termhood, until its next update."""
    worth = {"name": 1.0, "noun": 0.8}.get(row.pos, 0.3)
    return worth * 0.7 ** max(len(row.text.split()) - _USUAL_WORDS, 0)


def _need_of_checking(score: float) -> float:
    """Highest near 0.9: a certain answer needs no check, and an unlikely one is seldom kept."""
    return score**1.5 * (1 - 0.5 * score**12)


def _recurrence(row: TermRow, together: int) -> float:
    """Unpaired text counts occurrences, of which it takes many to equal one pair of articles."""
    return math.log1p(max(together, math.log1p(row.count) if row.unpaired else 1)) ** 1.5


def _recency(first_seen: str | None, newest: str | None) -> float:
    """Measured from the project's newest article, so that an archive has new terms too."""
    if not (first_seen and newest):
        return 1.0
    age = (dt.date.fromisoformat(newest) - dt.date.fromisoformat(first_seen)).days
    return 1 + 1.5 * _FRESH_DAYS / (_FRESH_DAYS + max(age, 0))
