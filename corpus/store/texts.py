"""Analysed texts, their words, and how widely each word is spread."""

import struct
import sys
import zlib
from collections.abc import Iterable, Mapping
from itertools import chain, filterfalse, repeat
from operator import itemgetter
from typing import NamedTuple, Self

import numpy as np

from corpus.document import content
from corpus.languages.base import Word
from corpus.numeric.arrays import (
    Ints,
    batches,
    bounds,
    distinct,
    pair_keys,
    pieces,
    positions,
    ranges,
)
from corpus.side import Side, Vocabulary
from corpus.store.connection import Store


class Row(NamedTuple):
    document: int
    kind: str
    day: int | None
    digest: str


class Analysed(NamedTuple):
    """One language's texts of a batch."""

    rows: list[Row]
    vocabulary: Vocabulary
    tokens: Ints
    bounds: Ints  # of each text's tokens
    layouts: list[bytes]

    @classmethod
    def of(cls, side: Side, rows: list[Row]) -> Self:
        return cls(rows, side.vocabulary, side.tokens, side.token_bounds, _layouts(side))


WordNumbers = dict[str, dict[str, int]]  # by language and by a word's fields
_REMEMBERED_WORDS = 300_000
_IDS = struct.Struct("4q")  # a word's number, key, stem and shift
_SIZES_AT_ONCE = 100_000


def waiting(store: Store, again: bool) -> tuple[Ints, Ints]:
    """The numbers and lengths of the documents to analyse, oldest first."""
    sql = "SELECT number, length(text) FROM documents WHERE number > ? AND NOT retired ORDER BY 1"
    rows = store.db.execute(sql, (0 if again else store.get("analysed", 0),))
    numbers, lengths = np.fromiter(chain.from_iterable(rows), np.int64).reshape(-1, 2).T
    return numbers, lengths


def _layouts(side: Side) -> list[bytes]:
    """Each text's gaps, token lengths and sentence lengths: small numbers, which compress well."""
    steps = np.diff(side.starts, prepend=0)
    firsts = side.token_bounds[:-1][np.diff(side.token_bounds) > 0]
    steps[firsts] = side.starts[firsts]
    columns = (
        _packed(steps, side.token_bounds),
        _packed(side.ends - side.starts, side.token_bounds),
        _packed(np.diff(side.sentence_bounds), side.text_bounds),
    )
    return [zlib.compress(b"".join(own), 1) for own in zip(*columns, strict=True)]


def _packed(numbers: Ints, limits: Ints) -> list[bytes]:
    return pieces(numbers.astype("<i4"), limits)


def put(
    store: Store, documents: list[int], analysed: Mapping[str, Analysed], known: WordNumbers
) -> None:
    """Store the texts of a batch of documents. One that comes out as before keeps its number.

    `known` saves the next batch from asking for the same words' numbers again.
    """
    with store.writing():
        sql = "SELECT document, lang, tokens, number FROM texts WHERE document IN {} AND NOT stale"
        before = {row[:3]: row[3] for row in store.rows_in(sql, documents)}
        fresh: dict[str, dict[int, bytes]] = {lang: {} for lang in analysed}
        for lang, own in analysed.items():
            numbers = _word_numbers(store, lang, own.vocabulary, known.setdefault(lang, {}))
            for n, tokens in enumerate(_packed(numbers[own.tokens], own.bounds)):
                blob = tokens + own.layouts[n]
                if before.pop((own.rows[n].document, lang, blob), None) is None:
                    fresh[lang][n] = blob
        _withdraw(store, before.values())
        for lang, own in analysed.items():
            _insert(store, lang, own, fresh[lang])
        store.set("analysed", max(*documents, store.get("analysed", 0)))


