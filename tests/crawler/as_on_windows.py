"""A child's job that meets what a crawl meets on Windows."""

import asyncio
import os

from crawler.news import spider


def _refuse(*_, **__):
    raise NotImplementedError


def crawl_without_subprocesses(*arguments):
    # There, importing NumPy hangs for as long as a thread waits on standard input's pipe.
    assert os.path.samestat(os.fstat(0), os.stat(os.devnull))  # noqa: PTH116
    asyncio.BaseEventLoop.subprocess_exec = asyncio.BaseEventLoop.subprocess_shell = _refuse
    return spider.run(*arguments)
