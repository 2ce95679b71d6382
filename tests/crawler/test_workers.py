import asyncio
import os
import sys

import pytest

from crawler.refusals import Reason
from crawler.workers import Workers


def test_a_job_that_ends_its_worker_or_raises_costs_itself_alone():
    async def work():
        workers = Workers()
        jobs = [(abs, -1), (os._exit, 1), (int, "one"), (abs, -2)]
        try:
            return await asyncio.gather(*(workers.call(*j) for j in jobs), return_exceptions=True)
        finally:
            workers.close()

    first, died, raised, last = asyncio.run(work())
    assert (first, last) == (1, 2)
    assert died.reason == raised.reason == Reason.PARSER_STOPPED
    assert "ValueError" in raised.detail


@pytest.mark.parametrize(
    "command",
    [
        ["no-such-program"],
        [sys.executable, "-c", "raise SystemExit(1)"],
        [sys.executable, "-c", "import time; time.sleep(600)"],
        [sys.executable, "-c", r"print('\0answer\n' + '\0' * 7 + '\4junk', flush=True); input()"],
    ],
    ids=["missing", "dead", "stuck", "garbled"],
)
def test_every_job_is_answered_whatever_becomes_of_the_process(command, monkeypatch):
    monkeypatch.setattr("crawler.workers.child_command", lambda _: command)
    monkeypatch.setattr("crawler.workers._SILENT_SECONDS", 0.2)

    async def work():
        workers = Workers()
        jobs = (workers.call(len, b"x" * size) for size in (1, 10**6))
        try:
            return await asyncio.wait_for(asyncio.gather(*jobs, return_exceptions=True), 60)
        finally:
            workers.close()

    assert [answer.reason for answer in asyncio.run(work())] == [Reason.PARSER_STOPPED] * 2
