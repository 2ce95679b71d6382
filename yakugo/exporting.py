"""Choosing entries from the lexicon, and writing them for other tools."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypedDict, get_args

from corpus.folding import fold
from corpus.store import Store
from lexicon import exports, known
from lexicon.query import listing
from lexicon.results import GOOD_ANSWER, Entry, State
from settings.errors import YakugoError
from yakugo import arguments
from yakugo.folder import Folder

_SUFFIXES = {".dix": "apertium", ".zip": "yomitan", ".tab": "tsv"}
_WITH_EXAMPLES = {"tsv", "csv", "xlsx", "jsonl", "tbx"}


class Filters(TypedDict, total=False):
    lang: str | None  # of the source terms; by default the project's first language
    min_score: float | None
    since: arguments.Day | None
    until: arguments.Day | None
    states: Sequence[str]
    top: int  # translations a term
    coverage: float | None
    learned: bool  # leave out what a dictionary already has
    examples: bool
    terms: bool  # only what `terms` lists; any of its filters, below, implies it
    kinds: Sequence[str]
    min_count: int | None
    min_termhood: float | None
    stop_lists: Sequence[arguments.PathLike]


def selection(store: Store, filters: Filters) -> listing.Selection:
    if unknown := filters.keys() - Filters.__optional_keys__:
        raise TypeError(f"unknown filter: {', '.join(sorted(unknown))}")
    since, until = arguments.period(filters.get("since"), filters.get("until"))
    coverage, min_score = filters.get("coverage"), filters.get("min_score")
    if min_score is None:  # a coverage level is a cut-off of its own
        min_score = GOOD_ANSWER if coverage is None else 0
    states = filters.get("states") or ("unreviewed", "accepted")
    return listing.Selection(
        lang=arguments.optional_language(filters.get("lang"), store.languages),
        min_score=arguments.share(min_score, "The lowest score"),
        since=since.isoformat() if since else None,
        until=until.isoformat() if until else None,
        states=tuple(
            arguments.one_of(state, get_args(State), "review state")
            for state in ([states] if isinstance(states, str) else states)
        ),
        top=arguments.at_least(filters.get("top", 1), 1, "The number of translations"),
        coverage=None if coverage is None else arguments.share(coverage, "Coverage"),
        dictionary=not filters.get("learned", False),
        examples=filters.get("examples", False),
        terms=_listed_terms(store, filters),
    )


def _listed_terms(store: Store, filters: Filters) -> set[str] | None:
    """The folded spellings of what `terms` lists, if the filters ask for only those."""
    from yakugo import terminology

    least, count = filters.get("min_termhood"), filters.get("min_count")
    kinds, stop_lists = filters.get("kinds") or (), filters.get("stop_lists") or ()
    if not (filters.get("terms") or kinds or stop_lists or (least, count) != (None, None)):
        return None
    wanted = terminology.TermFilters(
        lang=filters.get("lang") or store.languages[0],
        kinds=kinds,
        min_count=count or 0,
        min_termhood=least,
        stop_lists=stop_lists,
    )
    found = terminology.terms(Folder(store.path.parent), (), wanted)
    return {fold(text) for term in found for text in (term.term, *term.variants)}


def export(
    folder: Folder, path: Path, format: str | None, filters: Filters
) -> exports.ExportReport:
    name = _format_for(folder, path, format)
    with folder.open() as store, store.reading():
        chosen = selection(store, {"examples": name in _WITH_EXAMPLES, **filters})
        links = listing.sentence_pairs(
            store, filters.get("min_score") or 0, chosen.since, chosen.until
        )
        languages = _direction(store.languages, chosen.lang)
        if exports.FORMATS[name].sentences:  # these always come first language first
            languages = store.languages
        entries = listing.entries(store, chosen)
        return exports.export(name, path, languages, entries, links, known.uses_default(store))


def glossary(
    folder: Folder,
    document: Path,
    lang: str | None,
    encoding: str | None,
    output: Path | None,
    format: str | None,
    fill: Callable[[Store, list[Entry]], bool] | None = None,
) -> list[Entry]:
    """`fill` stores answers for the unanswered terms, and says whether it found anything out."""
    from corpus.languages.identify import identify
    from corpus.readers.plain import read_plain
    from lexicon.query.glossary import glossary
    from yakugo.importing import read_html

    if output:
        format = _format_for(folder, output, format)
        if exports.FORMATS[format].sentences:
            raise YakugoError(f"{format} holds sentences, not terms. Try --format tbx or xlsx.")
        if output.resolve() == document.resolve():
            raise YakugoError(f"{output} is the document itself. Choose another name.")
    text = read_plain(document, encoding=encoding, html=read_html)
    with folder.open() as store:
        lang = lang or identify(text, store.languages)
        if lang is None:
            raise YakugoError(
                f"{document}: cannot tell its language. Give --lang {' or '.join(store.languages)}."
            )
        entries = glossary(store, text, lang)
        if fill and fill(store, entries):
            entries = glossary(store, text, lang)
        if output and format:
            languages = _direction(store.languages, lang)
            exports.export(format, output, languages, entries, (), known.uses_default(store))
    return entries


def _format_for(folder: Folder, path: Path, format: str | None) -> str:
    """The format to write `path` in, named or implied by its ending."""
    if path.resolve() in (folder.store_path.resolve(), folder.settings_path.resolve()):
        raise YakugoError(f"{path} is one of the project's own files. Choose another name.")
    if format is not None:
        return arguments.one_of(format, exports.FORMATS, "format")
    name = _SUFFIXES.get(path.suffix.lower(), path.suffix.lower()[1:])
    if name not in exports.FORMATS:
        raise YakugoError(
            f"{path}: the name implies no format. Give --format: {', '.join(exports.FORMATS)}."
        )
    return name


def _direction(languages: tuple[str, str], lang: str | None) -> tuple[str, str]:
    return (languages[1], languages[0]) if lang == languages[1] else languages
