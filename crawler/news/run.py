"""Crawling a project's news sources."""

import datetime as dt
import logging
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import urlsplit

from corpus.progress import Progress, silent
from crawler.news.reports import CrawlReport
from crawler.news.scope import Scope
from crawler.process import run_in_child
from settings.crawl import CrawlSettings, Source
from settings.errors import YakugoError
from settings.project import Settings

_LOOPBACK = ("localhost", "127.0.0.1", "::1")


def crawl(
    store_path: Path,
    settings: Settings,
    *,
    since: dt.date | None = None,
    until: dt.date | None = None,
    max_pages: int | None = None,
    progress: Progress = silent,
) -> CrawlReport:
    """Store the sources' new articles. `max_pages` is each source's budget for this run."""
    scope = Scope(
        since or settings.crawl.since,
        until,
        settings.crawl.max_pages if max_pages is None else max_pages,
    )
    if scope.since and scope.until and scope.since > scope.until:
        raise YakugoError(f"The first day, {scope.since}, is after the last, {until}. Swap them.")
    if scope.max_pages is not None and scope.max_pages < 1:
        raise YakugoError(f"A budget of {max_pages} pages fetches nothing. Give 1 or more.")
    return crawl_sources(store_path, settings.sources, settings.crawl, scope, progress)


def crawl_sources(
    store_path: Path,
    sources: Sequence[Source],
    settings: CrawlSettings,
    scope: Scope,
    progress: Progress = silent,
) -> CrawlReport:
    if not sources:
        return CrawlReport()
    if not settings.contact and any(urlsplit(s.url).hostname not in _LOOPBACK for s in sources):
        logging.getLogger("yakugo").warning(
            "Sites cannot tell who is crawling them. Set `contact` under [crawl] in yakugo.toml "
            "to your e-mail address or web page."
        )
    path = Path(store_path).resolve()
    return run_in_child(_crawl_in_child, path, tuple(sources), settings, scope, progress=progress)


def _crawl_in_child(
    path: Path, sources: Sequence[Source], settings: CrawlSettings, scope: Scope, progress: Progress
) -> CrawlReport:
    from crawler.news import spider  # the caller's process never loads Scrapy

    return spider.run(path, sources, settings, scope, progress)
