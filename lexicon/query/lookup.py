"""The serve stage: answers to look-ups. A stored term needs only the standard library."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from corpus.folding import fold
from corpus.progress import Progress, silent
from corpus.store import Store, decisions, terms
from corpus.store.terms import TermRow
from lexicon.coining import with_coined
from lexicon.query import finding, known, queries
from lexicon.query.merging import grouped, merged
from lexicon.records import Reader
from lexicon.results import Answer, State, Translation
from lexicon.web.stored import Rechecks

if TYPE_CHECKING:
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


@dataclass(frozen=True)
class Request:
    lang: str | None = None
    top: int = 10
    method: str = "ranker"
    learned: bool = False
    web: bool = False
    explain: bool = False
    examples: int = 2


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
        from lexicon.web.asking import ask

        rows, rerank = ask(store, phrases, request, settings(), fetch, progress)
    with store.reading():
        if rows is None:
            rows = finding.rows(
                store, phrases, request.lang, request.method, request.top, settings, progress
            )
        # A guess is weighed against all the stored rivals, however few are to be shown.
        every = replace(request, top=max(request.top, Request.top))
        answers = answers_from(store, phrases, rows, every, rerank)
        answers = with_coined(store, answers, request.top)
        if len(texts) <= _MOST_SUGGESTED_FOR:
            for phrase, answer in answers.items():
                if not answer.translations:
                    answers[phrase] = replace(answer, suggestions=near_matches(store, answer))
    nothing = _unanswered(store, "", request.lang or store.languages[0], request)
    found = (answers.get(_tidied(text), nothing) for text in texts)
    return [
        a if a.query == text else replace(a, query=text)
        for a, text in zip(found, texts, strict=True)
    ]


def _tidied(text: str) -> str:
    return " ".join(text.split())


def _from_row(
    store: Store, phrase: str, row: TermRow, request: Request, reader: Reader, rerank: Rerank | None
) -> Answer:
    translations = reader.translations(row, request.examples, request.explain)
    if rerank:
        translations = rerank(row, translations)
    other = store.other_language(row.lang)
    return Answer(phrase, row.text, row.lang, other, request.method, row.count, tuple(translations))


def _unanswered(store: Store, phrase: str, lang: str, request: Request) -> Answer:
    return Answer(phrase, phrase, lang, store.other_language(lang), request.method)


def answers_from(
    store: Store,
    phrases: Sequence[str],
    rows: dict[str, TermRow],
    request: Request,
    rerank: Rerank | None = None,
) -> dict[str, Answer]:
    """With dictionary entries and decisions. A phrase that has no row is taken to be in the
    first of its possible languages in which anything is known of it."""
    reader = Reader(store)
    if request.method == "ranker":
        rerank = Rechecks(store, request.examples, request.explain).rerank
    learned = {
        phrase: _from_row(store, phrase, row, request, reader, rerank)
        for phrase, row in rows.items()
    }
    options = {
        phrase: [learned[phrase]]
        if phrase in learned
        else [
            _unanswered(store, phrase, lang, request)
            for lang in (
                (request.lang,)
                if request.lang
                else queries.possible_languages(phrase, store.languages)
            )
        ]
        for phrase in phrases
    }
    decided = decisions.revision(store) > 0 and request.method == "ranker"
    done: dict[tuple[str, str], Answer] = {}
    for lang in store.languages:
        own = [answer for answers in options.values() for answer in answers if answer.lang == lang]
        asked = [(a.term, rows[a.query].id if a.query in rows else None) for a in own]
        for answer, entries in zip(
            own, known.dictionary_entries(store, lang, asked) if own else (), strict=True
        ):
            verdicts = _verdicts(store, answer) if decided else []
            translations = _listed(answer.translations, entries, verdicts, request)
            done[answer.query, lang] = replace(
                answer, translations=tuple(translations[: request.top])
            )
    return {
        phrase: max((done[phrase, a.lang] for a in answers), key=lambda a: bool(a.translations))
        for phrase, answers in options.items()
    }


def _verdicts(store: Store, answer: Answer) -> list[tuple[str, State]]:
    reverse = answer.lang != store.languages[0]
    spellings = {fold(text): text for text in (answer.query, answer.term)}
    return [found for text in spellings.values() for found in decisions.about(store, text, reverse)]


def _listed(
    learned: Sequence[Translation],
    entries: list[str],
    verdicts: list[tuple[str, State]],
    request: Request,
) -> list[Translation]:
    if request.method != "ranker":  # a paper's method is shown as published
        forms = set(map(fold, entries))
        return [replace(one, in_dictionary=fold(one.target) in forms) for one in learned]
    every = merged(learned, entries, verdicts, plain_entries=not request.learned)
    return grouped([one for one in every if one.state != "rejected"])


def near_matches(store: Store, answer: Answer) -> tuple[str, ...]:
    """Listed terms that are spelt nearly like the query."""
    from rapidfuzz import fuzz, process

    form = fold(answer.query)
    sql = "SELECT form FROM terms WHERE lang = ? AND length(form) BETWEEN ? AND ?"
    forms = [row[0] for row in store.rows(sql, answer.lang, len(form) // 2, 2 * len(form) + 2)]
    close = process.extract(form, forms, scorer=fuzz.ratio, limit=_SUGGESTIONS, score_cutoff=66)
    rows = terms.by_form(store, answer.lang, [match[0] for match in close])
    return tuple(dict.fromkeys(rows[match[0]].text for match in close))
