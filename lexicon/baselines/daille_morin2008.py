"""Daille and Morin (2008), "Effective Compositional Model for Lexical Alignment".

The default method translates each part of a multi-word term by the dictionary, combines the
translations in every order, and keeps the combinations that are terms of the target corpus. The
morphological method also translates a relational adjective by the entry of its noun.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from corpus.languages import language
from corpus.languages.morphology import morphology
from corpus.numeric.arrays import Ints
from lexicon.baselines.corpora import Corpora, Scored
from lexicon.comparable.inventory import WHOLE
from lexicon.compose.derivations import Chains
from lexicon.compose.dictionary import Dictionary

# The paper ranks by frequency alone. These only order combinations of about equal frequency: one
# that needs a cognate, a linking affix or an unusual order comes later.
_COGNATE, _AFFIX, _SWAP = 0.8, 0.8, 0.7
_TRANSLATIONS = 40  # of one part
_MOST_STEPS = 20_000  # for one source


class _Option(NamedTuple):
    """One translation of one part."""

    covers: int  # a bit for each word of the source
    key: str
    weight: float
    chain: list[str]


class Composition:
    def __init__(self, corpora: Corpora) -> None:
        self._source, self._target = source, target = corpora.inventories
        self._bases = corpora.segmentations[0].bases
        first, second = corpora.segmentations
        self._dictionary = Dictionary.of(first, second, corpora.entries)
        known = self._dictionary.listed.maximum(self._dictionary.derived)
        self._translations = sparse.csr_array(known.maximum(corpora.cognates * _COGNATE))
        self._backwards = language(source.lang).head_first != language(target.lang).head_first
        self._affixes = [_Option(0, affix, _AFFIX, []) for affix in morphology(target.lang).linking]
        # A term's key is its words' stems, so joining words, number and gender do not matter.
        limits, words = (array.tolist() for array in target.phrases.structure[:2])
        stems = {word: language(target.lang).stem(target.texts[word]) for word in set(words)}
        self._keys = ["".join(map(stems.__getitem__, words[a:b])) for a, b in pairwise(limits)]
        self._attested: dict[str, list[int]] = defaultdict(list)
        for term in np.flatnonzero(target.facts.counts[:, WHOLE]).tolist():
            self._attested[self._keys[term]].append(term)
        self._ordered = sorted(self._attested)

    def rank(self, sources: Ints) -> tuple[Scored, dict[tuple[int, int], Chains]]:
        """A score is the combination's share of the occurrences of all that are attested."""
        scores: dict[tuple[int, int], float] = {}
        chains = {}
        for source in sources[self._source.phrases.sizes[sources] > 1].tolist():
            found: dict[int, float] = {}
            for target, weight, parts in self._combinations(source):
                if weight * self._target.frequency[target] > found.get(target, 0):
                    found[target] = weight * self._target.frequency[target]
                    chains[source, target] = [part.chain for part in sorted(parts) if part.chain]
            scores |= {(source, t): value / sum(found.values()) for t, value in found.items()}
        rows, columns = np.array(list(scores), np.int64).reshape(-1, 2).T
        return (rows, columns, np.array(list(scores.values()), np.float32)), chains

    def _combinations(self, source: int) -> Iterator[tuple[int, float, list[_Option]]]:
        """A combination grows only while some target term begins with it, so the whole product of
        the parts' translations is never listed."""
        options, needed = list(self._options(source)), self._needed(source)
        stack: list[tuple[str, int, float, list[_Option]]] = [("", 0, 1.0, [])]
        for _ in range(_MOST_STEPS):
            if not stack:
                return
            key, done, weight, parts = stack.pop()
            if parts and not needed & ~done:
                yield from ((target, weight, parts) for target in self._attested.get(key, ()))
            for option in options + (self._affixes if parts and parts[-1].covers else []):
                if not option.covers & done and self._begins_a_term(key + option.key):
                    swapped = done and option.covers and (option.covers > done) == self._backwards
                    worth = weight * option.weight * (_SWAP if swapped else 1)
                    stack.append((key + option.key, done | option.covers, worth, [*parts, option]))

    def _options(self, source: int) -> Iterator[_Option]:
        """Every term inside the source is a part, so a known sub-phrase is translated whole."""
        structure = self._source.phrases.structure
        for at in range(*structure.part_bounds[source : source + 2]):
            part, covers = int(structure.parts[at]), int(structure.covers[at])
            found = sorted(_row(self._translations, part).items(), key=lambda item: -item[1])
            for target, weight in found[:_TRANSLATIONS] if part != source and covers else ():
                yield _Option(covers, self._keys[target], weight, self._chain(part, target))

    def _needed(self, source: int) -> int:
        """A bit for each word that must be translated: all but linking affixes."""
        limits, words = self._source.phrases.structure[:2]
        linking = morphology(self._source.lang).linking
        own = words[limits[source] : limits[source + 1]].tolist()
        return sum(1 << n for n, word in enumerate(own) if self._source.texts[word] not in linking)

    def _chain(self, part: int, target: int) -> list[str]:
        listed, steps = self._dictionary.listed, [part]
        if target not in _row(listed, part):
            steps += [noun for noun in _row(self._bases, part) if target in _row(listed, noun)][:1]
        return [*(self._source.texts[step] for step in steps), self._target.texts[target]]

    def _begins_a_term(self, key: str) -> bool:
        at = bisect_left(self._ordered, key)
        return at < len(self._ordered) and self._ordered[at].startswith(key)


def _row(matrix: sparse.csr_array, row: int) -> dict[int, float]:
    own = slice(*matrix.indptr[row : row + 2])
    return dict(zip(matrix.indices[own].tolist(), matrix.data[own].tolist(), strict=True))
