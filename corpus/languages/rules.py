"""A language's `language.toml`, read and checked."""

import codecs
import math
import re
import tomllib
from collections.abc import Mapping
from dataclasses import MISSING, dataclass, field, fields
from functools import cached_property
from pathlib import Path
from typing import Any, get_origin

from corpus.languages import RULES_FILE
from corpus.languages.base import Language
from corpus.languages.scripts import own_scripts, script_of
from settings.errors import YakugoError

Words = frozenset[str]
Table = dict[str, str]
# A rule that leaves less than this of a word is not applied.
SHORTEST_ROOT = 2
# Each line has the letters of one way of writing, commonest first.
CHARACTERS_FILE = "characters.txt"
_RARE_LETTER_BITS, _STRANGE_BITS = 17, 20


@dataclass(frozen=True)
class Rules:
    """docs/languages.md explains each field. Lists of words are written as one spaced string."""

    code: str
    name: str
    term_pattern: str
    months: list[str]
    function_words: Words
    head_first: bool = False
    term_words: int = 5
    capitals_mark_names: bool = False
    capital_nouns: bool = False
    family_name_first: bool = False
    joiners: Words = frozenset()
    articles: Words = frozenset()
    conjunctions: Words = frozenset()
    links: Words = frozenset()
    prefixes: Words = frozenset()
    suffixes: Words = frozenset()
    postpositions: Words = frozenset()
    stop_words: Words = frozenset()
    abbreviations: Words = frozenset()
    elisions: Words = frozenset()
    enclitics: Words = frozenset()
    clitics: Words = frozenset()
    participle_endings: Words = frozenset()
    infinitive_endings: Words = frozenset()
    probes: Words = frozenset()
    stem_letters: str = ""
    stem_is_key: bool = False
    contractions: Table = field(default_factory=dict)
    irregular: Table = field(default_factory=dict)
    invariable: Words = frozenset()
    stem_endings: Table = field(default_factory=dict)
    root_endings: Table = field(default_factory=dict)
    singular: Table = field(default_factory=dict)
    adjective: Table = field(default_factory=dict)
    infinitive: Table = field(default_factory=dict)
    spellings: Table = field(default_factory=dict)
    romanisation: Table = field(default_factory=dict)
    citation_marks: str = ""
    grammar_letters: str = ""
    encodings: Words = frozenset()
    date_order: str = "dmy"
    date_marks: list[str] = field(default_factory=list)
    eras: Table = field(default_factory=dict)
    time_zone: str = ""


class Endings:
    """Rewrites the end of a word. A rule may offer several endings, parted by `|`."""

    def __init__(self, rules: Mapping[str, str]) -> None:
        self._rules = {ending: options.split("|") for ending, options in rules.items()}
        self._endings = tuple(rules)
        self._lengths = sorted({len(ending) for ending in rules}, reverse=True)

    def options(self, word: str) -> list[str]:
        """Every rewriting, those of the longest ending first."""
        if not word.endswith(self._endings):
            return []
        return [
            word[:-length] + option
            for length in self._lengths
            for option in self._rules.get(word[-length:], ())
            if len(word) >= length and len(word) - length + len(option) > SHORTEST_ROOT
        ]

    def apply(self, word: str) -> str:
        options = self.options(word)
        return options[0] if options else word


class DescribedLanguage(Language):
    """A language whose plain facts come from its rules file."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.rules = rules = read_rules(folder / RULES_FILE)
        self.code = rules.code
        self.name = rules.name
        self.head_first = rules.head_first
        self.term_pattern = rules.term_pattern
        self.term_words = rules.term_words
        self.months = tuple(tuple(names.split()) for names in rules.months)
        self.function_words = rules.function_words

    def bits(self, character: str) -> float:
        if character in self._letter_bits:
            return self._letter_bits[character]
        if script_of(character) not in own_scripts(self.code):
            return _STRANGE_BITS
        if self.spaced:  # an alphabet is too small for any letter to be very rare
            return 8 if character.islower() else 10
        return _RARE_LETTER_BITS

    @cached_property
    def _letter_bits(self) -> dict[str, float]:
        path = self.folder / CHARACTERS_FILE
        if not path.is_file():
            return dict.fromkeys("".join(self.function_words), 5)
        lines = path.read_text(encoding="utf-8").split()
        ranks = sorted((rank, letter) for line in lines for rank, letter in enumerate(line))
        return {letter: math.log2(rank + 10) + 3 for rank, letter in reversed(ranks)}  # Zipf's law


def read_rules(path: Path) -> Rules:
    try:
        return _checked(tomllib.loads(path.read_text(encoding="utf-8-sig")))
    except (OSError, ValueError, LookupError, re.error) as error:
        raise YakugoError(
            f"Cannot use {path}: {error}. docs/languages.md describes this file."
        ) from error


def _checked(values: dict[str, Any]) -> Rules:
    known = {entry.name: entry for entry in fields(Rules)}
    if unknown := values.keys() - known.keys():
        raise ValueError(f"unknown setting {', '.join(sorted(unknown))}")
    for name, entry in known.items():
        if name in values:
            values[name] = _converted(name, values[name], get_origin(entry.type) or entry.type)
        elif entry.default is MISSING and entry.default_factory is MISSING:
            raise ValueError(f"{name} is missing")
    if not re.fullmatch("[a-z]{2,3}", values["code"]):
        raise ValueError("code must be two or three lower-case letters")
    if len(values["months"]) != 12:
        raise ValueError("months must have twelve entries")
    values["term_pattern"] = "".join(values["term_pattern"].split())
    rules = Rules(**values)
    for pattern in (rules.term_pattern, rules.citation_marks, *rules.spellings):
        re.compile(pattern)
    for encoding in rules.encodings:
        codecs.lookup(encoding)
    _check_dates(rules)
    return rules


def _check_dates(rules: Rules) -> None:
    if rules.date_order not in ("dmy", "ymd", ""):
        raise ValueError('date_order must be "dmy", "ymd" or ""')
    if len(rules.date_marks) not in (0, 3) or not all(map(str.isalpha, rules.date_marks)):
        raise ValueError("date_marks must have the letters after a year, a month and a day")
    if not all(era.isalpha() and year.isdecimal() for era, year in rules.eras.items()):
        raise ValueError("eras must give each era's first year")


def _converted(name: str, value: Any, kind: Any) -> Any:
    written: Any = str if kind is frozenset else kind
    if not isinstance(value, written):
        raise ValueError(f"{name} must be of type {written.__name__}")
    if kind in (list, dict):
        entries = value.values() if kind is dict else value
        if not all(isinstance(entry, str) for entry in entries):
            raise ValueError(f"every entry of {name} must be a string")
    return frozenset(value.split()) if kind is frozenset else value
