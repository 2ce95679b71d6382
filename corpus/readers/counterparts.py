"""Which documents translate each other, going by the names of their files."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from corpus.document import Document
from corpus.readers.cleaning import UNSPACED
from corpus.readers.language_names import known_code, plain_name

_SIDE_WORD = re.compile(
    "source|src|orig(?:inal)?|target|tgt|trans(?:lation|lated)?|[ej]|原文|訳文|[翻和英]?訳"
)
_REGION = re.compile(
    r"(?<![a-z])([a-z]{2})[-_](?:us|gb|uk|jp|es|mx|fr|ca|de|br|pt|cn|tw|kr)(?![a-z])"
)
_LENGTH_RATIO = 4  # beyond it, one is not a translation of the other, whatever their names
_SHORT = 200


class Named(NamedTuple):
    document: Document
    path: str  # of its file; or its own id, if it is one of many in a file
    is_file: bool


def by_name(found: Sequence[Named], languages: Sequence[str]) -> list[tuple[int, int]]:
    """The places in `found` of each pair, the first language first. Doubtful names pair nothing."""
    waiting = set(range(len(found)))
    pairs = []
    keys: tuple[Callable[[PurePosixPath], object], ...] = (
        lambda path: path,
        lambda path: _unmarked(path.with_name(path.stem).as_posix(), languages),
        lambda path: (_unmarked(path.with_name(path.stem).as_posix(), languages), path.suffix),
        lambda path: _unmarked(path.stem, languages),
    )
    for key in keys:
        groups: dict[object, list[int]] = defaultdict(list)
        for n in sorted(waiting):
            path, is_file = found[n][1:]
            groups[key(PurePosixPath(path)) if is_file else path].append(n)
        for group in groups.values():
            sides = [[n for n in group if found[n].document.lang == lang] for lang in languages]
            if [len(side) for side in sides] == [1, 1] and _alike(*(found[n] for n in group)):
                pairs.append((sides[0][0], sides[1][0]))
                waiting.difference_update(group)
    return sorted(pairs)


def _unmarked(path: str, languages: Sequence[str]) -> tuple[str, ...]:
    """The words of a path, less those such as `en`, `ja-JP`, `target` and `英語版`."""
    plain = _REGION.sub(
        lambda found: found[1] if found[1] in languages else found[0], plain_name(path)
    )
    words = re.findall(r"\d+|[^\W\d_]+", re.sub("(日本語|英語)版?", r" \1 ", plain))
    return tuple(
        word.lstrip("0") if word.isdigit() else word
        for word in words
        if (known_code(word) or word) not in languages and not _SIDE_WORD.fullmatch(word)
    )


def _alike(*both: Named) -> bool:
    texts = (each.document.text for each in both)
    short, long = sorted(len(text) + len(re.findall(f"[{UNSPACED}]", text)) for text in texts)
    return long <= _LENGTH_RATIO * short + _SHORT
