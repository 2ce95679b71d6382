"""Crawled documents, which may have several addresses and may turn out to be no articles."""

from collections.abc import Iterable, Iterator

from corpus.document import Document
from corpus.store import documents
from corpus.store.connection import Store


def find(store: Store, document_id: str) -> Document | None:
    return _first(store, "id = ?", document_id)


def find_copy(store: Store, document: Document) -> Document | None:
    """The same text on the same day. On another day it is a recurring notice."""
    date = document.date.isoformat() if document.date else None
    return _first(
        store, "digest = ? AND lang = ? AND date IS ?", document.digest, document.lang, date
    )


def _first(store: Store, condition: str, *values: object) -> Document | None:
    number = store.value(f"SELECT number FROM documents WHERE {condition} AND NOT retired", *values)
    return None if number is None else documents.by_number(store, [number])[number]


def short_ones(store: Store, source: str, characters: int) -> Iterator[Document]:
    sql = "SELECT number FROM documents WHERE source = ? AND NOT retired AND length(text) <= ?"
    for (number,) in store.rows(sql, source, characters):
        yield documents.by_number(store, [number])[number]


def retire(store: Store, document: Document) -> None:
    sql = "UPDATE documents SET retired = 1 WHERE id = ? AND lang = ? AND NOT retired"
    store.db.execute(sql, (document.id, document.lang))


def translations_naming(store: Store, addresses: Iterable[str], lang: str) -> list[str]:
    """The documents in other languages whose hreflang links give any of these addresses."""
    sql = (
        "SELECT d.url FROM alternates AS a CROSS JOIN documents AS d ON d.number = a.document "
        "WHERE a.url IN {} AND d.lang != ? AND NOT d.retired"
    )
    return [url for (url,) in store.rows_in(sql, addresses, lang)]
