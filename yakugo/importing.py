"""Bringing users' files into the store."""

import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from corpus.document import Document
from corpus.progress import Progress
from corpus.store import Store, documents, seeds, web_index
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
    store: Store, path: Path, encoding: str | None, swap: bool | None
) -> ImportReport:
    from corpus.readers.parallel import read_parallel

    problems = _Problems()
    segments = read_parallel(path, store.languages, encoding=encoding, swap=swap, problem=problems)
    return problems.report(
        [path], len(segments), documents.add_parallel(store, segments, path.name)
    )


def add_dictionary(
    store: Store,
    path: Path,
    name: str,
    languages: tuple[str, str],
    format: str | None,
    encoding: str | None,
    swap: bool | None,
) -> ImportReport:
    from corpus.readers.dictionaries import read_dictionary

    ours = [lang for lang in store.languages if lang in languages]
    if not ours or languages[0] == languages[1]:
        raise YakugoError(
            f"{path}: a dictionary joins two different languages, and one of them must be "
            f"{' or '.join(store.languages)}. Got {' and '.join(languages)}."
        )
    problems = _Problems()
    entries = read_dictionary(
        path, languages, format=format, encoding=encoding, swap=swap, problem=problems
    )
    if languages[0] != ours[0]:
        languages, entries = (languages[1], languages[0]), [(b, a) for a, b in entries]
    if len(ours) == 2:
        added = seeds.add(store, name, entries)
    else:
        added = seeds.add_pivot(store, name, *languages, entries)
    return problems.report([path], len(entries), added)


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
