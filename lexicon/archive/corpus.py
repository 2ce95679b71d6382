"""All that is counted of one language's text without any dictionary."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from corpus.boundaries import edges
from corpus.numeric.arrays import Bools, Ints, positions
from corpus.numeric.matrices import resized
from corpus.numeric.memory import release_memory
from corpus.side import Side
from corpus.terms import Terms
from corpus.workers import Workers
from lexicon.comparable.contexts import RELATIONS, Contexts, Table, count
from lexicon.comparable.dependencies import templates
from lexicon.comparable.embeddings import Embedding
from lexicon.comparable.inventory import Inventory, restricted, worth_keeping
from lexicon.compose.segmentation import Segmentation
from lexicon.features.relatives import families

# A narrow window finds words of one kind, and a wide one words of one subject.
_NEAR, _WIDE = 3, 15  # content words on each side
_KEPT = {"near": 300, "wide": 200, "templates": 300}  # contexts of a term
_LEAST_UNIT = 5  # occurrences of a compound that is a context itself
_PROFILED_COMPOUNDS = 30_000  # that have contexts, since they may be answers, though not listed


class Wanted(NamedTuple):
    """What a further shard must count, as ids of terms."""

    known: Ints
    profiled: Ints  # those that have contexts
    units: dict[str, Ints]  # those that are contexts


@dataclass(frozen=True)
class Counts:
    """Of one shard of text, or the sum of several."""

    inventory: Inventory
    contexts: dict[str, Table]

    @classmethod
    def of(cls, side: Side, translated: Bools, workers: Workers) -> Self:
        """`translated` marks the texts that have a translation."""
        terms, inventory = take_inventory(side, translated)
        inventory = inventory.listing()
        words = inventory.is_word & (inventory.frequency > 1)
        units = {
            "near": words | (inventory.listed & (inventory.frequency >= _LEAST_UNIT)),
            "wide": words,
        }
        return cls(inventory, dict(_counted(terms, _profiled(inventory), units, workers, True)))

    @classmethod
    def of_more(cls, side: Side, wanted: Wanted, workers: Workers) -> Self | None:
        """Of untranslated text. None if it has no words."""
        if not side.content.any():
            return None
        terms, inventory = take_inventory(side, None, wanted.known)
        profiled = _profiled(inventory.listing()) | np.isin(terms.ids, wanted.profiled)
        units = {name: np.isin(terms.ids, ids) for name, ids in wanted.units.items()}
        return cls(inventory, dict(_counted(terms, profiled, units, workers, True)))

    def wanted(self) -> Wanted:
        ids = self.inventory.ids
        units = {name: ids[self.contexts[name].keys // RELATIONS] for name in ("near", "wide")}
        return Wanted(ids, ids[self.contexts["wide"].term_totals > 0], units)

    def adding(self, more: Self | None, most_terms: int) -> Self:
        """Once there are `most_terms`, new ones are passed over."""
        if more is None:
            return self
        inventory = self.inventory.adding(more.inventory, grows=len(self.inventory) < most_terms)
        numbers = inventory.index(more.inventory.ids)
        tables = {
            name: table.taller(len(inventory)).adding(more.contexts[name], numbers, _KEPT[name], 1)
            for name, table in self.contexts.items()
        }
        return type(self)(inventory, tables)


@dataclass(frozen=True)
class Corpus:
    segmentation: Segmentation
    contexts: dict[str, Table]
    embedding: Embedding
    families: sparse.csr_array
    ranked_at: Ints  # each term's frequency when an update last ranked it

    @classmethod
    def of(cls, counts: Counts, workers: Workers) -> Self:
        inventory = counts.inventory.unlisted().listing().with_word_list()
        profiled = _profiled(inventory)
        tables = {name: table.only(profiled) for name, table in counts.contexts.items()}
        release_memory()
        with workers.meanwhile(_embedded, inventory, tables, np.flatnonzero(profiled)) as embedding:
            segmentation, related = Segmentation.of(inventory), families(inventory)
        ranked_at = np.zeros(len(inventory), np.int32)
        corpus = cls(segmentation, tables, embedding.result(), related, ranked_at)
        return corpus.with_inventory(corpus.inventory)

    @property
    def inventory(self) -> Inventory:
        return self.segmentation.inventory

    @property
    def has_contexts(self) -> Bools:
        return self.contexts["wide"].term_totals > 0

    def with_inventory(self, inventory: Inventory) -> Self:
        """For an inventory that has grown from this one's."""
        size = len(inventory)
        return type(self)(
            self.segmentation.extended(inventory),
            {name: table.taller(size) for name, table in self.contexts.items()},
            self.embedding,
            resized(self.families, (size, size)),
            np.pad(self.ranked_at, (0, size - len(self.ranked_at))),
        )

    def adding(self, side: Side, workers: Workers, sign: int = 1) -> Self:
        """With the counts of more untranslated text, or with `sign` -1 without those of some."""
        terms, more = take_inventory(side, None, self.inventory.ids)
        inventory = self.inventory.adding(more, sign).listing().with_word_list()
        corpus = self.with_inventory(inventory)
        return corpus.with_contexts(terms, inventory.listed | corpus.has_contexts, workers, sign)

    def with_contexts(self, terms: Terms, wanted: Bools, workers: Workers, sign: int = 1) -> Self:
        """Add the contexts that the `wanted` terms of the inventory have in some text."""
        numbers = self.inventory.index(terms.ids)
        own = np.append(wanted, False)[numbers]
        if not own.any():
            return self
        units = {
            name: positions(self.contexts[name].keys, numbers * RELATIONS) >= 0
            for name in ("near", "wide")
        }
        tables = {
            name: self.contexts[name].adding(more, numbers, _KEPT[name], sign)
            for name, more in _counted(terms, own, units, workers, prune=False)
        }
        rows = np.sort(numbers[own])
        views = [table.weighted(rows) for table in tables.values()]
        return replace(self, contexts=tables, embedding=self.embedding.folding_in(rows, views))


def take_inventory(
    side: Side, translated: Bools | None, known: Ints | None = None, phrases: Ints | None = None
) -> tuple[Terms, Inventory]:
    """The terms worth keeping, numbered alike in both results. Those whose ids are `known` are
    kept in any case, and so are the `phrases`, even if they fit no pattern."""
    terms = Terms.find(side, also=phrases, lines=True)
    around = edges(terms)
    kept = worth_keeping(terms, around)
    for ids in (known, phrases):
        kept |= np.isin(terms.ids, ids if ids is not None else [])
    terms, around = restricted(terms, around, kept)
    return terms, Inventory.of(terms, around, translated)


def _embedded(inventory: Inventory, tables: dict[str, Table], rows: Ints) -> Embedding:
    views = (table.weighted(rows) for table in tables.values())
    return Embedding.learn(rows, views, (inventory.frequency * inventory.is_word)[rows])


def _profiled(inventory: Inventory) -> Bools:
    profiled = inventory.listed.copy()
    profiled[inventory.best_compounds(_PROFILED_COMPOUNDS, inventory.frequency > 1)] = True
    return profiled


def _counted(
    terms: Terms, wanted: Bools, units: dict[str, Bools], workers: Workers, prune: bool
) -> Iterator[tuple[str, Table]]:
    kinds = {
        "near": lambda: Contexts.window(terms, _NEAR, units["near"]),
        "wide": lambda: Contexts.window(terms, _WIDE, units["wide"], across_sentences=True),
        "templates": lambda: templates(terms),
    }
    for name, contexts in kinds.items():
        yield name, count(terms, contexts(), wanted, workers, _KEPT[name] if prune else None)
