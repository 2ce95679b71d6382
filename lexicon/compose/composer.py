"""Composition in one direction, as the ranker uses it."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Ints, ranks_within
from corpus.numeric.matrices import cells
from lexicon.candidates import Candidates
from lexicon.compose.derivations import Chains, Explainer
from lexicon.compose.dictionary import Dictionary
from lexicon.compose.model import Model
from lexicon.compose.search import PartIndex

_LEAST_SHARE = 0.15  # of either term, that the other explains
_LIKELY = 8
_LITERAL = 4  # more, whose parts match best, however rare or taken they are


@dataclass(frozen=True)
class Composer:
    dictionary: Dictionary
    model: Model
    every_target: PartIndex
    lines: PartIndex  # a line of a term list is also sought among the other language's lines

    @classmethod
    def of(cls, model: Model, entries: sparse.csr_array) -> Self:
        source, target = model.source, model.target
        held = target.frequency > 0
        indexes = (model.index(np.flatnonzero(mask)) for mask in (held, held & target.is_line))
        return cls(Dictionary.of(source, target, entries), model, *indexes)

    def propose(self, sources: Ints) -> tuple[Ints, Ints]:
        """A few good targets for each source."""
        model = self.model
        claimed, targets, _ = cells(model.claims[model.source.group[sources]])
        found = Candidates.of(
            self.every_target.search(model.tables, sources),
            self.lines.search(model.tables, sources[model.source.is_line[sources]]),
            (sources[claimed], targets),
        )
        words, pieces, odds = model.judge(found.sources, found.targets)
        shares = [(fit.source_share, fit.target_share) for fit in (words, pieces)]
        # The search also follows a source's own entries and matches. These shares leave them out,
        # so that an entry does not propose itself.
        kept = np.max(shares, axis=(0, 1)) > _LEAST_SHARE
        found, explained = found[kept], np.prod(shares, axis=1).sum(axis=0)[kept]
        likely = ranks_within(
            found.sources, model.beliefs(found.sources, found.targets, odds[kept])
        )
        literal = (ranks_within(found.sources, explained) < _LITERAL) & (explained > 0.2)
        found = found[(likely < _LIKELY) | literal]
        return found.sources, found.targets

    def derivations(self, candidates: Candidates) -> dict[int, Chains]:
        """By row, a chain for each part of the source, where the parts explain the pair."""
        return Explainer(self.dictionary, self.model).chains(candidates)
