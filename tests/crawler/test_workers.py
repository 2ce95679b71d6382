import asyncio
import os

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
