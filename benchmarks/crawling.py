"""How well and how fast news is crawled.

`replay` is the path of a program that serves a data set as a news site on loopback: it takes the
set's folder and an optional --flaky or --until DATE, and prints its base URL.
"""

import csv
import datetime as dt
import gzip
import json
import resource
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from benchmarks.replay import requests_served, served
from corpus.dates import written_day
from corpus.progress import Progress
from corpus.store import Store, documents
from crawler.extract.markup import squeezed
from crawler.extract.pages import read_html
from crawler.news import crawl
from crawler.news.listings import read_listing
from crawler.news.reports import CrawlReport
from crawler.process import run_in_child, run_spider
from settings.crawl import Source
from settings.project import Settings

LANGUAGES = ("en", "ja")
_AMBIGUOUS = str.maketrans("〜−‖¢£¬", "~-∥￠￡￢")  # Shift_JIS has one code for each pair


def crawl_accuracy(
    data: Path, replay: Path, name: str = "alt", entry: str = "sitemap.xml"
) -> dict[str, Any]:
    """Crawl a flaky site twice from `entry`: sitemap.xml, feed.xml or index-1.html."""
    originals = _originals(data / name)
    with served(replay, data / name, "--flaky") as base, _project() as store:
        report = _crawl(store, base, entry)
        first = requests_served(base)
        _crawl(store, base, entry)
        second = requests_served(base)
        pairs = [(found, originals[Path(found.id).stem]) for found in documents.each(store)]

    def same(ours: str, theirs: str) -> bool:
        return squeezed(ours.translate(_AMBIGUOUS)) == squeezed(theirs.translate(_AMBIGUOUS))

    return {
        "articles": len(originals),
        "stored": len(pairs),
        "rejected": dict(sum((Counter(source.rejected) for source in report.sources), Counter())),
        "right_dates": sum(str(found.date) == given["date"] for found, given in pairs),
        "right_titles": sum(same(found.title, given["title"]) for found, given in pairs),
        "right_texts": sum(same(found.text, given["text"]) for found, given in pairs),
        "broken_characters": sum(
            found.content.count("\ufffd") > (given["title"] + given["text"]).count("\ufffd")
            for found, given in pairs
        ),
        "private_requests": second["private"],
        "refetched": second["articles"] - first["articles"],
    }


def daily_crawls(
    data: Path, replay: Path, name: str = "alt", entry: str = "sitemap.xml", days: int = 5
) -> dict[str, Any]:
    """After a first crawl, reveal the site's next `days` dates one at a time."""
    published = Counter(article["date"] for article in _originals(data / name).values())
    dates = sorted(published)[: 30 + days][-days - 1 :]
    fetched, port = [], "0"
    with _project() as store:
        for date in dates:
            with served(replay, data / name, "--until", date, "--port", port) as base:
                port = base.rpartition(":")[2]
                _crawl(store, base, entry)
                fetched.append(requests_served(base)["articles"])
    return {"new": [published[date] for date in dates[1:]], "fetched": fetched[1:]}


def crawl_speed(data: Path, replay: Path, name: str = "alt") -> dict[str, Any]:
    """An unthrottled crawl beside a bare spider that calls trafilatura, start-up included."""
    with served(replay, data / name) as base, _project() as store:
        bare_pages, bare_seconds, bare_cpu = _timed(lambda: run_in_child(_bare_crawl, base))
        pages, seconds, cpu = _timed(lambda: _crawl(store, base, "sitemap.xml").stored)
    return {
        "pages": pages,
        "seconds": seconds,
        "cpu_seconds": cpu,
        "bare_pages": bare_pages,
        "bare_seconds": bare_seconds,
        "bare_cpu_seconds": bare_cpu,
        "ratio": seconds / bare_seconds,
        "cpu_ratio": cpu / bare_cpu,
    }


def saved_pages(data: Path) -> dict[str, Any]:
    """Saved pages, feeds and sitemaps against expected.tsv. Pages are read without their URL."""
    counts: Counter[str] = Counter()
    wrong = []
    with (data / "pages" / "expected.tsv").open(encoding="utf-8", newline="") as table:
        rows = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
    for row in rows:
        body = (data / "pages" / row["file"]).read_bytes()
        date: dt.date | None
        if row["file"].endswith(".html"):
            page = read_html(body, "", row["lang"] or None)
            kind, date = "pages", page.date
            is_read = row["body_holds"].strip() in page.text and "\ufffd" not in page.content
        else:
            listing = read_listing(body, "", "http://localhost/", row["lang"] or None)
            moments = [entry.published or entry.updated for entry in listing.entries[:1]]
            kind, date = "listings", written_day(moments[0]) if moments and moments[0] else None
            is_read = bool(listing.entries or listing.children) and not listing.damage
        is_dated = str(date) == row["date"]
        counts.update({kind: 1, f"{kind}_read": is_read})
        counts.update({f"{kind}_with_date": bool(row["date"]), f"{kind}_dated": is_dated})
        if not is_read or (row["date"] and not is_dated):
            wrong.append(row["file"])
    return {**{name: int(count) for name, count in counts.items()}, "wrong": wrong}


def _bare_crawl(base: str, progress: Progress) -> int:
    import trafilatura
    from scrapy.spiders import SitemapSpider

    class Bare(SitemapSpider):
        name = "bare"
        pages = 0

        def parse(self, response: Any, **_: Any) -> None:
            self.pages += bool(trafilatura.extract(response.text))

    quiet = {"LOG_ENABLED": False, "LOG_LEVEL": "CRITICAL"}
    closed = {"TELNETCONSOLE_ENABLED": False, "REMOTE_CONTROL_ENABLED": False}
    sitemaps = [f"{base}/{lang}/sitemap.xml" for lang in LANGUAGES]
    return run_spider(Bare, quiet | closed, sitemap_urls=sitemaps).pages


def _timed(work: Callable[[], int]) -> tuple[int, float, float]:
    """The result, the wall time, and the processor time of the child processes."""
    before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    result = work()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return result, time.perf_counter() - started, sum(after[:2]) - sum(before[:2])


def _crawl(store: Store, base: str, entry: str) -> CrawlReport:
    sources = tuple(Source(url=f"{base}/{lang}/{entry}", lang=lang, delay=0) for lang in LANGUAGES)
    return crawl(store.path, Settings(languages=LANGUAGES, sources=sources))


def _originals(folder: Path) -> dict[str, dict[str, str]]:
    articles: dict[str, dict[str, str]] = {}
    for lang in LANGUAGES:
        with gzip.open(folder / f"{lang}.jsonl.gz", "rt", encoding="utf-8") as lines:
            articles |= {article["id"]: article for article in map(json.loads, lines)}
    return articles


@contextmanager
def _project() -> Iterator[Store]:
    with (
        tempfile.TemporaryDirectory() as folder,
        Store.create(Path(folder, "yakugo.db"), LANGUAGES) as store,
    ):
        yield store
