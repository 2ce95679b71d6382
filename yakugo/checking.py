"""Checking a translation, from files or from texts."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from corpus.progress import Progress
from corpus.store import Store
from lexicon.query import history
from lexicon.results import CheckReport, TermUse
from settings.errors import YakugoError
from yakugo import arguments, searching
from yakugo.folder import Folder

if TYPE_CHECKING:
    from corpus.readers.translations import Translations
    from lexicon.query.check.segments import Unit

logger = logging.getLogger("yakugo")


def check(
    folder: Folder,
    source: Path,
    target: Path | None,
    lang: str | None,
    encoding: str | None,
    output: Path | None,
    format: str | None,
    progress: Progress,
) -> CheckReport:
    from lexicon.exports import findings

    paths = [source, target] if target else [source]
    if output:
        format = _format_for(output, format, [*paths, folder.store_path, folder.settings_path])
    with folder.open() as store:
        lang = arguments.optional_language(lang, store.languages)
        progress("Reading the translation", 0, None)
        if target:
            lang, units, is_aligned = _two_sides(source, target, store.languages, lang, encoding)
        else:
            lang, units, is_aligned = _bilingual(source, store.languages, lang, encoding)
        progress("Checking terms", 0, None)
        report = _checked(folder, store, lang, units, is_aligned, progress)
    if output and format:
        findings.write(report, output, format)
    return report


def check_texts(
    folder: Folder, source: str, target: str, lang: str | None, progress: Progress
) -> CheckReport:
    if not (source.strip() and target.strip()):
        raise YakugoError("A check needs both a source text and its translation.")
    with folder.open() as store:
        lang = arguments.optional_language(lang, store.languages)
        lang = lang or _source_language(source, target, store.languages, "The two texts")
        return _checked(folder, store, lang, [(source, target, "")], False, progress)


def disagreements(folder: Folder, lang: str | None, progress: Progress) -> list[TermUse]:
    with folder.open() as store:
        lang = arguments.optional_language(lang, store.languages) or store.languages[0]
        searching.index_backlog(store, progress)
        with store.reading():
            return history.disagreements(store, lang, progress)


def inconsistencies(
    folder: Folder, lang: str | None, limit: int, progress: Progress
) -> list[TermUse]:
    limit = arguments.at_least(limit, 1, "The number of terms")
    with folder.open() as store:
        lang = arguments.optional_language(lang, store.languages) or store.languages[0]
        searching.index_backlog(store, progress)
        with store.reading():
            return history.inconsistencies(store, lang, limit, progress)


def _checked(
    folder: Folder,
    store: Store,
    lang: str,
    units: Sequence[Unit],
    is_aligned: bool,
    progress: Progress,
) -> CheckReport:
    from lexicon.query.check import report
    from lexicon.query.check.segments import Translated

    languages = lang, store.other_language(lang)
    with store.reading():  # which also keeps the dictionaries' tables from being saved
        if is_aligned:
            return report.check(store, Translated.of_segments(languages, units))
        from corpus.seeds.project import Seeds

        seeds = Seeds.load(store, folder.settings(store.languages).default_dictionary, progress)
        return report.check(store, Translated.of_documents(languages, units, seeds))


def _format_for(output: Path, format: str | None, inputs: Sequence[Path]) -> str:
    from lexicon.exports.findings import FORMATS

    if output.resolve() in [path.resolve() for path in inputs]:
        raise YakugoError(f"{output} is being checked, or is the project's. Choose another name.")
    name = (format or output.suffix[1:]).lower()
    if name not in FORMATS:
        raise YakugoError(f"{output}: findings are written as xlsx or json. End the name with one.")
    return name


def _bilingual(
    path: Path, languages: tuple[str, str], lang: str | None, encoding: str | None
) -> tuple[str, list[Unit], bool]:
    """The source language, the units, and whether they are segments rather than whole texts."""
    from corpus.readers.parallel import read_segments

    if _is_collection(path):
        found = _translations([path], languages, None, encoding)
        return _collected(found, languages, lang or languages[0], str(path))
    segments = read_segments(path, languages, encoding=encoding, problem=logger.warning)
    first = sum(segment.source_lang == languages[0] for segment in segments)
    lang = lang or languages[2 * first < len(segments)]
    direction = (lang, languages[lang == languages[0]])
    return lang, [(*segment.pair(direction), segment.place) for segment in segments], True


def _two_sides(
    source: Path, target: Path, languages: tuple[str, str], lang: str | None, encoding: str | None
) -> tuple[str, list[Unit], bool]:
    from corpus.readers.documents import read_documents
    from corpus.readers.plain import read_plain
    from yakugo.importing import read_html

    names = f"{source} and {target}"
    if not (_is_collection(source) or _is_collection(target)):
        a, b = (read_plain(path, encoding=encoding, html=read_html) for path in (source, target))
        return lang or _source_language(a, b, languages, names), [(a, b, "")], False
    found = _translations([source, target], languages, lang, encoding)
    if lang is None:
        sources = read_documents(
            [source], languages, encoding=encoding, html=read_html, problem=lambda _: None
        )
        lang = next((document.lang for document in sources), languages[0])
    return _collected(found, languages, lang, names)


def _is_collection(path: Path) -> bool:
    """A folder, an archive, or a list of documents."""
    from corpus.readers import records
    from corpus.readers.inputs import open_input
    from corpus.readers.kinds import kind_of

    if path.is_dir():
        return True
    with open_input(path) as file:
        kind = kind_of(file)
        is_list = kind == "text" and (
            records.looks_like_json(file) or records.looks_like_table(file)
        )
        return is_list or kind in ("zip", "warc")


def _translations(
    paths: list[Path], languages: tuple[str, str], lang: str | None, encoding: str | None
) -> Translations:
    from corpus.readers.translations import read_translations
    from yakugo.importing import read_html

    swap = None if lang is None else lang != languages[0]
    return read_translations(
        paths, languages, encoding=encoding, swap=swap, html=read_html, problem=logger.warning
    )


def _collected(
    found: Translations, languages: tuple[str, str], lang: str, names: str
) -> tuple[str, list[Unit], bool]:
    turn = slice(None, None, 1 if lang == languages[0] else -1)
    pairs, left = found.pairs, found.unpaired
    sides = [[one for one in left if one.lang == code] for code in languages]
    if not pairs and len(sides[0]) == len(sides[1]) and left:
        if len(left) > 2:
            logger.warning("No names match, so the documents are paired in the order given.")
        pairs = list(zip(*sides, strict=True))
    elif left:
        logger.warning(
            f"Not checked, for lack of a counterpart: {len(left):,}, such as {left[0].id}."
        )
    units = []
    for pair in pairs:
        source, target = list(pair)[turn]
        units.append((source.content, target.content, source.id.rpartition("#")[0] or source.id))
    for name, segments in found.segments:
        for number, segment in enumerate(segments, 1):
            first, second = list(segment)[turn]
            units.append((first, second, f"{name}, segment {number}"))
    if not units:
        raise YakugoError(
            f"{names}: found no text with its translation. Give counterparts the same name, or "
            "check two files at a time."
        )
    return lang, units, not pairs


def _source_language(source: str, target: str, languages: tuple[str, str], names: str) -> str:
    from corpus.languages.identify import identify

    first, second = (identify(text, languages) for text in (source, target))
    if first == second:
        verdict = f"both seem to be in {first}" if first else "are in no language of this project"
        raise YakugoError(
            f"{names} {verdict}. If they are a source and its translation, name the source's "
            f"language: --lang {' or '.join(languages)}."
        )
    return first or languages[second == languages[0]]
