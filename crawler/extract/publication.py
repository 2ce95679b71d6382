"""The day on which an article was published, in its site's own time zone."""

import datetime as dt
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from urllib.parse import urlsplit

from corpus.dates import FoundDate, Order, date_rules, find_dates, parse_moment, written_day
from crawler import urls
from crawler.extract.markup import Line, names, weight
from crawler.extract.metadata import Metadata, text_of
from settings.crawl import time_zone

_PUBLISHED_TAG = re.compile(
    r"(?<!un)publi(?:sh|cation)(?!er)|pub[-_.]?(?:date|day)|first_?create|release[-_]?date"
)
_DATE_TAG = re.compile(r"(?:^|[.:_-])(?:date|issued|created|datecreated)$")
_MODIFIED = re.compile(
    r"updat|modifi|revis|actualiza|mise? à jour|\bmàj|更新|改訂|expir"
    r"|atualiza|aktualis|geändert|修改|수정|업데이트",
    re.I,
)
_PUBLISHED = re.compile(
    r"publi|posted|\bposté|mis en ligne|公開|掲載|配信|投稿|発行"
    r"|veröffentlicht|erstellt|发布|發[布佈]|发表|發表|입력|등록|승인",
    re.I,
)
_DATE_NAME = re.compile(r"date|time|publi|posted|byline|fecha|datum|\bdata\b|meta\b|\bday\b")
_SENTENCE_END = re.compile(r"(?<![ap]\.m)[.!?。！？][\"”’»」]?$")
_SHORT_YEAR = re.compile(r"(?<![\d/])(\d\d/\d\d/)(\d\d)(?![\d/])")
_CLOCK = re.compile(r"\d\d?\s?[:h時时시]\s?\d\d(?::\d\d|[分분])?(?:\s?(?:[ap]\.?m\.?|uhr))?", re.I)
# TOKYO, March 5, 2024 (Agency) - ...   【2024年3月5日 通信社】...
_BEFORE_WIRE_DATE = re.compile(r"(?:[A-ZÀ-Þ][\w .-]{1,25}, ){1,2}|[【\[(（][^】\])）]{0,12}")
_AFTER_WIRE_DATE = re.compile(r"\s?(?:\([^()]{1,20}\))?\.?\s?[-–—/]|[^】\])）]{0,16}[】\])）]")
_YEAR_FIRST_ZONES = {
    "jp": "Asia/Tokyo",
    "kr": "Asia/Seoul",
    "cn": "Asia/Shanghai",
    "tw": "Asia/Taipei",
}
_DAY_FIRST_ZONES = {
    "de": "Europe/Berlin",
    "at": "Europe/Vienna",
    "pt": "Europe/Lisbon",
    "br": "America/Sao_Paulo",
    "hk": "Asia/Hong_Kong",
    "es": "Europe/Madrid",
    "gal": "Europe/Madrid",
    "fr": "Europe/Paris",
    "be": "Europe/Brussels",
    "ch": "Europe/Zurich",
    "uk": "Europe/London",
    "ie": "Europe/Dublin",
    "in": "Asia/Kolkata",
    "nz": "Pacific/Auckland",
    "au": "Australia/Sydney",
    "mx": "America/Mexico_City",
    "ar": "America/Argentina/Buenos_Aires",
    "cl": "America/Santiago",
}
_LONGEST_DATE_LINE = 160
_LINES_AROUND = 8


@dataclass(frozen=True)
class Hints:
    """What the source and its feed know about a page."""

    lang: str | None = None
    timezone: str = ""
    published: str = ""  # timestamps as the feed wrote them
    updated: str = ""


@dataclass(frozen=True)
class DateLine:
    """A line that is there to give a date, unlike a sentence that mentions one."""

    moment: dt.date | None  # None: the order of day and month is unknown
    modified: bool
    marked: bool  # markup or wording calls it a date
    bare: bool  # little else is on the line, unlike an entry in a chronology


