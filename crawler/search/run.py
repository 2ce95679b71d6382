"""Deciding what must be asked. Only remote engines with work to do start a process."""

from collections.abc import Sequence
from pathlib import Path

from corpus.progress import Progress, silent
from corpus.store import Store, web, web_index
from crawler import limits
from crawler.process import run_in_child
from crawler.search.choice import use_engines
from crawler.search.engines import APIS
from crawler.search.plan import Plan, Query, SearchReport
from settings.errors import YakugoError
from settings.project import Settings
from settings.web import MAX_RESULTS, Engine


def search(
    store_path: Path | str,
    settings: Settings,
    queries: Sequence[Query],
    *,
    pages: bool | None = None,
    budget: int | None = None,
    results: int | None = None,
    report: SearchReport | None = None,
    progress: Progress = silent,
) -> SearchReport:
    """Store the engines' answers to (language, phrase) queries, unless fresh ones are stored.

    Queries are asked in order until `budget` requests are spent. Several calls that pass one
    `report` add up in it, share the budget, and leave alone an engine that was given up.
    """
    report = SearchReport() if report is None else report
    pages = settings.web.pages if pages is None else pages
    wanted = max(1, min(settings.web.results if results is None else results, MAX_RESULTS))
    distinct = _distinct(queries, settings.languages)
    before = report.searched + report.cached
    asking: set[Query] = set()
    reading: list[Query] = []
    with Store(Path(store_path)) as store:
        engines = use_engines(store, settings)
        for lang in settings.languages:
            phrases = [text for code, text in distinct if code == lang and web.searchable(text)]
            if not phrases:
                continue
            if lang not in engines:
                report.give_up(f"for {lang}", "there is none. Add one with `yakugo engine add`")
                continue
            engine = engines[lang]
            stale, lacking = _to_do(store, engine, lang, phrases, wanted, pages)
            report.cached += len(phrases) - len(stale)
            if engine.kind == "local":
                _search_locally(store, lang, stale, wanted, pages, report, progress)
            elif engine.name(lang) not in report.failures:
                if budget is None or report.requests < budget:
                    asking.update((lang, phrase) for phrase in stale)
                    lacking += stale if pages else []
                reading += [(lang, phrase) for phrase in lacking]
        if asking or reading:
            plan = Plan([query for query in distinct if query in asking], reading, wanted, budget)
            done = run_in_child(_collect, store.path, settings, plan, report, progress=progress)
            vars(report).update(vars(done))
        web.trim(store, settings.web.cache_megabytes * limits.MEGABYTE)
    report.unanswered += len(distinct) - (report.searched + report.cached - before)
    return report


def _distinct(queries: Sequence[Query], languages: tuple[str, str]) -> list[Query]:
    first: dict[Query, Query] = {}
    for lang, phrase in queries:
        if lang not in languages:
            raise YakugoError(f"Cannot search in {lang!r}. Give {' or '.join(languages)}.")
        first.setdefault((lang, web.phrase_key(phrase)), (lang, " ".join(phrase.split())))
    return list(first.values())


def _to_do(
    store: Store, engine: Engine, lang: str, phrases: list[str], wanted: int, pages: bool
) -> tuple[list[str], list[str]]:
    """The phrases to search for, and the answered ones whose pages must still be fetched."""
    answered = web.answered(store, lang, phrases, wanted)
    lacking = list(web.missing_pages(store, lang, sorted(answered), wanted)) if pages else []
    if engine.kind == "local" or APIS[engine.kind].pages_in_reply:
        answered, lacking = answered.difference(lacking), []
    return [phrase for phrase in phrases if phrase not in answered], lacking


def _search_locally(
    store: Store,
    lang: str,
    phrases: list[str],
    wanted: int,
    pages: bool,
    report: SearchReport,
    progress: Progress,
) -> None:
    if phrases and not web_index.size(store, lang):
        why = "it has no documents. Add some with `yakugo import --web-index`"
        report.give_up(f"{web_index.ENGINE} for {lang}", why)
        return
    store.db.execute("PRAGMA synchronous = NORMAL")  # a cache need not wait for the disk
    for done, phrase in enumerate(phrases, 1):
        with store.writing():  # or an import in between would leave an outdated answer
            answer = web_index.search(store, lang, phrase, wanted, pages)
            web.save(store, lang, phrase, answer, wanted)
        report.searched += 1
        progress("Searching the local index", done, len(phrases))


def _collect(
    store_path: Path, settings: Settings, plan: Plan, report: SearchReport, progress: Progress
) -> SearchReport:
    from crawler.search.spider import collect  # only the child pays for importing Scrapy

    return collect(store_path, settings, plan, report, progress)
