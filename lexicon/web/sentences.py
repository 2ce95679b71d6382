"""The sentences of a phrase's search results that hold it."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from corpus.folding import fold
from corpus.store.web import Found
from lexicon.results import Sentence

_MOST_A_RESULT = 3  # so that one long page does not speak for all
_MOST = 150
_REACH = 200  # characters on each side of the phrase
_GAP = r"(?:[^\S\n]|[-‐‑–・=·_\u00ad\u200b\ufeff])*"
_LATIN = re.compile("[0-9A-Za-zÀ-ÖØ-öø-ɏ]*")
_VARIANTS = {"'": "['’]", "’": "['’]", "ß": "(?:ß|ss)"}
_LONGEST_ENDING = 2  # letters, as of a plural
_BREAK = re.compile(r"\n|。[」』)]*|[.!?][\"'”)]*\s|…|\.{3}")


def holding(phrase: str, found: Found) -> list[Sentence]:
    """In the engine's order, without repeats. Whole pages are read where they were fetched."""
    if not found.results or not fold(phrase):
        return []
    sentences: dict[str, Sentence] = {}
    for result in found.results:
        page = Sentence("", 0, 0, url=result.url, document=result.title)
        for text in (result.text, result.snippet, result.title):
            own = list(islice(within(text or "", phrase, page), _MOST_A_RESULT))
            for sentence in own:
                sentences.setdefault(sentence.text, sentence)
            if own:
                break
    return list(sentences.values())[:_MOST]


def within(text: str, phrase: str, page: Sentence) -> Iterator[Sentence]:
    """Each has the address and the title of `page`."""
    text = unicodedata.normalize("NFKC", text)
    done = 0
    for match in _pattern(phrase).finditer(text):
        start, end = match.span()
        if start < done or _inside_word(text, start, end):
            continue
        first = max(start - _REACH, done)
        first = max((mark.end() for mark in _BREAK.finditer(text, first, start)), default=first)
        mark = _BREAK.search(text, end, end + _REACH)
        done = mark.end() if mark else end + _REACH
        before = text[first:start].lstrip()
        yield Sentence(
            before + text[start:done].rstrip(),
            len(before),
            len(before) + end - start,
            url=page.url,
            document=page.document,
        )


@lru_cache(16)
def _pattern(phrase: str) -> re.Pattern[str]:
    # Not `fold` itself, which would turn ß into ss. Some engines quote it so all the same.
    letters = [letter for letter in unicodedata.normalize("NFKC", phrase) if fold(letter)]
    parts = (_VARIANTS.get(letter) or re.escape(letter) for letter in letters)
    return re.compile(_GAP.join(parts), re.IGNORECASE)


def _inside_word(text: str, start: int, end: int) -> bool:
    begun = start > 0 and _LATIN.fullmatch(text, start - 1, start + 1)
    longer = end + _LONGEST_ENDING < len(text)
    return bool(begun or (longer and _LATIN.fullmatch(text, end - 1, end + _LONGEST_ENDING + 1)))
