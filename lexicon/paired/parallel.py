"""All the project's paired text, as one signal for the ranking of unpaired text."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from clir.pseudo_parallel import Bitext
from clir.sentence_alignment import Links
from clir.word_alignment import Alignment, Learned
from corpus.numeric.arrays import Floats, Ints, bounds, distinct
from corpus.seeds.project import Seeds
from corpus.store import Store, pairs
from corpus.workers import Workers
from lexicon.paired.describing import Traits
from lexicon.paired.evidence import Evidence
from lexicon.paired.model import Model
from lexicon.paired.scoring import Scorer
from lexicon.paired.training import with_glosses
from lexicon.ranking import Quotes


class Parallel:
    def __init__(self, evidence: Evidence, model: Model, workers: Workers) -> None:
        self._evidence, self._model, self._workers = evidence, model, workers

    @cached_property
    def _traits(self) -> list[Traits]:
        return [Traits.of(half) for half in self.bitext]

    @property
    def bitext(self) -> Bitext:
        return self._evidence.bitext

    @property
    def links(self) -> Links:
        return self._evidence.links

    @property
    def alignment(self) -> Alignment:
        return self._evidence.alignment

    def scorer(self, reverse: bool, hidden: Ints | None = None) -> Scorer:
        """With `hidden` source ids, linking and alignment are redone without their entries."""
        evidence, bitext = self._evidence, self.bitext
        if hidden is not None:
            marked = [np.zeros(len(half.terms), bool) for half in bitext]
            marked[reverse] = np.isin(bitext[reverse].terms.ids, hidden)
            known = evidence.knowledge
            blind = known.hiding(*with_glosses(bitext, known.entries, marked[0], marked[1]))
            evidence, _ = Evidence.learn(bitext, blind, Learned.nothing(bitext), self._workers)
        return Scorer.of(evidence, self._traits, self._model, reverse, len(bitext[0].texts))

    def ranked(
        self, reverse: bool, ids: Ints, hidden: Ints | None = None
    ) -> tuple[Ints, Ints, Floats, Ints, Quotes]:
        """Source ids, target ids, probabilities, pairs that hold both, and example sentences."""
        source, target = self.bitext[reverse].terms, self.bitext[not reverse].terms
        sources = distinct(source.index(ids))
        # The ranker of unpaired text learns for itself how far to trust these.
        scorer = replace(self.scorer(reverse, hidden), trust=None)
        parts = list(scorer.rankings(sources[sources >= 0], self._workers))
        offsets = bounds(np.array([len(part.scores) for part in parts], np.int64))
        none, nowhere = np.zeros(0, np.int64), np.zeros((0, 5), np.int32)
        return (
            source.ids[np.concatenate([none, *(part.candidates.sources for part in parts)])],
            target.ids[np.concatenate([none, *(part.candidates.targets for part in parts)])],
            np.concatenate([np.zeros(0, np.float32), *(part.scores for part in parts)]),
            np.concatenate([none, *(part.together for part in parts)]),
            Quotes(
                np.concatenate(
                    [none, *(p.quotes.rows + at for p, at in zip(parts, offsets, strict=False))]
                ),
                np.concatenate([nowhere, *(part.quotes.source for part in parts)]),
                np.concatenate([nowhere, *(part.quotes.target for part in parts)]),
                np.concatenate([np.zeros(0, bool), *(part.quotes.linked for part in parts)]),
            ),
        )


def load(store: Store, seeds: Seeds, workers: Workers) -> Parallel | None:
    """The pairs of the last update."""
    if not pairs.counted(store):
        return None
    evidence = Evidence.load(store, seeds, pairs.linked(store), workers)
    return Parallel(evidence, Model.load(store), workers)
