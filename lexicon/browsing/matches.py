"""Search as you type: stored terms only, so that nothing has to be ranked."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

from corpus.folding import fold, unaccented
from corpus.languages import language
from corpus.store import Store, decisions, terms
from corpus.store.terms import TermRow
from lexicon import queries
from lexicon.query import finding
from lexicon.query.lookup import Request, answers_from
from lexicon.results import Answer, Origin, State

_SHORTLIST = 400  # of the shortest matches, for each language and kind of match
_ACCENTED = [chr(code) for code in range(0xE0, 0x180) if chr(code).islower()]
_SPELLINGS = {
    letter: letter + "".join(other for other in _ACCENTED if unaccented(other) == letter)
    for letter in "aceinosuyz"
}


@dataclass(frozen=True)
class Match:
    term: str
    lang: str
    target: str | None  # the first answer; None if every candidate was rejected
    score: float
    state: State
    origin: Origin


def stored_answer(store: Store, text: str, request: Request) -> Answer:
    """What stored rows, dictionaries and decisions say. Other phrases get no translations."""
    row = stored_row(store, text, request.lang)
    return answers_from(store, [text], {text: row} if row else {}, request)[text]


def stored_row(store: Store, text: str, lang: str | None) -> TermRow | None:
    for code in _languages(store, text, lang):
        if row := finding.stored(store, code, [text]).get(text):
            return row
    return None


def rejected(store: Store, answer: Answer) -> list[str]:
    """The translations that a look-up leaves out because someone ruled them out."""
    found = decisions.about(store, answer.term, answer.lang != store.languages[0])
    return [target for target, state in found if state == "rejected"]


def search(store: Store, text: str, lang: str | None, limit: int) -> list[Match]:
    """The term itself, then terms with a word that begins so, then any that hold the text."""
    if not fold(text):
        return []
    found = [
        (_place(text, code, term, row), code, term, row)
        for code in _languages(store, text, lang)
        for term, row in _holding(store, code, text)
    ]
    found.sort(key=lambda one: one[0])
    itself = stored_answer(store, text, Request(lang, top=1, examples=0))
    answers = [itself] if itself.translations else []
    for _, code, term, row in found[:limit]:
        request = Request(code, top=1, examples=0)
        answers.append(answers_from(store, [term], {term: row} if row else {}, request)[term])
    matches: dict[tuple[str, str], Match] = {}
    for answer in answers:
        matches.setdefault((answer.lang, fold(answer.term)), _match(answer))
    return list(matches.values())[:limit]


def _languages(store: Store, text: str, lang: str | None) -> tuple[str, ...]:
    return (lang,) if lang else queries.possible_languages(text, store.languages)


def _holding(store: Store, lang: str, text: str) -> Iterator[tuple[str, TermRow | None]]:
    """The scans read the index of forms alone, never the far larger rows."""
    form = fold(text)
    pattern = "".join(f"[{_SPELLINGS.get(c, c)}]" if c not in "^]" else c for c in form)
    shortest = (
        "SELECT form FROM terms INDEXED BY terms_by_form WHERE lang = ? AND {} "
        f"ORDER BY length(form) LIMIT {_SHORTLIST}"
    )
    forms = store.rows(shortest.format("form BETWEEN ? AND ?"), lang, form, form + "\U0010ffff")
    if len(forms) < _SHORTLIST:
        forms += store.rows(shortest.format("form GLOB ?"), lang, f"*{pattern}*")
    rows = terms.by_form(store, lang, {row[0] for row in forms})
    yield from ((row.text, row) for row in rows.values())
    side = "source" if lang == store.languages[0] else "target"
    sql = f"SELECT {side} FROM verdicts WHERE {side}_form GLOB ? AND state = 'accepted' LIMIT ?"
    for (term,) in store.rows(sql, f"*{pattern}*", _SHORTLIST):
        if fold(term) not in rows:
            yield term, finding.stored(store, lang, [term]).get(term)


def _place(text: str, lang: str, term: str, row: TermRow | None) -> tuple[bool, bool, float, str]:
    typed, form = unaccented(fold(text)), unaccented(fold(term))
    starts = (word.start() for word in re.finditer(r"\w+", term))
    inside_word = language(lang).spaced and not any(
        unaccented(fold(term[start:])).startswith(typed) for start in starts
    )
    worth = (0.05 + row.score) * math.log(2 + row.count) if row else 1.0
    worth *= (2 if form.startswith(typed) else 1) / math.sqrt(len(form))
    return form != typed, inside_word, -worth, form


def _match(answer: Answer) -> Match:
    if not answer.translations:
        return Match(answer.term, answer.lang, None, 0.0, "rejected", "person")
    best = answer.translations[0]
    return Match(answer.term, answer.lang, best.target, best.score, best.state, best.origin)
