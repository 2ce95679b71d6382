"""A small fictional news site in English and Japanese, for `yakugo demo` and for tests."""

import tomllib
from importlib.resources import files

from corpus.document import Document

LANGUAGES = ("en", "ja")

# Looked up by the demo. JMdict has none of them.
TERMS = ("tidal kite", "silver bark disease", "Haruna Kirisawa", "昆布電池")


def stories() -> list[Document]:
    """The site's articles. `en/storm` and `ja/storm` are counterparts."""
    text = files(__name__).joinpath("stories.toml").read_text(encoding="utf-8")
    return [
        Document(f"{lang}/{story['slug']}", lang, source="demo", **story[lang])
        for story in tomllib.loads(text)["stories"]
        for lang in LANGUAGES
        if lang in story
    ]
