"""Bringing users' files into the store."""

import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from corpus.document import Document
from corpus.progress import Progress
from corpus.store import Store, binding, documents, seeds, web_index
from settings.errors import YakugoError

logger = logging.getLogger("yakugo")

# Files are read outside the transaction, so a long import never keeps a decision waiting.
_BATCH = 500
_REPORTED_PROBLEMS = 50


@dataclass(frozen=True)
class ImportReport:
    """Counts documents, aligned segments or dictionary entries."""

    added: int
    changed: int  # a stored document was replaced by one with the same id
    known: int
    problems: tuple[str, ...]  # the rows and files that were passed over, and why
    notes: tuple[str, ...] = ()  # which columns were taken from each table, with an example
    documents: int = 0  # of an import of translations: how many of `added` are whole documents
    pairs: int = 0  # the pairs of documents that it declared, new or not
    unpaired: int = 0  # and the documents that it left to be paired by content
    forbidden: int = 0  # the terms that a dictionary forbids; they are not entries


class _Problems(list[str]):
    def __call__(self, message: str) -> None:
        self.append(message)
        if len(self) <= _REPORTED_PROBLEMS:
            logger.warning("%s", message)

    def report(
        self, paths: Sequence[Path], read: int, added: int, changed: int = 0
    ) -> ImportReport:
        if len(self) > _REPORTED_PROBLEMS:
            logger.warning("%d more problems are not shown.", len(self) - _REPORTED_PROBLEMS)
        if not read and self:
            names = ", ".join(map(str, paths[:3])) + (", …" if len(paths) > 3 else "")
            raise YakugoError(f"Nothing could be read from {names}. The first problem: {self[0]}")
        return ImportReport(added, changed, read - added - changed, tuple(self))


def read_html(page: bytes, url: str, lang: str | None) -> Document:
    """Loads the extractor only if a page turns up."""
    from crawler.extract import pages

    return pages.read_html(page, url, lang)


def import_documents(
    store: Store,
    paths: Sequence[Path],
    lang: str | None,
    encoding: str | None,
    date_order: str | None,
    to_index: bool,
    progress: Progress,
) -> ImportReport:
    from corpus.readers.documents import read_documents

    problems = _Problems()
    found = read_documents(
        paths,
        store.languages,
        lang=lang,
        encoding=encoding,
        date_order=date_order,
        html=read_html,
        problem=problems,
    )
    outcomes: Counter[documents.Outcome] = Counter()
    read = 0
    while batch := list(islice(found, _BATCH)):
        if to_index:
            outcomes["added"] += web_index.add(store, batch)
        else:
            outcomes += documents.add(store, batch)
        read += len(batch)
        progress("Importing", read, None)
    return problems.report(paths, read, outcomes["added"], outcomes["changed"])


def import_parallel(
    store: Store,
    paths: Sequence[Path],
    encoding: str | None,
    swap: bool | None,
    columns: tuple[str, str] | None,
    progress: Progress,
) -> ImportReport:
    from corpus.readers.translations import read_translations

    problems = _Problems()
    progress("Importing", 0, None)
    found = read_translations(
        paths,
        store.languages,
        encoding=encoding,
        swap=swap,
        columns=columns,
        html=read_html,
        problem=problems,
    )
    segments = sum(documents.add_parallel(store, pairs, name) for name, pairs in found.segments)
    outcomes = documents.add_counterparts(store, found.pairs) + documents.add(store, found.unpaired)
    read = outcomes.total() + sum(len(pairs) for _, pairs in found.segments)
    return replace(
        problems.report(paths, read, segments + outcomes["added"], outcomes["changed"]),
        notes=tuple(found.notes),
        documents=outcomes["added"],
        pairs=len(found.pairs),
        unpaired=len(found.unpaired),
    )


def add_dictionary(
    store: Store,
    path: Path,
    name: str,
    languages: tuple[str, str],
    format: str | None,
    encoding: str | None,
    swap: bool | None,
    columns: tuple[str, str] | None = None,
    is_binding: bool = False,
) -> ImportReport:
    from corpus.readers.dictionaries import read_termbase

    ours = [lang for lang in store.languages if lang in languages]
    if not ours or languages[0] == languages[1]:
        raise YakugoError(
            f"{path}: a dictionary joins two different languages, and one of them must be "
            f"{' or '.join(store.languages)}. Got {' and '.join(languages)}."
        )
    if is_binding and len(ours) == 1:
        raise YakugoError(f"{path}: a binding glossary must be in {' and '.join(store.languages)}.")
    problems = _Problems()
    termbase = read_termbase(
        path,
        languages,
        format=format,
        encoding=encoding,
        swap=swap,
        columns=columns,
        problem=problems,
    )
    entries = termbase.entries
    if languages[0] != ours[0]:
        languages, entries = (languages[1], languages[0]), [(b, a) for a, b in entries]
    if is_binding:
        added = binding.put(store, name, entries, termbase.forbidden)
    elif len(ours) == 2:
        added = seeds.add(store, name, entries)
    else:
        added = seeds.add_pivot(store, name, *languages, entries)
    return replace(
        problems.report([path], len(entries) + len(termbase.forbidden), added),
        known=len(entries) - added,
        notes=tuple(termbase.notes),
        forbidden=len({(each.lang, each.term) for each in termbase.forbidden}),
    )


def remove_dictionary(store: Store, name: str) -> int:
    if removed := seeds.remove(store, name) or seeds.remove(store, Path(name).name):
        return removed
    raise YakugoError(f"No dictionary is called {name}. `yakugo dict list` shows their names.")


def remove_documents(store: Store, source: str) -> int:
    """Withdraw what one file or source brought, named as `status` lists it or by its path."""
    for name in (source, Path(source).name):
        with store.writing():
            removed = documents.retire_source(store, name) + web_index.remove_source(store, name)
        if removed:
            return removed
    raise YakugoError(
        f"No stored document came from {source}. `yakugo status` lists their origins."
    )
