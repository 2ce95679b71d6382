"""The pairs of terms through which one language's contexts are carried into the other's."""

import numpy as np
from scipy import sparse

from clir.lexical_prior import identical
from corpus.numeric.matrices import cells, largest
from lexicon.signals import cognates, frequency
from lexicon.unpaired.inventory import Inventories
from lexicon.unpaired.shortlists import Scorer, Shortlist

_BY_SPELLING = 0.5  # the weight of a pair that only its spelling vouches for
_LEAST_LEARNED = 0.3


def by_spelling(inventories: Inventories, lookalikes: cognates.Lookalikes) -> sparse.csr_array:
    """Identical strings, and the cognates that are beyond doubt."""
    first, second = inventories
    words = np.flatnonzero(first.listed & first.is_word & (first.frequency > 1))
    alike = cognates.sure(largest(*lookalikes.find(words), (len(first), len(second))))
    return alike.maximum(identical(first.terms, second.terms)) * np.float32(_BY_SPELLING)


def learned(lists: list[Shortlist], scorer: Scorer, shape: tuple[int, int]) -> sparse.csr_array:
    """The pairs that the ranker believes in both directions."""
    (first, second), chances = lists, [one.chances(scorer) for one in lists]
    forward = largest(first.candidates.sources, first.candidates.targets, chances[0], shape)
    backward = largest(second.candidates.targets, second.candidates.sources, chances[1], shape)
    both = (forward * backward).sqrt()
    return sparse.csr_array(both * (both >= _LEAST_LEARNED))


def weighted(
    inventories: Inventories, known: sparse.csr_array, found: sparse.csr_array
) -> sparse.csr_array:
    """A known pair counts less the more its frequencies differ, and each word has one vote."""
    first, second = inventories
    rows, columns, weights = cells(known)
    a, b = first.frequency[rows] * frequency.scale(first, second), second.frequency[columns]
    likely = weights * np.sqrt(np.minimum(a, b) / np.maximum(a, b))
    rows, columns, weights = cells(largest(rows, columns, likely, known.shape).maximum(found))
    rivals = [np.maximum(np.bincount(own, weights)[own], 0.7) for own in (rows, columns)]
    return largest(rows, columns, weights / np.sqrt(rivals[0] * rivals[1]), known.shape)
