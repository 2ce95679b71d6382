"""German's simple nouns with their forms and genders, and the cutting of compounds into them.

The list is small and needs only the standard library, so that a key can be made at look-up time
and never depends on the context.
"""

import gzip
import math
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

FILE = Path(__file__).with_name("nouns.txt.gz")
# The second column of the file. A noun has its gender there, in upper case if it may be a name.
MODIFIER, WHOLE, PLURAL = "-", "=", "p"

_SHORTEST = 3
_SHORTEST_LAST = 4  # of the last noun, where what comes before it is unknown
_LONGEST = 60
_INFINITIVE = "ieren"  # Sortieren does not end in Tier
_PART_COST = 5.0  # against the log of a part's rank, so that fewer and commoner parts win


class Entry(NamedTuple):
    lemma: str
    kind: str
    cost: float

    @property
    def gender(self) -> str:
        return self.kind.lower()

    @property
    def is_noun(self) -> bool:
        return self.kind.isalpha()

    @property
    def is_common(self) -> bool:
        return self.kind.islower()


class Part(NamedTuple):
    written: str  # in lower case, with its linking letters or its ending
    entry: Entry


class Nouns:
    def __init__(self, lines: Iterable[str] = ()) -> None:
        """Each line has a lemma, its kind and its forms. The commonest come first."""
        self.forms: dict[str, Entry] = {}
        self._modifiers: dict[str, Entry] = {}
        for rank, line in enumerate(lines):
            self.add(rank, *line.split())
        self.parts = lru_cache(100_000)(self.cut)

    def add(self, rank: int, lemma: str, kind: str, *forms: str) -> None:
        entry = Entry(lemma, kind, _PART_COST + math.log(rank + 100))
        table = self._modifiers if kind == MODIFIER else self.forms
        for form in forms if kind == MODIFIER else (lemma.lower(), *forms):
            table.setdefault(form, entry)
            if "ß" in form:  # as the Swiss write it
                table.setdefault(form.replace("ß", "ss"), entry)

    def cut(self, word: str) -> tuple[Part, ...]:
        """Of a lower-case word: one part for a simple noun, and none for an unknown word."""
        if entry := self.forms.get(word):
            return (Part(word, entry),) if entry.is_noun else ()
        if len(word) > _LONGEST or word.endswith(_INFINITIVE):
            return ()
        best: dict[int, tuple[float, tuple[Part, ...]]] = {0: (0.0, ())}
        for start in range(len(word) - _SHORTEST + 1):
            if start not in best:
                continue
            cost, before = best[start]
            for end in (*range(start + _SHORTEST, len(word) - _SHORTEST + 1), len(word)):
                part = word[start:end]
                entry = self.head(part) if end == len(word) else self.modifier(part)
                if entry and (end not in best or cost + entry.cost < best[end][0]):
                    best[end] = cost + entry.cost, (*before, Part(part, entry))
        return best.get(len(word), (0, ()))[1]

    def last(self, word: str) -> Part | None:
        """The noun that a lower-case word ends in, even if the rest of it is unknown."""
        if parts := self.parts(word):
            return parts[-1]
        if word.endswith(_INFINITIVE):
            return None
        for start in range(_SHORTEST, len(word) - _SHORTEST_LAST + 1):
            if (entry := self.head(word[start:])) and entry.is_common:
                return Part(word[start:], entry)
        return None

    def head(self, part: str) -> Entry | None:
        entry = self.forms.get(part)
        return entry if entry and entry.is_noun else None

    def modifier(self, part: str) -> Entry | None:
        """A form of a noun, or its stem with a linking s or without its e; or a verb's stem."""
        found = [self.head(part), self._modifiers.get(part)]
        if (shortened := self.head(part + "e")) and shortened.lemma.lower() == part + "e":
            found.append(shortened if len(part) > _SHORTEST or found[1] else None)
        if part.endswith("s") and (linked := self.head(part[:-1]) or self.head(part[:-1] + "e")):
            found.append(linked if linked.gender == "f" and len(part) > _SHORTEST + 1 else None)
        known = [entry for entry in found if entry]
        return min(known, key=lambda e: e.cost + 2 * (not e.is_noun)) if known else None


@cache
def nouns() -> Nouns:
    return Nouns(gzip.decompress(FILE.read_bytes()).decode().splitlines())
