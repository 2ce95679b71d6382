"""A run: lock, crawl, bring the lexicon up to date, re-check on the web, and keep the record."""

import datetime as dt
import logging
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict

from corpus.progress import Progress
from corpus.store import Store, concordance, pairs, runs
from corpus.store.runs import Outcome, Run
from corpus.termhood import stage as termhood
from settings.errors import YakugoError
from yakugo import counterparts
from yakugo.folder import Folder
from yakugo.locking import exclusive
from yakugo.searching import Searcher

logger = logging.getLogger("yakugo")


def crawl(
    folder: Folder,
    since: dt.date | None,
    until: dt.date | None,
    max_pages: int | None,
    progress: Progress,
) -> Run:
    with folder.open() as store, exclusive(folder):
        run = _Runner(folder, store, progress)
        if not run.settings.sources:
            raise YakugoError("Nothing to crawl. Add a site with `yakugo source add URL --lang L`.")
        with run.recorded("crawl"):
            run.crawl(since, until, max_pages)
        return runs.latest(store, 1)[0]


def update(
    folder: Folder, crawl: bool, web: bool, rebuild: bool, scheduler: str | None, progress: Progress
) -> Run:
    with folder.open() as store, exclusive(folder):
        run = _Runner(folder, store, progress)
        with run.recorded("update"):
            if crawl and run.settings.sources:
                run.crawl(None, None, None)
            run.learn(rebuild, scheduler)
            if web and run.settings.engines:
                run.recheck()
        return runs.latest(store, 1)[0]


class _Runner:
    """The stages of one run, and what they add to its record."""

    def __init__(self, folder: Folder, store: Store, progress: Progress) -> None:
        self.folder = folder
        self.store = store
        self.progress = progress
        self.settings = folder.settings(store.languages)
        self.number = 0
        self.outcome: Outcome = "success"
        self.counts: dict[str, int] = {}
        self.failures: list[str] = []
        self.seconds: dict[str, float] = {}

    @contextmanager
    def recorded(self, command: str) -> Iterator[None]:
        self.number = runs.start(self.store, command)
        try:
            with self.folder.explaining_errors():
                yield
        except BaseException as error:
            failed = isinstance(error, Exception)
            if failed:
                self.failures.insert(0, str(error) or type(error).__name__)
            # On a full disk this fails too. The run then shows as killed.
            with suppress(sqlite3.Error):
                self._save("failure" if failed else "interrupted")
            raise
        self._save(self.outcome)

    def crawl(self, since: dt.date | None, until: dt.date | None, max_pages: int | None) -> None:
        from crawler.news import crawl

        with self._stage("crawl"), self._surviving("failure"):
            sources = crawl(
                self.folder.store_path,
                self.settings,
                since=since,
                until=until,
                max_pages=max_pages,
                progress=self.progress,
            ).sources
            unreached = sum(not source.reached for source in sources)
            self.counts |= {
                "fetched": sum(source.fetched for source in sources),
                "stored": sum(source.stored for source in sources),
                "failed": sum(source.failed for source in sources),
                "waiting": sum(source.waiting for source in sources),
                "failed_sources": unreached,
            }
            for source in sorted(sources, key=lambda source: source.reached):
                self.failures += source.failures
                for reason, count in source.rejected.items():
                    name = f"rejected: {reason}"
                    self.counts[name] = self.counts.get(name, 0) + count
            if not all(source.ok for source in sources):
                self._worsen("failure" if unreached == len(sources) else "partial")

    def learn(self, rebuild: bool, scheduler: str | None) -> None:
        from lexicon.update import update

        with self._stage("lexicon"):
            report = update(
                self.store,
                self.settings,
                rebuild=rebuild,
                scheduler=scheduler,
                progress=self.progress,
            )
            self.counts |= {name: int(count) for name, count in asdict(report).items()}
            if rebuild:
                concordance.clear(self.store)
            concordance.catch_up(self.store, self.progress)
            termhood.catch_up(self.store, self.progress, rebuild, scheduler)
        if report.analysed or report.relearned:
            counts = pairs.counterparts(self.store)
            if found := counterparts.found(counts):
                logger.info("%s.", found)
            if warning := counterparts.warning(counts):
                logger.warning("%s", warning)

    def recheck(self) -> None:
        from lexicon.web.recheck import recheck

        searcher = Searcher(
            self.store, self.settings, self.progress, self.settings.web.query_budget
        )
        with self._stage("web"), self._surviving("partial"):
            self.counts["rechecked"] = recheck(self.store, self.settings, searcher, self.progress)
        self.counts["searches"] = searcher.report.requests
        for engine, why in searcher.report.failures.items():
            self.failures.append(f"{engine}: {why}")
            self._worsen("partial")

    @contextmanager
    def _stage(self, name: str) -> Iterator[None]:
        began = time.monotonic()
        try:
            yield
        finally:
            self.seconds[name] = round(time.monotonic() - began, 2)
        self._save("running")  # so that a killed run still shows how far it came

    @contextmanager
    def _surviving(self, outcome: Outcome) -> Iterator[None]:
        """Trouble on the network must not keep stored documents out of the lexicon."""
        try:
            yield
        except YakugoError as error:
            logger.warning("%s", error)
            self.failures.append(str(error))
            self._worsen(outcome)

    def _worsen(self, outcome: Outcome) -> None:
        if self.outcome != "failure":
            self.outcome = outcome

    def _save(self, outcome: Outcome) -> None:
        runs.record(self.store, self.number, outcome, self.counts, self.failures, self.seconds)
