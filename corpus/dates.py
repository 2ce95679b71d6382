"""Dates as people and machines write them. A missing day, month or year is never guessed."""

import datetime as dt
import re
from collections.abc import Iterator, Mapping
from email.utils import parsedate_tz
from functools import cache
from typing import Literal, NamedTuple

from corpus.folding import unaccented
from corpus.languages import codes, language

Order = Literal["dmy", "mdy"]

_KANJI_DIGITS = str.maketrans("〇一二三四五六七八九元零○", "0123456789100")
# One character for one, so that positions still point into the caller's text.
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}

_NUMBER = r"[\d〇零○一二三四五六七八九十]"
_GLOSS = r"(?:\([^()]{1,10}\)\s?)?"  # the year in the other calendar
_ERA_NUMERIC = re.compile(r"(?<![A-Za-z])([A-Z])(\d\d?)\.(\d\d?)\.(\d\d?)(?!\.?\d)")
_YEAR_FIRST = re.compile(r"(?<![\d/])(\d{4}) ?([-/.]) ?(\d\d?) ?\2 ?(\d\d?)(?!\d)")
_YEAR_LAST = re.compile(r"(?<![\d/])(\d\d?)([-/.])(\d\d?)\2(\d{4})(?!\d)")
_DAY = r"(?<!\d)(?P<day>\d\d?)(?:st|nd|rd|th|er|ro|\.?[º°])?"
_MONTH = r"(?P<month>[^\W\d_]{3,12})\.?"
_YEAR = r"(?P<year>\d{4})(?!\d)"
_NAMED = (
    re.compile(
        rf"{_DAY}[\s./-]{{0,2}}(?:(?:de|of)\s|d['’])?{_MONTH}[\s,/-]{{1,3}}(?:d(?:el?|o)\s)?{_YEAR}",
        re.I,
    ),
    re.compile(rf"\b{_MONTH}\s{{0,2}}{_DAY}[\s,]{{1,3}}(?:de\s)?{_YEAR}", re.I),
)
_ISO = re.compile(
    r"(\d{4})[-/]?(\d\d)[-/]?(\d\d)"
    r"(?:[T ]?(\d\d):?(\d\d)(?::?(\d\d)(?:[.,]\d+)?)? ?(Z|UTC|GMT)?([+-]\d\d(?::?\d\d)?)?)?(?!\d)"
)
_RFC_822 = re.compile(r"(?:\w+,? )?\d\d? [A-Za-z]{3,9} \d{2,4} \d\d?:\d\d(?::\d\d)? ?(\S*)")


class FoundDate(NamedTuple):
    start: int
    end: int
    date: dt.date


def find_dates(text: str, lang: str | None = None, order: Order | None = None) -> list[FoundDate]:
    """Every whole date in `text`, in order.

    `order` settles 05/03/2024. Without it the day comes first, except in a language that has no
    one `date_order`, such as English, where such a date is left out.
    """
    if not re.search(_NUMBER, text):
        return []
    if order is None and date_rules(lang).order:
        order = "dmy"
    found = []
    for match, year, month, day in _readings(text.translate(_NARROW), lang, order):
        if 1800 <= year <= 2200 and (date := valid_date(year, month, day)):
            found.append(FoundDate(*match.span(), date))
    return sorted(found)


class DateRules(NamedTuple):
    order: str = ""  # dmy, ymd, or nothing where its writers differ
    time_zone: str = ""  # if nearly all its writers have one
    eras: Mapping[str, str] = {}


@cache
def date_rules(lang: str | None) -> DateRules:
    if lang not in codes():
        return DateRules("dmy" if lang else "")
    rules = language(lang).rules
    return DateRules(rules.date_order, rules.time_zone, rules.eras)


