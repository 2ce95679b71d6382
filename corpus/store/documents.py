"""Documents in the store."""

import datetime as dt
import hashlib
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any, Literal

from corpus.document import Document
from corpus.store.connection import Store, now

Outcome = Literal["added", "changed", "known"]

_COLUMNS = "id, lang, text, title, date, url, source, alternates"
_INSERT = f"INSERT INTO documents ({_COLUMNS}, kind, digest, added) VALUES (?,?,?,?,?,?,?,?,?,?,?)"
_SEGMENTS_A_STATEMENT = 2000
_FILE_ID = re.compile(
    r"(?:^|/)(?!text#)([^/]+#[0-9a-f]{16})$"
)  # its name, and a hash of its content


def add(store: Store, documents: Iterable[Document], kind: str = "document") -> Counter[Outcome]:
    """Store documents in one transaction. A known id with other content replaces its document."""
    with store.writing():
        return Counter(_add(store, document, kind) for document in documents)


def add_parallel(store: Store, segments: Iterable[tuple[str, str]], source: str) -> int:
    """Store aligned segments, first language first, and return how many were new."""
    added, rest = 0, iter(segments)
    with store.writing():
        while batch := list(islice(rest, _SEGMENTS_A_STATEMENT)):
            by_id = {_segment_id(texts): texts for texts in batch}
            sql = "SELECT id, lang FROM documents WHERE id IN {} AND NOT retired"
            stored = set(store.rows_in(sql, by_id))
            sides = [
                Document(key, lang, text, source=source)
                for key, texts in by_id.items()
                for lang, text in zip(store.languages, texts, strict=True)
                if (key, lang) not in stored
            ]
            time = now()
            store.write_many(_INSERT, (_row(side, "parallel", time) for side in sides))
            added += len({side.id for side in sides})
    return added


def _segment_id(texts: tuple[str, str]) -> str:
    """The shared id is what pairs the two sides."""
    return "parallel-" + hashlib.blake2b("\t".join(texts).encode(), digest_size=12).hexdigest()


def add_counterparts(store: Store, pairs: Iterable[tuple[Document, Document]]) -> Counter[Outcome]:
    """Store documents that translate each other. Each names the other's id as an alternate."""
    outcomes: Counter[Outcome] = Counter()
    with store.writing():
        for pair in pairs:
            ids = [_stored_id(store, document) for document in pair]
            for document, other in zip(pair, reversed(ids), strict=True):
                declared = replace(document, alternates=(*document.alternates, other))
                outcomes[_add(store, declared, "document")] += 1
    return outcomes


def _stored_id(store: Store, document: Document) -> str:
    """A file that has moved to another folder keeps the id under which it was stored."""
    if not document.url and (ending := _FILE_ID.search(document.id)):
        sql = "SELECT id FROM documents WHERE digest = ? AND lang = ? AND NOT retired"
        for (key,) in store.rows(sql, document.digest, document.lang):
            if key.rpartition("/")[2] == ending[1]:
                return key
    return document.id


def _add(store: Store, document: Document, kind: str) -> Outcome:
    date = document.date.isoformat() if document.date else None
    document = replace(document, id=_stored_id(store, document))
    stored = store.rows(
        "SELECT number, alternates, date, title, text FROM documents "
        "WHERE id = ? AND lang = ? AND NOT retired",
        document.id,
        document.lang,
    )
    if stored and stored[0][2:] == (date, document.title, document.text):
        known = stored[0][1].splitlines()
        if set(document.alternates) <= {*known, ""}:
            return "known"
        # Only new rows are searched for declared pairs.
        document = replace(document, alternates=(*dict.fromkeys((*known, *document.alternates)),))
    if stored:
        store.db.execute("UPDATE documents SET retired = 1 WHERE number = ?", (stored[0][0],))
    cursor = store.db.execute(_INSERT, _row(document, kind, now()))
    links = ((cursor.lastrowid, url) for url in document.alternates if url)
    store.write_many("INSERT OR IGNORE INTO alternates VALUES (?, ?)", links)
    return "changed" if stored else "added"


def _row(document: Document, kind: str, added: str) -> tuple[str | None, ...]:
    return (
        document.id,
        document.lang,
        document.text,
        document.title,
        document.date.isoformat() if document.date else None,
        document.url,
        document.source,
        "\n".join(document.alternates),
        kind,
        document.digest,
        added,
    )


def has(store: Store, document_id: str) -> bool:
    sql = "SELECT 1 FROM documents WHERE id = ? AND NOT retired"
    return store.value(sql, document_id) is not None


def retire_source(store: Store, source: str) -> int:
    """Withdraw the documents of one source or imported file, and return how many there were."""
    sql = "UPDATE documents SET retired = 1 WHERE source = ? AND NOT retired"
    return store.db.execute(sql, (source,)).rowcount


def delete_retired(store: Store, numbers: list[int]) -> None:
    store.rows_in("DELETE FROM alternates WHERE document IN {}", numbers)
    store.rows_in("DELETE FROM documents WHERE number IN {} AND retired", numbers)


def each(store: Store, lang: str | None = None) -> Iterator[Document]:
    rows = store.db.execute(
        f"SELECT {_COLUMNS} FROM documents "
        "WHERE kind = 'document' AND NOT retired AND lang = coalesce(?, lang) ORDER BY number",
        (lang,),
    )
    return map(_document, rows)


def by_number(store: Store, numbers: Iterable[int]) -> dict[int, Document]:
    rows = store.rows_in(f"SELECT number, {_COLUMNS} FROM documents WHERE number IN {{}}", numbers)
    return {row[0]: _document(row[1:]) for row in rows}


def _document(row: Any) -> Document:
    key, lang, text, title, date, url, source, alternates = row
    day = dt.date.fromisoformat(date) if date else None
    return Document(key, lang, text, title, day, url, source, tuple(alternates.splitlines()))
