"""The spelling differences that never make another term."""

import re
import unicodedata

_SEPARATORS = re.compile(r"[\s\-‐‑–・=·_\u00ad\u200b\ufeff]+")


def fold(text: str) -> str:
    """Drop case, character width, spaces, hyphens and middle dots."""
    return _SEPARATORS.sub("", unicodedata.normalize("NFKC", text).casefold()).replace("’", "'")


def unaccented(text: str) -> str:
    """Latin letters without their diacritics; kana keep their voicing marks."""
    if text.isascii():
        return text
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))
    return unicodedata.normalize("NFC", bare)
