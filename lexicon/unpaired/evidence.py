"""Every signal, ready to propose and describe the candidates of one direction."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Floats, Ints
from corpus.numeric.matrices import cells, unit_rows, values_at
from corpus.numeric.nearest import Index, strongest
from corpus.transliteration import TransliterationModel
from lexicon.candidates import Candidates, Columns
from lexicon.compose import Composer
from lexicon.signals import composition, context, frequency, lowrank, rivals, templates
from lexicon.signals.cognates import Correspondences
from lexicon.signals.parallel import Testimony
from lexicon.signals.relatives import Relatives
from lexicon.unpaired.corpora import Profile
from lexicon.unpaired.inventory import Inventory
from lexicon.unpaired.scratch import release_memory
from lexicon.unpaired.space import Links, Space, generated, projected
from settings.unpaired import UnpairedSettings

_BY_CONTEXT, _AMONG_COMMON = 16, 25  # candidates a source
_LEAST_COMMON = 4  # occurrences of a source that is compared with the common words
_QUERY_CONTEXTS = 120
_INDEXED = 250  # contexts of a term, in each kind of vector
_POSTINGS = 300
_SIMILARITIES = ("context.near", "context.wide", "templates.cosine")


@dataclass(frozen=True)
class Standby:
    """The signals of one direction that do not change with the bridge."""

    source: Inventory
    target: Inventory
    entries: sparse.csr_array
    proposed: sparse.csr_array  # by spelling and by composition
    composer: Composer
    testimony: Testimony | None


@dataclass(frozen=True)
class Spaces:
    """The context vectors of both languages, as one bridge joins them."""

    weighted: dict[str, Space]
    template_counts: Space
    queries: tuple[sparse.csr_array, ...]  # of each language: all its vectors side by side, pruned
    indexes: tuple[tuple[Index, Index], ...]  # of all its terms, and of its common words

    @classmethod
    def of(
        cls,
        profiles: tuple[Profile, Profile],
        bridge: sparse.csr_array,
        taught: list[Links],
    ) -> Self:
        """`taught` are the bilingual templates that parallel text gave."""
        first, second = profiles
        links = {
            name: generated(first.tables[name], second.tables[name], bridge)
            for name in first.tables
        }
        links["templates"] = templates.united(links["templates"], *taught)
        counted = (first.template_counts, second.template_counts)
        counts = templates.seed_space(*counted, links["templates"], UnpairedSettings())
        # One language at a time: this is where a lesson's memory peaks.
        both = [_searchable(profiles[n], links, n) for n in (0, 1)]
        (a, b), queries, indexes = zip(*both, strict=True)
        return cls({name: (a[name], b[name]) for name in a}, counts, queries, indexes)


def _searchable(
    profile: Profile, links: dict[str, Links], side: int
) -> tuple[dict[str, sparse.csr_array], sparse.csr_array, tuple[Index, Index]]:
    vectors = {
        name: unit_rows(projected(profile.tables[name], links[name], side)) for name in links
    }
    merged = sparse.hstack([strongest(one, _INDEXED) for one in vectors.values()], format="csr")
    release_memory()
    indexes = (Index(merged, _POSTINGS), Index(merged, _POSTINGS, profile.common))
    return vectors, strongest(merged, _QUERY_CONTEXTS), indexes


@dataclass(frozen=True)
class Evidence:
    standby: Standby
    spaces: dict[str, Space]
    template_counts: Space
    queries: sparse.csr_array
    indexes: tuple[Index, Index]
    common: Ints  # among the targets
    vectors: lowrank.Mapped
    spelling: Correspondences
    relatives: Relatives

    @classmethod
    def of(
        cls,
        standby: Standby,
        profiles: tuple[Profile, Profile],
        spaces: Spaces,
        bridge: sparse.csr_array,
        spelling: TransliterationModel | None,
        reverse: bool,
    ) -> Self:
        """The last five are given with the project's first language first."""
        source, target = profiles[reverse], profiles[not reverse]
        if reverse:
            bridge, spelling = bridge.T.tocsr(), spelling and spelling.reversed()
        return cls(
            standby,
            {name: (space[reverse], space[not reverse]) for name, space in spaces.weighted.items()},
            (spaces.template_counts[reverse], spaces.template_counts[not reverse]),
            spaces.queries[reverse],
            spaces.indexes[not reverse],
            target.common,
            lowrank.mapped(source.vectors, target.vectors, bridge),
            Correspondences.of(standby.source, standby.target, bridge, spelling),
            Relatives.of(source.families, target.families, bridge),
        )

    def propose(self, sources: Ints) -> Candidates:
        standby = self.standby
        rows, targets, _ = cells(standby.proposed[sources] + standby.entries[sources])
        # Rare terms and compounds would crowd the common words out of a single search.
        counts, is_word = standby.source.frequency[sources], standby.source.is_word[sources]
        words = sources[is_word & (counts >= _LEAST_COMMON)]
        return Candidates.of(
            (sources[rows], targets),
            self.indexes[0].nearest(self.queries, sources, _BY_CONTEXT)[:2],
            self.indexes[1].nearest(self.queries, words, _AMONG_COMMON)[:2],
            lowrank.propose(self.vectors, words, self.common, _AMONG_COMMON),
            self.relatives.propose(sources),
            *(standby.testimony.propose(sources) if standby.testimony else ()),
        )

    def measure(self, candidates: Candidates) -> Columns:
        """The columns by which rivals are compared."""
        spaces = self.spaces
        columns = (
            context.describe(spaces["near"], spaces["wide"], candidates)
            | templates.describe(spaces["templates"], self.template_counts, candidates)
            | lowrank.describe(self.vectors, candidates)
            | self.spelling.odds(candidates)
        )
        # Low-rank cosines run much higher than sparse ones.
        total = np.maximum(columns["context.lowrank"], 0) ** 2 / 3
        columns["context.all"] = (total + sum(columns[name] for name in _SIMILARITIES)) / 3
        return columns

    def describe(
        self, candidates: Candidates, measured: Columns, targets: rivals.Standings
    ) -> Columns:
        standby = self.standby
        sides = (standby.source, standby.target)
        return (
            measured
            | rivals.hubs(targets, candidates, measured)
            | self.spelling.describe(candidates)
            | self.relatives.describe(candidates)
            | frequency.describe(*sides, candidates)
            | frequency.taken("dictionary", *sides, standby.entries, candidates)
            | composition.describe(standby.composer, candidates)
            | (standby.testimony.describe(candidates) if standby.testimony else {})
        )

    def listed(self, candidates: Candidates) -> Floats:
        return values_at(self.standby.entries, candidates.sources, candidates.targets)
