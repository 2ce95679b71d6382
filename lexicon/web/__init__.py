"""Asks the monolingual web about terms: for translations that the project's text lacks, and for
evidence on those that it has (after Utsuro et al. 2004, section 3)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Protocol

from corpus.store.terms import TermRow
from lexicon.results import Translation

if TYPE_CHECKING:
    from corpus.store.web import Query


class Fetch(Protocol):
    """Stores the engines' answers. The front door supplies it, since the lexicon may not import
    the crawler."""

    def __call__(self, queries: Sequence[Query]) -> None: ...

    @property
    def left(self) -> int | None:
        """The requests that the budget still allows; None without a budget."""


# From a term's translations as the news ranks them, to the same as the web does.
Rerank = Callable[[TermRow, list[Translation]], list[Translation]]
