"""The one way that loops over tokens and candidates are compiled."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from functools import cached_property, partial, update_wrapper
from pathlib import Path
from typing import Any

from corpus.numeric import second_core
from corpus.numeric.interpreter import GaveUpError, Interpreter
from corpus.user_folders import cache_folder

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_MAKERS = frozenset(("zeros", "ones", "empty", "full", "arange", "copy", "astype"))  # of arrays
_MARKS = 50  # in a kernel's tally of work done in Python, these equal the cost of compiling it
_GIVEN_UP_IF_LARGE = 8  # after so many kernels, trying the rest in Python would only waste time


def compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compiled once it has enough work to repay that, and cached on disk; until then it runs in
    Python. Compiled code releases the interpreter's lock. YAKUGO_COMPILE=always never waits."""
    return Kernel(function)


class Kernel:
    _given_up = 0  # kernels of this process

    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        self.py_func = function
        self._interpreter: Interpreter | None = Interpreter(self)
        self._interpreting = threading.Lock()
        self._job: Future[None] | None = None  # of the second core

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        if self._interpreter:
            with self._interpreting:
                if self._interpreter and not named and self._stays_in_python():
                    try:
                        return self._interpreted(self._interpreter, arguments)
                    except GaveUpError:
                        Kernel._given_up += self._job is None
                if self._job and not self._job.cancel():
                    wait([self._job])
                self._interpreter = None
        return self._for_python(*arguments, **named)

    def _stays_in_python(self) -> bool:
        always = os.environ.get("YAKUGO_COMPILE") == "always"
        is_large = Kernel._given_up >= _GIVEN_UP_IF_LARGE
        return not (always or is_large or self._is_due or (self._job and self._job.done()))

    def _interpreted(self, interpreter: Interpreter, arguments: tuple) -> Any:
        if self._job and self._job.running():
            interpreter.renew_budget()  # giving up would only mean waiting
        before = int(interpreter.cost * _MARKS)
        result = interpreter(*arguments)
        if self._cache_stem and (marks := int(interpreter.cost * _MARKS) - before):
            with suppress(OSError), Path(f"{self._cache_stem}.tally").open("ab") as tally:
                tally.write(b"|" * marks)
        if self._cache_stem and not self._job and interpreter.cost > second_core.WORTH_IDLE_TIME:
            import numba

            compiling = partial(self._compile, tuple(map(numba.typeof, arguments)))
            self._job = second_core.hand_over(compiling, lambda: interpreter.cost)
        return result

    def _compile(self, signature: tuple) -> None:
        self._for_python.compile(signature)

    def __reduce__(self) -> str:
        return self.py_func.__qualname__

    @cached_property
    def _for_python(self) -> Any:
        import numba  # slow to load, and many who import a kernel never call it

        # Numba tries the package's folder and then its own in the user's home.
        with suppress(RuntimeError):
            return numba.njit(cache=True, **_OPTIONS)(self.py_func)
        numba.config.CACHE_DIR = str(cache_folder() / "kernels")  # type: ignore[attr-defined]
        with suppress(RuntimeError):
            return numba.njit(cache=True, **_OPTIONS)(self.py_func)
        return numba.njit(**_OPTIONS)(self.py_func)

    @cached_property
    def _for_kernels(self) -> Any:
        """Spared the code that unpacks Python's objects, which is slow to compile. One that makes
        no array is also spared counting references, which can cost more than its own work."""
        import numba

        options: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}
        if _MAKERS.isdisjoint(self.py_func.__code__.co_names):
            options |= {"_nrt": False, "forceinline": True}
        return numba.njit(**options)(self.py_func)

    @property
    def _numba_type_(self) -> Any:
        """What Numba sees when another kernel calls this one."""
        import numba

        return numba.typeof(self._for_kernels)

    @cached_property
    def _cache_stem(self) -> Path | None:
        """How Numba begins the names of this kernel's files."""
        folder, code = self._for_python.stats.cache_path, self.py_func.__code__
        name = f"{Path(code.co_filename).stem}.{code.co_name}-{code.co_firstlineno}"
        return Path(folder, name) if folder else None

    @cached_property
    def _is_due(self) -> bool:
        """Whether it was compiled before, or has by now cost as much in Python as that would."""
        if not (stem := self._cache_stem):
            return False
        tally = Path(f"{stem}.tally")
        is_cached = any(stem.parent.glob(f"{stem.name}.*.nbi"))
        return is_cached or (tally.is_file() and tally.stat().st_size >= _MARKS)
