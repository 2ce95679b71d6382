"""The serve stage: answers to look-ups. A stored term needs only the standard library."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from corpus.folding import fold
from corpus.progress import Progress, silent
from corpus.store import Store, terms
from lexicon.compose.coining import with_coined
from lexicon.query import finding
from lexicon.query.answering import Request, answers_from, unanswered
from lexicon.query.authority import Authority
from lexicon.results import Answer

if TYPE_CHECKING:
    from corpus.store.terms import TermRow
    from lexicon.web import Fetch, Rerank
    from settings.project import Settings

METHODS = (
    "ranker",
    "chi2",
    "llr",
    "dice",
    "mi",
    "web",
    "context",
    "templates",
    "templates-context",
    "compose",
)
_LONGEST_QUERY = 300  # characters
_MOST_SUGGESTED_FOR = 20  # queries
_SUGGESTIONS = 5


def lookup(
    store: Store,
    texts: Sequence[str],
    request: Request,
    settings: Callable[[], Settings],
    fetch: Fetch | None = None,
    progress: Progress = silent,
) -> list[Answer]:
    """One answer for each text, all from one state of the lexicon."""
    phrases = [
        p
        for p in dict.fromkeys(map(_tidied, texts))
        if len(p) <= _LONGEST_QUERY and any(map(str.isalnum, p))
    ]
    rows, rerank = None, None
    if request.web or request.method == "web":
        from lexicon.query.web_lookup import ask

        rows, rerank = ask(store, phrases, request, settings(), fetch, progress)
    with store.reading():
        spelt = _absent_readings(store, phrases, request)
        phrases = [phrase for phrase in phrases if phrase not in spelt]
        if rows is None:
            rows = finding.rows(
                store, phrases, request.lang, request.method, request.top, settings, progress
            )
        answers = _answers(store, phrases, rows, request, rerank)
        if doubtful := {
            phrase: a
            for phrase, a in answers.items()
            if not (a.confident and (a.count or a.translations[0].origin == "web"))
        }:
            from lexicon.query.readings import spelt_out

            spelt |= spelt_out(store, doubtful, request)
        if spelt:
            answers |= _by_reading(store, spelt, request)
        if len(texts) <= _MOST_SUGGESTED_FOR:
            answers = {phrase: _with_hints(store, a, request) for phrase, a in answers.items()}
    nothing = unanswered(store, "", request.lang or store.languages[0], request)
    given = (answers.get(_tidied(text), nothing) for text in texts)
    return [
        a if a.query == text else replace(a, query=text)
        for a, text in zip(given, texts, strict=True)
    ]


def _tidied(text: str) -> str:
    return " ".join(text.split())


def _answers(
    store: Store,
    phrases: Sequence[str],
    rows: dict[str, TermRow],
    request: Request,
    rerank: Rerank | None = None,
) -> dict[str, Answer]:
    """With guesses from a compound's parts, unless a glossary forbids them."""
    # A guess is weighed against all the stored rivals, however few are to be shown.
    every = replace(request, top=max(request.top, Request.top))
    answers = answers_from(store, phrases, rows, every, rerank)
    # The web has coined guesses of its own, and counted them.
    unchecked = {p: a for p, a in answers.items() if not any(t.web for t in a.translations)}
    answers |= with_coined(store, unchecked, every.top)
    authorities = {lang: Authority(store, lang) for lang in store.languages}
    for phrase, answer in answers.items():
        allows = authorities[answer.lang].allows
        kept = [t for t in answer.translations if t.origin != "coined" or allows(answer.term, t)]
        if min(len(kept), request.top) < len(answer.translations):
            answers[phrase] = replace(answer, translations=tuple(kept[: request.top]))
    return answers


def _absent_readings(store: Store, phrases: list[str], request: Request) -> dict[str, list[str]]:
    forms = {phrase: fold(phrase) for phrase in phrases}
    sql = "SELECT form FROM terms WHERE form IN {} AND lang IN (?, ?)"
    listed = {row[0] for row in store.rows_in(sql, forms.values(), *store.languages)}
    if not (unlisted := [phrase for phrase, form in forms.items() if form not in listed]):
        return {}
    from lexicon.query.readings import absent

    return absent(store, unlisted, request)


def _by_reading(store: Store, spelt: dict[str, list[str]], request: Request) -> dict[str, Answer]:
    """Each query gets the answer of its likeliest word, and the others' first translations."""
    from lexicon.query.readings import read_language

    lang = read_language(store)
    words = list({word for alike in spelt.values() for word in alike})
    found = _answers(store, words, finding.stored(store, lang, words), replace(request, lang=lang))
    firsts = {word: a.translations[0].target if a.confident else "" for word, a in found.items()}
    return {
        phrase: replace(found[word], homophones={other: firsts[other] for other in others})
        for phrase, (word, *others) in spelt.items()
    }


def _with_hints(store: Store, answer: Answer, request: Request) -> Answer:
    """With no good answer, a sentence shows how the term is used. With none at all,
    it may have been mistyped."""
    if not answer.confident and request.examples:
        from lexicon.query.concordance import first_sentence

        answer = replace(answer, example=first_sentence(store, answer.term, answer.lang))
    if not answer.translations:
        answer = replace(answer, suggestions=near_matches(store, answer))
    return answer


def near_matches(store: Store, answer: Answer) -> tuple[str, ...]:
    """Listed terms that are spelt nearly like the query."""
    from rapidfuzz import fuzz, process

    form = fold(answer.query)
    sql = "SELECT form FROM terms WHERE lang = ? AND length(form) BETWEEN ? AND ?"
    forms = [row[0] for row in store.rows(sql, answer.lang, len(form) // 2, 2 * len(form) + 2)]
    close = process.extract(form, forms, scorer=fuzz.ratio, limit=_SUGGESTIONS, score_cutoff=66)
    rows = terms.by_form(store, answer.lang, [match[0] for match in close])
    return tuple(dict.fromkeys(rows[match[0]].text for match in close))
