"""The concordance's index: which documents may hold a phrase.

A token is a word, or one character of a script that has no spaces between its words, so a Japanese
query of any length is a phrase of characters. The index only saves reading: documents that it has
not reached yet are all candidates, and those that were removed drop out of the join.
"""

import re
from collections.abc import Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from corpus.languages.characters import plain
from corpus.progress import Progress, silent
from corpus.store.connection import Store

# Thai and Lao, kana, ideographs, and Hangul, whose particles are joined to their words.
UNSPACED = "\u0e00-\u0eff\u3005-\u3007\u3041-\u30ff\u3400-\u9fff\uac00-\ud7a3\U00020000-\U0003ffff"

_MARK = "concordance"  # the last document that was indexed
_BATCH = 2000  # documents a commit, so that a decision never waits long
_MOST_PHRASES = 64
_CONTENT = "iif(title = '', text, title || char(10) || text)"
_CANDIDATES = """
    WITH found(number) AS (
        SELECT rowid FROM concordance WHERE concordance MATCH ?1
        UNION ALL SELECT number FROM documents WHERE number > ?2
    )
    SELECT d.number, t.number, d.digest, d.kind = 'parallel', d.kind = 'parallel'
        OR EXISTS (SELECT 1 FROM pairs WHERE first = t.number AND links IS NOT NULL)
        OR EXISTS (SELECT 1 FROM pairs WHERE second = t.number AND links IS NOT NULL) AS paired
    FROM found CROSS JOIN documents d USING (number)
    LEFT JOIN texts t INDEXED BY texts_by_document
        ON t.document = d.number AND t.lang = ?3 AND NOT t.stale
    WHERE NOT d.retired AND (d.lang = ?3 OR t.number IS NOT NULL)
    ORDER BY paired DESC, d.date DESC, d.number
"""


class Candidate(NamedTuple):
    document: int
    text: int | None  # its analysis in the language asked for, once an update has made it
    is_segment: bool  # of a translation memory
    is_paired: bool


def waiting(store: Store) -> int:
    """At most this many documents are not indexed yet."""
    return (store.value("SELECT max(number) FROM documents") or 0) - store.get(_MARK, 0)


def catch_up(store: Store, progress: Progress = silent) -> None:
    """Index the documents that have arrived since the last call."""
    sql = f"SELECT number, {_CONTENT} FROM documents WHERE number > ? ORDER BY 1 LIMIT {_BATCH}"
    total = waiting(store)
    while (left := waiting(store)) > 0:
        if total > _BATCH:
            progress("Indexing for the concordance", max(total - left, 0), total)
        with store.writing():
            rows = store.rows(sql, store.get(_MARK, 0))
            store.write_many(
                "INSERT INTO concordance (rowid, tokens) VALUES (?, ?)",
                ((number, _spaced_out(plain(content))) for number, content in rows),
            )
            if rows:
                store.set(_MARK, rows[-1][0])


def clear(store: Store) -> None:
    """This is the only way in which the words of removed documents leave the index."""
    with store.writing():
        store.db.execute("INSERT INTO concordance (concordance) VALUES ('delete-all')")
        store.set(_MARK, 0)


def candidates(
    store: Store, lang: str, spellings: Sequence[Sequence[list[str]]]
) -> list[Candidate]:
    """Those with a translation first, then the newest. Of copies, only the first is given.

    A spelling of the phrase is a row of places, each with the forms that may stand there.
    """
    query = " OR ".join(f"({_query(places)})" for places in spellings)
    found: dict[str | int, Candidate] = {}
    for number, text, digest, is_segment, is_paired in store.rows(
        _CANDIDATES, query, store.get(_MARK, 0), lang
    ):
        # A memory may hold one sentence twice, with two translations.
        key = number if is_segment else digest
        found.setdefault(key, Candidate(number, text, bool(is_segment), bool(is_paired)))
    return list(found.values())


def content(store: Store, document: int) -> str:
    return store.value(f"SELECT {_CONTENT} FROM documents WHERE number = ?", document)


def _spaced_out(text: str) -> str:
    parts = re.split(f"([{UNSPACED}]+)", text)
    parts[1::2] = map(" ".join, parts[1::2])
    return " ".join(parts)


def _query(places: Sequence[list[str]]) -> str:
    if prod(map(len, places)) <= _MOST_PHRASES:
        return " OR ".join(_quoted(" ".join(forms)) for forms in product(*places))
    words = [forms for forms in places if any(map(str.isalnum, forms[0]))]
    return " AND ".join(f"({' OR '.join(map(_quoted, forms))})" for forms in words)


def _quoted(phrase: str) -> str:
    return '"' + phrase.replace('"', " ") + '"'
