"""Analysed texts, their words, and how widely each word is spread."""

import sys
import zlib
from collections.abc import Iterable, Mapping
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from corpus.document import content
from corpus.languages.base import Analysis, Word
from corpus.numeric.arrays import Ints, batches, bounds, distinct, positions
from corpus.side import Side, Vocabulary, joined
from corpus.store.connection import Store


class Row(NamedTuple):
    document: int
    kind: str
    day: int | None
    digest: str


# One language's words, and its texts: tokens as indices into the words, and their `layout`.
Analysed = tuple[Vocabulary, list[tuple[Row, Ints, bytes]]]
WordNumbers = dict[str, dict[str, int]]  # by language and by a word's fields
_REMEMBERED_WORDS = 300_000
_SIZES_AT_ONCE = 100_000


def waiting(store: Store, again: bool) -> list[tuple[int, str, int]]:
    """Number, kind and length of each document to analyse, oldest first."""
    return store.rows(
        "SELECT number, kind, length(text) FROM documents "
        "WHERE number > ? AND NOT retired ORDER BY number",
        0 if again else store.get("analysed", 0),
    )


def layout(analysis: Analysis) -> bytes:
    """Gaps, token lengths and sentence lengths: small numbers, which compress well."""
    steps = np.diff(analysis.starts, prepend=0)
    sentences = np.diff(analysis.sentence_ends, prepend=0)
    numbers = np.concatenate([steps, analysis.ends - analysis.starts, sentences])
    return zlib.compress(numbers.astype("<i4").tobytes(), 1)


def put(
    store: Store, documents: list[int], analysed: Mapping[str, Analysed], known: WordNumbers
) -> None:
    """Store the texts of a batch of documents. One that comes out as before keeps its number.

    `known` saves the next batch from asking for the same words' numbers again.
    """
    with store.writing():
        sql = "SELECT document, lang, tokens, number FROM texts WHERE document IN {} AND NOT stale"
        before = {row[:3]: row[3] for row in store.rows_in(sql, documents)}
        fresh = []
        for lang, (vocabulary, texts) in analysed.items():
            numbers = _word_numbers(store, lang, vocabulary, known.setdefault(lang, {}))
            for row, tokens, laid_out in texts:
                blob = numbers[tokens].astype("<i4").tobytes() + laid_out
                if before.pop((row.document, lang, blob), None) is None:
                    fresh.append((lang, row, vocabulary.keys[tokens], blob))
        _withdraw(store, before.values())
        counted: dict[str, list[Ints]] = {lang: [] for lang in analysed}
        for lang, row, keys, blob in fresh:
            if not _copies(store, lang, row.digest):
                counted[lang].append(keys)
            store.db.execute(
                "INSERT INTO texts (document, kind, day, digest, lang, size, tokens) "
                "VALUES (?,?,?,?,?,?,?)",
                (*row, lang, len(keys), blob),
            )
        for lang, keys_of_texts in counted.items():
            _count(store, lang, keys_of_texts, 1)
        store.set("analysed", max(*documents, store.get("analysed", 0)))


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
        if not _copies(store, lang, digest):
            side = load(store, lang, [number], contents=False)
            _count(store, lang, [side.vocabulary.keys], -1)


def last_number(store: Store) -> int:
    """Of the newest text, or 0."""
    return store.value("SELECT max(number) FROM texts") or 0


def stale(store: Store) -> list[int]:
    return [row[0] for row in store.rows("SELECT number FROM texts WHERE stale")]


def delete(store: Store, numbers: Iterable[int]) -> None:
    store.rows_in("DELETE FROM texts WHERE number IN {}", numbers)


def _copies(store: Store, lang: str, digest: str) -> bool:
    sql = (
        "SELECT 1 FROM texts INDEXED BY texts_by_digest WHERE digest = ? AND lang = ? AND NOT stale"
    )
    return bool(store.value(sql, digest, lang))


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


def _count(store: Store, lang: str, keys_of_texts: list[Ints], sign: int) -> None:
    if not keys_of_texts:
        return
    every = np.concatenate([distinct(keys) for keys in keys_of_texts])
    keys, counts = np.unique(every, return_counts=True)
    store.write_many(
        "INSERT INTO spread VALUES (?,?,?) "
        "ON CONFLICT DO UPDATE SET texts = texts + excluded.texts",
        ((lang, key, sign * n) for key, n in zip(keys.tolist(), counts.tolist(), strict=True)),
    )
    store.set(f"texts:{lang}", total(store, lang) + sign * len(keys_of_texts))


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
    tokens, starts, lengths, sentences = [], [], [], []
    for _, _, _, size, blob, _, _ in rows:
        laid_out = np.frombuffer(zlib.decompress(blob[4 * size :]), "<i4")
        tokens.append(np.frombuffer(blob, "<i4", size))
        starts.append(laid_out[:size].cumsum(dtype=np.int32))
        lengths.append(laid_out[size : 2 * size])
        sentences.append(laid_out[2 * size :])
    stored_tokens, token_starts = joined(tokens), joined(starts)
    vocabulary, index_of = _vocabulary(store, lang, np.flatnonzero(np.bincount(stored_tokens)))
    facts = np.array([row[:3] for row in rows], np.int64).reshape(-1, 3)
    return Side(
        lang,
        vocabulary,
        index_of[stored_tokens],
        token_starts,
        token_starts + joined(lengths),
        bounds(joined(sentences)).astype(np.int32),
        bounds(np.array([len(part) for part in sentences], np.int64)),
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
    for fields, number, *own in store.rows_in(sql, (n for n in wanted if n not in known)):
        known[number] = (fields, Word._make(map(sys.intern, fields.split("\t"))), number, *own)
    rows = sorted(map(known.__getitem__, wanted), key=itemgetter(0))
    stored, *ids = np.array([row[2:] for row in rows], np.int64).reshape(-1, 4).T.copy()
    index_of = np.zeros(numbers.max(initial=0) + 1, np.int32)
    index_of[stored] = np.arange(len(stored))
    return Vocabulary(lang, [row[1] for row in rows], *ids), index_of
