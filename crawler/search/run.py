"""Deciding what must be asked. Only remote engines with work to do start a process."""

from collections.abc import Sequence
from pathlib import Path

from corpus.progress import Progress, silent
from corpus.store import Store, web, web_index
from corpus.store.web import Query
from crawler import limits
from crawler.process import run_in_child
from crawler.search.choice import use_engines
from crawler.search.engines import APIS
from crawler.search.plan import Plan, SearchReport
from settings.errors import YakugoError
from settings.project import Settings
from settings.web import MAX_RESULTS, Engine


def search(
    store_path: Path | str,
    settings: Settings,
    queries: Sequence[Query | tuple[str, str]],
    *,
    pages: bool | None = None,
    budget: int | None = None,
    results: int | None = None,
    report: SearchReport | None = None,
    progress: Progress = silent,
) -> SearchReport:
    """Store the engines' answers to queries, unless fresh ones are stored.

    Queries are asked in order until `budget` requests are spent. Several calls that pass one
    `report` add up in it, share the budget, and leave alone an engine that was given up.
    """
    report = SearchReport() if report is None else report
    pages = settings.web.pages if pages is None else pages
    wanted = max(1, min(settings.web.results if results is None else results, MAX_RESULTS))
    distinct = _distinct([Query(*query) for query in queries], settings.languages, wanted)
    before = report.searched + report.cached
    asking: set[Query] = set()
    reading: list[Query] = []
    with Store(Path(store_path)) as store:
        engines = use_engines(store, settings)
        for (lang, depth, links), phrases in _grouped(distinct).items():
            if lang not in engines:
                report.give_up(f"for {lang}", "there is none. Add one with `yakugo engine add`")
                continue
            engine = engines[lang]
            if links:
                stale, lacking = _not_followed(store, engine, lang, phrases), list[str]()
            else:
                stale, lacking = _to_do(store, engine, lang, phrases, depth, pages)
                report.cached += len(phrases) - len(stale)
            if engine.kind == "local":
                _search_locally(store, lang, stale, depth, pages, report, progress)
            elif engine.name(lang) not in report.failures:
                if budget is None or report.requests < budget:
                    asking.update(Query(lang, phrase, depth, links) for phrase in stale)
                    lacking += stale if pages and not links else []
                reading += [Query(lang, phrase, depth) for phrase in lacking]
        if asking or reading:
            plan = Plan([query for query in distinct if query in asking], reading, budget)
            done = run_in_child(_collect, store.path, settings, plan, report, progress=progress)
            vars(report).update(vars(done))
        web.trim(store, settings.web.cache_megabytes * limits.MEGABYTE)
    searches = sum(not query.links for query in distinct)
    report.unanswered += searches - (report.searched + report.cached - before)
    return report


def _distinct(queries: Sequence[Query], languages: tuple[str, str], most: int) -> list[Query]:
    """Each phrase once, with the largest number of results that anyone wants of it."""
    first: dict[tuple[str, str, bool], Query] = {}
    for lang, phrase, results, links in queries:
        if lang not in languages:
            raise YakugoError(f"Cannot search in {lang!r}. Give {' or '.join(languages)}.")
        key = (lang, phrase if links else web.phrase_key(phrase), links)
        known = first.get(key, Query(lang, " ".join(phrase.split()), 0, links))
        first[key] = known._replace(results=max(known.results or 0, min(results or most, most)))
    return list(first.values())


def _grouped(queries: list[Query]) -> dict[tuple[str, int, bool], list[str]]:
    groups: dict[tuple[str, int, bool], list[str]] = {}
    for lang, phrase, results, links in queries:
        if web.searchable(phrase):
            groups.setdefault((lang, results or 1, links), []).append(phrase)
    return groups


def _not_followed(store: Store, engine: Engine, lang: str, phrases: list[str]) -> list[str]:
    if engine.kind == "local" or not APIS[engine.kind].has_links:
        return []
    return [text for text in phrases if web.senses(store, lang, text, fresh_only=True) is None]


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
