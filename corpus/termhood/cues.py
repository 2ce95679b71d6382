"""A language's `termhood.toml`: the words that give away a date, a title or a kind of name."""

import re
import tomllib
from dataclasses import dataclass
from enum import IntFlag, auto
from functools import cache
from typing import Any

from corpus.languages import folder_of, language
from settings.errors import YakugoError

FILE = "termhood.toml"


class Cue(IntFlag):
    """Each but MONTHS is a list in the file, under its name in lower case."""

    TITLES = auto()
    TIMES = auto()
    MEASURES = auto()
    VAGUE = auto()
    LIGHT = auto()
    ABSTRACT = auto()
    PEOPLE = auto()
    DIRECTIONS = auto()
    EPONYMS = auto()
    LOCATIVES = auto()
    PARTICLES = auto()
    PERSONS = auto()
    PLACES = auto()
    ORGANISATIONS = auto()
    BODIES = auto()
    WORKS = auto()
    MONTHS = auto()


NAME_HEADS = Cue.PLACES | Cue.ORGANISATIONS | Cue.WORKS
_LISTS = {str(cue.name).lower(): cue.value for cue in Cue if cue != Cue.MONTHS}


@dataclass(frozen=True)
class Cues:
    of_word: dict[str, int]  # by lower-case spelling
    relatives: tuple[str, ...]  # whose word frequencies stand in for the language's own
    respellings: dict[str, str]  # from its spelling to theirs; options are parted by |
    spellings: tuple[tuple[re.Pattern[str], str], ...]  # each makes two ways to spell agree


@cache
def cues(code: str) -> Cues:
    """A language without the file has only its months."""
    path = folder_of(code) / FILE
    try:
        values = _checked(tomllib.loads(path.read_text("utf-8-sig"))) if path.is_file() else {}
        spellings = [
            (re.compile(old, re.M), new) for old, new in values.get("spellings", {}).items()
        ]
    except (OSError, ValueError, re.error) as error:
        raise YakugoError(
            f"Cannot use {path}: {error}. docs/terms.md describes this file."
        ) from error
    of_word = {name: Cue.MONTHS.value for names in language(code).months for name in names}
    for name, cue in _LISTS.items():
        for word in values.get(name, "").lower().split():
            of_word[word] = of_word.get(word, 0) | cue
    relatives = tuple(values.get("relatives", "").split())
    return Cues(of_word, relatives, values.get("respellings", {}), tuple(spellings))


def _checked(values: dict[str, Any]) -> dict[str, Any]:
    for name, value in values.items():
        if name in ("respellings", "spellings"):
            if not isinstance(value, dict) or not all(isinstance(v, str) for v in value.values()):
                raise ValueError(f"{name} must be a table of strings")
        elif name not in (*_LISTS, "relatives"):
            raise ValueError(f"unknown setting {name}")
        elif not isinstance(value, str):
            raise ValueError(f"{name} must be a string")
    return values
