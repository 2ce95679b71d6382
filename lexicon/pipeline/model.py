"""What a project has learned as a whole, and keeps until it learns again."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from clir.pseudo_parallel import Half
from clir.word_alignment import FIRST_JUMPS
from corpus.numeric.arrays import Floats, Ints
from corpus.seeds.project import Seeds, pair_matrix
from corpus.store import Store, models, postings
from corpus.store.postings import Posting
from lexicon.archive.joined import Archive
from lexicon.pipeline.pair_evidence import PairedText
from lexicon.plan import is_current
from lexicon.ranking.network import Ranker, Rankers

_LEARNED_WEIGHT = 0.9


@dataclass(frozen=True)
class Model:
    rankers: Rankers
    learned: Ints  # two rows of ids: the sure translations of short terms in the pairs
    jumps: Floats  # of the word aligner

    @classmethod
    def shipped(cls) -> Self:
        return cls.starting(Ranker.shipped())

    @classmethod
    def starting(cls, ranker: Ranker) -> Self:
        return cls(Rankers(ranker, ranker), np.zeros((2, 0), np.int64), FIRST_JUMPS)

    @classmethod
    def load(cls, store: Store) -> Self:
        return (is_current(store) and models.load_object(store, "model", cls)) or cls.shipped()

    def save(self, store: Store) -> None:
        models.save_object(store, "model", self)
        models.remove(store, "paired")  # with "unpaired", the model of format 1
        models.remove(store, "unpaired")

    def for_pairing(self, seeds: Seeds) -> Seeds:
        return seeds.adding(self.learned[0], self.learned[1], _LEARNED_WEIGHT)

    def explaining(self, paired: PairedText) -> PairedText:
        """Learned pairs explain parts of longer terms. They never guide linking or alignment,
        where they would become evidence for themselves."""
        first, second = (half.terms for half in paired.corpus.bitext)
        return replace(paired, learned=pair_matrix(first, second, *self.learned) * _LEARNED_WEIGHT)


def posted(
    store: Store, changed: Mapping[str, dict[int, Posting]]
) -> Callable[[Half], dict[int, Posting]]:
    """The stored counts of a loaded part's terms. `changed` ones are not stored yet."""

    def of(half: Half) -> dict[int, Posting]:
        lang = half.terms.side.lang
        return postings.of(store, lang, half.terms.ids.tolist()) | changed.get(lang, {})

    return of


def load_archive(store: Store) -> Archive | None:
    return models.load_object(store, "archive", Archive) if is_current(store) else None


def save_archive(store: Store, archive: Archive | None) -> None:
    if archive is None:
        models.remove(store, "archive")
    else:
        models.save_object(store, "archive", archive)
