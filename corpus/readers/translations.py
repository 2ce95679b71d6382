"""Past translations: bilingual files, or documents and their counterparts."""

import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path
from statistics import StatisticsError, correlation

from corpus.document import Document
from corpus.readers import counterparts, limits
from corpus.readers.cleaning import clean_line
from corpus.readers.counterparts import Named
from corpus.readers.direction import Pair, in_order, in_two_languages
from corpus.readers.documents import SUFFIXES, DocumentReader
from corpus.readers.inputs import Problem, open_input, shown
from corpus.readers.parallel import SEGMENTED_KINDS, SegmentReader, aligned_pairs
from corpus.readers.plain import HtmlReader
from corpus.readers.walking import Found, Walk, existing
from settings.errors import YakugoError

log = logging.getLogger("yakugo")

_PACKAGES = (".sdlppx", ".sdlrpx")  # Trados's, which are zip files of SDLXLIFF
_CORPUS_LINES = 1000  # two text files with this many lines each may be aligned line by line
_CORPUS_CORRELATION = 0.5


@dataclass
class Translations:
    segments: list[tuple[str, list[Pair]]] = field(default_factory=list)  # with each file's name
    pairs: list[tuple[Document, Document]] = field(default_factory=list)
    unpaired: list[Document] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def hold(self, name: str, segments: Iterable[Pair]) -> None:
        held: list[Pair] = []
        self.segments.append((name, held))
        held += segments  # in place, to keep what precedes any damage


def read_translations(
    paths: Sequence[Path | str],
    languages: Sequence[str],
    *,
    encoding: str | None = None,
    swap: bool | None = None,
    columns: Sequence[str] | None = None,
    html: HtmlReader,
    problem: Problem,
    take: Callable[[str, Iterable[Pair]], None] | None = None,
) -> Translations:
    """Bilingual files give segments. Other files are documents, paired by their names.

    Of two files or folders, `swap` says whether the first is in the second language.
    `take` gets each file's name and its segments as they are read; the result then holds none.
    """
    named = existing(paths)
    result = Translations()
    take = take or result.hold
    segments = SegmentReader(languages, encoding, swap, columns, problem, result.notes)
    if len(named) == 2 and (lines := _aligned_lines(named, segments)):
        take(shown(named[0].name), lines)
        return result
    walk = Walk((*SUFFIXES, ".tmx", *_PACKAGES), problem)
    reader = DocumentReader(languages, None, encoding, None, html, problem)
    documents: list[Named] = []
    has_segments = False
    for number, path in enumerate(named):
        if len(named) == 2 and swap is not None:
            reader.lang = languages[number != swap]
        for found in walk.files(path):
            first = None
            try:
                pairs = _segments(found, segments, len(named) == 1 or not path.is_file())
                if first := next(pairs, None):
                    has_segments = True
                    take(found.origin, chain([first], pairs))
                else:
                    documents += _documents(found, reader)
            except YakugoError as error:
                if found.named:
                    raise
                problem(f"{error} What came before that was read." if first else str(error))
    walk.report_passed_over()
    two_files = len(named) == 2 and all(map(Path.is_file, named)) and not has_segments
    places = _paired(documents, languages, named if two_files else [], has_segments)
    result.pairs = [(documents[a].document, documents[b].document) for a, b in places]
    taken = {n for pair in places for n in pair}
    result.unpaired = [each.document for n, each in enumerate(documents) if n not in taken]
    return result


def _segments(found: Found, reader: SegmentReader, alone: bool) -> Iterator[Pair]:
    if found.kind in (*SEGMENTED_KINDS, "mqxlz") or (found.named and alone):
        return aligned_pairs(reader.read(found.file), reader.languages)
    return aligned_pairs(reader.if_bilingual(found.file, found.kind), reader.languages)


def _documents(found: Found, reader: DocumentReader) -> list[Named]:
    with found.reopen() as file:
        # A translated workbook is one document, not a list of them.
        read = reader.prose if found.kind == "xlsx" else reader.documents
        documents = list(read(found._replace(file=file)))
    if len(documents) == 1:
        return [Named(documents[0], found.path, True)]
    return [Named(document, document.id, False) for document in documents]


def _paired(
    documents: list[Named], languages: Sequence[str], two_files: list[Path], has_segments: bool
) -> list[tuple[int, int]]:
    found = {each.document.lang for each in documents}
    if two_files and len(found) == 1:
        names, (lang,) = " and ".join(map(shown, two_files)), found
        raise YakugoError(
            f"{names} are not in two languages: only {lang} was found. If the first is in "
            f"{languages[0]} and the second in {languages[1]}, give --no-swap; if the other way "
            "round, --swap."
        )
    if two_files and len(documents) == 2:
        return [(0, 1) if documents[0].document.lang == languages[0] else (1, 0)]
    if len(found) == 1 and not has_segments:
        log.warning(f"All these documents are in {found.pop()}. Import their translations too.")
    return counterparts.by_name(documents, languages)


def _aligned_lines(paths: list[Path], reader: SegmentReader) -> list[Pair]:
    """The segments of a corpus kept as MT systems keep it: two files, a sentence on each line."""
    sides = []
    for path in paths:
        if not path.is_file():
            return []
        with open_input(path) as file:
            opening = file.opening()
            if "\t" in opening or "\0" in opening or opening.startswith(("<", "{", "%PDF", "PK")):
                return []
            if file.suffix in SUFFIXES and file.suffix not in (".txt", ".text", ""):
                return []
            lines = file.lines(reader.encoding, None, reader.problem)
            sides.append([text for _, text in islice(lines, limits.HELD_ROWS + 1)])
    if len(sides[0]) != len(sides[1]) or len(sides[0]) < _CORPUS_LINES:
        return []
    if len(sides[0]) > limits.HELD_ROWS:
        raise YakugoError(
            f"{shown(paths[0])} has more than {limits.HELD_ROWS:,} lines. Split it up."
        )
    pairs = [
        (a, b) for a, b in zip(*(map(clean_line, side) for side in sides), strict=True) if a and b
    ]
    try:
        agreement = correlation([len(a) for a, _ in pairs], [len(b) for _, b in pairs])
    except StatisticsError:
        return []
    if agreement < _CORPUS_CORRELATION or in_two_languages(pairs, reader.languages) is False:
        return []
    return in_order(pairs, reader.languages, shown(paths[0]), reader.swap)
