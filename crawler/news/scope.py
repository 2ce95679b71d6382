"""How much of each source one run takes."""

import datetime as dt
from dataclasses import dataclass

from crawler import limits


@dataclass(frozen=True)
class Scope:
    since: dt.date | None = None
    until: dt.date | None = None
    max_pages: int | None = None
    max_listings: int = limits.LISTINGS_A_RUN

    @property
    def days(self) -> tuple[str, str]:
        """The first and last day, as the store compares them."""
        return str(self.since or ""), str(self.until or "9999")

    def includes(self, day: dt.date) -> bool:
        return (self.since or day) <= day <= (self.until or day)
