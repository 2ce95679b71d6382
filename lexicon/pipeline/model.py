"""What a project has learned as a whole, and keeps until it learns again."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from clir.word_alignment import FIRST_JUMPS
from corpus.numeric.arrays import Floats, Ints
from corpus.seeds.project import Seeds, pair_matrix
from corpus.store import Store, models, postings
from corpus.store.postings import Posting
from lexicon.archive.joined import Archive
from lexicon.parallel.corpus import ParallelCorpus
from lexicon.pipeline.pair_evidence import PairedText, Traits
from lexicon.plan import is_current
from lexicon.ranking.network import Ranker

_LEARNED_WEIGHT = 0.9


@dataclass(frozen=True)
class Model:
    ranker: Ranker
    learned: Ints  # two rows of ids: the sure translations of short terms in the pairs
    jumps: Floats  # of the word aligner

    @classmethod
    def shipped(cls) -> Self:
        return cls.starting(Ranker.shipped())

    @classmethod
    def starting(cls, ranker: Ranker) -> Self:
        return cls(ranker, np.zeros((2, 0), np.int64), FIRST_JUMPS)

    @classmethod
    def load(cls, store: Store) -> Self:
        return (is_current(store) and models.load_object(store, "model", cls)) or cls.shipped()

    def save(self, store: Store) -> None:
        models.save_object(store, "model", self)
        models.remove(store, "paired")  # with "unpaired", the model of format 1
        models.remove(store, "unpaired")

    def for_pairing(self, seeds: Seeds) -> Seeds:
        return seeds.adding(self.learned[0], self.learned[1], _LEARNED_WEIGHT)

    def paired_text(
        self, corpus: ParallelCorpus, traits: Sequence[Traits], pairs: int
    ) -> PairedText:
        """Learned pairs explain parts of longer terms. They never guide linking or alignment,
        where they would become evidence for themselves."""
        learned = pair_matrix(corpus.bitext[0].terms, corpus.bitext[1].terms, *self.learned)
        return PairedText(corpus, traits, pairs, learned * _LEARNED_WEIGHT)


def posted_traits(
    store: Store, corpus: ParallelCorpus, changed: Mapping[str, dict[int, Posting]]
) -> list[Traits]:
    """For a part of the pairs, with the stored counts of all. `changed` ones are not stored yet."""
    return [
        Traits.of(half, postings.of(store, lang, half.terms.ids.tolist()) | changed.get(lang, {}))
        for half, lang in zip(corpus.bitext, store.languages, strict=True)
    ]


def load_archive(store: Store) -> Archive | None:
    return models.load_object(store, "archive", Archive) if is_current(store) else None


def save_archive(store: Store, archive: Archive | None) -> None:
    if archive is None:
        models.remove(store, "archive")
    else:
        models.save_object(store, "archive", archive)
