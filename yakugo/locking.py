"""Keeping runs from overlapping."""

from collections.abc import Iterator
from contextlib import contextmanager

from filelock import FileLock, Timeout

from settings.errors import YakugoError
from yakugo.folder import Folder

# Outlasts the instant for which `is_running` holds the lock.
_PATIENCE_SECONDS = 0.5


class AlreadyRunningError(YakugoError):
    """Another crawl or update of this project has not finished."""


@contextmanager
def exclusive(folder: Folder) -> Iterator[None]:
    """The system drops this lock when its process dies, so it is never stale."""
    lock = FileLock(folder.lock_path)
    try:
        lock.acquire(timeout=_PATIENCE_SECONDS)
    except Timeout:
        raise AlreadyRunningError(
            f"{folder.path}: another crawl or update is running. Wait for it to finish; "
            "`yakugo status` shows when it began."
        ) from None
    except OSError as error:
        raise YakugoError(
            f"Cannot create {folder.lock_path}: {error.strerror}. "
            "Check the folder's permissions and the free space."
        ) from error
    try:
        yield
    finally:
        lock.release()


def is_running(folder: Folder) -> bool:
    try:
        with FileLock(folder.lock_path, timeout=0):
            return False
    except OSError:  # held, or not ours to test: either way the run cannot be called dead
        return True
