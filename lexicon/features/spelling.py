"""Spelling as written: edits, endings that correspond, and words that look foreign."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Indel, Prefix
from scipy import sparse

from corpus.numeric.arrays import Floats, Ints, owners
from corpus.numeric.matrices import cells, values_at
from corpus.transliteration import Letters
from lexicon.candidates import Candidates, Features
from lexicon.comparable.cognates import TRIGRAMS, trigrams
from lexicon.comparable.inventory import Inventory


@dataclass(frozen=True)
class Orthography:
    """What the two vocabularies and the seed lexicon say about spelling, in one direction."""

    endings: sparse.csr_array  # how often each last trigram gives way to each other one
    foreignness: Floats  # of each trigram: the log of its share in the target over the source's

    @classmethod
    def of(cls, source: Inventory, target: Inventory, seed_lexicon: sparse.csr_array) -> Self:
        left, right, weights = cells(seed_lexicon)
        ends = (_endings(source.letters[left]), _endings(target.letters[right]))
        shares = []
        for side in (source, target):
            words = np.flatnonzero(side.is_word)
            letters = side.letters[words]
            uses = np.sqrt(side.frequency[words])[owners(letters.bounds)]
            counts = np.bincount(trigrams(letters), uses, TRIGRAMS) + 3
            shares.append(np.log(counts / counts.sum(), dtype=np.float32))
        return cls(sparse.csr_array((weights, ends), (TRIGRAMS, TRIGRAMS)), shares[1] - shares[0])


def features(
    source: Inventory,
    target: Inventory,
    orthography: Orthography,
    seed_lexicon: sparse.csr_array,
    candidates: Candidates,
) -> Features:
    sources, targets = candidates.sources, candidates.targets
    words = source.is_word[sources] & target.is_word[targets]
    texts = (source.lemmas[sources[words]], target.lemmas[targets[words]])
    found = {}
    for name, measure in (("edits", Indel), ("beginning", Prefix)):
        found[f"spelling.{name}"] = values = np.zeros(len(candidates), np.float32)
        values[words] = process.cpdist(*texts, scorer=measure.normalized_similarity)
    (own, left), (other, right) = (np.unique(t, return_inverse=True) for t in (sources, targets))
    a, b = source.letters[own], target.letters[other]
    ends, counts = (_endings(a)[left], _endings(b)[right]), orthography.endings
    # The source's own pairs are left out of the counts.
    seen = values_at(counts, *ends) - values_at(seed_lexicon, sources, targets)
    total = counts.sum(axis=1)[ends[0]] - seed_lexicon[own].sum(axis=1)[left]
    return found | {
        "spelling.same": (found["spelling.edits"] == 1).astype(np.float32),
        "spelling.ending": np.sqrt(np.maximum(seen, 0) / (np.maximum(total, 0) + 3)),
        # Text quotes foreign words and code, which are no translations of themselves.
        "spelling.source_foreign": _mean(orthography.foreignness, a)[left],
        "spelling.target_foreign": -_mean(orthography.foreignness, b)[right],
    }


def _endings(letters: Letters) -> Ints:
    return trigrams(letters)[np.maximum(letters.bounds[1:] - 2, 0)]


def _mean(of_trigrams: Floats, letters: Letters) -> Floats:
    return np.add.reduceat(of_trigrams[trigrams(letters)], letters.bounds[:-1]) / (
        letters.lengths + 1
    )
