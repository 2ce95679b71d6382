"""Plain characters for the tokenisers: one width, one apostrophe, nothing invisible."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from corpus.folding import without_radicals

_MARKS = "\u0300-\u036f\u3099\u309a\uff9e\uff9f\u1161-\u1175\u11a8-\u11c2"
_ORDINARY = " -~\n¡«»¿ªºÀ-ÖØ-öø-ÿŒœ–—“”、。々「」『』ぁ-ゖァ-ー一-鿿가-힣Ѐ-џΑ-ΡΣ-ώ"
_UNUSUAL = re.compile(f"[^{_ORDINARY}][{_MARKS}]*")
_MARK = re.compile(f"[{_MARKS}]")
_REPLACEMENTS = (
    dict.fromkeys("’‘´ʼ", "'")
    | dict.fromkeys("‐‑−", "-")
    | dict.fromkeys("™®©\ufffd", " ")
    | dict.fromkeys("\r\v\f\x85\u2028\u2029", "\n")
    | {"…": "…", "ª": "ª", "º": "º"}
)


def changes(text: str) -> Iterator[tuple[int, int, str]]:
    """Each stretch of the text that is not plain: its start, its end and what replaces it."""
    for match in _UNUSUAL.finditer(text):
        start, end = match.span()
        if start and _MARK.match(text, start):
            start -= 1
        written = text[start:end]
        if (replacement := _plain_cluster(written)) != written:
            yield start, end, replacement


def plain(text: str) -> str:
    """The text with its changes made. Space and line feed are the only blanks left."""
    if not _UNUSUAL.search(text):
        return text
    pieces: list[str] = []
    done = 0
    for start, end, replacement in changes(text):
        pieces += text[done:start], replacement
        done = end
    return "".join(pieces) + text[done:]


@lru_cache(maxsize=10_000)
def _plain_cluster(cluster: str) -> str:
    first = cluster[0]
    if first in _REPLACEMENTS:
        return _REPLACEMENTS[first]
    category = unicodedata.category(first)
    if category == "Cf" or "VARIATION SELECTOR" in unicodedata.name(first, ""):
        return ""
    if first != "\n" and category in ("Cc", "Cs", "Zs"):
        return " "
    return unicodedata.normalize("NFKC", without_radicals(cluster))
