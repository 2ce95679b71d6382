"""Both languages' context vectors in one space, whose axes are pairs of contexts."""

import numpy as np
from scipy import sparse

from corpus.arrays import Floats, Ints, positions, ranges
from corpus.matrices import cells
from lexicon.unpaired.counting import RELATIONS, Table

Links = tuple[Ints, Ints, Floats]  # a column of each table, and how far they mean the same
Space = tuple[sparse.csr_array, sparse.csr_array]


def generated(first: Table, second: Table, bridge: sparse.csr_array) -> Links:
    """Contexts whose words translate each other and whose relation is the same."""
    rows, columns, weights = cells(bridge)
    edges = rows * np.int64(RELATIONS)
    left, pair = ranges(*(np.searchsorted(first.keys, edges + end) for end in (0, RELATIONS)))
    wanted = columns[pair] * np.int64(RELATIONS) + first.keys[left] % RELATIONS
    right = positions(second.keys, wanted)
    return left[right >= 0], right[right >= 0], weights[pair[right >= 0]]


def joint(first: Table, second: Table, links: Links) -> Space:
    """Each link is an axis. A product of two vectors counts it by its weight."""
    *columns, weights = links
    roots, axes = np.sqrt(weights, dtype=np.float32), np.arange(len(weights), dtype=np.int32)
    a, b = (
        table.values
        @ sparse.csr_array((roots, (own.astype(np.int32), axes)), (len(table.keys), len(axes)))
        for table, own in zip((first, second), columns, strict=True)
    )
    return a, b
