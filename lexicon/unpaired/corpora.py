"""Both languages' text, loaded, and what is counted in each without any dictionary."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Floats, Ints
from corpus.numeric.matrices import cells, largest
from corpus.seeds.project import Seeds
from corpus.side import Side
from corpus.store import Store, texts
from corpus.workers import Workers
from lexicon.signals import context, lowrank, relatives
from lexicon.unpaired.counting import Table, count
from lexicon.unpaired.dependencies import templates
from lexicon.unpaired.inventory import Inventories, Inventory

Sides = tuple[Side, Side]
_COMMON_WORDS = 7000
NOTHING = np.zeros(0, np.int64)


def load_sides(store: Store) -> Sides:
    first, second = (
        texts.load(store, lang, texts.originals(store, lang)) for lang in store.languages
    )
    return first, second


@dataclass(frozen=True)
class Corpora:
    inventories: Inventories
    entries: sparse.csr_array  # of the seeds; the first language is in the rows
    hidden: tuple[Ints, Ints]  # the ids of the terms that have lost an entry

    @classmethod
    def of(
        cls, sides: Sides, seeds: Seeds, workers: Workers, also: Mapping[str, Ints] | None = None
    ) -> Self:
        """`also` holds, by language, the ids of phrases that must be terms."""
        calls = [(side, (also or {}).get(side.lang)) for side in sides]
        a, b = workers.in_threads(Inventory.of, calls)
        return cls.joining(a, b, seeds)

    @classmethod
    def joining(cls, a: Inventory, b: Inventory, seeds: Seeds) -> Self:
        entries = seeds.entries(a.terms, b.terms)
        # A compound in a dictionary is a term, however it stands in the text.
        a = replace(a, listed=a.listed | (~a.is_word & (entries.sum(axis=1) > 0)))
        b = replace(b, listed=b.listed | (~b.is_word & (entries.sum(axis=0) > 0)))
        return cls((a, b), entries, (NOTHING, NOTHING))

    def without(self, hidden: Sequence[Ints]) -> Self:
        """Less the entries of the hidden terms of either language."""
        rows, columns, weights = cells(self.entries)
        kept = ~np.isin(rows, hidden[0]) & ~np.isin(columns, hidden[1])
        entries = largest(rows[kept], columns[kept], weights[kept], self.entries.shape)
        ids = []
        for own, inventory, lost, earlier in zip(
            hidden, self.inventories, (rows, columns), self.hidden, strict=True
        ):
            ids.append(np.union1d(earlier, inventory.terms.ids[np.union1d(own, lost[~kept])]))
        return replace(self, entries=entries, hidden=(ids[0], ids[1]))

    @property
    def no_pairs(self) -> sparse.csr_array:
        return sparse.csr_array(self.entries.shape, dtype=np.float32)

    @property
    def listed(self) -> tuple[Ints, Ints]:
        first, second = (np.flatnonzero(inventory.listed) for inventory in self.inventories)
        return first, second


@dataclass(frozen=True)
class Profile:
    """The contexts of one language's listed terms."""

    tables: dict[str, Table]  # weighted: "near", "wide" and "templates"
    template_counts: Table
    vectors: Floats  # of low rank
    families: sparse.csr_array
    common: Ints  # the commonest words

    @classmethod
    def of(cls, inventory: Inventory, workers: Workers) -> Self:
        counts = template_counts(inventory, workers)
        weighted = context.emphasis(counts.values, counts.values.sum(axis=0))
        tables = context.windows(inventory, inventory.listed, workers)
        tables["templates"] = Table(weighted, counts.keys)
        views = [table.values for table in tables.values()]
        vectors = lowrank.reduced(views, inventory.frequency, inventory.is_word)
        words = np.flatnonzero(inventory.listed & inventory.is_word & (inventory.frequency > 2))
        common = words[np.argsort(-inventory.frequency[words], kind="stable")[:_COMMON_WORDS]]
        return cls(tables, counts, vectors, relatives.families(inventory), common)


def template_counts(inventory: Inventory, workers: Workers) -> Table:
    return count(inventory.terms, templates(inventory.terms), inventory.listed, workers)
