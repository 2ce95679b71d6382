"""Word families: if "accroître" is "increase", that says something about "accroissement"."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Prefix
from scipy import sparse

from corpus.folding import unaccented
from corpus.languages import language
from corpus.numeric.arrays import Ints
from corpus.numeric.matrices import cells, placed, values_at
from corpus.numeric.nearest import strongest
from lexicon.candidates import Candidates, Features
from lexicon.comparable.inventory import Inventory

_NEIGHBOURS = 8  # in alphabetical order
_PROPOSED = 4


def families(inventory: Inventory) -> sparse.csr_array:
    """How much of its beginning each word shares with its closest relatives, itself aside."""
    words = np.flatnonzero(
        inventory.is_word & (inventory.letters.lengths * inventory.frequency > 0)
    )
    spaced = language(inventory.lang).spaced
    texts = np.array([unaccented(x) if spaced else x for x in inventory.lemmas[words]], object)
    order = np.argsort(texts, kind="stable")
    words, texts = words[order], texts[order]
    lengths = np.fromiter(map(len, texts), np.int64, len(texts))
    left = np.repeat(np.arange(len(words)), _NEIGHBOURS)
    right = left + np.tile(np.arange(1, _NEIGHBOURS + 1), len(words))
    left, right = left[right < len(words)], right[right < len(words)]
    shared = process.cpdist(texts[left], texts[right], scorer=Prefix.similarity).astype(np.float32)
    closeness = shared**2 / np.maximum(lengths[left] * lengths[right], 1)
    kept = (shared >= (4 if spaced else 2)) & (closeness > 0.25)
    found = (words[left[kept]], words[right[kept]])
    half = sparse.csr_array((closeness[kept].astype(np.float32), found), (len(inventory),) * 2)
    return strongest(half + half.T, _NEIGHBOURS)


@dataclass(frozen=True)
class Relatives:
    direct: sparse.csr_array  # the target translates a relative of the source
    indirect: sparse.csr_array  # a relative of the target does

    @classmethod
    def of(
        cls,
        source: sparse.csr_array,
        target: sparse.csr_array,
        seed_lexicon: sparse.csr_array,
        wanted: Ints,
    ) -> Self:
        """From each language's `families`, for the wanted sources."""
        direct = placed(source[wanted], wanted, source.shape[0]) @ seed_lexicon
        indirect = strongest(direct @ target, 24)
        for matrix in (direct, indirect):
            matrix.sort_indices()
        return cls(direct, indirect)

    def propose(self, sources: Ints) -> tuple[Ints, Ints]:
        rows, targets, _ = cells(
            strongest(self.direct[sources] + self.indirect[sources], _PROPOSED)
        )
        return sources[rows], targets

    def features(self, candidates: Candidates) -> Features:
        pairs = (candidates.sources, candidates.targets)
        return {
            f"relatives.{name}": np.sqrt(values_at(m, *pairs)) for name, m in vars(self).items()
        }
