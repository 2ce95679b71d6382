"""How a project is doing, as plain data."""

from dataclasses import asdict, replace
from typing import Any

from corpus.seeds import default
from corpus.store import Store, census, runs, seeds, web_index
from corpus.store.crawls import source_health
from corpus.store.runs import Run
from settings.project import Settings
from settings.web import engine_for
from yakugo.folder import Folder


def status(folder: Folder) -> dict[str, Any]:
    from lexicon.summary import summary

    settings = folder.settings()
    dictionary = default.for_learning(settings.languages) if settings.default_dictionary else None
    latest = latest_runs(folder, 10)
    with folder.open() as store, store.reading():
        return {
            "folder": str(folder.path),
            "languages": list(store.languages),
            "documents": {lang: census.documents(store, lang) for lang in store.languages},
            "parallel_segments": census.parallel_segments(store),
            "origins": census.origins(store),
            "sources": sources(store, settings),
            "default_dictionary": settings.default_dictionary,
            "default_dictionary_date": dictionary.date if dictionary else None,
            "dictionaries": seeds.sizes(store),
            "engines": engines(settings),
            "web_index": {lang: web_index.size(store, lang) for lang in store.languages},
            "lexicon": summary(store),
            "runs": [asdict(run) | {"failures": list(run.failures)} for run in latest],
        }


def sources(store: Store, settings: Settings) -> list[dict[str, Any]]:
    urls = [source.url for source in settings.sources]
    health = source_health(store, urls, settings.crawl.stale_days)
    return [
        {"url": source.url, "lang": source.lang, "delay": source.delay} | asdict(state)
        for source, state in zip(settings.sources, health, strict=True)
    ]


def engines(settings: Settings) -> list[dict[str, Any]]:
    """The engine that the project names for each language."""
    return [
        {"lang": lang, "kind": engine.kind, "url": engine.address(lang), "delay": engine.pause}
        for lang in settings.languages
        if settings.engines and (engine := engine_for(settings.engines, lang))
    ]


def latest_runs(folder: Folder, limit: int) -> list[Run]:
    """Newest first. A run that never finished, and whose lock is free, was killed."""
    from yakugo.locking import is_running

    with folder.open() as store:
        found = runs.latest(store, limit)
        if not found or found[0].outcome != "running" or is_running(folder):
            return found
        # Read again: it may have finished between the two looks.
        return [
            replace(run, outcome="killed") if run == found[0] else run
            for run in runs.latest(store, limit)
        ]
