"""Answers from rows that are at hand, with what dictionaries and people say."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import TYPE_CHECKING

from corpus.folding import fold
from corpus.store import Store, decisions
from corpus.store.terms import TermRow
from lexicon import known, queries
from lexicon.query import finding, fragments
from lexicon.query.authority import Authority
from lexicon.query.merging import grouped, merged
from lexicon.records import Reader
from lexicon.results import Answer, State, Translation
from lexicon.web.stored import Rechecks

if TYPE_CHECKING:
    from lexicon.web import Rerank


@dataclass(frozen=True)
class Request:
    lang: str | None = None
    top: int = 10
    method: str = "ranker"
    learned: bool = False
    web: bool = False
    explain: bool = False
    examples: int = 2


def stored_answers(
    store: Store, lang: str, phrases: Sequence[str], top: int = Request.top
) -> dict[str, Answer]:
    """Without examples. Nothing is ranked now, so a phrase with no row gets no learned answer."""
    rows = finding.stored(store, lang, phrases)
    return answers_from(store, phrases, rows, Request(lang, top, examples=0))


def _from_row(
    store: Store, phrase: str, row: TermRow, request: Request, reader: Reader, rerank: Rerank | None
) -> Answer:
    translations = reader.translations(row, request.examples, request.explain)
    if rerank:
        translations = rerank(row, translations)
    other = store.other_language(row.lang)
    return Answer(phrase, row.text, row.lang, other, request.method, row.count, tuple(translations))


def unanswered(store: Store, phrase: str, lang: str, request: Request) -> Answer:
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
        rechecks = Rechecks(store, request.examples, request.explain, guesses=True)
        rows, rerank = (
            _known_to_the_web(store, rechecks, phrases, rows, request) | rows,
            rechecks.rerank,
        )
    learned = {
        phrase: _from_row(store, phrase, row, request, reader, rerank)
        for phrase, row in rows.items()
    }
    options = {
        phrase: [learned[phrase]]
        if phrase in learned
        else [
            unanswered(store, phrase, lang, request) for lang in _languages(store, phrase, request)
        ]
        for phrase in phrases
    }
    done: dict[tuple[str, str], Answer] = {}
    for lang in store.languages:
        if own := [a for answers in options.values() for a in answers if a.lang == lang]:
            done |= {(a.query, lang): a for a in _completed(store, lang, own, rows, request)}
    return {
        phrase: max((done[phrase, a.lang] for a in answers), key=lambda a: bool(a.translations))
        for phrase, answers in options.items()
    }


def _known_to_the_web(
    store: Store,
    rechecks: Rechecks,
    phrases: Sequence[str],
    rows: dict[str, TermRow],
    request: Request,
) -> dict[str, TermRow]:
    found: dict[str, TermRow] = {}
    for phrase in (one for one in phrases if one not in rows):
        for lang in _languages(store, phrase, request)[::-1]:
            if row := rechecks.row(lang, phrase):
                found[phrase] = row
    return found


def _languages(store: Store, phrase: str, request: Request) -> tuple[str, ...]:
    return (request.lang,) if request.lang else queries.possible_languages(phrase, store.languages)


def _completed(
    store: Store, lang: str, answers: list[Answer], rows: dict[str, TermRow], request: Request
) -> Iterator[Answer]:
    is_ranked = request.method == "ranker"
    is_decided = is_ranked and decisions.revision(store) > 0
    authority = Authority(store, lang)
    own_rows = [rows[answer.query] for answer in answers if answer.query in rows]
    doubtful = fragments.mistranslated(store, lang, own_rows) if is_ranked else set()
    asked = [(a.term, rows[a.query].id if a.query in rows else None) for a in answers]
    entries_of = known.dictionary_entries if request.learned else known.commonest_first
    for answer, (_, key), entries in zip(
        answers, asked, entries_of(store, lang, asked), strict=True
    ):
        learned: Sequence[Translation] = answer.translations
        if key in doubtful:
            learned = fragments.doubted(learned, entries)
        verdicts = _verdicts(store, answer) if is_decided else []
        every = _merged(learned, entries, verdicts, authority.binding(answer.query, key), request)
        allowed = (one for one in every if authority.allows(answer.term, one))
        kept = grouped(allowed, request.top) if is_ranked else islice(allowed, request.top)
        yield replace(answer, translations=tuple(kept))


def _verdicts(store: Store, answer: Answer) -> list[tuple[str, State]]:
    reverse = answer.lang != store.languages[0]
    spellings = {fold(text): text for text in (answer.query, answer.term)}
    return [found for text in spellings.values() for found in decisions.about(store, text, reverse)]


def _merged(
    learned: Sequence[Translation],
    entries: list[str],
    verdicts: list[tuple[str, State]],
    binding: list[str],
    request: Request,
) -> list[Translation]:
    if request.method != "ranker":  # a paper's method is shown as published
        forms = set(map(fold, entries))
        return [replace(one, in_dictionary=fold(one.target) in forms) for one in learned]
    if request.learned:
        forms = {fold(one.target) for one in learned}
        binding = [target for target in binding if fold(target) in forms]
    every = merged(learned, entries, verdicts, not request.learned, binding)
    return [one for one in every if one.state != "rejected"]
