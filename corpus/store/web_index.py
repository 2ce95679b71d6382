"""The local search engine: a phrase index over documents that the user imports.

A token is a word, a punctuation mark, or one character of a script written without spaces. So a
Japanese query of any length is a phrase of characters, and needs no dictionary to be found.
"""

import re
import unicodedata
from collections.abc import Iterable

from corpus.document import Document, content
from corpus.store import web
from corpus.store.connection import Store, now

ENGINE = "local"

# Thai and Lao, kana, ideographs, and Hangul, whose particles are joined to their words.
_UNSPACED = "\u0e00-\u0eff\u3005-\u3007\u3041-\u30ff\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
_UNSPACED += "\uac00-\ud7a3"
_LETTER = f"[^\\W_{_UNSPACED}]"
_GAP = "\\-‐‑–・=·_\u00ad\u200b\ufeff\x00-\x09\x0b-\x20\x7f"
_TWO_LETTERS = re.compile(_LETTER * 2)
_TOKEN = re.compile(f"{_LETTER}+|[^{_GAP}]")
# SQLite's tokenizer drops ASCII punctuation but keeps its full-width twins. No phrase crosses ¶.
_KEPT_MARKS = {code: code + 0xFEE0 for code in range(0x21, 0x7F) if not chr(code).isalnum()}
_KEPT_MARKS[ord("\n")] = ord("¶")
_FRAGMENTS = 3
_CONTEXT_CHARACTERS = 150


def add(store: Store, documents: Iterable[Document]) -> int:
    """Index documents in one transaction, and return how many were new or changed."""
    changed: list[str] = []
    with store.writing():
        for document in documents:
            key = (document.lang, document.id)
            values = (document.url, document.title, document.text)
            sql = "SELECT url, title, text FROM web_documents WHERE lang = ? AND id = ?"
            if store.rows(sql, *key) == [values]:
                continue
            _delete(store, "lang = ? AND id = ?", *key)
            row = store.db.execute(
                "INSERT INTO web_documents VALUES (NULL,?,?,?,?,?,?)",
                (*key, document.source, *values),
            )
            store.db.execute(
                "INSERT INTO web_tokens (rowid, tokens) VALUES (?, ?)",
                (row.lastrowid, _indexed(document.content)),
            )
            changed.append(document.lang)
        _outdate(store, changed)
    return len(changed)


def remove_source(store: Store, source: str) -> int:
    """Drop the documents of one imported file, and return how many there were."""
    with store.writing():
        removed = _delete(store, "source = ?", source)
        _outdate(store, removed)
    return len(removed)


def size(store: Store, lang: str) -> int:
    return store.value("SELECT count(*) FROM web_documents WHERE lang = ?", lang)


def search(store: Store, lang: str, phrase: str, wanted: int, pages: bool = False) -> web.Found:
    """How many documents hold the phrase, and the best `wanted` of them by BM25."""
    phrase = " ".join(phrase.split())
    matching = (
        "FROM web_tokens CROSS JOIN web_documents ON number = web_tokens.rowid "
        "WHERE web_tokens MATCH ? AND lang = ?"
    )
    values = (f'"{_indexed(phrase)}"', lang)
    with store.reading():
        hits = store.value(f"SELECT count(*) {matching}", *values)
        rows = store.rows(
            f"SELECT number, url, title, text {matching} ORDER BY rank LIMIT ?", *values, wanted
        )
    pattern = _pattern(phrase)
    results = tuple(
        web.Result(
            url if url.startswith(("http://", "https://")) else "",
            title,
            _snippet(content(title, text), pattern),
            str(number),
            text if pages else None,
        )
        for number, url, title, text in rows
    )
    return web.Found(hits, False, results, hits <= wanted, ENGINE, now())


def _tokens(text: str) -> list[str]:
    return _TOKEN.findall(unicodedata.normalize("NFKC", text).lower().replace("’", "'"))


def _indexed(text: str) -> str:
    return " ".join(_tokens(text)).translate(_KEPT_MARKS)


def _pattern(phrase: str) -> re.Pattern[str]:
    """The phrase's tokens in a row. Word edges are left out: they take milliseconds to compile."""
    parts = (re.escape(token).replace("'", "['’]") for token in _tokens(phrase))
    return re.compile(f"[{_GAP}]*".join(parts), re.IGNORECASE)


def _inside_word(text: str, place: int) -> bool:
    return place > 0 and _TWO_LETTERS.match(text, place - 1) is not None


def _snippet(text: str, pattern: re.Pattern[str]) -> str:
    text = unicodedata.normalize("NFKC", text)
    fragments: list[str] = []
    end = 0
    for match in pattern.finditer(text):
        if match.start() < end or any(_inside_word(text, edge) for edge in match.span()):
            continue
        before = text[max(end, match.start() - _CONTEXT_CHARACTERS) : match.start()]
        after = text[match.end() : match.end() + _CONTEXT_CHARACTERS].partition("\n")[0]
        fragments.append((before.rpartition("\n")[2] + match[0] + after).strip())
        end = match.end() + len(after)
        if len(fragments) == _FRAGMENTS:
            break
    return "\n".join(fragments)


def _delete(store: Store, condition: str, *values: str) -> list[str]:
    """Returns each deleted document's language."""
    langs = []
    sql = f"SELECT number, lang, title, text FROM web_documents WHERE {condition}"
    for number, lang, title, text in store.db.execute(sql, values):
        # An index that keeps no text must be told what to take out.
        store.db.execute(
            "INSERT INTO web_tokens (web_tokens, rowid, tokens) VALUES ('delete', ?, ?)",
            (number, _indexed(content(title, text))),
        )
        langs.append(lang)
    store.db.execute(f"DELETE FROM web_documents WHERE {condition}", values)
    return langs


def _outdate(store: Store, langs: Iterable[str]) -> None:
    for lang in set(langs):
        web.forget(store, ENGINE, lang)
        web.save_size(store, ENGINE, lang, size(store, lang))
