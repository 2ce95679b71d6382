"""Which language a text is in, and which of its lines are in another."""

from __future__ import annotations

import copy
import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from corpus.languages import language

if TYPE_CHECKING:
    from py3langid.langid import LanguageIdentifier

_KANA = re.compile("[ぁ-ゖァ-ヺｦ-ﾝ]")
_JAPANESE = re.compile("[ぁ-ゖァ-ヺｦ-ﾝ一-鿿]")
_LETTER = re.compile(r"[^\W\d_]")
_SAMPLE = 3_000
# Japanese technical prose is full of Latin names, so a modest share of its script is enough.
_JAPANESE_SHARE = 0.15
_PROSE_WORDS = 6
_PROSE_CUES = 3
_CODE = re.compile(r">>>|[{}]|\w\(\)|\w_\w| == |^\s*[#$]|^\s*\.\.\. ")
_PUNCTUATION = str.maketrans(dict.fromkeys(",;:()'’\"«»“”?!¿¡", " "))


def identify(text: str, among: Sequence[str] | None = None) -> str | None:
    """The text's language code, or None if it has no letters or can be none of `among`."""
    sample = _sample(text)
    letters = len(_LETTER.findall(sample))
    if not letters:
        return None
    if len(_JAPANESE.findall(sample)) >= _JAPANESE_SHARE * letters:
        if "ja" in among if among else _KANA.search(sample):
            return "ja"
    elif among:
        among = [code for code in among if code != "ja"] or among
    candidates = tuple(sorted(set(among or ())))
    if len(candidates) == 1:
        return candidates[0]
    identifier = _identifier(candidates)
    if identifier:
        return str(identifier.classify(sample)[0])
    # An added language that py3langid does not know.
    words = _words(sample)
    return max(candidates, key=lambda code: sum(map(_function_words(code).__contains__, words)))


def foreign_ranges(text: str, own: str, other: str) -> list[tuple[int, int]]:
    """Character ranges of the runs of whole lines that are prose in `other`, not in `own`."""
    if other == "ja":
        if not _KANA.search(text):
            return []
    elif len(_cues(other, own).intersection(text.lower().split())) < 2:
        return []
    ranges = []
    # A run is a stretch of lines with no sign of `own`. It counts if it holds some real prose.
    run: list[tuple[int, int, int]] = []
    position = 0
    for line in [*text.split("\n"), None]:
        evidence = -1 if line is None else _evidence(line, own, other)
        if line is not None and evidence >= 0:
            if line.strip():
                run.append((position, position + len(line), evidence))
        elif run:
            ranges += _prose_range(text, run, own, other)
            run = []
        position += len(line or "") + 1
    return ranges


def _prose_range(
    text: str, run: list[tuple[int, int, int]], own: str, other: str
) -> list[tuple[int, int]]:
    if sum(evidence for _, _, evidence in run) < _PROSE_CUES:
        return []
    # Lines at the edges with no function word, such as a title or keywords, go by their letters.
    while run and not run[0][2] and identify(text[run[0][0] : run[0][1]], (own, other)) != other:
        run = run[1:]
    while run and not run[-1][2] and identify(text[run[-1][0] : run[-1][1]], (own, other)) != other:
        run = run[:-1]
    return [(run[0][0], run[-1][1])]


def _evidence(line: str, own: str, other: str) -> int:
    """How many signs of `other` the line has, or -1 if it is in `own` or is program code."""
    if "ja" in (own, other):
        japanese = len(_JAPANESE.findall(line))
        if other == "ja":
            if japanese > len(line) * 0.4:
                return len(_KANA.findall(line)) // 3
            return -1 if len(line.split()) >= _PROSE_WORDS else 0
        if japanese:
            return -1
    words = _words(line)
    foreign = sum(map(_cues(other, own).__contains__, words))
    native = sum(map(_cues(own, other).__contains__, words))
    if (native and foreign < 2 * native + 1) or _CODE.search(line):
        return -1
    return foreign if len(words) >= _PROSE_WORDS else 0


def _words(text: str) -> list[str]:
    return text.lower().translate(_PUNCTUATION).split()


def _sample(text: str) -> str:
    """The start and the middle, since a long text may open with a summary in another language."""
    if len(text) <= _SAMPLE:
        return text
    middle = len(text) // 2
    return f"{text[: _SAMPLE // 2]} {text[middle : middle + _SAMPLE // 2]}"


def _function_words(code: str) -> frozenset[str]:
    return language(code).function_words


@cache
def _cues(code: str, rival: str) -> frozenset[str]:
    return _function_words(code) - _function_words(rival)


@lru_cache(maxsize=16)
def _identifier(candidates: tuple[str, ...]) -> LanguageIdentifier | None:
    """py3langid narrowed to the candidates, or None if it lacks one of them."""
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    if not candidates:
        return LanguageIdentifier.from_model_file(MODEL_FILE)
    narrowed = copy.copy(_identifier(()))
    if not narrowed or not set(candidates) <= set(narrowed.labels):
        return None
    narrowed.set_languages(candidates)
    return narrowed
