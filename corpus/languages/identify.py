"""Which language a text is in, and which of its lines are in another."""

from __future__ import annotations

import copy
import re
from collections import Counter, deque
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from corpus.languages import codes, language
from corpus.languages.scripts import (
    LATIN,
    can_write,
    in_script,
    letters_by_script,
    likeliest,
    own_scripts,
    possible_languages,
)

if TYPE_CHECKING:
    from py3langid.langid import LanguageIdentifier

_SAMPLE = 3_000
# Technical prose in any script is full of Latin names, so a modest share of its own is enough.
_SCRIPT_SHARE, _ALPHABET_SHARE = 0.2, 0.4
_GRAMMAR_WEIGHT = 5  # other languages quote a language's names, but not its grammar
_PROSE_WORDS = 6
_PROSE_CUES = 2
_PROSE_DENSITY = 0.17  # of function words; lists of names and commands have fewer
_SURE_CUES = 8
_SCRIPT_LINE = 0.4
_LINE = re.compile(r"(?m)^[^\S\n]*\S.*")
_CODE = re.compile(r">>>|[{}]|\w\(\)|\w_\w| == |^\s*[#$]|^\s*\.\.\. ")
_PUNCTUATION = str.maketrans(dict.fromkeys(",;:()'’\"«»“”?!¿¡", " "))


def identify(text: str, among: Sequence[str] | None = None) -> str | None:
    """The text's language code, or None if it has no letters or can be none of `among`."""
    sample = _sample(text)
    if not (counts := letters_by_script(sample)):
        return None
    known = among or codes()
    candidates = [code for code in known if _is_script_of(sample, counts, code)]
    if unspaced := [code for code in candidates if not language(code).spaced]:
        return likeliest(sample, unspaced)[0]
    if not among:
        # py3langid knows many more languages, but perhaps not one that was added.
        if not candidates or _identifier(tuple(candidates)):
            return _by_statistics(sample, ())
    elif not candidates and not any(_is_script_of(sample, counts, code) for code in codes()):
        is_latin = counts[LATIN] >= _SCRIPT_SHARE * counts.total()
        candidates = [code for code in among if is_latin and not own_scripts(code)]
    if len(candidates) < 2:
        return candidates[0] if candidates else None
    return _by_statistics(sample, tuple(sorted(set(candidates))))


def _is_script_of(sample: str, counts: Counter[str], code: str) -> bool:
    """Whether enough of the text is in a script of the language's own."""
    if not (letters := sum(counts[script] for script in own_scripts(code))):
        return False
    if language(code).spaced:
        return letters >= _ALPHABET_SHARE * counts.total()
    grammar = len(_grammar(code).findall(sample))
    return letters + _GRAMMAR_WEIGHT * grammar >= _SCRIPT_SHARE * counts.total()


def _by_statistics(sample: str, candidates: tuple[str, ...]) -> str:
    if identifier := _identifier(candidates):
        return str(identifier.classify(sample)[0])
    # An added language that py3langid does not know.
    words = _words(sample)
    return max(candidates, key=lambda code: sum(map(_function_words(code).__contains__, words)))


@cache
def _grammar(code: str) -> re.Pattern[str]:
    """The letters that write particles and endings, where spaces do not mark function words."""
    return re.compile(f"[{language(code).rules.grammar_letters}]")


class _Line(NamedTuple):
    start: int
    end: int
    words: int
    cues: int  # function words of the other language
    is_own: bool  # it shows signs of the document's own language, or is program code


def foreign_ranges(text: str, own: str, other: str) -> list[tuple[int, int]]:
    """Character ranges of the runs of whole lines that are prose in `other`, not in `own`."""
    if not language(other).spaced:
        if not _grammar(other).search(text):
            return []
    elif not any(_may_be_foreign(line, own, other) for line in text.lower().split("\n")):
        return []

    def is_foreign(start: int, end: int) -> bool:
        return identify(text[start:end], (own, other)) == other

    ranges = []
    lines = (_weighed(match, own, other) for match in _LINE.finditer(text))
    for is_own, group in groupby(lines, key=lambda line: line.is_own):
        run = deque(group)
        if is_own or not any(line.cues >= _PROSE_CUES for line in run):
            continue
        # A title or keywords at either edge has no function word, and goes by its letters.
        for edge in (0, -1):
            while not (run[edge].cues or is_foreign(run[edge].start, run[edge].end)):
                del run[edge]
        cues, words = sum(line.cues for line in run), sum(line.words for line in run)
        span = run[0].start, run[-1].end
        if cues >= _PROSE_DENSITY * words and (cues >= _SURE_CUES or is_foreign(*span)):
            ranges.append(span)
    return ranges


def _may_be_foreign(line: str, own: str, other: str) -> bool:
    """A quick test that nearly every line of an ordinary document fails."""
    words = line.split()
    if _cues(other, own).isdisjoint(words):
        return False
    return sum(map(_cues(other, own).__contains__, words)) > sum(
        map(_cues(own, other).__contains__, words)
    )


def _weighed(match: re.Match[str], own: str, other: str) -> _Line:
    line = match.group()
    if not language(other).spaced:
        cues = len(_grammar(other).findall(line)) // 2
        return _Line(*match.span(), len(line) // 3, cues, not _is_written_as(line, other, own))
    if in_script(line, own) and not can_write(line, other):
        return _Line(*match.span(), 0, 0, True)
    words = _words(line)
    foreign = sum(map(_cues(other, own).__contains__, words))
    native = sum(map(_cues(own, other).__contains__, words))
    is_own = (native > 0 and foreign <= 2 * native) or bool(_CODE.search(line))
    return _Line(*match.span(), len(words), foreign * (len(words) >= _PROSE_WORDS), is_own)


def _is_written_as(line: str, code: str, rival: str) -> bool:
    counts = letters_by_script(line)
    if sum(counts[script] for script in own_scripts(code)) <= len(line) * _SCRIPT_LINE:
        return False
    return possible_languages(line, (rival, code))[0] == code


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
    """Single letters are left out: formulas are full of them."""
    return frozenset(
        word
        for word in _function_words(code) - _function_words(rival)
        if len(word) > 1 or not word.isascii()
    )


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
