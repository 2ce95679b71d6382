"""How long work tells its caller where it is."""

from collections.abc import Callable

# (what is being done, steps done, steps in all where known)
Progress = Callable[[str, int, int | None], None]


def silent(stage: str, done: int, total: int | None) -> None:
    """The Progress of a caller that does not want any."""
