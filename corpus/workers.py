"""Where batches run: in this process, in a local pool, or on a Dask cluster."""

import gc
import os
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, Self, TypeVar
from uuid import uuid4

from settings.errors import YakugoError

Result = TypeVar("Result")

_OBJECTS_A_COLLECTION = 50_000  # words and rows come by the million, and make next to no cycles


class Workers:
    """Runs pure functions of their arguments, so workers need no store and no shared disk."""

    def __init__(self, count: int = 0, scheduler: str | None = None, processes: int = 0) -> None:
        """Unless a `count` is given, at most so many local `processes` run, since each has a
        memory of its own. Threads still use every core."""
        self.count = count or _cores()
        self._processes = count or min(self.count, processes or self.count)
        self._client = _dask_client(scheduler) if scheduler else None
        self._pool: Any = None
        if self._client:
            self.count = max(sum(self._client.nthreads().values()), 1)

    def __enter__(self) -> Self:
        self._limits, self._thresholds = _one_blas_thread(), gc.get_threshold()
        gc.set_threshold(_OBJECTS_A_COLLECTION)
        return self

    def __exit__(self, *_: object) -> None:
        self._limits.restore_original_limits()
        gc.set_threshold(*self._thresholds)
        self.release()
        if self._client:
            self._client.close()

    def release(self) -> None:
        """Stop the local processes, and free the taggers that they hold."""
        if self._pool:
            self._pool.shutdown(wait=False, kill_workers=True)
            self._pool = None

    def map(
        self, function: Callable[..., Result], calls: Iterable[tuple], parallel: bool = True
    ) -> Iterator[Result]:
        """Results in the order of the calls. Only a few calls are in memory at a time.

        `parallel=False` says that the work is too small to repay starting processes.
        """
        if not self._client and (not parallel or self.count == 1):
            return (function(*arguments) for arguments in calls)
        return self._in_order(self._submit, function, calls)

    def map_compiled(
        self, function: Callable[..., Result], calls: Iterable[tuple]
    ) -> Iterator[Result]:
        """As `map`, for work that releases the interpreter's lock: threads share its arrays."""
        if self._client:
            return self._in_order(self._submit, function, calls)
        return self.in_threads(function, calls)

    def map_shards(
        self, function: Callable[..., Result], calls: Iterable[tuple]
    ) -> Iterator[Result]:
        """For calls that each fill a machine's memory. `function` also takes the `Workers` of the
        machine that it runs on: here the calls take turns, and each uses every core."""
        if self._client:
            return self._in_order(self._submit, function, ((*c, Workers(1)) for c in calls))
        return (function(*arguments, self) for arguments in calls)

    def in_threads(
        self, function: Callable[..., Result], calls: Iterable[tuple]
    ) -> Iterator[Result]:
        """Always in this process, for calls that write into the caller's arrays."""
        with ThreadPoolExecutor(self.count) as threads:
            yield from self._in_order(threads.submit, function, calls)

    @contextmanager
    def meanwhile(
        self, function: Callable[..., Result], *arguments: Any
    ) -> Iterator[Future[Result]]:
        """One call in a thread of this process, while the caller does what only it can, such as
        writing to the store."""
        with ThreadPoolExecutor(1) as thread:
            future = thread.submit(function, *arguments)
            if self.count == 1:
                wait([future])
            yield future

    def elsewhere(self, function: Callable[[], Result]) -> Result:
        """One call, never in this process."""
        result: Result = _opened(self._submit(function).result())
        return result

    def share(self, value: Result) -> Result:
        """A stand-in to pass to many calls, so that a cluster is sent the value only once."""
        # A task's result, unlike scattered data, is made again if its worker dies.
        return self._submit(_same, value) if self._client else value

    def _in_order(
        self, submit: Callable[..., Any], function: Callable[..., Result], calls: Iterable[tuple]
    ) -> Iterator[Result]:
        running: deque[Any] = deque()
        for arguments in calls:
            running.append(submit(function, *arguments))
            if len(running) > self.count + 1:
                yield _opened(running.popleft().result())
        while running:
            yield _opened(running.popleft().result())

    def _submit(self, function: Callable[..., Any], *arguments: Any) -> Any:
        if self._client:
            from distributed import Future as Shared

            key = f"{function.__name__}-{uuid4().hex}"
            sealed = (own if isinstance(own, Shared) else _Sealed(own) for own in arguments)
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")  # by design: see `share`
                return self._client.submit(_on_cluster, function, *sealed, key=key)
        if not self._pool:
            # Unlike multiprocessing, loky neither forks nor re-runs the user's main script.
            from loky import ProcessPoolExecutor

            # Loaded taggers are no leak, and the workers last only one update.
            settings = {"LOKY_MAX_MEMORY_LEAK_SIZE": "1e12", "OPENBLAS_NUM_THREADS": "1"}
            self._pool = ProcessPoolExecutor(
                self._processes, initializer=_prepare_worker, initargs=(os.getpid(),), env=settings
            )
        return self._pool.submit(function, *arguments)


def _one_blas_thread() -> Any:
    """The workers already use every core, and threads would change the last digits of sums."""
    import scipy.linalg  # noqa: F401  # brings a BLAS of its own, which must be limited too
    from threadpoolctl import threadpool_limits

    return threadpool_limits(1)


class _Sealed:
    """Dask goes through every item of a list or tuple, but passes any other object on whole."""

    def __init__(self, value: Any) -> None:
        self.value = value


def _opened(value: Any) -> Any:
    return value.value if isinstance(value, _Sealed) else value


def _on_cluster(function: Callable[..., Any], *arguments: _Sealed) -> _Sealed:
    _one_blas_thread()
    gc.set_threshold(_OBJECTS_A_COLLECTION)
    return _Sealed(function(*map(_opened, arguments)))


def _same(value: Result) -> Result:
    return value


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _prepare_worker(parent: int) -> None:
    """Leave Ctrl-C to the parent, and exit if it is killed."""
    import signal
    import threading
    import time

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    gc.set_threshold(_OBJECTS_A_COLLECTION)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def _dask_client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise YakugoError(
            "--scheduler needs Dask. Install yakugo with its extra: pip install '.[dask]'"
        ) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise YakugoError(
            f"{address}: no Dask scheduler answers ({error}). Start one with `dask scheduler`, "
            "or leave out --scheduler."
        ) from None
    try:
        client.wait_for_workers(1, timeout=60)
    except TimeoutError:
        client.close()
        raise YakugoError(
            f"{address}: the scheduler has no workers. Start some with `dask worker {address}`."
        ) from None
    return client
