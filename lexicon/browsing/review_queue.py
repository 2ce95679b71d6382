"""Which terms are most worth a person's look."""

import datetime as dt
import math
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from corpus.folding import fold
from corpus.languages import language
from corpus.store import Store, decisions, seeds, terms
from corpus.store.terms import TermRow
from lexicon.query import known
from lexicon.query.lookup import Request, answers_from
from lexicon.records import Reader
from lexicon.results import Answer
from lexicon.web.stored import Rechecks

PLAUSIBLE = 0.25  # a term waits for as long as it has an undecided candidate that scores this

_BATCH = 2000
_FRESH_DAYS = 30
_USUAL_WORDS = 3


@dataclass(frozen=True)
class Waiting:
    answer: Answer
    pos: str
    first_seen: str | None


class _Ranked(NamedTuple):
    usefulness: float
    id: int
    form: str
    first_seen: str
    candidates: tuple[str, ...]  # the plausible ones


class ReviewQueue:
    """Of one language. It is ranked once for each edition, and may be shared between threads."""

    def __init__(self, lang: str) -> None:
        self._lang = lang
        self._lock = threading.Lock()
        self._stamp: tuple[int, int, set[int]] | None = None
        self._ranked: list[_Ranked] = []

    def prepare(self, store: Store) -> list[_Ranked]:
        with self._lock:
            stamp = (terms.edition(store), seeds.revision(store), Rechecks(store).ids(self._lang))
            if stamp != self._stamp:
                self._ranked, self._stamp = _ranked(store, self._lang), stamp
            return self._ranked

    def page(
        self, store: Store, since: str | None, limit: int, offset: int
    ) -> tuple[int, list[Waiting]]:
        """How many terms first seen since that day wait, and some of them, most useful first."""
        waiting = [
            one.id
            for one in _undecided(store, self._lang, self.prepare(store))
            if one.first_seen >= (since or "")
        ]
        ids = waiting[offset : offset + limit]
        found = terms.by_id(store, self._lang, ids)
        rows = {found[key].text: found[key] for key in ids if key in found}
        request = Request(self._lang, top=6, explain=True, examples=3)
        answers = answers_from(store, list(rows), rows, request)
        return len(waiting), [Waiting(answers[t], r.pos, r.first_seen) for t, r in rows.items()]


def _undecided(store: Store, lang: str, ranked: list[_Ranked]) -> Iterator[_Ranked]:
    turn = slice(None, None, 1 if lang == store.languages[0] else -1)
    accepted, rejected = set(), dict[str, set[str]]()
    for first, second, state in decisions.verdicts(store):
        term, target = [fold(first), fold(second)][turn]
        if state == "accepted":
            accepted.add(term)
        else:
            rejected.setdefault(term, set()).add(target)
    for one in ranked:
        exhausted = one.form in rejected and rejected[one.form] >= set(map(fold, one.candidates))
        if one.form not in accepted and not exhausted:
            yield one


def _ranked(store: Store, lang: str) -> list[_Ranked]:
    """Terms that a dictionary lists, everyday words among them, are left out."""
    other = store.other_language(lang)
    newest = store.value("SELECT max(date) FROM documents WHERE lang = ?", lang)
    inside = _frequencies_inside_others(store, lang)
    rows = terms.where(store, "+lang = ? AND score >= ?", lang, PLAUSIBLE)
    reader, rechecks = Reader(store), Rechecks(store)
    found: list[_Ranked] = []
    while batch := list(islice(rows, _BATCH)):
        new = [
            row
            for row, listed in zip(batch, _listed(store, lang, batch), strict=True)
            if not listed
        ]
        reverse = terms.by_form(store, other, [fold(row.best) for row in new])
        answers = known.dictionary_entries(store, other, [(row.best, None) for row in new])
        for row, entries in zip(new, answers, strict=True):
            learned = rechecks.rerank(row, reader.translations(row))
            row = row._replace(best=learned[0].target, score=learned[0].score)
            worth = (
                _novelty(row, inside.get(row.form, 0), everyday_answer=bool(entries))
                * _plausibility(row, reverse.get(fold(row.best)))
                * _recurrence(row, learned[0].together)
                * _recency(row.first_seen, newest)
            )
            candidates = tuple(one.target for one in learned if one.score >= PLAUSIBLE)
            if candidates:
                found.append(_Ranked(worth, row.id, row.form, row.first_seen or "", candidates))
    best_of_each_form = {one.form: one for one in sorted(found)}
    return sorted(best_of_each_form.values(), key=lambda one: (-one.usefulness, one.form))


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
