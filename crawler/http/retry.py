"""Retries that wait as long as the server asks, which Scrapy's own do not."""

import asyncio
import datetime as dt
import time
from collections import Counter
from email.utils import parsedate_to_datetime
from typing import Self

from scrapy import Request, signals
from scrapy.crawler import Crawler
from scrapy.downloadermiddlewares.retry import RetryMiddleware, get_retry_request
from scrapy.exceptions import DownloadTimeoutError, IgnoreRequest
from scrapy.http import Response

from crawler import limits

_FIRST_BACKOFF_SECONDS = 0.5
_REFUSALS_BEFORE_PAUSE = 3
_YEAR_SECONDS = 365 * 24 * 3600


class SiteResting(IgnoreRequest):
    """The site asked for a longer pause than one run waits."""

    def __init__(self, seconds: float) -> None:
        super().__init__(f"the site asked for a pause of {seconds:.0f} seconds (Retry-After)")
        self.seconds = seconds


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


class RetryAfterMiddleware(RetryMiddleware):
    """A refused request waits for Retry-After, or backs off where there is none.

    The rest of its site waits too, unless the site is unthrottled and refuses only now and then.
    After a longer Retry-After than the limit, that response is passed on, and the site's further
    requests raise SiteResting.
    """

    _refusals: Counter[str]
    _resting_until: dict[str, float]

    @classmethod
    def from_crawler(cls, crawler: Crawler) -> Self:
        middleware = super().from_crawler(crawler)
        middleware._refusals, middleware._resting_until = Counter(), {}
        # This signal comes before the downloader sends the site's next request.
        crawler.signals.connect(middleware._pause_site, signals.response_downloaded)
        return middleware

    def _pause_site(self, response: Response, request: Request) -> None:
        downloader = self.crawler.engine.downloader
        site = downloader.get_slot_key(request)
        wait = retry_after(response) if response.status in self.retry_http_codes else None
        if wait is None:
            del self._refusals[site]
            return
        self._refusals[site] += 1
        slot = downloader.slots[site]
        if wait > limits.RETRY_AFTER_SECONDS:
            self._resting_until[site] = time.monotonic() + wait
            while slot.queue:
                slot.queue.popleft()[1].errback(SiteResting(wait))
        elif slot.concurrency == 1 or slot.delay or self._refusals[site] >= _REFUSALS_BEFORE_PAUSE:
            slot.delay = slot.delay or 0.001  # a slot without a delay never looks at its clock
            slot.lastseen = max(slot.lastseen, time.monotonic() + wait - slot.delay)

    async def process_request(self, request: Request) -> None:
        if (wait := request.meta.get("retry_at", 0) - time.monotonic()) > 0:
            await asyncio.sleep(wait)
        site = self.crawler.engine.downloader.get_slot_key(request)
        if (rest := self._resting_until.get(site, 0) - time.monotonic()) > 0:
            raise SiteResting(rest)

    def process_response(  # type: ignore[override]
        self, request: Request, response: Response
    ) -> Request | Response:
        if response.status not in self.retry_http_codes:
            return response
        wait = retry_after(response)
        if wait is not None and wait > limits.RETRY_AFTER_SECONDS:
            return response
        return self._later(request, str(response.status), wait) or response

    def process_exception(  # type: ignore[override]
        self, request: Request, exception: Exception
    ) -> Request | None:
        # A server that stalled once would most likely cost the whole timeout again.
        stalled = isinstance(exception, DownloadTimeoutError)
        if stalled or not isinstance(exception, self.exceptions_to_retry):
            return None
        return self._later(request, exception, None)

    def _later(
        self, request: Request, reason: str | Exception, wait: float | None
    ) -> Request | None:
        assert self.crawler.spider
        if request.meta.get("dont_retry"):
            return None
        retry = get_retry_request(request, spider=self.crawler.spider, reason=reason)
        if retry:
            backoff = _FIRST_BACKOFF_SECONDS * 2 ** (retry.meta["retry_times"] - 1)
            retry.meta["retry_at"] = time.monotonic() + (backoff if wait is None else wait)
        return retry
