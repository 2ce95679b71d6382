"""Look-ups that go to the search engines."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace

from corpus.folding import fold
from corpus.languages.scripts import marked_language, possible_languages
from corpus.progress import Progress
from corpus.store import Store, terms, web
from corpus.store.terms import TermRow
from corpus.store.web import Query
from lexicon.query import finding
from lexicon.query.answering import Request
from lexicon.results import Entry
from lexicon.web import Fetch, Rerank, recheck
from lexicon.web.questions import Question, require_engines
from settings.errors import YakugoError
from settings.project import Settings
from settings.web import engine_for

logger = logging.getLogger("yakugo")

_USUAL_REQUESTS = 8  # for one term


def ask(
    store: Store,
    phrases: Sequence[str],
    request: Request,
    settings: Settings,
    fetch: Fetch | None,
    progress: Progress,
) -> tuple[dict[str, TermRow], Rerank | None]:
    """The phrases' rows, and for the paper's method their re-ranking; the ranker's is stored.

    Call it outside a transaction, which would hide what `fetch` stores.
    """
    if request.method not in ("ranker", "web"):
        raise YakugoError(
            f"--web adds to the default ranker, not to --method {request.method}. Leave one of "
            "them out, or use --method web."
        )
    require_engines(settings)
    if request.method == "web":
        return _by_the_paper(store, phrases, request, settings, _Lenient(fetch), progress)
    with store.reading():
        rows = finding.rows(
            store, phrases, request.lang, "ranker", request.top, lambda: settings, progress
        )
        asked = _questions(store, phrases, rows, request.lang)
    _warn(len(asked) - len(recheck.check(store, settings, asked, _Lenient(fetch), progress)))
    return rows, None


def fill(
    store: Store, entries: Sequence[Entry], settings: Settings, fetch: Fetch, progress: Progress
) -> bool:
    """Asks about a glossary's unanswered terms, best first, as far as the budget goes. It says
    which they are before any is sent, and returns whether any got new scores."""
    if not (blank := {entry.source: entry for entry in entries if not entry.target}):
        return False
    lang = entries[0].source_lang
    with store.reading():
        every = _questions(store, list(blank), finding.stored(store, lang, list(blank)), lang)
        waiting = list(recheck.due(store, every))
    engines = {code: engine_for(settings.engines, code) for code in store.languages}
    remote = {e.name(code): None for code, e in engines.items() if e and e.kind != "local"}
    most = len(waiting) if fetch.left is None or not remote else -(-fetch.left // _USUAL_REQUESTS)
    if remote and waiting[:most]:
        logger.warning(
            "These terms will leave this machine, with translations of their parts, for %s:\n%s",
            " and ".join(remote),
            "\n".join(f"  {one.source}" for one in waiting[:most]),
        )
    passages = {
        fold(text): e.example.source.text
        for text, e in blank.items()
        if e.example and e.example.source
    }
    chosen = [replace(one, context=passages.get(fold(one.source), "")) for one in waiting[:most]]
    done = recheck.check(store, settings, chosen, _Lenient(fetch), progress)
    if left := len(waiting) - len(done):
        logger.warning(
            "The web was not asked in full about %s of the unanswered terms. Run the command again "
            "to go on, or raise --budget.",
            f"{left:,}",
        )
    return bool(done)


def _by_the_paper(
    store: Store,
    phrases: Sequence[str],
    request: Request,
    settings: Settings,
    fetch: Fetch,
    progress: Progress,
) -> tuple[dict[str, TermRow], Rerank]:
    from corpus.seeds.project import Seeds
    from lexicon.query.on_demand import require_pairs
    from lexicon.web.method import CANDIDATES, Method

    with store.reading():
        if terms.edition(store):
            require_pairs(store, "web")
        rows = finding.rows(
            store, phrases, request.lang, "chi2", CANDIDATES, lambda: settings, progress
        )
    seeds = Seeds.load(store, settings.default_dictionary, progress)
    method = Method(store, seeds, settings.web, request.examples, request.explain)
    _warn(method.check(rows.values(), fetch, progress))
    return rows, method.rerank


def _questions(
    store: Store, phrases: Sequence[str], rows: dict[str, TermRow], lang: str | None
) -> list[Question]:
    every = (
        Question.about_row(store, rows[phrase])
        if phrase in rows
        else Question.about_phrase(lang or _likeliest_language(store, phrase), phrase)
        for phrase in phrases
    )
    return list({(q.lang, q.id): q for q in every if web.searchable(q.source)}.values())


def _likeliest_language(store: Store, phrase: str) -> str:
    """By its script, and then by how many of its words each language's lexicon lists."""
    possible, words = possible_languages(phrase, store.languages), phrase.split()
    if marked_language(store.languages):
        return possible[0]
    return max(possible, key=lambda code: len(terms.by_form(store, code, map(fold, words))))


def _warn(left: int) -> None:
    if left:
        who = "One term keeps its" if left == 1 else f"{left:,} terms keep their"
        logger.warning("%s earlier ranking, since some searches were not answered.", who)


@dataclass
class _Lenient:
    """Someone is waiting, so trouble with searching leaves what is stored, and a warning."""

    fetch: Fetch | None

    def __call__(self, queries: Sequence[Query]) -> None:
        try:
            if self.fetch:
                self.fetch(queries)
        except YakugoError as error:
            logger.warning("%s", error)
            self.fetch = None

    @property
    def left(self) -> int | None:
        return self.fetch.left if self.fetch else None