def _insert(store: Store, lang: str, analysed: Analysed, blobs: dict[int, bytes]) -> None:
    """The texts at these places in the batch."""
    rows, sizes = analysed.rows, np.diff(analysed.bounds).tolist()
    place_of = {rows[n].digest: n for n in reversed(blobs)}
    new = [place_of[digest] for digest in place_of.keys() - _held(store, lang, place_of)]
    store.write_many(
        "INSERT INTO texts (document, kind, day, digest, lang, size, tokens) "
        "VALUES (?,?,?,?,?,?,?)",
        ((*rows[n], lang, sizes[n], blob) for n, blob in blobs.items()),
    )
    tokens, text = ranges(analysed.bounds[:-1][new], analysed.bounds[1:][new])
    keys, key_of = np.unique(analysed.vocabulary.keys, return_inverse=True)
    met = distinct(pair_keys(key_of[analysed.tokens[tokens]], text)) >> 32
    _count(store, lang, keys, np.bincount(met, minlength=len(keys)), len(new))


def withdraw_documents(store: Store, documents: Iterable[int]) -> None:
    with store.writing():
        rows = store.rows_in(
            "SELECT number FROM texts WHERE document IN {} AND NOT stale", documents
        )
        _withdraw(store, [row[0] for row in rows])


def _withdraw(store: Store, numbers: Iterable[int]) -> None:
    for number in numbers:
        lang, digest = store.rows("SELECT lang, digest FROM texts WHERE number = ?", number)[0]
        store.db.execute("UPDATE texts SET stale = 1 WHERE number = ?", (number,))
        if not _held(store, lang, [digest]):
            keys = distinct(load(store, lang, [number], contents=False).vocabulary.keys)
            _count(store, lang, keys, np.full(len(keys), -1), -1)


def last_number(store: Store) -> int:
    """Of the newest text, or 0."""
    return store.value("SELECT max(number) FROM texts") or 0


def stale(store: Store) -> list[int]:
    return [row[0] for row in store.rows("SELECT number FROM texts WHERE stale")]


def delete(store: Store, numbers: Iterable[int]) -> None:
    store.rows_in("DELETE FROM texts WHERE number IN {}", numbers)


def _held(store: Store, lang: str, digests: Iterable[str]) -> set[str]:
    """Those that a text has."""
    sql = (
        "SELECT value FROM {} WHERE EXISTS (SELECT 1 FROM texts INDEXED BY texts_by_digest "
        "WHERE digest = value AND lang = ? AND NOT stale)"
    )
    return {row[0] for row in store.rows_in(sql, digests, lang)}


def _word_numbers(store: Store, lang: str, vocabulary: Vocabulary, known: dict[str, int]) -> Ints:
    if len(known) > _REMEMBERED_WORDS:
        known.clear()
    fields = ["\t".join(word) for word in vocabulary.words]
    sql = "SELECT fields, number FROM words WHERE fields IN {} AND lang = ?"
    known.update(store.rows_in(sql, [text for text in fields if text not in known], lang))
    new = [n for n, text in enumerate(fields) if text not in known]
    ids = np.stack([vocabulary.keys, vocabulary.stems, vocabulary.shifts], axis=1)[new].tolist()
    last = store.value("SELECT max(number) FROM words") or 0
    known.update((fields[n], number) for number, n in enumerate(new, last + 1))
    rows = [(known[fields[n]], lang, fields[n], *three) for n, three in zip(new, ids, strict=True)]
    store.write_many("INSERT INTO words VALUES (?,?,?,?,?,?)", rows)
    return np.array([known[text] for text in fields], np.int32)


def _count(store: Store, lang: str, keys: Ints, counts: Ints, texts: int) -> None:
    """Add so many texts, of which `counts` hold each key."""
    if not texts:
        return
    store.write_many(
        "INSERT INTO spread VALUES (?,?,?) "
        "ON CONFLICT DO UPDATE SET texts = texts + excluded.texts",
        zip(repeat(lang), keys[counts != 0].tolist(), counts[counts != 0].tolist()),
    )
    store.set(f"texts:{lang}", total(store, lang) + texts)


def total(store: Store, lang: str) -> int:
    """How many texts there are, copies counting once."""
    return store.get(f"texts:{lang}", 0)


