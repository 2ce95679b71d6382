"""A term's id: a 64-bit polynomial hash of its key.

The id of a compound follows from the ids of its tokens, however the text was cut, and no process
needs a shared vocabulary to agree with another.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from corpus.numeric.arrays import Ints

_BASE = 0x1E3779B97F4A7C15


def term_id(key: str) -> int:
    value = 0
    for character in reversed(key):
        value = (value * _BASE + ord(character)) % 2**64
    return value - 2**64 * (value >= 2**63)


def term_ids(keys: Sequence[str]) -> tuple[Ints, Ints]:
    """Each key's id, and its shift: id(a + b) = id(a) + shift(a) * id(b)."""
    import numpy as np  # a stored look-up needs only term_id

    lengths = np.fromiter(map(len, keys), np.int64, len(keys))
    powers = np.full(lengths.max(initial=0) + 1, _BASE)
    powers[0] = 1
    powers = np.cumprod(powers)
    codes = np.frombuffer("".join(keys).encode("utf-32-le", "surrogatepass"), np.uint32)
    ends = np.cumsum(lengths)
    places = np.arange(len(codes)) - np.repeat(ends - lengths, lengths)
    sums = np.concatenate([[0], np.cumsum(codes * powers[places])])
    return sums[ends] - sums[ends - lengths], powers[lengths]
