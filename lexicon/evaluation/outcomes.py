"""How one term fared."""

from collections.abc import Sequence
from dataclasses import dataclass

from corpus.folding import fold
from corpus.languages import language
from corpus.store.terms import TermRow


@dataclass(frozen=True)
class Outcome:
    rank: int | None  # of the first right answer
    answered: bool
    row: TermRow | None  # which tells the term's part of speech and frequency
    groups: tuple[str, ...] = ()


def first_right(given: Sequence[str], accepted: Sequence[str], lang: str) -> int | None:
    def forms(text: str) -> set[str]:
        return {fold(text), language(lang).key(text.lower())}

    right = {form for text in accepted for form in forms(text)}
    return next((rank for rank, text in enumerate(given, 1) if forms(text) & right), None)
