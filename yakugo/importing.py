"""Bringing users' files into the store."""

import logging
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, islice
from operator import itemgetter
from pathlib import Path

from corpus.document import Document
from corpus.progress import Progress
from corpus.readers import limits
from corpus.store import Store, binding, documents, seeds, web_index
from settings.errors import YakugoError

logger = logging.getLogger("yakugo")

# Files are read outside the transaction, so a long import never keeps a decision waiting.
_BATCH = 500
_REPORTED_PROBLEMS = 50
# Further ones share one string, so they are counted without filling the memory.
_WORDED_PROBLEMS = 100_000
_FURTHER_PROBLEM = "A further row or file was passed over."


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
        self.append(message if len(self) < _WORDED_PROBLEMS else _FURTHER_PROBLEM)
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


@dataclass
class _SegmentWriter:
    """Holds back a batch, across files, so that a small import that fails stores nothing."""

    store: Store
    progress: Progress
    read: int = 0
    added: int = 0
    stored: int = 0  # new or not
    _waiting: list[tuple[str, tuple[str, str]]] = field(default_factory=list)
    _characters: int = 0

    def take(self, source: str, segments: Iterable[tuple[str, str]]) -> None:
        for first, second in segments:
            self._waiting.append((source, (first, second)))
            self._characters += len(first) + len(second)
            self.read += 1
            if self.read % _BATCH == 0:
                self.progress("Importing", self.read, None)
            full = len(self._waiting) >= limits.BATCH_ROWS
            if full or self._characters >= limits.BATCH_CHARACTERS:
                self.commit()

    def commit(self) -> None:
        for source, group in groupby(self._waiting, itemgetter(0)):
            self.added += documents.add_parallel(self.store, map(itemgetter(1), group), source)
        self._waiting, self._characters, self.stored = [], 0, self.read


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
    segments = _SegmentWriter(store, progress)
    try:
        found = read_translations(
            paths,
            store.languages,
            encoding=encoding,
            swap=swap,
            columns=columns,
            html=read_html,
            problem=problems,
            take=segments.take,
        )
    except YakugoError as error:
        if not segments.stored:
            raise
        segments.commit()
        raise YakugoError(
            f"{error} The {segments.stored:,} segments that were read before this are stored, and "
            "importing again adds nothing twice."
        ) from error
    segments.commit()
    outcomes = documents.add_counterparts(store, found.pairs) + documents.add(store, found.unpaired)
    read, added = outcomes.total() + segments.read, outcomes["added"] + segments.added
    return replace(
        problems.report(paths, read, added, outcomes["changed"]),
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