def date_order(page: Metadata, lang: str | None) -> Order | None:
    if lang is None or date_rules(lang).order:
        return None
    if page.locale.startswith("en-"):
        return "mdy" if page.locale == "en-us" else "dmy"
    return "dmy" if _country(page.url) in _DAY_FIRST_ZONES else None


def date_line(line: Line, lang: str | None, order: Order | None) -> DateLine | None:
    if len(line.text) > _LONGEST_DATE_LINE:
        return None
    year_last = lang is None or date_rules(lang).order == "dmy"
    text = _SHORT_YEAR.sub(r"\g<1>20\2", line.text) if year_last else line.text
    found = find_dates(text, lang, order)
    written = found or (find_dates(text, lang, "dmy") if "/" in text else [])
    if not written and not line.times:
        return None
    rest = text
    for start, end, _ in reversed(written):
        rest = rest[:start] + rest[end:]
    rest = _CLOCK.sub("", rest).strip()
    holders = (line.block, line.block.getparent(), *islice(line.block.iter("span", "abbr"), 4))
    named = any(_DATE_NAME.search(names(holder)) for holder in holders if holder is not None)
    labelled = bool(_PUBLISHED.match(rest) or _MODIFIED.match(rest) or _PUBLISHED.search(rest[-4:]))
    if _SENTENCE_END.search(line.text) and weight(rest) > (50 if labelled else 12):
        return None
    if not (line.times or named or labelled) and weight(rest) > 50:
        return None
    stamps = [
        (parse_moment(time.get("datetime", ""), lang, order), _is_modified(time.attrib.values()))
        for time in line.times
    ]
    dates = [(date.date, _said_modified(text, date, found)) for date in found]
    all_modified = _is_modified([names(line.block)]) or (
        all(modified for _, modified in dates) if dates else _is_modified([rest])
    )
    readings = [(moment, modified or all_modified) for moment, modified in dates + stamps if moment]
    moment, modified = min(readings, key=lambda reading: reading[1], default=(None, False))
    bare = weight(rest) <= 12 or text[:1] + text[-1:] in ("()", "（）", "[]", "【】")
    return DateLine(moment, modified, bool(line.times) or named or labelled, bare)


def _is_modified(labels: list[str]) -> bool:
    label = " ".join(labels)
    return bool(_MODIFIED.search(label)) and not _PUBLISHED.search(label)


def _said_modified(text: str, date: FoundDate, dates: list[FoundDate]) -> bool:
    """A label stands before its date, but in Japanese and Korean it may follow."""
    start = max((other.end for other in dates if other.end <= date.start), default=0)
    if _PUBLISHED.search(text[start : date.start]) or _MODIFIED.search(text[start : date.start]):
        return _is_modified([text[start : date.start]])
    following = _CLOCK.sub("", text[date.end :]).strip(" \u3000()（）")
    return following in ("更新", "最終更新", "수정", "업데이트")


def publication_day(
    page: Metadata,
    lines: list[Line],
    heading: list[Line],
    body: list[Line],
    hints: Hints,
) -> dt.date | None:
    """From metadata, else the feed, else what stands around the text, else the address."""
    order = date_order(page, hints.lang)

    def moments(texts: Iterator[str] | list[str]) -> list[dt.date]:
        parsed = (parse_moment(text, hints.lang, order) for text in texts if text)
        return [moment for moment in parsed if moment and urls.is_plausible(written_day(moment))]

    def around() -> Iterator[dt.date]:
        shown = _shown(page, lines, heading, body, hints.lang, order)
        return (moment for moment in shown if urls.is_plausible(written_day(moment)))

    stated = moments(_stated(page)) or moments([hints.published])
    stated = stated or list(islice(around(), 1)) or moments([hints.updated])
    if not stated:
        return None
    first = stated[0]
    if not isinstance(first, dt.datetime) or (not first.utcoffset() and first.time() == dt.time()):
        return written_day(first)  # midnight UTC is how many systems write a bare day
    if zone := time_zone(hints.timezone):
        return first.astimezone(zone).date()
    if first.utcoffset():
        return first.date()
    others = chain(stated[1:], moments([hints.published]), islice(around(), 2))
    return _local_day(first, others, page, hints.lang)


