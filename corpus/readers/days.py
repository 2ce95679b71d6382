"""The day that a date cell names."""

import datetime as dt
import re
import unicodedata
from collections import deque
from collections.abc import Iterator

from corpus.readers import limits
from corpus.readers.inputs import Problem
from corpus.readers.records import Record

ORDERS = ("dmy", "mdy")

_YEAR_FIRST = re.compile(r"(\d{4})([-/. ]?) ?(\d\d?)\2 ?(\d\d?)(?!\d)")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:\d{4}|\d{6})?(?:[T ].*)?$")
_YEAR_LAST = re.compile(r"(?:[^\W\d]+\.?,? )?(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)")
_SPREADSHEET_EPOCH = dt.date(1899, 12, 30)
# How much text may wait for a later row to show the order of day and month.
_LOOK_AHEAD = 64 * limits.MB


class AmbiguousDateError(ValueError):
    """03/04/2024, with nothing to say which is the month."""


def parse_day(cell: str, order: str | None = None) -> dt.date:
    """The day as written, whatever time and zone follow. Raises ValueError if there is none."""
    cell = unicodedata.normalize("NFKC", cell[:200]).strip()
    if found := _COMPACT.match(cell):
        return dt.date(*map(int, found.groups()))
    if re.fullmatch(r"\d{5}(?:[.,]\d+)?", cell):
        return _SPREADSHEET_EPOCH + dt.timedelta(int(cell[:5]))
    if found := re.fullmatch(r"(\d{9,10})(?:\d{3})?(?:\.\d+)?", cell):  # seconds or milliseconds
        return dt.date(1970, 1, 1) + dt.timedelta(seconds=int(found[1]))
    if (found := _YEAR_FIRST.match(cell)) and found[2]:
        return dt.date(int(found[1]), int(found[3]), int(found[4]))
    if found := _YEAR_LAST.match(cell):
        first, second = int(found[1]), int(found[3])
        # Nobody who puts the month first writes dots.
        order = _order_shown(cell) or order or ("dmy" if found[2] == "." else None)
        if not order and first != second and 0 < min(first, second) <= max(first, second) <= 12:
            raise AmbiguousDateError(cell)
        day, month = (second, first) if order == "mdy" else (first, second)
        return dt.date(_full_year(found[4]), month, day)
    return _in_words(cell)


def _full_year(digits: str) -> int:
    return int(digits) if len(digits) == 4 else dt.datetime.strptime(digits, "%y").year


def _in_words(cell: str) -> dt.date:
    from corpus.dates import find_dates
    from corpus.languages import codes

    # Spreadsheets shorten the year: 5-Mar-24.
    cell = re.sub(r"(?<=[^\W\d]-)\d\d$", lambda year: str(_full_year(year[0])), cell)
    for lang in (None, *codes()):
        if found := find_dates(cell, lang):
            return found[0].date
    raise ValueError(cell)


def _order_shown(cell: str) -> str | None:
    found = _YEAR_LAST.match(cell)
    if not found or (int(found[1]) > 12) == (int(found[3]) > 12):
        return None
    return "dmy" if int(found[1]) > 12 else "mdy"


def dated(
    records: Iterator[Record], order: str | None, problem: Problem
) -> Iterator[tuple[Record, dt.date | None]]:
    """One file's records with their days. A date such as 25/04/2024 settles the file's order."""
    ahead: deque[Record] = deque()
    unsettled: list[tuple[str, str]] = []
    while record := ahead.popleft() if ahead else next(records, None):
        order = order or _order_shown(record.date)
        try:
            day = parse_day(record.date, order) if record.date else None
        except AmbiguousDateError:
            if not unsettled and (order := _order_ahead(records, ahead)):
                ahead.appendleft(record)
            else:
                unsettled.append((record.place, record.date))
            continue
        except ValueError:
            day = None
            problem(
                f"{record.place}: {record.date[:40]!r} is not a day, so the document has no date. "
                "Write it as 2024-03-05."
            )
        yield record, day
    if unsettled:
        place, cell = unsettled[0]
        more = f" and {len(unsettled) - 1:,} like it were" if unsettled[1:] else " was"
        problem(
            f"{place}: the date {cell[:40]} is ambiguous, so this document{more} skipped. "
            "Give --date-order dmy (day first) or --date-order mdy (month first)."
        )


def _order_ahead(records: Iterator[Record], ahead: deque[Record]) -> str | None:
    size = 0
    for record in records:
        ahead.append(record)
        size += len(record.text) + 500
        if (order := _order_shown(record.date)) or size > _LOOK_AHEAD:
            return order
    return None
