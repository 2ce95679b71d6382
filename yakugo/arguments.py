"""Checking what users pass to a Project, whether from Python or from a command."""

import datetime as dt
import os
import re
from collections.abc import Iterable
from pathlib import Path

from settings.errors import YakugoError

Day = dt.date | str
PathLike = str | os.PathLike[str]


def path(value: PathLike) -> Path:
    """A notebook has no shell to expand ~. Path's own method fails on Word's ~$ files."""
    return Path(os.path.expanduser(value))  # noqa: PTH111


def one_of(value: str, known: Iterable[str], what: str) -> str:
    names = list(known)
    chosen = value.strip().lower()
    if chosen in names:
        return chosen
    from difflib import get_close_matches

    hint = "".join(f" Did you mean {near}?" for near in get_close_matches(chosen, names, 1))
    raise YakugoError(f"Unknown {what} {value!r}.{hint} Choose from: {', '.join(names)}.")


def project_language(lang: str, languages: tuple[str, str]) -> str:
    if (code := lang.strip().lower()) not in languages:
        raise YakugoError(
            f"{lang!r} is not a language of this project. Use {' or '.join(languages)}."
        )
    return code


def optional_language(lang: str | None, languages: tuple[str, str]) -> str | None:
    return None if lang is None else project_language(lang, languages)


def day(value: Day) -> dt.date:
    """A date, year first, or `today`, `yesterday` or a number of days ago such as `7d`."""
    if isinstance(value, dt.date):
        return dt.date(value.year, value.month, value.day)
    text = {"today": "0d", "yesterday": "1d"}.get(value.strip().lower(), value.strip().lower())
    if re.fullmatch(r"\d{1,5}d", text):
        return dt.datetime.now(dt.UTC).date() - dt.timedelta(int(text[:-1]))
    try:
        if parts := re.fullmatch(r"(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?", text):
            return dt.date(*map(int, parts.groups()))
        return dt.date.fromisoformat(text)
    except ValueError:
        raise YakugoError(
            f"{value!r} is not a date. Write it year first, as 2024-03-05, or as 7d for a week ago."
        ) from None


def period(since: Day | None, until: Day | None) -> tuple[dt.date | None, dt.date | None]:
    first, last = (None if value is None else day(value) for value in (since, until))
    if first and last and first > last:
        raise YakugoError(f"The period is empty: since ({first}) is after until ({last}).")
    return first, last


def moment(value: Day) -> str:
    """A day, or a time as the store writes times, so that it compares with them as text."""
    if isinstance(value, str) and ":" in value:
        try:
            value = dt.datetime.fromisoformat(value.strip())
        except ValueError:
            raise YakugoError(f"{value!r} is not a time. Write it as 2024-03-05T06:00Z.") from None
    if isinstance(value, dt.datetime):
        aware = value if value.tzinfo else value.replace(tzinfo=dt.UTC)
        return aware.astimezone(dt.UTC).isoformat(timespec="seconds")
    return day(value).isoformat()


def at_least(value: int, least: int, what: str) -> int:
    if value < least:
        raise YakugoError(f"{what} must be {least} or more, not {value}.")
    return min(value, 2**31 - 1)  # beyond any need, and still an SQLite integer


def share(value: float, what: str) -> float:
    if not 0 <= value <= 1:
        raise YakugoError(f"{what} must be between 0 and 1, such as 0.8, not {value:g}.")
    return value
