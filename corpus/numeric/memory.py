"""Keeps a large update's peak memory near what it really holds."""

import ctypes
import sys


def release_memory() -> None:
    """glibc keeps freed arrays in the pool of the thread that made them, where the threads of the
    next stage do not look. Other C libraries lack the call."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
