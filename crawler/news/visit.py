"""What the parts of one source's crawl share."""

from dataclasses import dataclass

from corpus.store.crawls import SourceState
from crawler.http.fetcher import Fetcher
from crawler.news.reports import SourceReport
from crawler.news.scope import Scope
from crawler.urls import Site
from crawler.workers import Workers
from settings.crawl import Source


@dataclass(frozen=True)
class Visit:
    source: Source
    home: str  # the source's address in its plain form
    site: Site
    scope: Scope
    state: SourceState
    fetcher: Fetcher
    workers: Workers
    report: SourceReport

    @property
    def budget(self) -> int | None:
        """Articles that this run may still fetch."""
        most = self.scope.max_pages
        return None if most is None else max(most - self.report.fetched, 0)
