"""What a document's path or URL has in common with that of its translation."""

import re
from urllib.parse import unquote

from corpus.readers.language_names import known_code, plain_name

_VERSION = re.compile(r"#[0-9a-f]{16}$")  # what importing adds to a file's path
_SCHEME = re.compile(r"^\w+://(www\.)?")
_SUFFIX = re.compile(r"\.[a-z][a-z0-9]{1,4}$")
_REGION = re.compile(r"(?<![a-z])([a-z]{2})[-_](us|gb|uk|ca|au|jp|es|mx|fr|de|br|pt|cn|tw|kr)\b")
_WORD = re.compile(r"[a-z]+|\d+|[^\W\da-z_]+")
_MARKS = re.compile(
    "source|src|originals?|orig|target|tgt|translat(ed|ions?)|原文|訳文|翻訳|[和英]訳|(英|日本)語版"
)


def bare_names(document_id: str, url: str, languages: tuple[str, str]) -> tuple[str, str]:
    """The whole path and its last part, without what only names a language: en/a.docx
    and ja/a.pdf agree in both, as do a_en and a_ja. Both are empty if nothing else is left."""
    name = plain_name(unquote(url) if url else _VERSION.sub("", document_id))
    name = _SUFFIX.sub("", _SCHEME.sub("", name).rstrip("/"))
    parts = [_without_marks(part, languages) for part in re.split(r"[/\\]", name)]
    parts = [part for part in parts if part]
    # The slashes keep the two apart from each other, and from words.
    return ("//" + "/".join(parts), f"/{parts[-1]}/") if parts else ("", "")


def _without_marks(part: str, languages: tuple[str, str]) -> str:
    part = _REGION.sub(lambda found: found[1] if found[1] in languages else found[0], part)
    words = [w for w in _WORD.findall(part) if not _MARKS.fullmatch(w)]
    words = [word for word in words if known_code(word) not in languages]
    # report_e and report_j
    if len(words) > 1 and words[-1] in (code[0] for code in languages):
        words.pop()
    return " ".join(words)