def spread(store: Store, lang: str, keys: Ints) -> Ints:
    """In how many texts each word stands."""
    sql = "SELECT key, texts FROM spread WHERE key IN {} AND lang = ? ORDER BY key"
    found = np.array(store.rows_in(sql, keys.tolist(), lang), np.int64).reshape(-1, 2)
    return np.append(found[:, 1], 0)[positions(found[:, 0], keys)]


def sizes(store: Store, numbers: Ints) -> Ints:
    """How many tokens each text has."""
    sql = "SELECT number, size FROM texts WHERE number IN {}"
    found = [np.zeros(0, np.int64)]
    for some in batches(numbers, _SIZES_AT_ONCE):
        known = dict(store.rows_in(sql, some.tolist()))
        found.append(np.array([known[number] for number in some.tolist()], np.int64))
    return np.concatenate(found)


def originals(store: Store, lang: str) -> list[int]:
    """The numbers of a language's texts, without copies and withdrawn ones."""
    sql = "SELECT min(number) FROM texts WHERE lang = ? AND NOT stale GROUP BY digest ORDER BY 1"
    return [row[0] for row in store.rows(sql, lang)]


def load(store: Store, lang: str, numbers: Iterable[int], contents: bool = True) -> Side:
    """Without contents, nothing can be shown as written.

    Texts and words come in an order that does not depend on when they arrived, nor do results.
    """
    columns = "d.title, d.text" if contents else "'', ''"
    rows = store.rows_in(
        f"SELECT t.number, t.document, coalesce(t.day, 0), t.size, t.tokens, {columns} "
        "FROM texts t JOIN documents d ON d.number = t.document "
        "WHERE t.number IN {} ORDER BY t.day, t.digest, d.id",
        numbers,
    )
    facts = np.array([row[:4] for row in rows], np.int64).reshape(-1, 4)
    stored_tokens, steps, lengths, sentences = (bytearray() for _ in range(4))
    counts = []
    for _, _, _, size, blob, _, _ in rows:
        laid_out = zlib.decompress(blob[4 * size :])
        stored_tokens += blob[: 4 * size]
        steps += laid_out[: 4 * size]
        lengths += laid_out[4 * size : 8 * size]
        sentences += laid_out[8 * size :]
        counts.append(len(laid_out) // 4 - 2 * size)
    tokens, walked = np.frombuffer(stored_tokens, "<i4"), bounds(np.frombuffer(steps, "<i4"))
    starts = (walked[1:] - np.repeat(walked[bounds(facts[:, 3])[:-1]], facts[:, 3])).astype("i4")
    vocabulary, index_of = _vocabulary(store, lang, np.flatnonzero(np.bincount(tokens)))
    return Side(
        lang,
        vocabulary,
        index_of.take(tokens),
        starts,
        starts + np.frombuffer(lengths, "<i4"),
        bounds(np.frombuffer(sentences, "<i4")).astype(np.int32),
        bounds(np.array(counts, np.int64)),
        facts[:, 0],
        facts[:, 1],
        facts[:, 2],
        [content(title, text) for *_, title, text in rows] if contents else [],
    )


def _vocabulary(store: Store, lang: str, numbers: Ints) -> tuple[Vocabulary, Ints]:
    """The words, and the index of each stored number among them."""
    known, wanted = store.words, numbers.tolist()
    if len(known) > _REMEMBERED_WORDS:
        known.clear()
    sql = "SELECT fields, number, key, stem, shift FROM words WHERE number IN {}"
    for row in store.rows_in(sql, filterfalse(known.__contains__, wanted)):
        word = Word._make(map(sys.intern, row[0].split("\t")))
        known[row[1]] = (row[0], word, _IDS.pack(*row[1:]))
    rows = sorted(map(known.__getitem__, wanted), key=itemgetter(0))
    stored, *ids = np.frombuffer(b"".join(map(itemgetter(2), rows)), "i8").reshape(-1, 4).T.copy()
    index_of = np.zeros(numbers.max(initial=0) + 1, np.int32)
    index_of[stored] = np.arange(len(stored))
    return Vocabulary(lang, [row[1] for row in rows], *ids), index_of
