"""Users' own lists of what not to list."""

from collections.abc import Iterable
from pathlib import Path
from typing import Self

from corpus.folding import fold
from corpus.languages import language


class StopList:
    """An entry stops that term, however inflected. `new *`, `* department` and `*temporary*` stop
    every term that begins with, ends with or holds those words."""

    def __init__(self, entries: Iterable[str] = ()) -> None:
        self._entries = [entry.strip() for entry in entries if entry.strip(" *")]
        self._keys: dict[str, set[str]] = {}
        self._patterns: dict[str, list[str]] = {}

    @classmethod
    def read(cls, paths: Iterable[Path], encoding: str | None = None) -> Self:
        """One entry a line, or a table's first column."""
        from corpus.readers.terms import read_terms

        return cls(entry for path in paths for entry in read_terms(path, encoding=encoding))

    def stops(self, text: str, lang: str) -> bool:
        if not self._entries:
            return False
        if lang not in self._keys:
            self._prepare(lang)
        if language(lang).key(text.lower()) in self._keys[lang]:
            return True
        marked = f"^{_words(text, lang)}$" if self._patterns[lang] else ""
        return any(pattern in marked for pattern in self._patterns[lang])

    def _prepare(self, lang: str) -> None:
        plain = [entry for entry in self._entries if entry == entry.strip("*")]
        self._keys[lang] = {language(lang).key(entry.lower()) for entry in plain}
        self._patterns[lang] = [
            "^" * (entry[0] != "*") + _words(entry.strip("*"), lang) + "$" * (entry[-1] != "*")
            for entry in self._entries
            if entry != entry.strip("*")
        ]


def _words(text: str, lang: str) -> str:
    """Spelt so that a piece of it matches only whole words, where the language has spaces."""
    rules = language(lang)
    if not rules.spaced:
        return fold(text)
    return "".join(f"<{rules.stem(word) or word}>" for word in text.lower().split())
