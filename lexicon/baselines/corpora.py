"""What the papers' methods for comparable text start from: both languages' whole text."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from corpus.languages import language
from corpus.numeric.arrays import Floats, Ints
from corpus.numeric.matrices import cells, largest, turned
from corpus.numeric.nearest import Index
from corpus.seeds.project import Seeds
from corpus.store import Store, texts
from corpus.terms import Terms
from corpus.workers import Workers
from lexicon.archive.cognates import Cognates
from lexicon.archive.corpus import take_inventory
from lexicon.candidates import NO_TERMS
from lexicon.comparable.contexts import Space
from lexicon.comparable.inventory import KIND_COUNTS, Inventory
from lexicon.comparable.seed_lexicon import Inventories, dictionary_entries
from lexicon.compose.segmentation import Segmentation
from lexicon.parallel.corpus import ParallelCorpus

Scored = tuple[Ints, Ints, Floats]  # sources, targets, and the method's own measure

_LEAST_SHARE = 0.2  # of a target's occurrences, in the source's part of speech
_LINKED = 0.5  # the confidence from which two sentences are an aligned segment


@dataclass(frozen=True)
class Corpora:
    """The source language comes first, and is in the rows of matrices. An inventory begins with
    the terms of its text, in the same order."""

    terms: tuple[Terms, ...]
    segmentations: tuple[Segmentation, ...]
    entries: sparse.csr_array
    cognates: sparse.csr_array  # ones for identical strings and sure cognates
    parallel: ParallelCorpus | None
    reverse: bool  # the source is the project's second language
    workers: Workers

    @classmethod
    def load(
        cls,
        store: Store,
        seeds: Seeds,
        lang: str,
        asked: Ints,
        parallel: ParallelCorpus | None,
        workers: Workers,
        hidden: Ints = NO_TERMS,
    ) -> Self | None:
        """`asked` and `hidden` are ids of source terms. None if a language has no words."""
        sides = [texts.load(store, code, texts.originals(store, code)) for code in store.languages]
        if not all(side.content.any() for side in sides):
            return None

        def counted(number: int) -> tuple[Terms, Segmentation]:
            side = sides[number]
            # Searching for phrases takes a pass over the text for each length.
            phrases = np.setdiff1d(asked, side.vocabulary.keys) if side.lang == lang else None
            terms, inventory = take_inventory(side, None, phrases=phrases)
            return terms, Segmentation.of(inventory.listing())

        terms, segmentations = zip(*workers.in_threads(counted, [(0,), (1,)]), strict=True)
        both, reverse = (
            (segmentations[0].inventory, segmentations[1].inventory),
            lang != store.languages[0],
        )
        entries = dictionary_entries(seeds, both)
        cognates = Cognates.find(both, entries, seeds, workers).beyond_doubt(both)
        turn = slice(None, None, -1 if reverse else 1)
        *pairs, weights = cells(entries)
        rows, columns = pairs[turn]
        shown = ~np.isin(both[reverse].ids[rows], hidden)
        entries = largest(rows[shown], columns[shown], weights[shown], entries.shape[turn])
        return cls(
            terms[turn],
            segmentations[turn],
            entries,
            turned(cognates, reverse),
            parallel,
            reverse,
            workers,
        )

    @property
    def inventories(self) -> Inventories:
        return self.segmentations[0].inventory, self.segmentations[1].inventory

    def aligned_segments(self) -> list[tuple[Terms, Ints]]:
        """For each language: the terms of the parallel text, and the sentence of each segment."""
        assert self.parallel is not None
        links = self.parallel.links[self.parallel.links.confidence >= _LINKED]
        halves = zip(self.parallel.bitext, (links.first, links.second), strict=True)
        return [(half.terms, sentences) for half, sentences in halves][:: -1 if self.reverse else 1]

    def nearest(self, space: Space, sources: Ints, count: int, dice: bool) -> Scored:
        """By dot product or Dice coefficient. Nouns, verbs, adjectives and multi-word lemmas are
        each compared with their own kind, and terms seen once are no candidates."""
        source, target = self.inventories
        found: list[Scored] = [(NO_TERMS, NO_TERMS, np.zeros(0, np.float32))]
        own, other = _categories(source)[sources].argmax(axis=1), _categories(target)
        for category in np.unique(own).tolist():
            allowed = np.flatnonzero((other[:, category] >= _LEAST_SHARE) & (target.frequency > 1))
            found.append(
                Index(space[1], rows=allowed).nearest(
                    space[0], sources[own == category], count, dice
                )
            )
        rows, columns, scores = map(np.concatenate, zip(*found, strict=True))
        return rows, columns, scores


def _categories(inventory: Inventory) -> Floats:
    """Each term's share in each category. Where words are not spaced, any noun may be several."""
    shares = inventory.facts.counts[:, KIND_COUNTS].T / np.maximum(inventory.frequency, 1)
    noun, name, adjective, participle, verb, other = shares
    several = ~inventory.is_word
    nominal = (noun + name) * ~(several & language(inventory.lang).spaced)
    return np.stack([several, nominal, adjective, participle + verb, other], axis=1)
