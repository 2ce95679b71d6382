"""Look-ups, and the lexicon's way to the search engines, which it may not import."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict

from corpus.progress import Progress
from settings.errors import YakugoError
from yakugo import arguments
from yakugo.folder import Folder

if TYPE_CHECKING:
    from corpus.store import Store
    from corpus.store.web import Query
    from lexicon.evaluation import Evaluation
    from lexicon.results import Answer, Concordance, Entry
    from settings.project import Settings

_WORTH_INDEXING = 200  # documents


class LookupOptions(TypedDict, total=False):
    lang: str | None  # of the term; by default whichever language knows it
    top: int
    method: str
    learned: bool  # leave out plain dictionary entries
    web: bool
    explain: bool
    examples: int  # for each translation


def look_up(
    folder: Folder,
    terms: Iterable[str],
    progress: Progress,
    *,
    lang: str | None = None,
    top: int = 10,
    method: str = "ranker",
    learned: bool = False,
    web: bool = False,
    explain: bool = False,
    examples: int = 2,
) -> list[Answer]:
    from lexicon.query.lookup import METHODS, Request, lookup

    if isinstance(terms, str):
        raise TypeError("expected a list of terms; for a single one, use lookup")
    settings = cache(folder.settings)
    with folder.open() as store:
        request = Request(
            lang=arguments.optional_language(lang, store.languages),
            top=arguments.at_least(top, 1, "The number of translations"),
            method=arguments.one_of(method, METHODS, "method"),
            learned=learned,
            web=web,
            explain=explain,
            examples=arguments.at_least(examples, 0, "The number of examples"),
        )
        online = web or request.method == "web"
        searcher = Searcher(store, settings(), progress) if online else None
        # A byte that the terminal's encoding could not read would not be accepted by SQLite.
        queries = [term.encode(errors="replace").decode() for term in terms]
        return lookup(store, queries, request, settings, searcher, progress)


def concordance(
    folder: Folder,
    phrase: str,
    lang: str | None,
    limit: int | None,
    offset: int,
    progress: Progress,
) -> Concordance:
    from lexicon.query.concordance import concordance

    with folder.open() as store:
        lang = arguments.optional_language(lang, store.languages)
        if limit is not None:
            limit = arguments.at_least(limit, 1, "The number of sentences")
        offset = arguments.at_least(offset, 0, "The offset")
        index_backlog(store, progress)
        return concordance(store, phrase.encode(errors="replace").decode(), lang, limit, offset)


def glossary_filler(
    folder: Folder, web: bool, budget: int | None, progress: Progress
) -> Callable[[Store, list[Entry]], bool] | None:
    """What asks the web about a glossary's unanswered terms, if that is wanted."""
    if not web:
        if budget is not None:
            raise YakugoError("A budget limits requests to the web. Add --web, or leave it out.")
        return None
    from lexicon.query.web_lookup import fill
    from lexicon.web.questions import require_engines

    settings = folder.settings()
    require_engines(settings)
    budget = (
        settings.web.query_budget if budget is None else arguments.at_least(budget, 0, "The budget")
    )
    return lambda store, entries: fill(
        store, entries, settings, Searcher(store, settings, progress, budget), progress
    )


def index_backlog(store: Store, progress: Progress) -> None:
    """After a large import, or in an upgraded project, the index need not wait for an update.
    Where the store cannot be written just now, the search reads those documents instead."""
    from corpus.store import concordance

    if concordance.waiting(store) > _WORTH_INDEXING:
        store.db.execute("PRAGMA busy_timeout = 200")
        with suppress(sqlite3.OperationalError):
            concordance.catch_up(store, progress)


def evaluate(
    folder: Folder,
    gold: Path | None,
    lang: str | None,
    method: str,
    encoding: str | None,
    progress: Progress,
) -> Evaluation:
    from corpus.readers.terms import read_gold
    from lexicon import evaluation
    from lexicon.query.lookup import METHODS

    method = arguments.one_of(method, METHODS, "method")
    terms = None if gold is None else read_gold(gold, encoding=encoding)
    settings = folder.settings()
    with folder.open() as store:
        fetch = Searcher(store, settings, progress) if method == "web" else None
        return evaluation.evaluate(
            store, settings, terms, lang=lang, method=method, fetch=fetch, progress=progress
        )


class Searcher:
    """A `lexicon.web.Fetch`. Its calls share one budget, and leave a failed engine alone."""

    def __init__(
        self, store: Store, settings: Settings, progress: Progress, budget: int | None = None
    ) -> None:
        from crawler.search import SearchReport, use_engines

        use_engines(store, settings)
        self.report = SearchReport()
        self._store_path = store.path
        self._settings = settings
        self._progress = progress
        self._budget = budget

    @property
    def left(self) -> int | None:
        return None if self._budget is None else max(self._budget - self.report.requests, 0)

    def __call__(self, queries: Sequence[Query]) -> None:
        from crawler.search import search

        search(
            self._store_path,
            self._settings,
            queries,
            budget=self._budget,
            report=self.report,
            progress=self._progress,
        )
