"""Turns EDRDG's XML files into the tables that `jmdict` reads."""

import gzip
import re
import sqlite3
import zlib
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import count, islice
from pathlib import Path
from typing import Any

from lxml import etree

from corpus.progress import Progress

_TABLES = """
CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT);
CREATE TABLE Entry (idseq INTEGER);
CREATE TABLE Kanji (ID INTEGER PRIMARY KEY, idseq INTEGER, text TEXT);
CREATE TABLE Kana (ID INTEGER PRIMARY KEY, idseq INTEGER, text TEXT);
CREATE TABLE KJP (kid INTEGER);
CREATE TABLE KNP (kid INTEGER);
CREATE TABLE Sense (ID INTEGER PRIMARY KEY, idseq INTEGER);
CREATE TABLE misc (sid INTEGER, text TEXT);
CREATE TABLE SenseGloss (sid INTEGER, lang TEXT, text TEXT);
CREATE TABLE NEEntry (idseq INTEGER);
CREATE TABLE NEKanji (idseq INTEGER, text TEXT);
CREATE TABLE NEKana (idseq INTEGER, text TEXT);
CREATE TABLE NETranslation (ID INTEGER PRIMARY KEY, idseq INTEGER);
CREATE TABLE NETransGloss (tid INTEGER, text TEXT);
"""
_INDEXED = {
    "idseq": ("Kanji", "Kana", "NEKanji", "NEKana"),
    "text": ("Kana", "NEKana"),
    "kid": ("KJP", "KNP"),
}
ENTRY_TABLES = {"JMdict": "Entry", "JMnedict": "NEEntry"}

_CHUNK_BYTES = 2**16
_LONGEST_ENTRY_BYTES = 2**20  # the preamble has about 30,000
_MOST_BYTES = 2**30  # JMnedict has about a seventh of this
_BATCH_ENTRIES = 5000
_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
_SEARCH_ONLY = {"sK", "sk"}  # misspellings, listed so that a search finds the entry

Row = tuple[str, tuple[Any, ...]]


class NotTheDictionaryError(Exception):
    """Says what is wrong with a file."""


@dataclass(frozen=True)
class Converted:
    date: str
    entries: int


def create(database: Path) -> sqlite3.Connection:
    db = sqlite3.connect(database)
    db.executescript(f"PRAGMA journal_mode = OFF; {_TABLES}")
    return db


def finish(db: sqlite3.Connection, facts: dict[str, str]) -> None:
    db.executemany("INSERT INTO meta VALUES (?, ?)", facts.items())
    for column, tables in _INDEXED.items():
        for table in tables:
            db.execute(f"CREATE INDEX {table}_{column} ON {table} ({column})")


def convert(file: Path, name: str, db: sqlite3.Connection, progress: Progress) -> Converted:
    """Add `file`, which holds JMdict or JMnedict as `name` says, gzipped or not."""
    rows_of, numbers, done = _word_rows if name == "JMdict" else _name_rows, count(1), 0
    try:
        with closing(_opened(file)) as stream:
            date = _date(stream.read(_LONGEST_ENTRY_BYTES), name)
            stream.seek(0)
            entries = (list(rows_of(entry, numbers)) for entry in _entries(stream))
            usable = filter(None, entries)
            while batch := list(islice(usable, _BATCH_ENTRIES)):
                _insert(db, batch)
                done += len(batch)
                progress(f"Reading {name}", done, None)
    except (EOFError, gzip.BadGzipFile, zlib.error, etree.XMLSyntaxError) as error:
        raise NotTheDictionaryError(f"it is cut short or damaged ({error})") from error
    if not done:
        raise NotTheDictionaryError("it has no entry in English")
    return Converted(date, done)


def _opened(file: Path) -> Any:
    with file.open("rb") as stream:
        is_packed = stream.read(2) == b"\x1f\x8b"
    return gzip.open(file) if is_packed else file.open("rb")


def _date(opening: bytes, name: str) -> str:
    if not re.search(rf"<{name}[\s>]".encode(), opening):
        raise NotTheDictionaryError(f"it is not {name}")
    dated = re.search(rb"""created(?:: |=["'])(\d{4}-\d\d-\d\d)""", opening)
    if not dated:
        raise NotTheDictionaryError("it does not say when it was created")
    return dated[1].decode()


def _entries(stream: Any) -> Iterator[Any]:
    parser = etree.XMLPullParser(tag="entry", resolve_entities=False, no_network=True)
    total = latest = 0
    while chunk := stream.read(_CHUNK_BYTES):
        parser.feed(chunk)
        total += len(chunk)
        for _, entry in parser.read_events():
            latest = total
            yield entry
            entry.clear()
            while entry.getprevious() is not None:
                del entry.getparent()[0]
        if total - latest > _LONGEST_ENTRY_BYTES or total > _MOST_BYTES:
            raise NotTheDictionaryError("it, or one of its entries, is far too long")
    parser.close()


def _word_rows(entry: Any, numbers: Iterator[int]) -> Iterator[Row]:
    senses = [(sense, _english(sense, "gloss")) for sense in entry.iterchildren("sense")]
    if not any(glosses for _, glosses in senses) or not _texts(entry, "reb"):
        return
    number = next(numbers)
    yield "Entry", (number,)
    for table, priorities, kind in (("Kanji", "KJP", "k"), ("Kana", "KNP", "r")):
        for spelling in entry.iterchildren(f"{kind}_ele"):
            if not _SEARCH_ONLY & _codes(spelling, f"{kind}e_inf"):
                for text in _texts(spelling, f"{kind}eb"):
                    yield table, (spelling_id := next(numbers), number, text)
                    if spelling.find(f"{kind}e_pri") is not None:
                        yield priorities, (spelling_id,)
    for sense, glosses in senses:
        yield "Sense", (sense_id := next(numbers), number)
        if "uk" in _codes(sense, "misc"):
            yield "misc", (sense_id, "usually written in kana alone")
        for gloss in glosses:
            yield "SenseGloss", (sense_id, "eng", gloss)


def _name_rows(entry: Any, numbers: Iterator[int]) -> Iterator[Row]:
    glosses, readings = _english(entry, "trans_det"), _texts(entry, "reb")
    if glosses and readings:
        yield "NEEntry", (number := next(numbers),)
        yield from (("NEKanji", (number, text)) for text in _texts(entry, "keb"))
        yield from (("NEKana", (number, text)) for text in readings)
        yield "NETranslation", (number, number)
        yield from (("NETransGloss", (number, gloss)) for gloss in glosses)


def _texts(element: Any, tag: str) -> list[str]:
    return [found.text for found in element.iter(tag) if found.text]


def _english(element: Any, tag: str) -> list[str]:
    return [
        " ".join(found.text.split())
        for found in element.iter(tag)
        if found.text and found.get(_LANGUAGE, "eng") == "eng"
    ]


def _codes(element: Any, tag: str) -> set[str]:
    """Tags are written as entities, such as &uk;, which are left unexpanded."""
    return {code.name for found in element.iterchildren(tag) for code in found.iter(etree.Entity)}


def _insert(db: sqlite3.Connection, entries: list[list[Row]]) -> None:
    tables = defaultdict(list)
    for rows in entries:
        for table, row in rows:
            tables[table].append(row)
    for table, values in tables.items():
        db.executemany(f"INSERT INTO {table} VALUES ({','.join('?' * len(values[0]))})", values)
