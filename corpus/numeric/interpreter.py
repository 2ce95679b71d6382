"""Runs a kernel in Python for as long as that costs less than compiling it would."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from corpus.numeric import numba_rules

# Compiling takes about as long as running each node of the syntax tree this many times.
_RUNS_A_NODE = 40_000
_MOST_COST = 0.6  # in one process, as a share of the cost of compiling
_LARGEST_ARRAY_BYTES = 8_000_000
_BYTES_A_STEP = 50  # of arguments copied


class GaveUpError(Exception):
    """The kernel has to be compiled. Its arguments are as they were."""


class Interpreter:
    """For one kernel and those that it calls, one thread at a time. All calls share a budget."""

    def __init__(self, kernel: Callable[..., Any]) -> None:
        self._steps = self._steps_to_compile = self._most_steps = 0
        self._stand_ins = dict(numba_rules.FUNCTIONS)
        self._kernel = kernel

    @property
    def cost(self) -> float:
        """Of all calls so far, as a share of the cost of compiling."""
        return self._steps / max(self._steps_to_compile, 1)

    def renew_budget(self) -> None:
        self._most_steps = self._steps + int(_MOST_COST * self._steps_to_compile)

    def __call__(self, *arguments: Any) -> Any:
        """Works on copies, so that it can give up halfway."""
        copies: dict[int, tuple[np.ndarray, np.ndarray, np.ndarray]] = {}

        def copied(value: Any) -> Any:
            if isinstance(value, tuple):
                return numba_rules.like(value, list(map(copied, value)))
            if not isinstance(value, np.ndarray):
                return numba_rules.strict(value)
            if value.nbytes > _LARGEST_ARRAY_BYTES:
                raise MemoryError("too large to copy")
            if id(value) not in copies:
                self._spend(value.nbytes // _BYTES_A_STEP)
                before = np.array(value)
                copies[id(value)] = value, before, before.copy()
            return copies[id(value)][2]

        try:
            function = self._stand_in(self._kernel)
            # Numba widens integers that would overflow here.
            with np.errstate(all="ignore", over="raise"):
                result = function(*copied(arguments))
            changes = _changes(list(copies.values()))
        except Exception as error:
            raise GaveUpError from error
        for original, changed, values in changes:
            original[changed] = values  # other threads may be writing the other cells
        return _plain(result)

    def _stand_in(self, function: Any) -> Callable[..., Any]:
        if isinstance(getattr(function, "__self__", None), np.ndarray):
            return partial(numba_rules.METHODS[function.__name__], function.__self__)
        if function not in self._stand_ins:
            new, size = numba_rules.rewritten(function.py_func, self._stand_in, self._spend)
            self._stand_ins[function] = new
            self._steps_to_compile += size * _RUNS_A_NODE
            self._most_steps = int(_MOST_COST * self._steps_to_compile)
        return self._stand_ins[function]

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > self._most_steps:
            raise TimeoutError("compiling is quicker")


def _changes(copies: list[tuple[np.ndarray, np.ndarray, np.ndarray]]) -> list[tuple[Any, ...]]:
    """Each array that the kernel wrote in, with the cells and their new values."""
    found = []
    for original, before, after in copies:
        bits = f"u{original.itemsize}"
        if (changed := before.view(bits) != after.view(bits)).any():
            if sum(np.shares_memory(original, other) for other, _, _ in copies) > 1:
                raise ValueError("one argument is a view of another")
            found.append((original, changed, after[changed]))
    return found


def _plain(result: Any) -> Any:
    """Compiled code returns Python's numbers."""
    if isinstance(result, tuple):
        return numba_rules.like(result, list(map(_plain, result)))
    return result.item() if isinstance(result, np.generic) else result
