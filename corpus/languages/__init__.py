"""The registry of languages. All that is special to one is in its folder, behind `Language`."""

import os
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from corpus.languages.base import Language
from settings.errors import YakugoError

RULES_FILE = "language.toml"
MODEL_FILE = "model.npz"
SHIPPED_FOLDER = Path(__file__).parent


class Registered(NamedTuple):
    """What a look-up needs to know of a language without reading its rules."""

    scripts: tuple[str, ...] = ("latin",)
    implementation: str = "spaced.SpacedLanguage"
    dictionary: str = ""  # the module of corpus.seeds that has its dictionary with English


_REGISTRY = {
    **dict.fromkeys(("en", "es", "fr", "gl", "pt"), Registered()),
    "de": Registered(implementation="de.german.German"),
    "ja": Registered(("kana", "han"), "ja.japanese.Japanese", "jmdict"),
    "ko": Registered(("hangul",), "ko.korean.Korean"),
    "zh": Registered(("han",), "zh.chinese.Chinese", "cedict"),
}
# A language that came later may have been added by a user first, whose projects need that copy.
IRREPLACEABLE = frozenset(("en", "es", "fr", "gl", "ja"))


def user_folder() -> Path:
    """Where added languages are installed."""
    if chosen := os.environ.get("YAKUGO_LANGUAGES"):
        return Path(chosen)
    from platformdirs import user_data_path

    return user_data_path("yakugo") / "languages"


def codes() -> list[str]:
    """The shipped languages and those that the user added."""
    added = (path.parent.name for path in user_folder().glob(f"[a-z]*/{RULES_FILE}"))
    return sorted({*_REGISTRY, *added})


def folder_of(code: str) -> Path:
    """Where a language's files are, or would be."""
    return (SHIPPED_FOLDER if code in _REGISTRY and not _is_added(code) else user_folder()) / code


@cache
def language(code: str) -> Language:
    entry = Registered() if _is_added(code) else _REGISTRY.get(code)
    if entry is None:
        raise YakugoError(
            f"Unknown language {code!r}. Use one of {', '.join(codes())}, "
            "or add it with `yakugo language add`."
        )
    module, _, name = entry.implementation.rpartition(".")
    return getattr(import_module(f"{__name__}.{module}"), name)(folder_of(code))


@cache
def registered(code: str) -> Registered:
    """A code that names no known language is taken to be written in Latin letters."""
    if not _is_added(code):
        return _REGISTRY.get(code, Registered())
    from corpus.languages.scripts import main_script

    return Registered((main_script("".join(language(code).function_words)),))


def forget() -> None:
    """After a language is added or removed."""
    language.cache_clear()
    registered.cache_clear()


def _is_added(code: str) -> bool:
    may_be = code not in IRREPLACEABLE and code.isalpha() and code.islower()
    return may_be and (user_folder() / code / RULES_FILE).is_file()
