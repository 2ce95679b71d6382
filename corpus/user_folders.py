"""Where things are kept that belong to the user and to no one project."""

import os
from pathlib import Path


def cache_folder() -> Path:
    """For what can be made again."""
    if chosen := os.environ.get("YAKUGO_CACHE"):
        return Path(chosen).absolute()
    from platformdirs import user_cache_path

    return user_cache_path("yakugo")


def dictionary_folder() -> Path:
    """Outside the system's cache folder, which may be emptied at any time."""
    if os.environ.get("YAKUGO_CACHE"):
        return cache_folder() / "dictionary"
    from platformdirs import user_data_path

    return user_data_path("yakugo") / "dictionary"
