"""Lines that a margin broke, joined again."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache, cached_property

from corpus.languages import codes, language
from corpus.readers.cleaning import UNSPACED, joined

_WORD = r"[^\W\d_\u2e80-\uffff]+"
_WORD_START = r"(?<![^\W\d_\u2e80-\uffff])"
_BROKEN = re.compile(rf"{_WORD_START}({_WORD})[-‐]\n({_WORD})")
_BEFORE_BREAK = re.compile(rf"(-?){_WORD_START}({_WORD})[-‐\xad]$")
_AFTER_BREAK = re.compile(rf"({_WORD})(-?)")
_RARELY = 8  # of so many hyphens at line ends, one surely splits a word, if any do
_CONJUNCTIONS = frozenset(("and", "or", "und", "oder"))  # "pre- and post-war"
# Zipf frequencies: 3 is once in a million words.
_A_RARE_WORD = 2.0
_A_WORD = 3.0
_COMMON = 3.3
_MISSPELLING = 2.0  # how much rarer than its parts a compound is, written solid by mistake


def unwrap(text: str) -> str:
    """Plain text with each paragraph on one line."""
    lines = [line.strip() for line in text.split("\n")]
    widths = [len(line) + len(re.findall(f"[{UNSPACED}]", line)) for line in lines]
    filled = sorted(filter(None, widths))
    margin = filled[len(filled) * 9 // 10] if filled else 0
    if not 40 <= margin <= 160:  # a list, or paragraphs that were never broken
        return "\n".join(filter(None, lines))
    paragraphs: list[list[str]] = []
    for line, width in zip(lines, [0, *widths], strict=False):
        if not line:
            continue
        if width < 0.7 * margin or re.search('[.!?:。！？]["”’」)]?$', paragraphs[-1][-1]):
            paragraphs.append([])
        paragraphs[-1].append(line)
    return unbroken(paragraphs)


def unbroken(paragraphs: Sequence[Sequence[str]]) -> str:
    """Each paragraph's lines as one. A hyphen at a line's end stays if it belongs to the word."""
    hyphens = _Hyphens("\n".join(line for lines in paragraphs for line in lines))
    whole = []
    for lines in paragraphs:
        parts = [""]
        for line in filter(None, lines):
            last = parts[-1]
            if (head := _BEFORE_BREAK.search(last[-80:])) and (tail := _AFTER_BREAK.match(line)):
                if tail[0] in _CONJUNCTIONS and not hyphens.is_known(head[2] + tail[1]):
                    parts.append(" ")
                elif last[-1] == "\xad" or not hyphens.stays(head, tail):
                    parts[-1] = last[:-1]
            elif not re.search(r"\w[-‐–—/]$", last[-2:]):
                parts.append(joined(last[-1:], line[0])[len(last[-1:]) : -1])
            parts.append(line)
        whole.append("".join(parts))
    return "\n".join(filter(None, whole))


class _Hyphens:
    """Goes by the document's own spellings, and then by the language's."""

    def __init__(self, text: str) -> None:
        self._text = text

    @cached_property
    def _whole(self) -> str:
        return _BROKEN.sub(" ", self._text).lower()

    @cached_property
    def _words(self) -> Counter[str]:
        return Counter(re.findall(_WORD, self._whole))

    @cached_property
    def _compounds(self) -> Counter[tuple[str, str]]:
        return Counter(re.findall(rf"{_WORD_START}({_WORD})[-‐](?=({_WORD}))", self._whole))

    @cached_property
    def _lang(self) -> str:
        from corpus.languages.identify import identify

        return identify(re.sub(f"[{UNSPACED}]+|-\n", "", self._text[:100_000])) or "en"

    @cached_property
    def _breaks_words(self) -> bool:
        """Word processors by default break lines only at hyphens that are already there."""
        broken = [(a.lower(), b.lower()) for a, b in _BROKEN.findall(self._text)]
        sure = sum(self._frequency(a + b) > min(map(self._frequency, (a, b))) for a, b in broken)
        return sure * _RARELY > len(broken)

    def is_known(self, word: str) -> bool:
        return self._frequency(word.lower()) >= _A_WORD

    def stays(self, head: re.Match[str], tail: re.Match[str]) -> bool:
        first, second = head[2].lower(), tail[1].lower()
        if head[2][-1].islower() != tail[1][0].islower() or min(len(first), len(second)) == 1:
            return True  # "anti-Soviet", "EU-wide", "e-mail"
        hyphenated, unhyphenated = self._compounds[first, second], self._words[first + second]
        if hyphenated or unhyphenated:
            return hyphenated > unhyphenated
        solid, parts = self._frequency(first + second), min(map(self._frequency, (first, second)))
        # Typesetters break a compound at its own hyphens.
        if head[1] or tail[2] or not self._breaks_words:
            return solid <= min(max(parts - _MISSPELLING / 2, 0), _COMMON)
        if not solid and min(len(first), len(second)) > 4:  # such parts are not words by chance
            return parts >= _A_RARE_WORD
        return parts >= _A_WORD and solid < min(parts - _MISSPELLING, _COMMON)

    def _frequency(self, word: str) -> float:
        return max(_zipf(word, self._lang), _A_WORD * (len(word) > 3 and word in self._words))


def _zipf(word: str, lang: str) -> float:
    import simplemma
    import wordfreq

    if lang == "gl":  # wordfreq lacks it
        return _COMMON * simplemma.is_known(word, lang)
    return wordfreq.zipf_frequency(word, lang if lang in _languages() else "en")


@cache
def _languages() -> frozenset[str]:
    """Those of wordfreq's whose words need no segmenter."""
    import wordfreq

    unspaced = {code for code in codes() if not language(code).spaced}
    return frozenset(wordfreq.available_languages()) - unspaced
