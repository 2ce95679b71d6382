"""What the dictionary says about two inventories, directly and through a word's base noun."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from corpus.arrays import Ints
from corpus.matrices import cells, largest
from corpus.seeds.project import Seeds
from lexicon.compose.inventory import Inventory

_DERIVED_WEIGHT = 0.7


@dataclass(frozen=True)
class Dictionary:
    """Weights, source phrases by target phrases."""

    listed: sparse.csr_array
    derived: sparse.csr_array  # glycémique → glycémie → 血糖, on either side

    @classmethod
    def of(
        cls,
        source: Inventory,
        target: Inventory,
        entries: sparse.csr_array,
        seeds: Seeds,
        hidden: Ints,
    ) -> Self:
        beyond = _beyond_terms(source, target, seeds, hidden)
        rows, columns, weights = map(np.concatenate, zip(cells(entries), beyond, strict=True))
        kept = weights > 0
        listed = largest(rows[kept], columns[kept], weights[kept], (len(source), len(target)))
        derived = (source.bases @ listed).maximum(listed @ target.bases.T).minimum(1)
        return cls(listed, sparse.csr_array(derived * np.float32(_DERIVED_WEIGHT)))


def _beyond_terms(source: Inventory, target: Inventory, seeds: Seeds, hidden: Ints) -> tuple:
    """The cells of the entries with a side that is not among the Terms."""
    left, left_rows = np.unique(source.ids, return_index=True)
    right, right_rows = np.unique(target.ids, return_index=True)
    if source.lang == seeds.languages[0]:
        rows, columns, weights = cells(seeds.relation("entries", left, right))
    else:
        columns, rows, weights = cells(seeds.relation("entries", right, left))
    rows, columns = left_rows[rows], right_rows[columns]
    kept = (rows >= source.term_count) | (columns >= target.term_count)
    kept &= ~np.isin(source.ids[rows], hidden)
    return rows[kept], columns[kept], weights[kept]
