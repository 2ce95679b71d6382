"""The languages that a project can use: one data folder each."""

import os
from functools import cache
from pathlib import Path

from corpus.languages.base import Language
from settings.errors import YakugoError

RULES_FILE = "language.toml"
MODEL_FILE = "model.npz"
SHIPPED_FOLDER = Path(__file__).parent


def user_folder() -> Path:
    """Where added languages are installed."""
    if chosen := os.environ.get("YAKUGO_LANGUAGES"):
        return Path(chosen)
    from platformdirs import user_data_path

    return user_data_path("yakugo") / "languages"


def codes() -> list[str]:
    """The shipped languages and those that the user added."""
    roots = (SHIPPED_FOLDER, user_folder())
    return sorted(
        {path.parent.name for root in roots for path in root.glob(f"[a-z]*/{RULES_FILE}")}
    )


@cache
def language(code: str) -> Language:
    if code == "ja":
        from corpus.languages.japanese import Japanese

        return Japanese(SHIPPED_FOLDER / code / RULES_FILE)
    from corpus.languages.spaced import SpacedLanguage

    if code.isalpha() and code.islower():
        if (SHIPPED_FOLDER / code / RULES_FILE).is_file():
            return SpacedLanguage(SHIPPED_FOLDER / code)
        if (user_folder() / code / RULES_FILE).is_file():
            return SpacedLanguage(user_folder() / code)
    raise YakugoError(
        f"Unknown language {code!r}. Use one of {', '.join(codes())}, "
        "or add it with `yakugo language add`."
    )
