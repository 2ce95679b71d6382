"""Array types and the few array idioms that every stage needs."""

import io
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.signedinteger]
Floats = NDArray[np.floating]
Bools = NDArray[np.bool_]


def bounds(sizes: Ints | Bools) -> Ints:
    """Group g of consecutive items is `bounds[g]:bounds[g + 1]`."""
    limits = np.empty(len(sizes) + 1, np.int64)
    limits[0], limits[1:] = 0, sizes
    return np.cumsum(limits, out=limits)


def joined(parts: Sequence[Ints]) -> Ints:
    return np.concatenate([np.zeros(0, np.int32), *parts]).astype(np.int32, copy=False)


def bounds_of(groups: Ints, count: int) -> Ints:
    """`bounds` of items that are sorted by their group number."""
    return bounds(np.bincount(groups, minlength=count))


def owners(limits: Ints) -> Ints:
    """The group number of each item; the inverse of `bounds_of`."""
    return np.repeat(np.arange(len(limits) - 1, dtype=np.int32), np.diff(limits))


def ranges(starts: Ints, ends: Ints) -> tuple[Ints, Ints]:
    """Every number of every range, and which range each came from."""
    sizes = ends - starts
    limits = bounds(sizes)
    numbers = np.repeat(starts - limits[:-1], sizes)
    numbers += np.arange(len(numbers))
    return numbers, owners(limits)


def positions(ordered: Ints, wanted: Ints) -> Ints:
    """Where each wanted value stands in a sorted array, or -1."""
    if not len(ordered):
        return np.full(len(wanted), -1)
    at = np.minimum(np.searchsorted(ordered, wanted), len(ordered) - 1)
    return np.where(ordered[at] == wanted, at, -1)


def pair_keys(first: Ints, second: Ints) -> Ints:
    """One number for each pair of indices, which sorts by the first and then by the second."""
    return first.astype(np.int64) << 32 | second


def run_starts(values: Ints) -> Ints:
    """Where each run of equal values begins."""
    begins = np.ones(len(values), bool)
    np.not_equal(values[1:], values[:-1], out=begins[1:])
    return np.flatnonzero(begins)


def distinct(values: Ints) -> Ints:
    """np.unique by sorting, which is many times quicker than its hash table on long arrays."""
    ordered = np.sort(values)
    return ordered[run_starts(ordered)]


def ranks_within(groups: Ints, scores: Floats | Ints) -> Ints:
    """0 for the best score of each group, 1 for the next, and so on; ties keep their order."""
    order = best_first(groups, scores)
    firsts = run_starts(groups[order])
    ranks = np.empty(len(order), np.int32)
    ranks[order] = np.arange(len(order)) - np.repeat(firsts, np.diff(firsts, append=len(order)))
    return ranks


def best_first(groups: Ints, scores: Floats | Ints) -> Ints:
    """The order by group and falling score. One sort of integers is many times quicker than
    `lexsort`, so where they fit, each holds its run, its score's bits and its place in the run."""
    firsts = run_starts(groups)
    sizes = np.diff(firsts, append=len(groups))
    place_bits = int(sizes.max(initial=0)).bit_length()
    fits = scores.dtype == np.float32 and len(firsts).bit_length() + place_bits < 32
    if not fits or (np.diff(groups[firsts]) < 0).any() or np.isnan(scores).any():
        return np.lexsort((-scores, groups))
    bits = (0 - scores).view(np.int32)
    bits ^= (bits >> 31) & 0x7FFFFFFF  # now they sort as the numbers do
    first = np.repeat(firsts, sizes)
    keys = np.repeat(np.arange(len(firsts)) << 32, sizes) + bits
    keys = (keys << place_bits) + (np.arange(len(groups)) - first)
    keys.sort()
    return first + (keys & (1 << place_bits) - 1)


def scrambled(numbers: Ints) -> Ints:
    """Hashes, whose sums tell sets of numbers apart."""
    mixed = (numbers.astype(np.int64) + 1) * 0x2545F4914F6CDD1D
    return (mixed ^ (mixed >> 29)) * 0x1B03738712FAD5C9


def pack(arrays: Mapping[str, NDArray], compress: bool = False) -> bytes:
    buffer = io.BytesIO()
    (np.savez_compressed if compress else np.savez)(buffer, allow_pickle=False, **arrays)
    return buffer.getvalue()


def unpack(data: bytes) -> dict[str, NDArray]:
    with np.load(io.BytesIO(data), allow_pickle=False) as archive:
        return dict(archive)


def batches(values: Ints, size: int) -> list[Ints]:
    return [values[at : at + size] for at in range(0, len(values), size)]


def pieces(items: NDArray, limits: Ints) -> list[bytes]:
    """The bytes of each group of consecutive rows."""
    packed, size = items.tobytes(), items[:1].nbytes
    return [packed[start:end] for start, end in pairwise((limits * size).tolist())]


def even_shares(sizes: Ints, most: int) -> Ints:
    """The group of each item, in the fewest groups of about one size that hold `most` each."""
    before, total = bounds(sizes)[:-1], max(int(sizes.sum()), 1)
    return np.unique(before * -(-total // most) // total, return_inverse=True)[1]
