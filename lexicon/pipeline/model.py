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
from corpus.store.staging import Staging
from lexicon.archive.joined import Archive
from lexicon.pipeline.pair_evidence import PairedText
from lexicon.plan import is_current
from lexicon.ranking.network import Ranker, Rankers

MODEL, ARCHIVE = "model", "archive"  # their names in the store
_LEARNED_WEIGHT = 0.9


@dataclass(frozen=True)
class Model:
    rankers: Rankers
    learned: Ints  # two rows of ids: the sure translations of short terms in the pairs
    jumps: Floats  # of the word aligner

    @classmethod
    def shipped(cls) -> Self:
        ranker = Ranker.shipped()
        return cls(Rankers(ranker, ranker), np.zeros((2, 0), np.int64), FIRST_JUMPS)

    @classmethod
    def load(cls, store: Store) -> Self:
        return (is_current(store) and models.load_object(store, MODEL, cls)) or cls.shipped()

    @classmethod
    def staged(cls, staging: Staging) -> Self:
        return models.load_object(staging, MODEL, cls) or cls.shipped()

    def save(self, store: Store) -> None:
        models.save_object(store, MODEL, self)

    def for_pairing(self, seeds: Seeds) -> Seeds:
        """Beside a full-size dictionary, learned entries add false pairs and no true ones."""
        if seeds.with_default or not self.learned.size:
            return seeds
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
    return models.load_object(store, ARCHIVE, Archive) if is_current(store) else None


def save_archive(store: Store, archive: Archive | None) -> None:
    if archive is None:
        models.remove(store, ARCHIVE)
    else:
        models.save_object(store, ARCHIVE, archive)
