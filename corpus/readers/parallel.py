"""Bilingual files: TMX, XLIFF, PO, and tables with a segment and its translation on each row."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path

from corpus.readers import archives, limits, records, word
from corpus.readers.bilingual import Belief, TableReader
from corpus.readers.concepts import Status
from corpus.readers.direction import Pair, odds, other_languages, spread
from corpus.readers.inline import segment_text
from corpus.readers.inputs import Input, Problem, leading, open_input, until_broken
from corpus.readers.kinds import kind_of
from corpus.readers.language_names import language_code
from corpus.readers.markup import elements, language_of
from corpus.readers.po import po_units
from corpus.readers.segments import Segment, Unit, directed
from corpus.readers.xliff import xliff_units
from settings.errors import YakugoError

log = logging.getLogger("yakugo")

SEGMENTED_KINDS = ("tmx", "xliff", "po")

_TABLE_KINDS = ("text", "xlsx", "docx")
_LONGEST_NAME = 3  # words; a longer target that equals its source was left untranslated
_SURELY_ENGLISH = 20.0  # log-odds


def read_segments(
    path: Path | str,
    languages: Sequence[str],
    *,
    encoding: str | None = None,
    swap: bool | None = None,
    columns: Sequence[str] | None = None,
    problem: Problem,
) -> list[Segment]:
    """The translated segments of any bilingual file, in its own order and direction.

    `swap` says whether the source is in the second language, where the file does not state it.
    """
    with open_input(path) as file:
        return list(SegmentReader(languages, encoding, swap, columns, problem).read(file))


def aligned_pairs(segments: Iterable[Segment], languages: Sequence[str]) -> Iterator[Pair]:
    """What there is to learn from, in the order of `languages`."""
    return (
        segment.pair(languages)
        for segment in segments
        if segment.source != segment.target or len(segment.source.split()) <= _LONGEST_NAME
    )


def _length(segment: Segment) -> int:
    return len(segment.source) + len(segment.target)


@dataclass
class _Withheld:
    """The problems of a trial reading, which count only if the file turns out to be bilingual."""

    problem: Problem
    most: int | None  # that are held
    held: list[str] = field(default_factory=list)

    def __call__(self, message: str) -> None:
        self.held.append(message)
        if self.most is not None and len(self.held) > self.most:
            self.release()

    def release(self) -> None:
        for message in self.held:
            self.problem(message)
        self.held, self.most = [], 0


@dataclass
class SegmentReader:
    """Streams TMX and tables. It reads a batch ahead, so a small file is refused as a whole."""

    languages: Sequence[str]
    encoding: str | None
    swap: bool | None
    columns: Sequence[str] | None
    problem: Problem
    notes: list[str] = field(default_factory=list)  # which columns were taken

    def read(self, file: Input) -> Iterator[Segment]:
        kind = kind_of(file)
        if kind == "mqxlz":
            with archives.open_mqxlz(file) as inner:
                yield from self.read(inner)
            return
        if kind in SEGMENTED_KINDS:
            segments = self.of_units(file, kind)
        elif kind in _TABLE_KINDS:
            sure = kind != "docx" or self.swap is not None
            segments = self._of_tables(file, "sure" if sure else "likely")
        else:
            segments = iter(())
        if not (first := leading(segments, _length)):
            raise YakugoError(
                f"{file.name} holds no aligned text in {' and '.join(self.languages)}. Give its "
                "translation too; or TMX, XLIFF, PO, or a table with a column for each language."
            )
        yield from chain(first, segments)

    def if_bilingual(self, file: Input, kind: str) -> Iterator[Segment]:
        """The segments of a file that may as well be a document in one language."""
        if kind not in _TABLE_KINDS or (kind == "text" and records.looks_like_json(file)):
            return
        lines = file.opening().splitlines()[:50]
        tabbed = kind == "text" and 2 * sum("\t" in line for line in lines) > len(lines)
        likely = tabbed or file.suffix in (".tsv", ".csv")
        problems = _Withheld(self.problem, limits.BATCH_ROWS if likely else None)
        trial = replace(self, problem=problems, notes=[])
        segments = trial._of_tables(file, "likely" if likely else "doubtful")
        try:
            first = list(segments) if kind == "docx" else leading(segments, _length)
        except YakugoError:
            if likely and not records.looks_like_table(file):
                raise
            return
        if not first or (not likely and len(problems.held) > len(first)):  # prose, cut at commas
            return
        if kind == "docx":  # a report with a short glossary in it is still a report
            whole = word.docx_text(file.seekable(), file.name)
            if 2 * sum(map(_length, first)) < len(whole) - 200:
                return
        problems.release()
        yield from chain(first, segments)
        self.notes += trial.notes

    def of_units(self, file: Input, kind: str) -> Iterator[Segment]:
        if kind == "tmx":
            return until_broken(self._tmx(file), self.problem)
        if kind == "po":
            units = self._with_source_language(list(po_units(file, self.encoding)), file.name)
        else:
            units = list(until_broken(xliff_units(file, self.encoding), self.problem))
        segments, foreign = directed(units, self.languages, file.name, self.swap)
        if foreign:
            self.problem(
                f"{file.name}: skipped {len(foreign):,} segments in other languages. "
                f"The first is {foreign[0].place}."
            )
        if untranslated := [unit for unit in units if not unit.target]:
            log.warning(
                f"{file.name}: {len(untranslated):,} of {len(units):,} segments are not translated "
                f"yet. The first is {untranslated[0].place}."
            )
        return iter(segments)

    def _with_source_language(self, units: list[Unit], name: str) -> list[Unit]:
        """A catalogue states only the language of its translations. Most are from English."""
        if units and "en" not in self.languages and not units[0].languages[0]:
            sample = [unit.source for unit in spread(units)]
            leads = (sum(odds(text, "en", lang) for text in sample) for lang in self.languages)
            if min(leads) > _SURELY_ENGLISH:
                raise other_languages(
                    name, ["en", *filter(None, units[0].languages)], self.languages
                )
        return units

    def _of_tables(self, file: Input, belief: Belief) -> Iterator[Segment]:
        reader = TableReader(
            self.languages, self.encoding, self.swap, self.columns, self.problem, True, self.notes
        )
        return (
            Segment(source[0].text, target[0].text, lang, place)
            for (source, target), lang, place in reader.read(file, belief)
            if source and target and Status.FORBIDDEN not in (source[0].status, target[0].status)
        )

    def _tmx(self, file: Input) -> Iterator[Segment]:
        first, second = self.languages
        seen: set[str] = set()
        usual, number, lacking, first_lacking = "", 0, 0, 0
        for unit, _ in elements(file, ("header", "tu"), self.encoding):
            stated = language_code(unit.get("srclang", ""))
            if unit.tag == "header":
                usual = stated
                continue
            number += 1
            texts = {
                language_of(variant): text
                for variant in reversed(unit.findall("tuv"))
                if (text := segment_text(variant.find("seg")))
            }
            seen.update(texts)
            if first in texts and second in texts:
                source, target = (second, first) if (stated or usual) == second else (first, second)
                yield Segment(texts[source], texts[target], source, f"unit {number}")
            else:
                lacking += 1
                first_lacking = first_lacking or number
        if seen and not seen >= {first, second}:
            raise other_languages(file.name, sorted(seen), self.languages)
        if lacking:
            self.problem(
                f"{file.name}: skipped {lacking:,} of its units for lack of {first} or "
                f"{second} text. The first is unit {first_lacking}."
            )
