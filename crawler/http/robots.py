"""What a site's robots.txt says, as RFC 9309 reads it."""

import asyncio
from collections.abc import Awaitable, Callable, Hashable

from protego import Protego
from scrapy.http import Response

from corpus.decoding import decode
from crawler.refusals import Reason, Refusal

ROBOT_NAME = "yakugo"
_MOST_BYTES = 512 * 1024  # a crawler may ignore the rest
_OWN_NETWORK = (Reason.CERTIFICATE, Reason.PRIVATE_ADDRESS, Reason.PROXY)


def rules_in(response: Response) -> Protego:
    """A missing file allows everything. One that cannot be had raises, and allows nothing."""
    if response.status >= 500 or response.status == 429:
        raise Refusal(Reason.HTTP_ERROR, str(response.status))
    found = 200 <= response.status < 300
    return Protego.parse(decode(response.body[:_MOST_BYTES]) if found else "")


class RobotsCache:
    """Each file is asked for once a run, however many requests wait for it."""

    def __init__(self) -> None:
        self._readings: dict[Hashable, asyncio.Task[Protego | Refusal]] = {}

    async def rules(self, key: Hashable, read: Callable[[], Awaitable[Protego]]) -> Protego:
        if key not in self._readings:
            self._readings[key] = asyncio.create_task(_outcome(read))
        task = self._readings[key]
        outcome = task.result() if task.done() else await asyncio.shield(task)
        if isinstance(outcome, Refusal):
            raise Refusal(outcome.reason, outcome.detail)
        return outcome


async def _outcome(read: Callable[[], Awaitable[Protego]]) -> Protego | Refusal:
    try:
        return await read()
    except Refusal as refusal:
        if refusal.reason in _OWN_NETWORK:
            return refusal
        if not refusal.passing:  # the file's fault must not reject the page for good
            refusal = Refusal(Reason.CONNECTION, str(refusal))
        return Refusal(refusal.reason, ", ".join(filter(None, (refusal.detail, "at robots.txt"))))
