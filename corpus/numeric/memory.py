"""Keeps a large update's peak memory near what it really holds. This takes calls that only the GNU
C library has."""

import ctypes
import sys

_M_ARENA_MAX = -8


def share_one_pool() -> None:
    """Or each thread keeps its freed arrays in a pool of its own, where the others do not look.
    It holds for the whole process, so it is for programs to call and not for the library."""
    _call("mallopt", _M_ARENA_MAX, 1)


def release_memory() -> None:
    """Hand what was freed back to the system."""
    _call("malloc_trim", 0)


def _call(name: str, *arguments: int) -> None:
    if sys.platform == "linux" and (function := getattr(ctypes.CDLL(None), name, None)):
        function(*arguments)
