"""Both languages' context vectors in one space, whose axes are pairs of contexts."""

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Floats, Ints, positions, ranges
from corpus.numeric.matrices import cells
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


def projected(table: Table, links: Links, side: int) -> sparse.csr_array:
    """Each link is an axis. A product of two vectors counts it by its weight."""
    roots, columns = np.sqrt(links[2], dtype=np.float32), links[side].astype(np.int32)
    axes = np.arange(len(roots), dtype=np.int32)
    onto = sparse.csr_array((roots, (columns, axes)), (len(table.keys), len(axes)))
    # Turning twice sorts the rows in linear time, before threads share them.
    return (table.values @ onto).tocsc().tocsr()
