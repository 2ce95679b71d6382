"""A project's dates cut into periods, and how the project grew over them."""

import datetime as dt
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self

from corpus.store import Store
from corpus.store.pairs import LISTED
from lexicon.results import GOOD_ANSWER

_MOST_DAYS = {"day": 120, "week": 800, "month": 7500}  # beyond these, years


@dataclass(frozen=True)
class Timeline:
    unit: str | None  # None: no document has a date
    starts: list[dt.date]

    @classmethod
    def of(cls, store: Store) -> Self:
        """From the first to the last dated article, in the finest unit that a chart can show."""
        sql = "SELECT date FROM documents WHERE lang = ? AND date > '' AND NOT retired ORDER BY 1 "
        ends = [store.value(sql + way, lang) for lang in store.languages for way in ("", "DESC")]
        days = [dt.date.fromisoformat(day) for day in ends if day]
        if not days:
            return cls(None, [])
        first, last = min(days), max(days)
        unit = next((u for u, most in _MOST_DAYS.items() if (last - first).days <= most), "year")
        return cls(unit, _starts(unit, first, last))

    def sums(self, counts: Iterable[tuple[int, int]]) -> list[int]:
        """For each period, the total of (the ordinal of a day, a count)."""
        limits = [start.toordinal() for start in self.starts]
        totals = [0] * len(limits)
        for day, count in counts:
            if place := bisect_right(limits, day):
                totals[place - 1] += count
        return totals


def _starts(unit: str, first: dt.date, last: dt.date) -> list[dt.date]:
    if unit == "year":
        return [dt.date(year, 1, 1) for year in range(first.year, last.year + 1)]
    if unit == "month":
        months = range(first.year * 12 + first.month - 1, last.year * 12 + last.month)
        return [dt.date(month // 12, month % 12 + 1, 1) for month in months]
    back, step = (first.weekday(), 7) if unit == "week" else (0, 1)
    return [*map(dt.date.fromordinal, range(first.toordinal() - back, last.toordinal() + 1, step))]


def growth(store: Store) -> dict[str, Any]:
    """For each period: its articles, its pairs, and the answered terms first seen in it."""
    timeline = Timeline.of(store)

    def dated(sql: str, *values: object) -> list[int]:
        rows = store.rows(sql, *values)
        return timeline.sums((dt.date.fromisoformat(day).toordinal(), n) for day, n in rows if day)

    articles = (
        "SELECT date, count(*) FROM documents "
        "WHERE lang = ? AND kind = 'document' AND NOT retired GROUP BY 1"
    )
    terms = "SELECT first_seen, count(*) FROM terms WHERE +lang = ? AND score >= ? GROUP BY 1"
    pairs = f"SELECT day, count(*) FROM pairs WHERE kind IN {LISTED} AND +day GROUP BY 1"
    return {
        "unit": timeline.unit,
        "periods": timeline.starts,
        "articles": {lang: dated(articles, lang) for lang in store.languages},
        "pairs": timeline.sums(store.rows(pairs)),
        "terms": {lang: dated(terms, lang, GOOD_ANSWER) for lang in store.languages},
    }
