"""Daily updates against rebuilds, and an archive ten times as long."""

import datetime as dt
import re
import statistics
import zlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from benchmarks.sets import Bench, Figures, add, ask
from benchmarks.timing import command, cost, medians, seconds
from corpus.document import Document
from yakugo import Project

_DAYS_ONE_BY_ONE = 30
_TIMED_DAYS = 12
_NAMES = re.compile(r"\b[A-Z][a-z]{4,}\b|[ァ-ヺー]{4,}")
_ENDINGS = tuple(
    zip("ka ki ku ko ta to ma mi mo na no".split(), "カキクコタトマミモナノ", strict=True)  # noqa: SIM905
)
_CHANGED_NAMES = 0.25


def agreement(bench: Bench) -> Figures:
    """`debian` with its last dates added one at a time, against a rebuild of the same."""
    articles = bench.documents("debian")
    late = sorted({article.date for article in articles if article.date})[-_DAYS_ONE_BY_ONE:]
    project = bench.imported("debian", "daily", [a for a in articles if a.date not in late])
    project.update()
    relearned = 0
    for day in late:
        add(project, [article for article in articles if article.date == day])
        relearned += project.update().counts["relearned"]
    gold = bench.gold("debian")

    def state() -> tuple[set[tuple[str, str]], list[list[str]]]:
        firsts = [[one.target for one in answer.translations[:1]] for answer in ask(project, gold)]
        return {pair[:2] for pair in project.pairs()}, firsts

    pairs, firsts = state()
    project.update(rebuild=True)
    rebuilt_pairs, rebuilt_firsts = state()
    return {
        "updates that relearned": relearned,
        "pairs": len(pairs & rebuilt_pairs) / len(pairs | rebuilt_pairs),
        "first answers": statistics.mean(
            a == b for a, b in zip(firsts, rebuilt_firsts, strict=True)
        ),
    }


def repeated(articles: list[Document], times: int) -> Iterator[Document]:
    """The articles, and copies at earlier dates. Each copy has a line of its own and other
    spellings for a quarter of the names, so it is no duplicate and the vocabulary grows."""
    days = [article.date for article in articles if article.date]
    span = max(days) - min(days) + dt.timedelta(30)
    for copy in range(times - 1, 0, -1):

        def varied(name: re.Match[str], copy: int = copy) -> str:
            changes = zlib.crc32(name[0].encode()) / 2**32 < _CHANGED_NAMES
            return name[0] + changes * _ENDINGS[(copy - 1) % len(_ENDINGS)][not name[0].isascii()]

        for article in articles:
            text = f"{_NAMES.sub(varied, article.text)}\n{copy}"
            date = article.date and article.date - copy * span
            yield replace(article, id=f"{article.id}-{copy}", text=text, date=date)
    yield from articles


def _timed_days(bench: Bench, articles: list[Document]) -> list[dt.date]:
    """Days with news in both languages; every other one has an article with a counterpart."""
    date_of = {article.id: article.date for article in articles}
    with_pair = {date_of[row[0]] for row in bench.table("wikinews", "pairs.tsv") if row[2] == "1"}
    first, second = (
        {a.date for a in articles if a.lang == lang and a.date} for lang in ("en", "ja")
    )
    half = _TIMED_DAYS // 2
    groups = (sorted(first & second & with_pair), sorted(first & second - with_pair))
    return [
        day for days in groups for day in days[len(days) // half // 2 :: len(days) // half][:half]
    ]


def _daily(bench: Bench, times: int) -> dict[str, Any]:
    articles = bench.documents("wikinews")
    held = _timed_days(bench, articles)
    archive = (article for article in repeated(articles, times) if article.date not in held)
    project: Project = bench.imported("wikinews", f"archive-{times}", archive)
    rebuild = cost(command(project, "update", "--rebuild"))
    size = sum(file.stat().st_size for file in project.folder.iterdir())
    days = []
    for day in held:
        add(project, [article for article in articles if article.date == day])
        days.append(seconds(command(project, "update")))
    half = len(days) // 2
    return {
        "articles": len(articles) * times,
        "rebuild seconds": rebuild.seconds,
        "rebuild gigabytes": rebuild.gigabytes,
        "disk gigabytes": size / 1e9,
        "pairs": project.status()["lexicon"]["pairs"],
        "day with a pair, seconds": statistics.mean(days[:half]),
        "other day, seconds": statistics.mean(days[half:]),
        "slowest day, seconds": max(days),
        "nothing new, seconds": medians([command(project, "update")], 5)[0],
    }


def archives(bench: Bench) -> dict[str, Any]:
    bench.learned("rare")  # so that the compiled kernels and the dictionary's index are cached
    short, long = _daily(bench, 1), _daily(bench, 10)
    daily = [name for name in short if name.endswith(", seconds")]
    return {
        "archive": short,
        "ten times": long,
        "share of a rebuild": {name: short[name] / short["rebuild seconds"] for name in daily},
        "ten times over the archive": {name: long[name] / short[name] for name in short},
    }
