"""Talking to one engine: its key, its pace, and when to give it up.

The fetcher of pages is too patient for someone who waits for a look-up, cannot see the errors that
come with HTTP 200, and would spend requests that the budget does not count.
"""

import asyncio
import json
import time
from collections.abc import Callable, Generator
from contextlib import suppress
from typing import Any, TypeVar
from urllib.parse import urljoin, urlsplit

from scrapy.http import Response

from crawler import limits
from crawler.http.downloader import Downloader
from crawler.http.fetcher import REDIRECT_STATUSES
from crawler.http.pacing import retry_after
from crawler.refusals import REFUSED, UNKNOWN_HOST, Reason, Refusal
from crawler.search.engines.base import (
    Amended,
    Api,
    Busy,
    Call,
    Declined,
    EngineError,
    Unknown,
    plain,
)
from crawler.search.plan import SearchReport

Value = TypeVar("Value")

_PARALLEL_REQUESTS = 4  # to an engine without a delay
_TRIES = 3
_LONGEST_WAIT_SECONDS = 5
_FIRST_WAIT_SECONDS = 0.25
_DECLINED_IN_A_ROW = 5
_LONG_SECRET = 16  # a shorter password may also be an ordinary word of a snippet
_MALFORMED = (ValueError, LookupError, TypeError, AttributeError, RecursionError, OverflowError)


