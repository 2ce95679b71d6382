"""How a project is doing, as plain data."""

from dataclasses import asdict, replace
from typing import Any

from corpus.store import Store, census, runs, seeds
from corpus.store.runs import Run
from settings.project import Settings
from yakugo.folder import Folder


def status(folder: Folder) -> dict[str, Any]:
    from lexicon.summary import summary

    settings = folder.settings()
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
            "dictionaries": seeds.sizes(store),
            "engines": engines(settings),
            "lexicon": summary(store),
            "runs": [asdict(run) | {"failures": list(run.failures)} for run in latest],
        }


def sources(store: Store, settings: Settings) -> list[dict[str, Any]]:
    from corpus.store.crawls import source_health

    health = source_health(store, [source.url for source in settings.sources])
    return [
        {"url": source.url, "lang": source.lang, "delay": source.delay} | asdict(state)
        for source, state in zip(settings.sources, health, strict=True)
    ]


def engines(settings: Settings) -> list[dict[str, Any]]:
    return [
        engine.model_dump(include={"kind", "url", "lang", "delay"}) for engine in settings.engines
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