def _local_day(
    utc: dt.datetime, others: Iterator[dt.date], page: Metadata, lang: str | None
) -> dt.date:
    """UTC says nothing of where a site is. Its other dates may, or else its country."""
    possible = {(utc + dt.timedelta(hours=hours)).date() for hours in (-10, 0, 13)}
    for other in others:
        is_local = not isinstance(other, dt.datetime) or other.utcoffset()
        if is_local and written_day(other) in possible:
            return written_day(other)
    by_country = (_YEAR_FIRST_ZONES | _DAY_FIRST_ZONES).get(_country(page.url), "UTC")
    return utc.astimezone(time_zone(date_rules(lang).time_zone or by_country)).date()


def _country(url: str) -> str:
    try:
        return (urlsplit(url).hostname or "").rpartition(".")[2]
    except ValueError:
        return ""


def _stated(page: Metadata) -> Iterator[str]:
    """Machine-readable times of publication, the most trusted first."""
    yield from (text_of(article.get("datePublished")) for article in page.articles[:1])
    yield page.tags.get("article:published_time", "")
    tags = [(name, value) for name, value in page.tags.items() if not _MODIFIED.search(name)]
    yield from (value for name, value in tags if _PUBLISHED_TAG.search(name) and len(value) < 60)
    pages = (thing for thing in page.others if "Page" in str(thing.get("@type", "Page")))
    yield from (text_of(thing.get("datePublished")) for thing in pages)
    yield page.marked_date
    yield from (value for name, value in tags if _DATE_TAG.search(name))
    yield from (text_of(article.get("dateCreated")) for article in page.articles[:1])


def _shown(
    page: Metadata,
    lines: list[Line],
    heading: list[Line],
    body: list[Line],
    lang: str | None,
    order: Order | None,
) -> Iterator[dt.date]:
    """Dates that readers see, best first. Far from the article stand today's date and teasers."""
    position = {line: number for number, line in enumerate(lines)}
    placed = [position[line] for line in body if line in position]
    first, last = (min(placed), max(placed)) if placed else (0, len(lines))
    top = position[heading[0]] if heading else first
    modified = []
    own_text = {*heading, *body}

    def dates(candidates: list[Line], marked_only: bool = False) -> Iterator[dt.date]:
        for line in candidates:
            shown = None if line in own_text or _is_teaser(line) else date_line(line, lang, order)
            if shown and shown.moment and (shown.marked or not marked_only):
                if shown.modified:
                    modified.append(shown.moment)
                else:
                    yield shown.moment

    below = lines[top : max(first, top) + 2][:60]
    above = lines[max(top - _LINES_AROUND, 0) : top][::-1]
    after = lines[max(last - 1, 0) : last + _LINES_AROUND]
    yield from dates(below)
    yield from dates(above[:3], marked_only=True)
    if body and (wire := _wire_date(body[0].text, lang, order)):
        yield wire
    yield from dates(after[:4])
    if in_address := urls.day_in(page.url):
        yield in_address
    yield from dates(lines[top : top + _LINES_AROUND] + after[4:] + above, marked_only=True)
    yield from dates(above[:2])
    yield from modified


def _is_teaser(line: Line) -> bool:
    """A date beside the linked title of another article."""
    return line.block.tag in ("li", "dd", "td") and line.linked > 25 and not line.times


def _wire_date(opening: str, lang: str | None, order: Order | None) -> dt.date | None:
    for start, end, date in find_dates(opening[:100], lang, order)[:1]:
        if _BEFORE_WIRE_DATE.fullmatch(opening[:start]) and _AFTER_WIRE_DATE.match(opening[end:]):
            return date
    return None
