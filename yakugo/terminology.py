"""The terms of files or of a project, with no regard to their translations."""

from __future__ import annotations

import logging
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict

from corpus.folding import fold
from corpus.store import Store, decisions, documents, termhood
from corpus.termhood.entries import Member, Term, Wanted, best_first, grouped
from corpus.termhood.kinds import KINDS, LISTED
from corpus.termhood.stop_lists import StopList
from settings.errors import YakugoError
from yakugo import arguments
from yakugo.folder import Folder

if TYPE_CHECKING:
    from corpus.document import Document

logger = logging.getLogger("yakugo")

_SPELLINGS = {"organization": "organisation", "other": "name"}
_COLLECTIONS = (".jsonl", ".ndjson", ".json", ".csv", ".tsv", ".tab", ".zip", ".warc", ".wet")
_STRAY_SHARE = 0.1  # of the text; less than this in another language is likelier a wrong guess


class TermFilters(TypedDict, total=False):
    lang: str | None  # of the files; without files, which side of the project
    top: int | None
    kinds: Sequence[str]  # person, place, organisation, name, term, word, none
    min_count: int
    min_termhood: float | None  # 0.5, or 0 if `kinds` asks for word or none
    stop_lists: Sequence[arguments.PathLike]
    encoding: str | None


def terms(folder: Folder | None, files: Sequence[Path], filters: TermFilters) -> list[Term]:
    """Files need no project, but one that is there lends them its evidence and decisions."""
    if unknown := filters.keys() - TermFilters.__optional_keys__:
        raise TypeError(f"unknown filter: {', '.join(sorted(unknown))}")
    wanted, lang, top = _wanted(filters), filters.get("lang"), filters.get("top")
    if top is not None:
        top = arguments.at_least(top, 1, "The number of terms")
    with folder.open() if folder else nullcontext() as store:
        if files or not store:
            texts = _read(files, lang, filters.get("encoding"), store.languages if store else ())
            found = [t for code in texts for t in _of_texts(store, code, texts[code], wanted)]
        else:
            with store.reading():
                found = _of_project(store, lang, wanted)
    return best_first(found, wanted)[:top]


def _wanted(filters: TermFilters) -> Wanted:
    named, stop_lists = filters.get("kinds") or (), filters.get("stop_lists") or ()
    kinds = tuple(
        arguments.one_of(_SPELLINGS.get(kind.strip().lower(), kind), KINDS, "kind")
        for some in ([named] if isinstance(named, str) else named)
        for kind in some.split(",")
    )
    least = filters.get("min_termhood")
    if least is None:
        least = 0 if {"word", "none"} & set(kinds) else LISTED
    paths = [stop_lists] if isinstance(stop_lists, str | Path) else stop_lists
    return Wanted(
        kinds or KINDS,
        arguments.at_least(filters.get("min_count", 1), 0, "The lowest count"),
        arguments.share(least, "The lowest termhood"),
        StopList.read(map(arguments.path, paths)) if paths else None,
    )


def _of_project(store: Store, lang: str | None, wanted: Wanted) -> list[Term]:
    with_text = [code for code in store.languages if next(documents.each(store, code), None)]
    lang = arguments.optional_language(lang, store.languages) or [*with_text, store.languages[0]][0]
    if termhood.is_empty(store, lang):  # it was never updated
        contents = [document.content for document in documents.each(store, lang)]
        return _of_texts(store, lang, contents, wanted)
    return [*grouped(lang, _stored(store, lang, wanted.min_termhood))]


