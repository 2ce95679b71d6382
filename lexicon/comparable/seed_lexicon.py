"""The seed lexicon: the pairs of terms through which contexts are carried across languages."""

import numpy as np
from scipy import sparse

from corpus.languages import language
from corpus.numeric.arrays import Ints
from corpus.numeric.matrices import cells, largest
from corpus.seeds.project import Seeds
from lexicon.comparable.inventory import Inventory

Inventories = tuple[Inventory, Inventory]


def dictionary_entries(
    seeds: Seeds, inventories: Inventories, known: tuple[int, int] = (0, 0)
) -> sparse.csr_array:
    """The entries between the inventories, but for those among the first `known` terms of each."""
    first, second = inventories
    found = []
    a, b = (side.by_id for side in inventories)
    for rows, columns in ((a[a >= known[0]], b), (a[a < known[0]], b[b >= known[1]])):
        rows = rows if len(columns) else rows[:0]
        names = (first.is_name[rows], second.is_name[columns])
        left, right, weights = cells(seeds.between(first.ids[rows], second.ids[columns], names))
        found.append((rows[left], columns[right], weights))
    rows, columns, weights = map(np.concatenate, zip(*found, strict=True))
    return largest(rows, columns, weights, (len(first), len(second)))


def identical(inventories: Inventories) -> sparse.csr_array:
    """Ones for the words that both languages write alike."""
    first, second = (np.flatnonzero(side.is_word & (side.frequency > 0)) for side in inventories)
    a, b = (language(side.lang).as_cognate for side in inventories)
    spelt = [
        [a(b(lemma)) for lemma in side.lemmas[words]]
        for side, words in zip(inventories, (first, second), strict=True)
    ]
    numbers = dict(zip(spelt[1], second.tolist(), strict=True))
    found = np.array([numbers.get(lemma, -1) for lemma in spelt[0]], np.int64)
    return ones(first[found >= 0], found[found >= 0], inventories)


def ones(rows: Ints, columns: Ints, inventories: Inventories) -> sparse.csr_array:
    shape = (len(inventories[0]), len(inventories[1]))
    return largest(rows, columns, np.ones(len(rows), np.float32), shape)


def in_text(pairs: sparse.csr_array, inventories: Inventories) -> sparse.csr_array:
    """Only the pairs whose two terms the text holds."""
    rows, columns, weights = cells(pairs)
    kept = (inventories[0].frequency[rows] > 0) & (inventories[1].frequency[columns] > 0)
    return sparse.csr_array((weights[kept], (rows[kept], columns[kept])), pairs.shape)


def weighted(
    inventories: Inventories, known: sparse.csr_array, learned: sparse.csr_array
) -> sparse.csr_array:
    """A known pair counts less the more its frequencies differ, and each word has one vote."""
    first, second = inventories
    rows, columns, weights = cells(in_text(known, inventories))
    a, b = first.frequency[rows] * first.scale(second), second.frequency[columns]
    likely = weights * np.sqrt(np.minimum(a, b) / np.maximum(a, b))
    rows, columns, weights = cells(largest(rows, columns, likely, known.shape).maximum(learned))
    rivals = [np.maximum(np.bincount(own, weights)[own], 0.7) for own in (rows, columns)]
    return largest(rows, columns, weights / np.sqrt(rivals[0] * rivals[1]), known.shape)
