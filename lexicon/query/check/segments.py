"""A source and its translation, cut into stretches that answer each other."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple, Self

from corpus.languages.base import Language
from corpus.seeds.project import Seeds
from corpus.side import Side
from corpus.store.sentences import Span
from lexicon.query.check.spotting import Spot, Text
from lexicon.results import Sentence

# Nouns are written together, so a term may be part of a word.
_COMPOUNDING = frozenset(("de", "nl", "da", "sv", "no", "fi"))
_KATAKANA = "[ァ-ヺー]"
_STRESSED = {"a": "[aá]", "e": "[eéè]", "i": "[ií]", "o": "[oó]", "u": "[uú]"}

Unit = tuple[str, str, str]  # a source, its translation, and the name of their place


class Segment(NamedTuple):
    source: Span  # characters; empty where one side has nothing
    target: Span
    place: str


@dataclass(frozen=True)
class Translated:
    source: Text
    target: Text
    segments: list[Segment]
    is_given: bool  # the file itself says which stretches belong together

    @classmethod
    def of_segments(cls, languages: tuple[str, str], units: Sequence[Unit]) -> Self:
        """From the units of a bilingual file."""
        source, target, offsets = _joined(languages, units)
        segments = [
            Segment((a, a + len(first)), (b, b + len(second)), place)
            for (first, second, place), (a, b) in zip(units, offsets, strict=True)
        ]
        return cls(source, target, segments, True)

    @classmethod
    def of_documents(cls, languages: tuple[str, str], units: Sequence[Unit], seeds: Seeds) -> Self:
        """From whole texts, whose sentences are aligned here."""
        from clir.sentence_alignment.texts import align_texts

        source, target, offsets = _joined(languages, units)
        turn = slice(None, None, 1 if languages == seeds.languages else -1)
        segments = []
        for (*texts, name), (a, b) in zip(units, offsets, strict=True):
            paragraphs = [line.start() for line in re.finditer(r"(?m)^.*\S", texts[0])]
            first, second = texts[turn]
            for bead in align_texts(first, second, seeds.languages, seeds):
                own, other = [bead.first, bead.second][turn]
                number = max(bisect_right(paragraphs, own[0]), 1)
                place = f"{name}, paragraph {number}" if name else f"paragraph {number}"
                segments.append(
                    Segment((a + own[0], a + own[1]), (b + other[0], b + other[1]), place)
                )
        return cls(source, target, segments, False)

    @cached_property
    def _ends(self) -> tuple[list[int], list[int]]:
        return [one.source[1] for one in self.segments], [one.target[1] for one in self.segments]

    def segment_at(self, character: int, in_target: bool = False) -> int:
        return min(bisect_right(self._ends[in_target], character), len(self.segments) - 1)

    def by_segment(self, spots: Sequence[Spot], in_target: bool = False) -> list[list[Spot]]:
        found: list[list[Spot]] = [[] for _ in self.segments]
        for spot in spots:
            found[self.segment_at(spot.start, in_target)].append(spot)
        return found

    def renderings(self, number: int, texts: Sequence[str]) -> list[Spot]:
        """Where a segment's translation has any of the texts, even if the tagger cut it wrongly."""
        target, (start, end) = self.target, self.segments[number].target
        found = target.spots(texts, (start, end))
        for text in sorted(set(texts) - {spot.term for spot in found}):
            pattern = _loose_pattern(target.rules, text)
            if pattern and (match := re.search(pattern, target.content[start:end], re.IGNORECASE)):
                found.append(Spot(start + match.start(), start + match.end(), text, (0, 0)))
        return found

    def quoted(
        self, number: int, source: Sequence | None, target: Sequence | None
    ) -> tuple[Sentence | None, Sentence | None]:
        """A segment's two sides, with these stretches of the texts marked."""
        segment = self.segments[number]
        return _quoted(self.source, segment.source, source), _quoted(
            self.target, segment.target, target
        )


def _loose_pattern(rules: Language, text: str) -> str | None:
    if re.fullmatch(f"{_KATAKANA}{{1,3}}", text):  # パス is not in パスワード
        return f"(?<!{_KATAKANA}){text}(?!{_KATAKANA})"
    if not rules.spaced or rules.code in _COMPOUNDING:
        return re.escape(text)
    if rules.head_first and (verb := re.fullmatch(r"(\w{4,})[aei]r", text)):  # as in guárdelo
        return r"\b" + "".join(_STRESSED.get(letter, letter) for letter in verb[1]) + r"\w*"
    return None


def _joined(languages: tuple[str, str], units: Sequence[Unit]) -> tuple[Text, Text, list[Span]]:
    """Each side as one text, and where each unit begins in the two."""
    texts, starts = [], []
    for side, lang in enumerate(languages):
        texts.append(Text(Side.of(lang, ["\n".join(unit[side] for unit in units)])))
        starts.append(accumulate([len(unit[side]) + 1 for unit in units[:-1]], initial=0))
    return texts[0], texts[1], list(zip(starts[0], starts[1], strict=True))


def _quoted(text: Text, span: Span, marked: Sequence | None) -> Sentence | None:
    if span[0] == span[1]:
        return None
    start, end = marked[:2] if marked else (span[0], span[0])
    return Sentence(text.written((span[0], max(span[1], end))), start - span[0], end - span[0])
