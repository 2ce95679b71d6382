"""The one way that loops over tokens and candidates are compiled."""

from collections.abc import Callable
from typing import Any

import numba


def compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compiled on first use and cached on disk. Releases the interpreter's lock while it runs."""
    return numba.njit(cache=True, nogil=True, error_model="numpy")(function)
