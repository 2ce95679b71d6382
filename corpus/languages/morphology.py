"""A language's `morphology.toml`: how its words are built from nouns and neoclassical parts."""

import re
import tomllib
from collections.abc import Container, Iterable
from functools import cache
from typing import Any

from corpus.folding import unaccented
from corpus.languages import folder_of
from corpus.languages.base import Piece
from corpus.languages.rules import Endings
from settings.errors import YakugoError

FILE = "morphology.toml"
SURE_LENGTH = 4  # letters; anything shorter turns up inside words by chance
_DEFAULTS: dict[str, Any] = {"endings": "", "linking": "", "nouns": {}, "parts": {}}


class Morphology:
    def __init__(
        self, endings: str, linking: str, nouns: dict[str, str], parts: dict[str, str]
    ) -> None:
        self.linking = linking.split()
        self.nouns = nouns
        self.meanings = list(parts)
        self._endings = Endings(dict.fromkeys(endings.split(), ""))
        self._roots: dict[str, Piece] = {}
        self._prefixes: dict[str, Piece] = {}
        self._suffixes: dict[str, Piece] = {}
        for meaning, forms in parts.items():
            for form in forms.split():
                piece = Piece(self.root(meaning), form, meaning)
                if form.startswith("-"):
                    self._suffixes[form[1:]] = piece
                else:
                    table = self._prefixes if form.endswith("-") else self._roots
                    table[unaccented(form.removesuffix("-"))] = piece
        self._openings = self._prefixes | self._roots
        self._opening = re.compile(_any_of(self._openings))
        self._closing = re.compile(f"(?<=..){_any_of(self._suffixes)}$")

    def root(self, word: str) -> str:
        """What a word shares with its derivatives. Short words stay whole, to stay apart."""
        roots = (root for root in self._endings.options(word) if len(root) >= SURE_LENGTH)
        return unaccented(next(roots, word))

    def pieces(self, word: str, known: Container[str]) -> list[Piece]:
        """The parts of a lower-case word, given the roots that stand alone in the text."""
        if closing := self._closing.search(word):
            head, suffix = unaccented(word[: closing.start()]), self._suffixes[closing.group()]
            if head in self._prefixes:
                return [self._prefixes[head], suffix]
            head = head.removesuffix("o")
            if head in self._roots or len(head) >= SURE_LENGTH:
                return [*self._split(head, known), suffix]
        for form in map(unaccented, (word, *self._endings.options(word))):
            if form in self._roots:
                return [self._roots[form]]
        prefix = self._prefixes.get(unaccented(word)) if len(word) > 2 else None
        return [prefix] if prefix else self._split(self.root(word), known)

    def _split(self, root: str, known: Container[str]) -> list[Piece]:
        if root in self._roots or (len(root) >= SURE_LENGTH and root in self._prefixes):
            return [self._openings[root]]
        opening = self._opening.match(root)
        for size in range(opening.end() if opening else 0, 0, -1):
            form, rest = root[:size], root[size:]
            if form in self._roots and rest[:1] in "oi" and not self._is_word(rest, known):
                rest = rest[1:]
            if form in self._openings and len(rest) >= SURE_LENGTH - 1:
                more = self._split(rest, known)
                is_long = min(size, len(rest)) >= SURE_LENGTH
                if is_long or self._is_word(rest, known) or (size > 2 and len(more) > 1):
                    return [self._openings[form], *more]
        for cut in range(SURE_LENGTH, len(root) - SURE_LENGTH + 1):
            head, rest = root[:cut], root[cut:]
            if self._is_word(rest, known) and (head in known or head[SURE_LENGTH:].endswith("o")):
                return [Piece(head.removesuffix("o"), head), *self._split(rest, known)]
        return [Piece(root, root)]

    def _is_word(self, root: str, known: Container[str]) -> bool:
        return root in self._roots or (len(root) >= SURE_LENGTH and root in known)


def _any_of(forms: Iterable[str]) -> str:
    longest_first = sorted(forms, key=lambda form: (-len(form), form))
    return f"(?:{'|'.join(map(re.escape, longest_first)) or '(?!)'})"


@cache
def morphology(code: str) -> Morphology:
    """A language without the file has only the rules that its text yields."""
    path = folder_of(code) / FILE
    try:
        values = _checked(tomllib.loads(path.read_text("utf-8-sig"))) if path.is_file() else {}
    except (OSError, ValueError) as error:
        raise YakugoError(
            f"Cannot use {path}: {error}. docs/composition.md describes this file."
        ) from error
    return Morphology(**_DEFAULTS | values)


def _checked(values: dict[str, Any]) -> dict[str, Any]:
    for name, value in values.items():
        if name not in _DEFAULTS:
            raise ValueError(f"unknown setting {name}")
        if isinstance(_DEFAULTS[name], str):
            if not isinstance(value, str):
                raise ValueError(f"{name} must be a string")
        elif not isinstance(value, dict) or not all(isinstance(v, str) for v in value.values()):
            raise ValueError(f"{name} must be a table of strings")
    return values
