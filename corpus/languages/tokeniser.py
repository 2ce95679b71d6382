"""Cuts what stands between two spaces into tokens, whatever its context."""

import re
from typing import NamedTuple

from corpus.languages.rules import Rules

INNER_MARKS = frozenset("-/·–_")
ACRONYM_PLURAL = re.compile("[A-Z]{2,}s")
_LETTER = r"[^\W\d_]"
# Scripts that write vowels as combining marks, which `\w` leaves out.
_WORD = r"(?:[^\W_]|[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0900-\u0963\u0980-\u0dff])+"
_PIECE = re.compile(
    rf"""
      (?P<address> (?:https?://|ftp://|www\.) .*[\w/] | \w[\w.+-]{{0,63}} @ [\w-]+ (?:\.[\w-]+)+ )
    | (?P<initials> (?:{_LETTER}\.){{2,}} (?!\w) )
    | (?P<word> {_WORD}
        (?: (?: ' | (?<=\d)[.,:](?=\d) | \.(?![A-ZÀ-Ý][a-zà-ÿ]) | (?<=[A-Z])&(?=[A-Z]) ) {_WORD} )*
        (?: (?:\+\+ | (?<=\b[A-Za-z])[+\#]) (?!\w) )? )
    | \.{{2,}} | -{{2,}} | .
    """,
    re.VERBOSE,
)


class Token(NamedTuple):
    form: str
    length: int  # characters written; 0 for the later words of a contraction
    bound_left: bool = False  # a hyphen or the like ties it to the token before
    bound_right: bool = False


class Tokeniser:
    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._enclitics = tuple(sorted(rules.enclitics, key=len, reverse=True))
        hyphened = "|".join(re.escape(e) for e in self._enclitics if e[0] == "-") or "(?!)"
        self._hyphened = re.compile(rf"(?:{hyphened}){{1,3}}(?![\w-])")

    def split(self, chunk: str) -> list[Token]:
        """Tokens that cover the chunk, which holds plain characters and no blank."""
        if chunk.isalpha():
            return self._expanded(chunk)
        tokens: list[Token] = []
        position = 0
        while match := _PIECE.match(chunk, position):
            form, position = match.group(), match.end()
            if match.lastgroup != "word":
                tokens.append(Token(form, len(form)))
                continue
            mark = chunk[position : position + 1]
            if self._owns(form, mark) and not chunk.startswith("..", position):
                form, position = form + mark, position + 1
            tokens += self._words(form)
            if pronouns := self._hyphened.match(chunk, position):  # as in fazê-lo and dar-se-á
                tokens.append(Token(pronouns.group(), len(pronouns.group())))
                position = pronouns.end()
        return _with_bonds(tokens)

    def _owns(self, form: str, mark: str) -> bool:
        """Whether a following full stop or apostrophe is part of the word."""
        if mark == ".":
            is_initial = len(form) == 1 and form.isupper()
            return is_initial or form.lower() in self._rules.abbreviations
        return mark == "'" and form.lower() + mark in self._rules.elisions

    def _words(self, form: str) -> list[Token]:
        tokens = []
        while (cut := form.find("'") + 1) and form[:cut].lower() in self._rules.elisions:
            tokens += self._expanded(form[:cut])
            form = form[cut:]
        if not form:
            return tokens
        if form.lower().endswith(self._enclitics) and form.lower() not in self._rules.contractions:
            for ending in self._enclitics:
                cut = len(form) - len(ending)
                if cut > 0 and form[cut:].lower() == ending:
                    return [*tokens, *self._expanded(form[:cut]), Token(form[cut:], len(ending))]
        return tokens + self._expanded(form)

    def _expanded(self, form: str) -> list[Token]:
        expansion = self._rules.contractions.get(form.lower())
        if not expansion:
            return [Token(form, len(form))]
        first, *others = expansion.split()
        return [Token(first, len(form)), *(Token(other, 0) for other in others)]


def _with_bonds(tokens: list[Token]) -> list[Token]:
    for index in range(1, len(tokens) - 1):
        before, mark, after = tokens[index - 1 : index + 2]
        if mark.form in INNER_MARKS and before.form[0].isalnum() and after.form[0].isalnum():
            tokens[index] = mark._replace(bound_left=True, bound_right=True)
            if mark.form == "-":
                tokens[index - 1] = before._replace(bound_right=True)
                tokens[index + 1] = after._replace(bound_left=True)
    return tokens
