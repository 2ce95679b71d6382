"""Which terms are most worth a person's look."""

import datetime as dt
import math
import threading
from dataclasses import dataclass
from itertools import islice
from typing import Literal, NamedTuple

from corpus.folding import fold
from corpus.languages import language
from corpus.store import Store, decisions, seeds, terms
from corpus.store.terms import TermRow
from corpus.termhood.kinds import LISTED, Kind
from lexicon.query import known
from lexicon.query.lookup import Request, answers_from
from lexicon.records import Reader
from lexicon.results import Answer
from lexicon.web.stored import Rechecks

PLAUSIBLE = 0.25  # a term waits for as long as it has an undecided candidate that scores this

ReviewState = Literal["unreviewed", "accepted", "rejected", "ignored"]

_BATCH = 2000
_FRESH_DAYS = 30
_USUAL_WORDS = 3


@dataclass(frozen=True)
class Waiting:
    answer: Answer
    pos: str
    first_seen: str | None


class RankedTerm(NamedTuple):
    is_term: bool  # a glossary would list it. All are, until termhood has been worked out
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
    """What people have decided about the terms of one language, by folded form."""

    def __init__(self, store: Store, lang: str) -> None:
        self.ignored = decisions.ignored_forms(store, lang)
        self.accepted: dict[str, str] = {}  # the latest translation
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
        self._stamp: tuple[int, int, set[int]] | None = None
        self._ranked: list[RankedTerm] = []

    def prepare(self, store: Store) -> list[RankedTerm]:
        """Every term with a plausible translation, waiting or not, most useful first."""
        with self._lock:
            stamp = (terms.edition(store), seeds.revision(store), Rechecks(store).ids(self._lang))
            if stamp != self._stamp:
                self._ranked, self._stamp = _ranked(store, self._lang), stamp
            return self._ranked

    def page(
        self, store: Store, since: str | None, limit: int, offset: int
    ) -> tuple[int, list[Waiting]]:
        """How many terms first seen since that day wait, and some of them, most useful first."""
        verdicts = Verdicts(store, self._lang)
        waiting = [
            one.id
            for one in self.prepare(store)
            if one.is_term
            and not one.in_dictionary
            and one.first_seen >= (since or "")
            and verdicts.state(one) == "unreviewed"
        ]
        ids = waiting[offset : offset + limit]
        found = terms.by_id(store, self._lang, ids)
        rows = {found[key].text: found[key] for key in ids if key in found}
        request = Request(self._lang, top=6, explain=True, examples=3)
        answers = answers_from(store, list(rows), rows, request)
        return len(waiting), [Waiting(answers[t], r.pos, r.first_seen) for t, r in rows.items()]


def _ranked(store: Store, lang: str) -> list[RankedTerm]:
    other = store.other_language(lang)
    newest = store.value("SELECT max(date) FROM documents WHERE lang = ?", lang)
    sql = "SELECT id, kind, termhood FROM termhood WHERE lang = ?"
    assessed = {row[0]: row[1:] for row in store.rows(sql, lang)}
    inside = _frequencies_inside_others(store, lang)
    rows = terms.where(store, "+lang = ? AND score >= ?", lang, PLAUSIBLE)
    reader, rechecks = Reader(store), Rechecks(store)
    found: list[RankedTerm] = []
    while batch := list(islice(rows, _BATCH)):
        reverse = terms.by_form(store, other, [fold(row.best) for row in batch])
        answers = known.dictionary_entries(store, other, [(row.best, None) for row in batch])
        for row, listed, entries in zip(batch, _listed(store, lang, batch), answers, strict=True):
            learned = rechecks.rerank(row, reader.translations(row))
            candidates = tuple((one.target, one.score) for one in learned if one.score >= PLAUSIBLE)
            if not candidates:
                continue
            row = row._replace(best=learned[0].target, score=learned[0].score)
            kind, termhood = assessed.get(row.id, (None, None))
            worth = (
                _novelty(row, inside.get(row.form, 0), everyday_answer=bool(entries))
                * _plausibility(row, reverse.get(fold(row.best)))
                * _recurrence(row, learned[0].together)
                * _recency(row.first_seen, newest)
                * (1 if termhood is None else termhood)
            )
            found.append(
                RankedTerm(
                    is_term=termhood is None or termhood >= LISTED,
                    usefulness=worth,
                    id=row.id,
                    text=row.text,
                    form=row.form,
                    first_seen=row.first_seen or "",
                    frequency=row.frequency,
                    kind=kind,
                    termhood=termhood,
                    in_dictionary=listed,
                    candidates=candidates,
                )
            )
    best_of_each_form = {one.form: one for one in sorted(found, key=lambda one: one[:3])}
    return sorted(
        best_of_each_form.values(),
        key=lambda one: (not one.is_term, one.in_dictionary, -one.usefulness, one.form),
    )


def _listed(store: Store, lang: str, rows: list[TermRow]) -> list[bool]:
    """Whether a dictionary has each term, or the common word that it is a capitalised form of."""
    exact = known.dictionary_entries(store, lang, [(row.text, row.id) for row in rows])
    loose = known.dictionary_entries(store, lang, [(row.text, None) for row in rows])
    return [bool(a or b) for a, b in zip(exact, loose, strict=True)]


def _frequencies_inside_others(store: Store, lang: str) -> dict[str, int]:
    """For each form, how often the commonest longer term that begins or ends with it occurs."""
    sql = "SELECT text, frequency FROM terms WHERE +lang = ? AND frequency > 1 AND score >= ?"
    spaced = language(lang).spaced
    found: dict[str, int] = {}
    for text, frequency in store.rows(sql + " ORDER BY frequency", lang, PLAUSIBLE):
        units = [fold(word) for word in text.split()] if spaced else list(fold(text))
        for cut in range(1, len(units)):
            found["".join(units[:cut])] = found["".join(units[cut:])] = frequency
    return found


def _novelty(row: TermRow, inside_others: int, everyday_answer: bool) -> float:
    """Highest for a whole name or compound whose translation is new too."""
    worth = {"name": 1.0, "noun": 0.8}.get(row.pos, 0.3)
    words = len(row.text.split())
    worth *= 0.7 ** max(words - _USUAL_WORDS, 0)
    for applies, factor in (
        (inside_others >= 0.7 * row.frequency, 0.3 if words == 1 else 0.7),  # like Nations
        (any(c.isdigit() for c in row.text) and row.pos != "name", 0.2),  # a date or an amount
        (fold(row.best) == row.form, 0.3),
        (everyday_answer, 0.6),
    ):
        worth *= factor if applies else 1
    return worth


def _plausibility(row: TermRow, reverse: TermRow | None) -> float:
    """Highest near a score of 0.8, if the translation translates back: a certain answer needs
    no check, and an unlikely one is seldom kept."""
    back = fold(reverse.best) if reverse else None
    agreement = 1.0 if back == row.form else 0.5 if back is None or row.form in back else 0.3
    return agreement * row.score**1.5 * (1 - 0.5 * row.score**12)


def _recurrence(row: TermRow, together: int) -> float:
    """Unpaired text counts occurrences, of which it takes many to equal one pair of articles."""
    return math.log1p(max(together, math.log1p(row.count) if row.unpaired else 1)) ** 1.5


def _recency(first_seen: str | None, newest: str | None) -> float:
    """Measured from the project's newest article, so that an archive has new terms too."""
    if not (first_seen and newest):
        return 1.0
    age = (dt.date.fromisoformat(newest) - dt.date.fromisoformat(first_seen)).days
    return 1 + 1.5 * _FRESH_DAYS / (_FRESH_DAYS + max(age, 0))
