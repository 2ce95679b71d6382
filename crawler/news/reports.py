"""What a crawl tells its caller."""

import datetime as dt
from dataclasses import dataclass, field

_FAILURES_NAMED = 20


@dataclass
class SourceReport:
    url: str
    lang: str
    kind: str = ""  # feed, sitemap, sitemap index, index page or home page
    reached: bool = False  # the source itself could be read
    listed: int = 0  # entries in those of its listings that had changed
    newest_listed: dt.date | None = None
    fetched: int = 0  # articles requested
    stored: int = 0  # new and revised
    rejected: dict[str, int] = field(default_factory=dict)
    failed: int = 0  # pages and listings that will be tried again
    failures: list[str] = field(default_factory=list)  # the first of them: address and cause
    waiting: int = 0  # left for a later run

    @property
    def ok(self) -> bool:
        return not self.failed

    def reject(self, reason: str, count: int = 1) -> None:
        if count:
            self.rejected[str(reason)] = self.rejected.get(reason, 0) + count

    def fail(self, url: str, cause: object) -> None:
        self.failed += 1
        if len(self.failures) < _FAILURES_NAMED:
            self.failures.append("".join(filter(str.isprintable, f"{url}: {cause}")))


@dataclass
class CrawlReport:
    sources: list[SourceReport] = field(default_factory=list)

    @property
    def stored(self) -> int:
        return sum(source.stored for source in self.sources)

    @property
    def ok(self) -> bool:
        return all(source.ok for source in self.sources)
