"""A trial crawl of one source, which says what it yields or why it is stale."""

import datetime as dt
import tempfile
from dataclasses import dataclass
from pathlib import Path

from corpus.document import Document
from corpus.store import Store, documents
from corpus.store.crawls import SourceHealth, source_health
from crawler.news.reports import SourceReport
from crawler.news.run import crawl_sources
from crawler.news.scope import Scope
from crawler.refusals import Reason
from settings.crawl import Source
from settings.project import Settings

_TRIAL = Scope(max_pages=5, max_listings=8)


@dataclass(frozen=True)
class SourceCheck:
    url: str
    kind: str  # feed, sitemap, sitemap index, index page or home page; empty if it was not read
    listed: int  # entries in the listings that the trial read
    newest: dt.date | None
    samples: list[Document]  # its newest articles, as a crawl would store them
    rejected: dict[str, int]
    failures: list[str]
    ok: bool  # it yields articles
    stale: bool
    verdict: str  # one or two sentences for the user
    health: SourceHealth | None  # of the project's own crawls


def check_source(source: Source, settings: Settings, store: Store | None) -> SourceCheck:
    """The project is left as it is: the trial goes into a store of its own."""
    with tempfile.TemporaryDirectory(prefix="yakugo-check-") as folder:
        path = Path(folder, "trial.db")
        with Store.create(path, settings.languages) as trial:
            report = crawl_sources(path, [source], settings.crawl, _TRIAL).sources[0]
            samples = sorted(documents.each(trial), key=lambda d: d.date or dt.date.min)[::-1]
    stale_days = settings.crawl.stale_days
    newest = (samples[0].date if samples else None) or report.newest_listed
    is_old = newest is not None and (dt.date.today() - newest).days > stale_days
    return SourceCheck(
        url=source.url,
        kind=report.kind,
        listed=report.listed,
        newest=newest,
        samples=samples,
        rejected=report.rejected,
        failures=report.failures,
        ok=bool(samples),
        stale=is_old or not samples,
        verdict=_verdict(report, samples, newest if is_old else None),
        health=source_health(store, [source.url], stale_days)[0] if store else None,
    )


def _verdict(report: SourceReport, samples: list[Document], stale_since: dt.date | None) -> str:
    if not report.reached:
        failure = report.failures[-1]
        if f": {Reason.ROBOTS}" in failure:
            return f"Cannot read {failure}. Try another of its listings, or ask its operator."
        if ";" in failure.removeprefix(report.url):  # it goes on to its own remedy
            return f"Cannot read {failure}."
        return f"Cannot read {failure}. Check the address, or try again later."
    if not samples:
        reasons = [f"{reason} ({count})" for reason, count in report.rejected.items()]
        if why := "; ".join(reasons + report.failures[:1]):
            return f"This {report.kind} gives no article: {why}. Check its address and language."
        return f"This {report.kind} lists no articles. Try the site's feed or sitemap."
    verdict = (
        f"This {report.kind} works: {len(samples)} of {report.fetched} pages tried are articles."
    )
    if stale_since:
        return f"{verdict} It is stale: its newest article is from {stale_since}."
    if not any(sample.date for sample in samples):
        return f"{verdict} None has a date, so they cannot be paired; the site's feed may give one."
    return verdict
