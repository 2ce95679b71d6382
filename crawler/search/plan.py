"""What passes between a search and its child process."""

import logging
from dataclasses import dataclass, field

from corpus.store.web import Query


@dataclass(frozen=True)
class Plan:
    """Every query says how many results it wants."""

    queries: list[Query]  # to be asked, most useful first
    page_queries: list[Query]  # whose results' pages are wanted
    budget: int | None


@dataclass
class SearchReport:
    searched: int = 0  # phrases that an engine answered now
    cached: int = 0  # phrases that had a fresh answer already
    unanswered: int = 0  # phrases left over by the budget, a failure or a limit
    requests: int = 0  # what the budget counts: every request to an engine, but for pages
    pages: int = 0  # whole pages fetched
    skipped_pages: dict[str, int] = field(default_factory=dict)  # by reason
    failures: dict[str, str] = field(default_factory=dict)  # why each engine was given up, by name

    @property
    def ok(self) -> bool:
        return not self.failures

    def give_up(self, engine: str, why: str) -> None:
        if engine not in self.failures:
            self.failures[engine] = why
            logging.getLogger("yakugo").warning(
                "Going on without the search engine %s: %s.", engine, why.rstrip(".")
            )

    def skip_pages(self, reason: str, number: int = 1) -> None:
        self.skipped_pages[reason] = self.skipped_pages.get(reason, 0) + number