def _stored(store: Store, lang: str, least: float) -> Iterator[Member]:
    """The table knows only of the decisions before the last update, so they are applied here."""
    from lexicon import queries

    turn = lang != store.languages[0]
    pairs = decisions.verdicts(store)
    accepted = {fold(pair[turn]): pair[turn] for pair in pairs if pair[2] == "accepted"}
    ignored = decisions.ignored(store, lang)
    ignored_forms = set(map(fold, ignored))
    ignored_ids = {key for text in ignored for key in queries.ids(lang, text)[:1]}
    ids = {key: text for text in accepted.values() for key in queries.ids(lang, text)[:1]}
    rows = {row.id: row for row in termhood.above(store, lang, least)}
    rows |= {row.id: row for row in termhood.by_id(store, lang, ids)}
    for key in ids.keys() - rows.keys() - ignored_ids:
        yield Member(key, key, ids[key], 1.0, 0, "term")
    for row in rows.values():
        form = fold(row.text) if ignored or accepted else ""
        member = Member(row.id, row.entry, row.text, row.termhood, row.count, row.kind)
        if row.id in ignored_ids or form in ignored_forms:
            continue
        if row.id in ids or form in accepted:
            kind = "term" if row.kind in ("word", "none") else row.kind
            member = member._replace(termhood=1.0, kind=kind)
        yield member


def _of_texts(store: Store | None, lang: str, contents: list[str], wanted: Wanted) -> list[Term]:
    import numpy as np

    from corpus.side import Side
    from corpus.termhood.assessment import assess
    from corpus.termhood.project import assess_with, candidates
    from corpus.terms import Terms

    side = Side.of(lang, list(dict.fromkeys(contents)))
    if store:
        found = assess_with(store, candidates(store, side))
    else:
        found = assess(Terms.find(side, lines=True))
    kept = np.flatnonzero(found.termhood >= wanted.min_termhood)
    members = zip(
        kept.tolist(),
        found.entry[kept].tolist(),
        found.listing.texts(kept),
        found.termhood[kept].tolist(),
        found.terms.frequency[kept].tolist(),
        [KINDS[kind] for kind in found.kinds[kept]],
        strict=True,
    )
    return [*grouped(lang, map(Member._make, members))]


def _read(
    files: Sequence[Path], lang: str | None, encoding: str | None, own: Sequence[str]
) -> dict[str, list[str]]:
    """The files' texts by language, which need not be one of the project's `own`."""
    from corpus.languages import codes, language
    from corpus.languages.identify import identify
    from corpus.readers.language_names import language_code

    lang = language(language_code(lang)).code if lang else None
    texts: dict[str, list[str]] = defaultdict(list)
    for document in _documents(files, lang, encoding, codes()):
        texts[document.lang].append(document.content)
    sizes = {code: sum(map(len, contents)) for code, contents in texts.items()}
    total = sum(sizes.values())
    usual = [code for code, size in sizes.items() if size >= _STRAY_SHARE * total]
    for code in sizes.keys() - {*usual, *own}:
        for text in texts.pop(code):
            texts[identify(text, usual) or code].append(text)
    return {code: [_own_lines(text, code, own) for text in texts[code]] for code in texts}


def _own_lines(text: str, lang: str, others: Sequence[str]) -> str:
    """Without passages in another language, whose every word would seem rare."""
    from corpus.languages.identify import foreign_ranges

    for other in sorted({"en", *others} - {lang}):
        for start, end in reversed(foreign_ranges(text, lang, other)):
            text = text[:start] + text[end:]
    return text


def _documents(
    files: Sequence[Path], lang: str | None, encoding: str | None, languages: Sequence[str]
) -> Iterable[Document]:
    from corpus.document import Document
    from corpus.languages.identify import identify
    from corpus.readers.documents import read_documents
    from corpus.readers.inputs import suffix_of
    from corpus.readers.plain import read_plain
    from yakugo.importing import read_html

    read = partial(read_documents, lang=lang, encoding=encoding, html=read_html)
    for file in files:
        if file.is_dir() or suffix_of(file.name) in _COLLECTIONS:
            problems: list[str] = []
            found = [*read([file], languages, problem=problems.append)]
            if not found:
                raise YakugoError(problems[0] if problems else f"{file} holds no documents.")
            if problems:
                more = f" {len(problems) - 1:,} more problems are not shown." * (len(problems) > 1)
                logger.warning("%s%s", problems[0], more)
            yield from found
            continue
        text = read_plain(file, encoding=encoding, html=read_html)
        if not (code := lang or identify(text, languages)):
            raise YakugoError(f"{file}: cannot tell its language. Give --lang, such as --lang en.")
        yield Document("", code, text)
