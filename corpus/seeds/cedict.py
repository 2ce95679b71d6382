"""CC-CEDICT as the default dictionary of English and Chinese."""

import hashlib
from collections.abc import Iterator
from functools import cached_property

from corpus.languages.zh import cedict
from corpus.seeds.base import ENGLISH, Dictionary, Weighted

LICENCE_URL = "https://creativecommons.org/licenses/by-sa/4.0/"
_LATER_SENSE, _NAME = 0.8, 0.7
_HEAD_BYTES = 4096


class Cedict(Dictionary):
    name, slug = "CC-CEDICT", "cedict"
    languages = (ENGLISH, "zh")
    rule_files = (
        "seeds/cedict.py",
        *(f"languages/zh/{name}.py" for name in ("cedict", "chinese", "hanzi")),
    )
    one_spelling = True

    @cached_property
    def digest(self) -> str:
        with cedict.path().open("rb") as file:  # it opens with its time and its count of entries
            return hashlib.sha256(file.read(_HEAD_BYTES)).hexdigest()[:12]

    @property
    def date(self) -> str:
        return cedict.date()

    @property
    def credit(self) -> str:
        return (
            f"Includes entries of CC-CEDICT ({self.date}), which is published by MDBG and is used "
            f"under its licence, CC BY-SA 4.0: {LICENCE_URL}"
        )

    @property
    def notice(self) -> tuple[str, ...]:
        return f"{self.name} of {self.date}", f"  published by MDBG, under CC BY-SA: {LICENCE_URL}"

    @property
    def is_large(self) -> bool:
        return False

    def words(self) -> Iterator[Weighted]:
        for entry in cedict.entries():
            for place, gloss in enumerate(() if entry.is_name else entry.glosses()):
                yield gloss, entry.simplified, _LATER_SENSE if place else 1.0

    def names(self) -> Iterator[Weighted]:
        for entry in cedict.entries():
            for gloss in entry.glosses() if entry.is_name else ():
                yield gloss, entry.simplified, _NAME

    def by_sound(self) -> Iterator[Weighted]:
        return ((latin, name, _NAME) for latin, name in cedict.transliterations())


def current() -> Cedict:
    return Cedict()
