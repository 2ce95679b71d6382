"""Both languages' corpora, and all that ties them together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Ints
from corpus.numeric.matrices import cells, resized, turned
from corpus.seeds.project import Seeds
from corpus.transliteration import TransliterationModel
from corpus.workers import Workers
from lexicon.archive.cognates import Cognates
from lexicon.archive.corpus import Corpus
from lexicon.comparable import seed_lexicon
from lexicon.comparable.contexts import Links, linked
from lexicon.comparable.seed_lexicon import Inventories
from lexicon.compose import sounds
from lexicon.compose.dictionary import Dictionary
from lexicon.compose.model import Model
from lexicon.features.hubness import Neighbours, no_neighbours
from lexicon.features.spelling import Orthography

ENOUGH_ENTRIES = 1000  # in the text; with fewer, the dictionary is too small to learn spelling from
_BY_SPELLING = 0.5  # the weight of a pair that only its spelling vouches for
_LEARNED_PART = 0.9  # the weight of a sure learned pair as a part of a compound


@dataclass(frozen=True)
class Transfer:
    """What carries evidence from one language to the other. It stays until the archive relearns."""

    learned: sparse.csr_array  # by self-learning, and from paired text
    seed_lexicon: sparse.csr_array  # those, dictionary entries and sure cognates
    links: dict[str, Links]  # for each kind of context
    spelling: TransliterationModel
    orthographies: tuple[Orthography, ...]

    @classmethod
    def of(
        cls,
        corpora: Sequence[Corpus],
        entries: sparse.csr_array,
        cognates: Cognates,
        learned: sparse.csr_array,
        seeds: Seeds,
    ) -> Self:
        a, b = both = (corpora[0].inventory, corpora[1].inventory)
        known = entries.maximum(cognates.beyond_doubt(both) * np.float32(_BY_SPELLING))
        pairs = seed_lexicon.weighted(both, known, learned)
        first, second = (corpus.contexts for corpus in corpora)
        spelling = seeds.spelling
        if not seeds.with_default and entries.nnz < ENOUGH_ENTRIES:
            left, right, weights = cells(pairs)
            words = a.is_word[left] & b.is_word[right] & (weights > 0.3)
            spelling = spelling.of_letters(a.letters[left[words]], b.letters[right[words]])
        links = {name: linked(first[name], second[name], pairs) for name in first}
        orthographies = (Orthography.of(a, b, pairs), Orthography.of(b, a, pairs.T.tocsr()))
        return cls(learned, pairs, links, spelling, orthographies)


@dataclass(frozen=True)
class Archive:
    """Matrices have the project's first language in their rows. Whatever comes in twos has that
    language, or the direction from it, first."""

    corpora: tuple[Corpus, ...]
    texts: Ints  # the numbers of those that were counted
    entries: sparse.csr_array
    cognates: Cognates
    transfer: Transfer
    compositions: tuple[Model, ...]
    neighbours: tuple[Neighbours, ...]

    @classmethod
    def joining(
        cls, corpora: Sequence[Corpus], texts: Ints, seeds: Seeds, taught: Ints, workers: Workers
    ) -> Self:
        """`taught` has two rows of ids: the sure translations of the paired text."""
        entries = seed_lexicon.dictionary_entries(
            seeds, (corpora[0].inventory, corpora[1].inventory)
        )
        # A compound in a dictionary is a term, however it stands in the text.
        first, second = (
            corpus.with_inventory(
                own.listing(~own.is_word & ~own.facts.borrowed & (entries.sum(axis=1 - n) > 0))
            )
            for n, corpus in enumerate(corpora)
            for own in [corpus.inventory]
        )
        both = (first.inventory, second.inventory)
        cognates = Cognates.find(both, entries, seeds, workers)
        rows, columns = (side.index(ids) for side, ids in zip(both, taught, strict=True))
        held = np.minimum(rows, columns) >= 0
        learned = seed_lexicon.in_text(seed_lexicon.ones(rows[held], columns[held], both), both)
        transfer = Transfer.of((first, second), entries, cognates, learned, seeds)
        neighbours = (no_neighbours(*entries.shape), no_neighbours(*entries.shape[::-1]))
        archive = cls((first, second), texts, entries, cognates, transfer, (), neighbours)
        return archive.recomposed(
            workers, cognates.beyond_doubt(both) * np.float32(_BY_SPELLING * 0.7)
        )

    @property
    def inventories(self) -> Inventories:
        return self.corpora[0].inventory, self.corpora[1].inventory

    @property
    def parts(self) -> sparse.csr_array:
        """The pairs that may explain the parts of longer terms."""
        return self.entries.maximum(self.transfer.learned * np.float32(_LEARNED_PART))

    def relinked(self, learned: sparse.csr_array, seeds: Seeds) -> Self:
        transfer = Transfer.of(self.corpora, self.entries, self.cognates, learned, seeds)
        return replace(self, transfer=transfer)

    def with_entries(self, seeds: Seeds) -> Self:
        """For dictionaries that have changed."""
        entries = seed_lexicon.dictionary_entries(seeds, self.inventories)
        return replace(self, entries=entries).relinked(self.transfer.learned, seeds)

    def recomposed(self, workers: Workers, guesses: sparse.csr_array | None = None) -> Self:
        """Learn the parts of terms from what is now known, and perhaps from some guesses."""
        parts = self.parts if guesses is None else self.parts.maximum(guesses)
        sides = [corpus.segmentation for corpus in self.corpora]
        alike = sounds.alike(sides[0], sides[1], self.cognates.odds, self.transfer.spelling)

        def learn(reverse: bool) -> Model:
            source, target = sides[reverse], sides[not reverse]
            dictionary = Dictionary.of(source, target, turned(parts, reverse))
            return Model.learn(source, target, dictionary, [turned(one, reverse) for one in alike])

        return replace(self, compositions=tuple(workers.in_threads(learn, [(False,), (True,)])))

    def with_corpora(self, corpora: Sequence[Corpus], seeds: Seeds, workers: Workers) -> Self:
        """For corpora that have grown from these."""
        first, second = corpora
        both, sides = (first.inventory, second.inventory), (first.segmentation, second.segmentation)
        shape = (len(both[0]), len(both[1]))
        entries = resized(self.entries, shape)
        if shape != self.entries.shape:
            entries = entries + seed_lexicon.dictionary_entries(seeds, both, self.entries.shape)
        learned, pairs = (
            resized(m, shape) for m in (self.transfer.learned, self.transfer.seed_lexicon)
        )
        return type(self)(
            (first, second),
            self.texts,
            entries,
            self.cognates.extended(both, seeds.spelling, workers),
            replace(self.transfer, learned=learned, seed_lexicon=pairs),
            tuple(
                model.extended(sides[n], sides[1 - n]) for n, model in enumerate(self.compositions)
            ),
            tuple(
                {name: resized(matrix, (shape[1 - n], shape[n])) for name, matrix in own.items()}
                for n, own in enumerate(self.neighbours)
            ),
        )
