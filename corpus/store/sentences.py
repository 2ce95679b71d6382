"""Stored sentences and their links, read without NumPy, for answers that must come at once."""

import struct
import zlib
from itertools import accumulate, pairwise
from typing import NamedTuple

from corpus.store.connection import Store

LINKED = 0.5  # the confidence from which two sentences are taken to say the same thing

_LINK = struct.Struct("<iiff")  # as clir.stored.LINK

Span = tuple[int, int]


class Link(NamedTuple):
    confidence: float
    text: int  # on the other side
    sentence: int


def spans(store: Store, text: int) -> tuple[int, list[Span]]:
    """A text's document, and where each of its sentences stands there; see `texts._layouts`."""
    sql = "SELECT document, size, substr(tokens, 4 * size + 1) FROM texts WHERE number = ?"
    document, size, packed = store.rows(sql, text)[0]
    layout = zlib.decompress(packed)
    numbers = struct.unpack(f"<{len(layout) // 4}i", layout)
    starts = list(accumulate(numbers[:size]))
    return document, [
        (starts[first], starts[end - 1] + numbers[size + end - 1])
        for first, end in pairwise(accumulate(numbers[2 * size :], initial=0))
    ]


def links(store: Store, text: int, is_first: bool) -> dict[int, list[Link]]:
    """For each linked sentence of a text, its counterparts, surest first."""
    own, other = ("first", "second") if is_first else ("second", "first")
    found: dict[int, list[Link]] = {}
    for counterpart, packed in store.rows(
        f"SELECT p.{other}, p.links FROM pairs p JOIN texts t ON t.number = p.{other} "
        "JOIN documents d ON d.number = t.document "
        f"WHERE p.{own} = ? AND p.links IS NOT NULL AND NOT d.retired",
        text,
    ):
        for first, second, _, confidence in _LINK.iter_unpack(packed):
            if confidence >= LINKED:
                here, there = (first, second) if is_first else (second, first)
                found.setdefault(here, []).append(Link(confidence, counterpart, there))
    return {sentence: sorted(some, reverse=True) for sentence, some in found.items()}


def other_segment(store: Store, document: int) -> int | None:
    """The other side of a translation memory's segment."""
    return store.value(
        "SELECT b.number FROM documents a JOIN documents b ON b.id = a.id AND b.lang != a.lang "
        "WHERE a.number = ? AND NOT b.retired",
        document,
    )
