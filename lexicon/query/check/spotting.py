"""Finding listed terms in an analysed text, in any inflection."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from corpus.languages import language
from corpus.languages.base import CONTENT_ROLES, Language
from corpus.side import Side
from corpus.store.sentences import Span

_REMARK = re.compile(r"\s*[(（][^()（）]*[)）]$")
_LONGEST_ACRONYM = 4


class Spot(NamedTuple):
    start: int  # characters
    end: int
    term: str  # as listed
    tokens: Span

    def within(self, span: Sequence) -> bool:
        return span[0] <= self.start and self.end <= span[1]

    def inside_longer(self, spots: Iterable[Sequence]) -> bool:
        return any(self.within(spot) and self[:2] != spot[:2] for spot in spots)


class Text:
    """One analysed text, in plain lists."""

    def __init__(self, side: Side) -> None:
        self.side, self.content = side, side.contents[0]
        self.rules = rules = language(side.lang)
        self.starts: list[int] = side.starts.tolist()
        self.ends: list[int] = side.ends.tolist()
        words, tokens = side.vocabulary.words, side.tokens.tolist()
        inner = [{rules.stem(w.surface), rules.stem(w.lemma)} - {""} for w in words]
        alone = [{rules.word_key(w.surface), rules.word_key(w.lemma)} for w in words]
        self.roles = "".join(words[token].role for token in tokens)
        self._inner = [inner[token] for token in tokens]
        self._alone = [alone[token] for token in tokens]

    def written(self, span: Sequence) -> str:
        return self.content[span[0] : span[1]]

    def characters(self, first: int, end: int) -> Span:
        return self.starts[first], self.ends[end - 1]

    def spots(self, terms: Iterable[str], span: Span | None = None) -> list[Spot]:
        """Every occurrence of the terms as whole tokens, in order, nested ones too."""
        by_key: dict[str, list[str]] = {}
        for term in terms:
            for key in keys(self.rules, term):
                by_key.setdefault(key, []).append(term)
        beginnings = {key[:size] for key in by_key for size in range(1, len(key))}
        first, last = (bisect_left(self.starts, edge) for edge in span or (0, len(self.content)))
        found = {
            Spot(*self.characters(start, end), term, (start, end))
            for start in range(first, last)
            for end, key in self._keys_from(start, last, beginnings)
            for term in by_key.get(key, ())
            if self._is_spelling(term, start, end)
        }
        return sorted(found)

    def _keys_from(self, start: int, last: int, beginnings: set[str]) -> Iterator[tuple[int, str]]:
        """The key of each row of tokens from `start`, as long as some term may begin so."""
        yield from ((start + 1, key) for key in self._alone[start] | self._inner[start])
        open_keys = self._inner[start] & beginnings
        for token in range(start + 1, last):
            if not open_keys or "\n" in self.content[self.ends[token - 1] : self.starts[token]]:
                return
            if self._inner[token]:  # a joining word adds nothing to a key
                longer = {key + stem for key in open_keys for stem in self._inner[token]}
                yield from ((token + 1, key) for key in longer)
                open_keys = longer & beginnings

    def _is_spelling(self, term: str, start: int, end: int) -> bool:
        """Keys ignore case and spaces, but "us" is not US, nor "are a" area."""
        written = self.written(self.characters(start, end))
        if term.isupper() and len(term) <= _LONGEST_ACRONYM and not written[:2].isupper():
            return False
        if not self.rules.spaced or len(written.split()) <= len(term.replace("-", " ").split()):
            return True
        return all(role in CONTENT_ROLES + "T" for role in self.roles[start:end]) or (
            len(term.split()) > 2
        )


def keys(rules: Language, term: str) -> set[str]:
    """As listed, and without a remark in brackets or the marks of a citation form."""
    bare = _REMARK.sub("", term)
    if marks := rules.rules.citation_marks:
        bare = re.sub(marks, "", bare)
    return {rules.key(form) for form in (term, bare) if form} - {""}
