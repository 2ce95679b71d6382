"""Composition in one direction, as the ranker and `--method compose` use it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Floats, Ints, distinct, ranks_within
from corpus.numeric.matrices import cells
from corpus.seeds.project import Seeds
from corpus.terms import Terms
from lexicon.candidates import Candidates
from lexicon.compose.derivations import Explainer
from lexicon.compose.dictionary import Dictionary
from lexicon.compose.exact import Combiner
from lexicon.compose.inventory import inventory
from lexicon.compose.model import Model

_PROPOSED = 10
_SOUND_WEIGHT = 0.8
_LEAST_ATTESTED = 0.05


@dataclass(frozen=True)
class Composer:
    source: Terms
    target: Terms
    dictionary: Dictionary
    model: Model

    @classmethod
    def learn(
        cls, source: Terms, target: Terms, entries: sparse.csr_array, seeds: Seeds, hidden: Ints
    ) -> Self:
        """`entries` are source terms by target terms. They already lack those of the source
        terms whose ids are `hidden`, and nothing else of these is read from the seeds."""
        a, b = inventory(source), inventory(target)
        dictionary = Dictionary.of(a, b, entries, seeds, hidden)
        spelling = seeds.spelling if a.lang == seeds.languages[0] else seeds.spelling.reversed()
        return cls(source, target, dictionary, Model.learn(a, b, dictionary, spelling))

    def propose(self, sources: Ints) -> tuple[Ints, Ints]:
        """A few good targets for each source."""
        model, sources = self.model, distinct(sources)
        listed = np.flatnonzero(model.target.listed[: len(self.target)])
        claimed, targets, _ = cells(
            model.claims[model.source.group[sources]][:, : len(self.target)]
        )
        exact = cells(self.combiner.combine(sources))[:2]
        found = Candidates.of(
            model.search(sources, np.arange(len(self.target))),
            model.search(sources[model.source.listed[sources]], listed),
            (sources[claimed], targets),
        )
        odds = model.judge(found.sources, found.targets).odds
        beliefs = model.beliefs(found.sources, found.targets, odds)
        found = found[ranks_within(found.sources, beliefs) < _PROPOSED]
        found = Candidates.of((found.sources, found.targets), exact)
        return found.sources, found.targets

    def attested(self, sources: Ints) -> tuple[Ints, Ints, Floats]:
        """The default and the morphological composition, with each pair's probability."""
        sources, targets, weights = cells(self.combiner.combine(distinct(sources)))
        odds = self.model.judge(sources, targets).odds + np.log(weights)
        beliefs = self.model.beliefs(sources, targets, odds)
        kept = beliefs >= _LEAST_ATTESTED
        return sources[kept], targets[kept], beliefs[kept].astype(np.float32)

    def derivations(self, candidates: Candidates) -> dict[int, list[list[str]]]:
        """By row, a chain for each part of the source, where the parts explain the pair."""
        return self._explainer.chains(candidates)

    @cached_property
    def combiner(self) -> Combiner:
        a, b, model = len(self.source), len(self.target), self.model
        words = [
            sparse.diags_array((side.words.sizes == 1).astype(np.float32)) @ side.words.matrix
            for side in (model.source, model.target)
        ]
        alike = words[0] @ model.sounds @ words[1].T * _SOUND_WEIGHT
        known = self.dictionary.listed.maximum(self.dictionary.derived).maximum(alike)
        return Combiner.of(
            self.source, self.target, sparse.csr_array(known[:a, :b]), model.target.words.names
        )

    @cached_property
    def _explainer(self) -> Explainer:
        return Explainer(self.source, self.target, self.dictionary, self.model)
