"""Finding a typed phrase in raw text, in any width, case or inflection, without a tagger."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import islice
from typing import Self

from corpus.identity import term_id
from corpus.languages import language
from corpus.languages.characters import changes, plain
from corpus.store import Store, concordance
from corpus.store.concordance import UNSPACED
from corpus.store.sentences import Span

_GAPS = " -–・=·_"
_GAP = f"[{re.escape(_GAPS)}]*"
_LONGEST_ACRONYM = 4

Places = list[list[str]]  # for each word or character of a phrase, the forms that may stand there


class Phrase:
    def __init__(self, spellings: Sequence[Places], exact_case: bool = False) -> None:
        self.spellings = spellings
        self._exact_case = exact_case

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        either = "|".join(_GAP.join(map(_any_of, places)) for places in self.spellings)
        return re.compile(either, 0 if self._exact_case else re.IGNORECASE)

    @classmethod
    def all_of(cls, store: Store, lang: str, texts: Sequence[str]) -> list[Self]:
        """Each with the inflections that the project's own text has. Every text needs a letter
        or a digit."""
        rules = language(lang)
        pieces = [_pieces(text) for text in texts]
        inner = {piece for own in pieces if len(own) > 1 and rules.spaced for piece in own}
        keys = {text: term_id(rules.key(text)) for text in {*texts, *inner}}
        stems = {piece: term_id(rules.stem(piece)) for piece in inner}
        by_key, by_stem = _surfaces(store, lang, {*keys.values()}, {*stems.values()})
        phrases = []
        for text, own in zip(texts, pieces, strict=True):
            places = [[piece] for piece in own]
            for forms, piece in zip(places, own, strict=True):
                if len(own) > 1 and stems.get(piece):
                    others = by_stem.get(stems[piece], set()) | by_key.get(keys[piece], set())
                    forms += sorted({form.lower() for form in others} - {piece.lower()})
            # US is not us.
            is_acronym = text.isupper() and text.isalpha() and len(text) <= _LONGEST_ACRONYM
            wholes = {
                form if is_acronym else form.lower()
                for form in by_key.get(keys[text], ())
                if len(form) > 1 and (not is_acronym or form[:2].isupper())
            }
            wholes |= set(rules.spellings(text)) - {text}
            variants = [[[piece] for piece in _pieces(form)] for form in wholes if _pieces(form)]
            spellings = sorted([places, *variants], key=_longest_first)
            phrases.append(cls(spellings, is_acronym))
        return phrases

    def find(self, text: str) -> list[Span]:
        """Whole words only, except in scripts that do not mark their edges."""
        tidy = plain(text)
        found = list(self._matches(tidy))
        return _in_original(text, found) if found and tidy != text else found

    def _matches(self, text: str) -> Iterator[Span]:
        at = 0
        while match := self._pattern.search(text, at):
            start, end = match.span()
            if _inside_word(text, start) or _inside_word(text, end):
                at = start + 1
            else:
                yield start, end
                at = end


def documents_holding(store: Store, lang: str, text: str, limit: int | None = None) -> list[int]:
    """The numbers of the documents that hold a phrase in any inflection, without copies. Paired
    ones come first, then the newest."""
    if not is_searchable(text):
        return []
    (phrase,) = Phrase.all_of(store, lang, [text])
    numbers = (one.document for one in concordance.candidates(store, lang, phrase.spellings))
    return list(islice((n for n in numbers if phrase.find(concordance.content(store, n))), limit))


def is_searchable(text: str) -> bool:
    return any(map(str.isalnum, plain(text)))


@cache
def _is_letter(character: str) -> bool:
    """Of a script that has spaces between its words."""
    ranges = zip(UNSPACED[::3], UNSPACED[2::3], strict=True)
    return character.isalnum() and not any(low <= character <= high for low, high in ranges)


def _inside_word(text: str, place: int) -> bool:
    return 0 < place < len(text) and _is_letter(text[place - 1]) and _is_letter(text[place])


def _pieces(text: str) -> list[str]:
    """Words, marks, and single characters of the scripts without spaces."""
    text = plain(text)
    pieces: list[str] = []
    for place, character in enumerate(text):
        if _inside_word(text, place):
            pieces[-1] += character
        elif character not in _GAPS and character != "\n":
            pieces.append(character)
    return pieces


def _surfaces(
    store: Store, lang: str, keys: set[int], stems: set[int]
) -> tuple[dict[int, set[str]], dict[int, set[str]]]:
    """How the words with these keys or stems are written."""
    by_key: dict[int, set[str]] = {}
    by_stem: dict[int, set[str]] = {}
    listed = [",".join(map(str, ids - {0})) for ids in (keys, stems)]
    sql = "SELECT fields, key, stem FROM words WHERE (key IN ({}) OR stem IN ({})) AND +lang = ?"
    for fields, key, stem in store.rows(sql.format(*listed), lang):
        surface = fields.partition("\t")[0]
        if is_searchable(surface):
            by_key.setdefault(key, set()).add(surface)
            by_stem.setdefault(stem, set()).add(surface)
    return by_key, by_stem


def _longest_first(places: Places) -> tuple[int, Places]:
    return -sum(max(map(len, forms)) for forms in places), places


def _any_of(forms: list[str]) -> str:
    return f"(?:{'|'.join(map(re.escape, sorted(forms, key=len, reverse=True)))})"


def _in_original(text: str, spans: list[Span]) -> list[Span]:
    """From offsets in `plain(text)` to offsets in the text."""
    ends, shifts = [], [0]
    for start, end, replacement in changes(text):
        if len(replacement) != end - start:
            ends.append(start - shifts[-1] + len(replacement))
            shifts.append(end - ends[-1])
    return [
        (start + shifts[bisect_right(ends, start)], end + shifts[bisect_right(ends, end)])
        for start, end in spans
    ]
