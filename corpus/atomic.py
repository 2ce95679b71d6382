"""Writing a file so that readers see the old one or the new one, never half of either."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from settings.errors import YakugoError


@contextmanager
def atomic_file(path: Path | str) -> Iterator[Path]:
    """Yield an empty temporary file beside `path`, which replaces it if the block succeeds."""
    path = Path(path)
    target = Path(os.path.realpath(path))  # a symbolic link stays a link
    # The suffix is kept for libraries that choose a format by it.
    temporary = target.with_name(f".{target.stem[:40]}.{os.urandom(6).hex()}{target.suffix}")
    try:
        if path.exists() and not path.is_file():
            kind = "a folder" if path.is_dir() else "not a regular file"
            raise YakugoError(f"Cannot write {path}: it is {kind}. Give the name of a file.")
        target.parent.mkdir(parents=True, exist_ok=True)
        temporary.touch(exist_ok=False)
        if target.exists():
            temporary.chmod(stat.S_IMODE(target.stat().st_mode) | stat.S_IWUSR)
        yield temporary
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        temporary.replace(target)
    except OSError as error:
        raise YakugoError(
            f"Cannot write {path}: {error.strerror or error}. "
            "Check the folder, its permissions and the free space."
        ) from error
    finally:
        with suppress(OSError):
            temporary.unlink()
