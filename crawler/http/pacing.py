"""How fast one host is asked: its delay, its Crawl-delay and the pauses that it asks for."""

import asyncio
import datetime as dt
import math
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from email.utils import parsedate_to_datetime

from scrapy.http import Response

from crawler.refusals import SiteClosed

_PARALLEL_REQUESTS = 8  # to a host without a delay
_REFUSALS_BEFORE_PAUSE = 3
_YEAR_SECONDS = 365 * 24 * 3600


def retry_after(response: Response) -> float | None:
    """The header's seconds or HTTP date, as seconds from now."""
    value = (response.headers.get("Retry-After") or b"").decode("latin-1").strip()
    if value.replace(".", "", 1).isdecimal():
        return min(float(value), _YEAR_SECONDS)
    try:
        moment = parsedate_to_datetime(value)
    except (ValueError, OverflowError):
        return None
    seconds = moment.replace(tzinfo=moment.tzinfo or dt.UTC).timestamp() - time.time()
    return min(max(seconds, 0), _YEAR_SECONDS)


class Pace:
    """One request at a time, `delay` seconds apart; several at once if the delay is 0."""

    def __init__(self, delay: float) -> None:
        self.delay = delay
        self._queue = asyncio.Lock()  # its holder goes next
        self._freed = asyncio.Event()
        self._running = 0
        self._last_start = self._paused_until = self._closed_until = -math.inf
        self._refusals_in_a_row = 0

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        """Wait until a request may be sent. Raises SiteClosed once the host is closed."""
        async with self._queue:
            await self._wait()
            self._running += 1
            self._last_start = time.monotonic()
        try:
            yield
        finally:
            self._running -= 1
            self._freed.set()

    async def _wait(self) -> None:
        while True:
            now = time.monotonic()
            if self._closed_until > now:
                raise _closed(self._closed_until - now)
            if self._running >= (1 if self.delay else _PARALLEL_REQUESTS):
                self._freed.clear()
                await self._freed.wait()
            elif (wait := max(self._last_start + self.delay, self._paused_until) - now) > 0:
                await asyncio.sleep(wait)
            else:
                return

    def slow_down(self, delay: float) -> None:
        self.delay = max(self.delay, delay)

    def note_answer(self, asked_pause: float | None, patience: float) -> None:
        """Retry-After holds for the whole host, unless it is unthrottled and seldom refuses.

        A pause of more than `patience` seconds closes the host, and raises SiteClosed.
        """
        if asked_pause is None:
            self._refusals_in_a_row = 0
            return
        self._refusals_in_a_row += 1
        if asked_pause > patience:
            self._closed_until = time.monotonic() + asked_pause
            raise _closed(asked_pause)
        if self.delay or self._refusals_in_a_row >= _REFUSALS_BEFORE_PAUSE:
            self._paused_until = max(self._paused_until, time.monotonic() + asked_pause)


def _closed(seconds: float) -> SiteClosed:
    return SiteClosed(f"the site asked for a pause of {seconds:.0f} seconds (Retry-After)", seconds)