class Client:
    def __init__(self, api: Api, downloader: Downloader, report: SearchReport) -> None:
        self.name = api.name
        # The first request goes alone, so that an engine that is down gets only that one.
        self.turns = asyncio.Semaphore(1)
        self._closed_turns = 0 if api.engine.pause else _PARALLEL_REQUESTS - 1
        self._api = api
        self._downloader = downloader
        self._pace = downloader.pace(api.name, api.engine.pause)
        self._report = report
        self._resting_until = 0.0
        self._declined: list[str] = []  # since the last answer
        self._answered = self._lacks_modules = False
        self._credentials: dict[str, str] = {}
        try:
            self._credentials = api.credentials()
        except EngineError as error:
            report.give_up(self.name, str(error))
        sent = self._credentials.values()
        secrets = {api.secret("API_KEY"), api.secret("PASSWORD"), *(v.split()[-1] for v in sent)}
        self._secrets = sorted(filter(None, secrets), key=len, reverse=True)
        if not all(value.isascii() and value.isprintable() for value in sent):
            self._give_up("its key has characters that no key has. Check the environment")

    @property
    def given_up(self) -> bool:
        return self.name in self._report.failures

    async def ask(
        self,
        call: Call,
        read: Callable[[Any], Value],
        may_send: Callable[[], bool],
        optional: bool = False,
    ) -> Value | None:
        """What `read` makes of the reply; None after a failure, or once `may_send` says no.

        Declining an `optional` request is no failure of the engine's, and raises.
        """
        tries = redirects = 0
        while not self.given_up:
            if (rest := self._resting_until - time.monotonic()) > 0:
                await asyncio.sleep(rest)
                continue
            if not may_send():
                break
            response = None
            try:
                response = await self._send(self._api.amended(call))
                if response.status in REDIRECT_STATUSES:
                    redirects += 1
                    call = call._replace(url=_redirected(response, redirects))
                    continue
                value = self._read(response, read)
            except Busy as error:
                tries += 1
                self._rest(error, tries, retry_after(response) if response else None)
            except Amended:
                continue
            except Declined as error:
                if optional:
                    raise
                self._declined.append(str(error))
                if len(self._declined) >= _DECLINED_IN_A_ROW:
                    self._give_up(str(error))
                break
            except EngineError as error:
                self._give_up(str(error))
            else:
                self._note_answer()
                return value
        return None

    async def converse(
        self, talk: Generator[Call, Any, list[Value]], may_send: Callable[[], bool]
    ) -> list[Value] | None:
        """What a series of optional requests finds; None if it was broken off."""

        def step(reply: Any) -> Call | list[Value]:
            try:
                return talk.send(reply)
            except StopIteration as done:
                return done.value
            except _MALFORMED:
                raise Declined("its reply has an unknown form") from None

        state: Call | list[Value] | None = [] if self._lacks_modules else step(None)
        try:
            while isinstance(state, Call):
                state = await self.ask(state, step, may_send, optional=True)
        except Unknown:
            self._lacks_modules = True
            return []
        except Declined:
            return None
        return state

    async def ask_quietly(self, call: Call, read: Callable[[Any], Value]) -> Value | None:
        """One request for what many engines do not have. Raises only if no answer came."""
        response = await self._send(call)
        try:
            return self._read(response, read)
        except Busy:
            raise
        except EngineError:
            return None

    def finish(self) -> None:
        """An engine that declined all of a few requests has failed as well."""
        if self._declined and not self._answered:
            self._give_up(self._declined[-1])

    def _note_answer(self) -> None:
        self._answered = True
        self._declined.clear()
        for _ in range(self._closed_turns):
            self.turns.release()
        self._closed_turns = 0

    def _rest(self, error: Busy, tries: int, asked: float | None) -> None:
        wait = _FIRST_WAIT_SECONDS * 2**tries if asked is None else asked
        if tries >= _TRIES:
            self._give_up(str(error))
        elif wait * tries > _LONGEST_WAIT_SECONDS:
            self._give_up(f"{error}. It asks for a pause of {wait:.0f} seconds")
        self._resting_until = max(self._resting_until, time.monotonic() + wait)

    def _give_up(self, why: str) -> None:
        for secret in self._secrets:
            why = why.replace(secret, "***")
        self._report.give_up(self.name, " ".join(plain(why, 400).split()))

    async def _send(self, call: Call) -> Response:
        headers = {"Accept": "application/json", **self._credentials}
        if call.body:
            headers["Content-Type"] = "application/json"
        size = limits.LISTING_BYTES if self._api.pages_in_reply else limits.PAGE_BYTES
        posted = json.dumps(call.body) if call.body else None
        try:
            async with self._pace.turn():
                return await self._downloader.send(call.url, headers, size, posted)
        except Refusal as refusal:
            raise _engine_error(refusal) from None

    def _read(self, response: Response, read: Callable[[Any], Value]) -> Value:
        status, body = response.status, response.body
        if status in (401, 403):
            raise EngineError(f"it denied access (HTTP {status}). {self._api.denied_remedy}")
        if status == 429:
            raise self._api.limited(body.decode(errors="replace"))
        if status >= 500:
            raise Busy(f"it is out of order (HTTP {status}). Try again later")
        for secret in self._secrets:
            if len(secret) >= _LONG_SECRET:
                body = body.replace(secret.encode(errors="replace"), b"***")
        with suppress(*_MALFORMED):
            data = json.loads(body.decode("utf-8-sig", "replace"))
            self._api.check(data)
            if status == 200:
                return read(data)
        if status in (400, 414, 422):
            raise Declined(f"it rejected the query (HTTP {status})")
        kind = self._api.engine.kind
        raise EngineError(f"its reply (HTTP {status}) is not {kind} JSON. Check the address")


def _engine_error(refusal: Refusal) -> EngineError:
    if refusal.reason == Reason.TIMEOUT:
        return EngineError("it did not answer in time. Raise web.timeout")
    if refusal.reason == Reason.TOO_LARGE:
        return Declined("its reply was too large. Lower web.results")
    if refusal.detail == REFUSED:
        return EngineError("it refused the connection")
    if refusal.detail == UNKNOWN_HOST:
        return EngineError("its host was not found")
    if refusal.reason in (Reason.CONNECTION, Reason.CUT_SHORT):
        return Busy("the connection failed")
    return EngineError(str(refusal))


def _redirected(response: Response, redirects: int) -> str:
    """Keys and terms follow a redirect only on the same server, or from its http to its https."""
    try:
        url = urljoin(response.url, (response.headers.get("Location") or b"").decode("latin-1"))
        old, new = urlsplit(response.url), urlsplit(url)
    except ValueError:
        raise EngineError("it redirects to a broken address") from None
    if new.netloc != old.netloc or new.scheme not in (old.scheme, "https"):
        where = f"{new.scheme}://{new.netloc.rpartition('@')[2]}"
        raise EngineError(f"it redirects to {where}. If you trust that address, add it instead")
    if redirects > limits.REDIRECTS:
        raise EngineError("it redirects in a loop. Check the address")
    return url
