"""A language's `morphology.toml`: how its words are built from nouns and learned parts."""

import re
import tomllib
from collections import Counter
from collections.abc import Container, Iterable, Mapping
from functools import cache
from os.path import commonprefix

from corpus.folding import unaccented
from corpus.languages import SHIPPED_FOLDER, user_folder
from corpus.languages.rules import Endings
from settings.errors import YakugoError

FILE = "morphology.toml"
_SHORTEST_ROOT = 3
_SURE_LENGTH = 4  # a shorter piece turns up inside words by chance
_LONGEST_ENDING = 6
_LEAST_RULE_PAIRS = 3


class Morphology:
    def __init__(self, endings: str, linking: str, nouns: dict[str, str], parts: dict[str, str]):
        self.linking = linking.split()
        self.nouns = nouns
        self.meanings = list(parts)  # the everyday words that the learned parts stand for
        self._endings = Endings(dict.fromkeys(endings.split(), ""))
        self._roots: dict[str, str] = {}
        self._prefixes: dict[str, str] = {}
        self._suffixes: dict[str, str] = {}
        for meaning, forms in parts.items():
            piece = self.root(meaning)
            for form in forms.split():
                if form.startswith("-"):
                    self._suffixes[form[1:]] = piece
                elif form.endswith("-"):
                    self._prefixes[unaccented(form[:-1])] = piece
                else:
                    self._roots[unaccented(form)] = piece
        self._openings = self._roots | self._prefixes
        self._opening = re.compile(_any_of(self._openings))
        self._closing = re.compile(f"(?<=..){_any_of(self._suffixes)}$")

    def root(self, word: str) -> str:
        """What a word shares with its derivatives. Short words stay whole, to stay apart."""
        roots = self._endings.options(word) if len(word) > _SURE_LENGTH else []
        sure = [root for root in roots if len(root) >= _SURE_LENGTH]
        return unaccented(sure[0] if sure else word)

    def pieces(self, word: str, known: Container[str]) -> list[str]:
        """The roots of a lower-case word's parts, given the roots that stand alone in the text.
        A learned part becomes the root of its meaning, so that néphr-, rénal and rein agree."""
        if closing := self._closing.search(word):
            head = unaccented(word[: closing.start()])
            if head in self._prefixes:
                return [self._prefixes[head], self._suffixes[closing.group()]]
            head = head.removesuffix("o")
            if head in self._roots or len(head) >= _SURE_LENGTH:
                return [*self._split(head, known), self._suffixes[closing.group()]]
        plain = unaccented(word)
        for form in (plain, *map(unaccented, self._endings.options(word))):
            if form in self._roots:
                return [self._roots[form]]
        return (
            [self._prefixes[plain]]
            if len(plain) > 2 and plain in self._prefixes
            else (self._split(self.root(word), known))
        )

    def _split(self, root: str, known: Container[str]) -> list[str]:
        if root in self._roots:
            return [self._roots[root]]
        opening = self._opening.match(root)
        for size in range(opening.end() if opening else 0, 0, -1):
            form, rest = root[:size], root[size:]
            if form not in self._openings:
                continue
            if form in self._roots and rest[:1] in "oi" and not self._is_word(rest, known):
                rest = rest[1:]
            if len(rest) >= _SHORTEST_ROOT:
                more = self._split(rest, known)
                is_long = min(size, len(rest)) >= _SURE_LENGTH
                if is_long or self._is_word(rest, known) or (size > 2 and len(more) > 1):
                    return [self._openings[form], *more]
        for cut in range(_SURE_LENGTH, len(root) - _SURE_LENGTH + 1):
            head, rest = root[:cut], root[cut:]
            if self._is_word(rest, known) and (head in known or head[_SURE_LENGTH:].endswith("o")):
                return [head.removesuffix("o"), *self._split(rest, known)]
        return [root]

    def _is_word(self, root: str, known: Container[str]) -> bool:
        return root in self._roots or (len(root) >= _SURE_LENGTH and root in known)


def _any_of(forms: Iterable[str]) -> str:
    longest_first = sorted(forms, key=lambda form: (-len(form), form))
    return f"(?:{'|'.join(map(re.escape, longest_first)) or '(?!)'})"


@cache
def morphology(code: str) -> Morphology:
    """A language without the file has only the rules that its text yields."""
    paths = (root / code / FILE for root in (SHIPPED_FOLDER, user_folder()))
    path = next((path for path in paths if path.is_file()), None)
    empty: dict = {"endings": "", "linking": "", "nouns": {}, "parts": {}}
    try:
        values = tomllib.loads(path.read_text(encoding="utf-8-sig")) if path else {}
        for name, value in values.items():
            if name not in empty:
                raise ValueError(f"unknown setting {name}")
            texts = value.values() if isinstance(value, dict) else [value]
            if type(value) is not type(empty[name]) or any(type(t) is not str for t in texts):
                kind = "a table of strings" if empty[name] == {} else "a string"
                raise ValueError(f"{name} must be {kind}")
    except (OSError, ValueError) as error:
        raise YakugoError(
            f"Cannot use {path}: {error}. docs/composition.md describes this file."
        ) from error
    return Morphology(**empty | values)


def noun_rules(written: Mapping[str, str], variants: Iterable[tuple[str, str]]) -> Endings:
    """The written stripping-and-recoding rules, then those that several of the text's own pairs
    of an adjective and a noun follow."""
    counts: Counter[tuple[str, str]] = Counter()
    for adjective, noun in variants:
        shared = len(commonprefix([adjective, noun]))
        ending, recoding = adjective[shared:], noun[shared:]
        if ending and shared >= _SURE_LENGTH and max(len(ending), len(recoding)) <= _LONGEST_ENDING:
            counts[ending, recoding] += 1
    rules = {ending: options.split("|") for ending, options in written.items()}
    for (ending, recoding), count in sorted(counts.items(), key=lambda item: (-item[1], item[0])):
        if count >= _LEAST_RULE_PAIRS and recoding not in rules.setdefault(ending, []):
            rules[ending].append(recoding)
    return Endings({ending: "|".join(options) for ending, options in rules.items()})
