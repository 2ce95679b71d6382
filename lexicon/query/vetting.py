"""Which translations are sound enough for a glossary, which is trusted without a second look.

A translation that leads back to its term needs only a good score. The less the other language
bears it out, the higher its score must be.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from corpus.folding import fold, unaccented
from corpus.languages import language
from corpus.languages.scripts import letters_by_script
from corpus.store import Store, terms
from corpus.store.terms import TermRow
from corpus.termhood.acronyms import abbreviates
from corpus.termhood.kinds import NAME_KINDS, Kind
from lexicon.results import GOOD_ANSWER

_LIKELY, _SURE, _CERTAIN, _NEVER = 0.7, 0.9, 0.98, 2.0
_LONGEST_ACRONYM = 6
_DISTINCTIVE = 4  # letters; a shorter acronym means something else in every text
_SHORT_NAME = 5  # characters; its last may only look like a title: 足利惇氏
_LATIN_WORD = re.compile("[A-Z][a-z]{2}")
_NUMBER = re.compile(r"\d+")


class _Profile(NamedTuple):
    id: int
    text: str
    kind: Kind
    entry: int


class _Echo(NamedTuple):
    """What the other language makes of a translation."""

    kind: Kind | None  # None for a phrase that is not even nearly a term there
    answered: bool  # it has a good translation of its own
    mutual: bool  # which is the term
    partial: bool  # or a part of the term


class Vetting:
    def __init__(self, store: Store, lang: str) -> None:
        self._store, self._lang, self._other = store, lang, store.other_language(lang)
        sql = "SELECT id, text, kind, entry FROM termhood WHERE lang = ?"
        self._own = {row[0]: _Profile._make(row) for row in store.rows(sql, lang)}
        self._theirs = {row[1].lower(): _Profile._make(row) for row in store.rows(sql, self._other)}

    def unsound(self, rows: Sequence[TermRow]) -> set[int]:
        """The ids of the rows whose best translation falls short."""
        store, own = self._store, self._own
        known = [row for row in rows if row.id in own]
        backs = terms.by_form(store, self._other, (fold(row.best) for row in known))
        variants = (own[row.id].entry for row in known if own[row.id].entry != row.id)
        heads = terms.by_id(store, self._lang, variants)
        return {
            row.id
            for row in known
            if row.score
            < self._needed(row, backs.get(fold(row.best)), heads.get(own[row.id].entry))
        }

    def _needed(self, row: TermRow, back: TermRow | None, head: TermRow | None) -> float:
        """`back` is the translation's own row, and `head` that of the term's long form."""
        returned = fold(back.best) if back and back.score >= GOOD_ANSWER else ""
        if _is_cut_short(row):
            return _NEVER
        if _is_acronym(row.text):
            return self._needed_by_acronym(row, returned, head)
        theirs = self._theirs.get(row.best.lower())
        mutual = returned == row.form or bool(head and returned == head.form)
        # It may translate only a part: measles vaccination → rougeole → measles.
        partial = bool(returned) and not mutual and returned in row.form
        echo = _Echo(theirs.kind if theirs else None, bool(returned), mutual, partial)
        kind = self._own[row.id].kind
        if kind in ("person", "name") and echo.kind == "none" and len(row.best) > _SHORT_NAME:
            return _NEVER  # it comes with a title
        if kind == "person" and _is_half_transcribed(row.text) != _is_half_transcribed(row.best):
            return _NEVER
        if row.unpaired:
            return _needed_without_pairs(row, kind, echo)
        return _needed_in_pairs(row, kind, echo)

    def _needed_by_acronym(self, row: TermRow, returned: str, head: TermRow | None) -> float:
        """Unrelated acronyms look alike, so only aligned text or the long form can tell."""
        if row.best.islower() and len(row.best) <= len(row.text) + 1:  # ERC → arc
            return _NEVER
        if _is_grammar(row.form, self._lang) and _is_grammar(fold(row.best), self._other):
            return _NEVER  # from headings in capitals: ET → AND
        if head and head.id != row.id and head.score >= GOOD_ANSWER:
            short, long = (self._theirs.get(text.lower()) for text in (row.best, head.best))
            if (short and long and short.entry == long.entry) or abbreviates(row.best, head.best):
                return GOOD_ANSWER
            if row.unpaired:
                return _NEVER
        if not row.unpaired:
            return GOOD_ANSWER if fold(row.best) == row.form else _LIKELY
        if fold(row.best) == row.form and len(row.form) < _DISTINCTIVE:
            return _NEVER
        same_letters = sorted(row.form) == sorted(fold(row.best))  # HIV and VIH
        return _SURE if returned == row.form and same_letters else _CERTAIN


def _needed_in_pairs(row: TermRow, kind: Kind, echo: _Echo) -> float:
    spaced = language(row.lang).spaced
    unlisted = echo.kind in (None, "word", "none")
    described = not spaced and row.best[0].islower() and " " in row.best  # head of the Oda family
    if (described and unlisted) if kind in NAME_KINDS else (echo.kind is None):
        return _NEVER  # it was paraphrased, and not translated as a unit
    # Translators add a word to explain a name, and drop it again: Otenmon Gate, ルイジアナ州.
    if echo.partial and not (spaced or kind == "place"):
        return _SURE
    return _SURE if echo.kind == "word" and echo.answered and not echo.mutual else GOOD_ANSWER


def _needed_without_pairs(row: TermRow, kind: Kind, echo: _Echo) -> float:
    if echo.answered and not echo.mutual and fold(row.best) in row.form:
        return _NEVER  # a part, or a word from a passage in the other language
    if echo.partial or echo.kind is None or (kind in NAME_KINDS and _is_respelt(row)):
        return _CERTAIN
    return _LIKELY if echo.mutual or not echo.answered else _SURE


def _is_cut_short(row: TermRow) -> bool:
    """One is the other, less a number: HD and HD209458b."""
    shorter, longer = sorted((row.form, fold(row.best)), key=len)
    return shorter in longer and _NUMBER.findall(shorter) != _NUMBER.findall(longer)


def _is_acronym(text: str) -> bool:
    capitals = sum(map(str.isupper, text))
    return len(text) <= _LONGEST_ACRONYM and (text.isupper() or 2 * capitals > len(text))


def _is_half_transcribed(name: str) -> bool:
    """As a translator leaves a name that they cannot pronounce: マーク・Rijniers."""
    return bool(_LATIN_WORD.search(name)) and len(letters_by_script(name)) > 1


def _is_grammar(form: str, lang: str) -> bool:
    return form in language(lang).rules.function_words


def _is_respelt(row: TermRow) -> bool:
    """In one alphabet, a name that differs a little is often another's: Lusaka, Masaka."""
    one, other = unaccented(row.form), unaccented(fold(row.best))
    return one != other and one.isascii() and other.isascii() and " " not in row.text
