"""Links, alignments and word counts to and from the store."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from clir.pseudo_parallel import Bitext
from clir.sentence_alignment import Links
from clir.word_alignment import Alignment, Learned
from corpus.numeric.arrays import Floats, Ints, bounds, bounds_of, distinct, owners
from corpus.numeric.matrices import cells
from corpus.store import Store
from corpus.store.pairs import Linked

# Sentences count from their text's start, links from their pair's, tokens from their sentence's.
LINK = np.dtype([("sentences", "<i4", 2), ("similarity", "<f4"), ("confidence", "<f4")])
_ALIGNED = np.dtype([("link", "<i4"), ("tokens", "<u2", 2), ("chances", "u1", 2)])
# How often two words were aligned, by their ids. With 0 for either word, the other's total.
WORD_COUNT = np.dtype([("left", "i8"), ("right", "i8"), ("count", "f8")])
_LEAST_COUNT = 0.02

WordCounts = NDArray[np.void]


def packed(bitext: Bitext, links: Links, alignment: Alignment) -> list[tuple[bytes, bytes]]:
    """The links and the alignment of each pair."""
    link_bounds = bounds_of(links.pairs, len(bitext[0].texts))
    sentences, tokens = np.zeros(len(links), LINK), np.zeros(len(alignment.links), _ALIGNED)
    sentences["similarity"], sentences["confidence"] = links.similarity, links.confidence
    tokens["link"] = alignment.links - link_bounds[links.pairs[alignment.links]]
    tokens["chances"] = np.round(np.stack([alignment.of_first, alignment.of_second], 1) * 255)
    halves = zip(
        bitext, (links.first, links.second), (alignment.first, alignment.second), strict=True
    )
    for n, (half, linked, aligned) in enumerate(halves):
        side = half.terms.side
        sentences["sentences"][:, n] = linked - side.text_bounds[half.texts[links.pairs]]
        tokens["tokens"][:, n] = aligned - side.sentence_bounds[linked[alignment.links]]
    token_bounds = np.searchsorted(alignment.links, link_bounds)
    return [
        (sentences[a:b].tobytes(), tokens[c:d].tobytes())
        for a, b, c, d in zip(
            link_bounds, link_bounds[1:], token_bounds, token_bounds[1:], strict=False
        )
    ]


def unpacked(bitext: Bitext, rows: Sequence[Linked]) -> tuple[Links, Alignment]:
    """`rows` has one item for each pair of the Bitext."""
    sentences = np.frombuffer(b"".join(row.links for row in rows), LINK)
    tokens = np.frombuffer(b"".join(row.alignment for row in rows), _ALIGNED)
    link_bounds = bounds(np.array([len(row.links) // LINK.itemsize for row in rows], np.int64))
    sizes = np.array([len(row.alignment) // _ALIGNED.itemsize for row in rows], np.int64)
    pairs = owners(link_bounds)
    link = (tokens["link"] + np.repeat(link_bounds[:-1], sizes)).astype(np.int32)
    linked, aligned = [], []
    for n, half in enumerate(bitext):
        side = half.terms.side
        linked.append(
            (sentences["sentences"][:, n] + side.text_bounds[half.texts[pairs]]).astype(np.int32)
        )
        aligned.append(
            (tokens["tokens"][:, n] + side.sentence_bounds[linked[n][link]]).astype(np.int32)
        )
    chances = np.ascontiguousarray(tokens["chances"].T / 255, np.float32)
    return (
        Links(
            pairs,
            linked[0],
            linked[1],
            sentences["similarity"].copy(),
            sentences["confidence"].copy(),
        ),
        Alignment(link, aligned[0], aligned[1], chances[0], chances[1]),
    )


def word_counts(bitext: Bitext, counts: sparse.csr_array) -> WordCounts:
    first, second = (half.terms.ids for half in bitext)
    rows, columns, values = cells(counts)
    none = np.zeros(max(counts.shape), np.int64)
    parts = (
        (first[rows], second[columns], values),
        (first, none[: len(first)], counts.sum(axis=1)),
        (none[: len(second)], second, counts.sum(axis=0)),
    )
    left, right, value = map(np.concatenate, zip(*parts, strict=True))
    kept = np.flatnonzero(np.abs(value) >= _LEAST_COUNT)
    kept = kept[np.lexsort((right[kept], left[kept]))]
    found = np.zeros(len(kept), WORD_COUNT)
    found["left"], found["right"], found["count"] = left[kept], right[kept], value[kept]
    return found


def add_counts(store: Store, counts: WordCounts) -> None:
    """A count that is taken away stops at zero."""
    store.write_many(
        "INSERT INTO aligned VALUES (?,?,?) "
        "ON CONFLICT DO UPDATE SET count = max(count + excluded.count, 0)",
        counts.tolist(),
    )
    store.write_many(
        "UPDATE aligned SET count = 0 WHERE first = ? AND second = ? AND count < 0",
        counts[counts["count"] < 0][["left", "right"]].tolist(),
    )


def largest_counts(store: Store, most: int) -> WordCounts:
    sql = "SELECT * FROM aligned ORDER BY count DESC, first, second LIMIT ?"
    return np.fromiter(store.db.execute(sql, (most,)), WORD_COUNT)


def counts_for(store: Store, bitext: Bitext) -> WordCounts:
    first, second = (half.terms for half in bitext)
    words = [terms.ids[distinct(terms.words[1])].tolist() for terms in (first, second)]
    rows = store.rows_in("SELECT * FROM aligned WHERE first IN {}", words[0])
    rows += store.rows_in("SELECT * FROM aligned WHERE first = 0 AND second IN {}", words[1])
    return np.array(rows, WORD_COUNT)


def learned(table: WordCounts, bitext: Bitext, jumps: Floats) -> Learned:
    first, second = (half.terms for half in bitext)
    left, right = first.index(table["left"]), second.index(table["right"])
    count, both = table["count"].astype(np.float32), (left >= 0) & (right >= 0)
    counts = sparse.csr_array((count[both], (left[both], right[both])), (len(first), len(second)))
    totals = (
        _totals(left, count, table["right"] == 0, len(first)),
        _totals(right, count, table["left"] == 0, len(second)),
    )
    return Learned(counts, totals, jumps)


def _totals(terms: Ints, counts: Floats, is_total: Ints, size: int) -> Floats:
    held = is_total & (terms >= 0)
    return np.bincount(terms[held], counts[held], size).astype(np.float64)