def parse_moment(text: str, lang: str | None = None, order: Order | None = None) -> dt.date | None:
    """A timestamp or date from metadata. The result is a datetime only if it states its offset."""
    text = text.strip()[:200]
    try:
        if match := _ISO.match(text):
            year, month, day, hour, minute, second = (int(n or 0) for n in match.groups()[:6])
            if not (match[7] or match[8]):
                return dt.date(year, month, day)
            zone = dt.datetime.fromisoformat(f"2000-01-01T00:00{match[8] or 'Z'}").tzinfo
            return dt.datetime(year, month, day, hour, minute, min(second, 59), tzinfo=zone)
        if (match := _RFC_822.match(text)) and (parts := parsedate_tz(text)):
            # An unknown zone name, such as JST, is reported as an offset of 0.
            if parts[9] or match[1] in ("GMT", "UT", "UTC", "Z", "+0000", "-0000", "+00:00"):
                zone = dt.timezone(dt.timedelta(seconds=parts[9] or 0))
                return dt.datetime(*parts[:5], tzinfo=zone)
            return dt.date(*parts[:3])
    except (ValueError, OverflowError):
        pass
    return next((found.date for found in find_dates(text, lang, order)), None)


def written_day(moment: dt.date) -> dt.date:
    """The day of a moment in the zone that it was written in."""
    return moment.date() if isinstance(moment, dt.datetime) else moment


def valid_date(year: int, month: int, day: int) -> dt.date | None:
    try:
        return dt.date(year, month, day)
    except ValueError:
        return None


def _readings(
    text: str, lang: str | None, order: Order | None
) -> Iterator[tuple[re.Match[str], int, int, int]]:
    if not text.isascii():
        pattern, eras = _with_marks()
        for match in pattern.finditer(text):
            year = eras.get(match["era"], 1) - 1 + _number(match["reign"] or match["year"])
            yield match, year, _number(match["month"]), _number(match["day"])
    if initials := date_rules(lang).eras:  # R6.3.5 is a date only in its own language
        for match in _ERA_NUMERIC.finditer(text):
            if match[1] in initials:
                year = int(initials[match[1]]) - 1 + int(match[2])
                yield match, year, int(match[3]), int(match[4])
    if not re.search(r"\d{4}", text):
        return
    for match in _YEAR_FIRST.finditer(text):
        yield match, int(match[1]), int(match[3]), int(match[4])
    for match in _YEAR_LAST.finditer(text):
        day, month = int(match[1]), int(match[3])
        if month > 12 or (order == "mdy" and day <= 12):
            day, month = month, day
        if order or day > 12 or day == month:
            yield match, int(match[4]), month, day
    for pattern in _NAMED:
        for match in pattern.finditer(text):
            if month := _months(lang).get(unaccented(match["month"].lower()), 0):
                yield match, int(match["year"]), month, int(match["day"])


@cache
def _with_marks() -> tuple[re.Pattern[str], dict[str, int]]:
    """The pattern of 2024年3月5日 and 2024년 3월 5일, and the first year of each era."""
    every = [language(code).rules for code in codes()]
    eras = {era: int(year) for rules in every for era, year in rules.eras.items() if len(era) > 1}
    marks = (rules.date_marks for rules in every if rules.date_marks)
    year, month, day = (f"[{''.join(letters)}]" for letters in zip(*marks, strict=True))
    pattern = (
        rf"(?:(?P<era>{'|'.join(eras)})\s?(?P<reign>元|{_NUMBER}{{1,3}})|(?P<year>{_NUMBER}{{4}}))"
        rf"\s?{_GLOSS}{year}\s?{_GLOSS}(?P<month>{_NUMBER}{{1,2}})\s?{month}"
        rf"\s?(?P<day>{_NUMBER}{{1,3}})\s?{day}"
    )
    return re.compile(pattern), eras


def _number(written: str) -> int:
    tens, ten, units = written.translate(_KANJI_DIGITS).partition("十")
    if "十" in units:
        return 0
    return int(tens or 1) * 10 + int(units or 0) if ten else int(tens)


@cache
def _months(lang: str | None) -> dict[str, int]:
    """Sites mix languages in their templates, so every language's names count; its own win."""
    return {
        unaccented(name).rstrip("."): number
        for code in sorted(codes(), key=lambda code: code == lang)
        for number, names in enumerate(language(code).months, 1)
        for name in names
    }
