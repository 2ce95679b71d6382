"""The corpora with every signal that they allow, and the rounds of self-learning over them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Ints, distinct
from corpus.numeric.matrices import largest
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.workers import Workers
from lexicon.compose import Composer
from lexicon.compose.inventory import inventory as parts_inventory
from lexicon.signals import parallel as parallel_text
from lexicon.signals.cognates import Lookalikes
from lexicon.signals.parallel import Testimony
from lexicon.signals.rivals import Standings, blank
from lexicon.unpaired import bridge
from lexicon.unpaired.corpora import Corpora, Profile
from lexicon.unpaired.evidence import Evidence, Spaces, Standby
from lexicon.unpaired.inventory import SMALL
from lexicon.unpaired.scratch import release_memory
from lexicon.unpaired.shortlists import Scorer, Shortlist, shortlists
from lexicon.unpaired.space import Links

if TYPE_CHECKING:
    from lexicon.paired.parallel import Parallel

_LEARNED_PART = 0.9  # the weight of a sure learned pair as a part of a compound
_ENOUGH_FOR_SPELLING = 1000  # entries in the text; with fewer, learned pairs teach spelling too


@dataclass(frozen=True)
class Rounds:
    """Where self-learning ended."""

    standbys: list[Standby]
    standings: tuple[Standings, Standings]
    shortlists: list[Shortlist]
    learned: sparse.csr_array


@dataclass
class Study:
    """Whatever comes in twos has the project's first language, or the direction from it, first."""

    corpora: Corpora
    seeds: Seeds
    parallel: "Parallel | None"
    workers: Workers
    progress: Progress

    @cached_property
    def profiles(self) -> tuple[Profile, Profile]:
        self.progress("Counting contexts", 0, None)
        calls = [(inventory, self.workers) for inventory in self.corpora.inventories]
        release_memory()
        first, second = self.workers.in_threads(Profile.of, calls)
        release_memory()
        return first, second

    @cached_property
    def lookalikes(self) -> list[Lookalikes]:
        (a, b), entries, spelling = (
            self.corpora.inventories,
            self.corpora.entries,
            self.seeds.spelling,
        )
        calls = [(a, b, spelling, entries), (b, a, spelling.reversed(), entries.T.tocsr())]
        return list(self.workers.in_threads(Lookalikes, calls))

    @cached_property
    def by_spelling(self) -> sparse.csr_array:
        return bridge.by_spelling(self.corpora.inventories, self.lookalikes[0])

    @cached_property
    def domain_dictionary(self) -> sparse.csr_array:
        if self.parallel is None:
            return self.corpora.no_pairs
        return parallel_text.domain_dictionary(self.parallel, self.corpora.inventories)

    @cached_property
    def taught_templates(self) -> list[Links]:
        inventories, keys = self.corpora.inventories, self.template_keys
        if self.parallel is None:
            return []
        return [parallel_text.learned_templates(self.parallel, inventories, keys)]

    @cached_property
    def template_keys(self) -> tuple[Ints, Ints]:
        first, second = (profile.template_counts.keys for profile in self.profiles)
        return first, second

    @property
    def is_small(self) -> bool:
        return all(len(side.terms.side.tokens) <= SMALL for side in self.corpora.inventories)

    def composers(self, corpora: Corpora, learned: sparse.csr_array) -> list[Composer]:
        self.progress("Learning the parts of terms", 0, None)
        first, second = (inventory.terms for inventory in corpora.inventories)
        # Both directions need both, so they are made before the two threads part ways.
        list(self.workers.in_threads(parts_inventory, [(first,), (second,)]))
        found = learned if learned.nnz else self.domain_dictionary.maximum(self.by_spelling) * 0.7
        parts = corpora.entries.maximum(found * np.float32(_LEARNED_PART))
        calls = [
            (first, second, parts, self.seeds, corpora.hidden[0]),
            (second, first, parts.T.tocsr(), self.seeds, corpora.hidden[1]),
        ]
        return list(self.workers.in_threads(Composer.learn, calls))

    def standby(
        self,
        reverse: bool,
        corpora: Corpora,
        composer: Composer,
        sources: Ints,
        testimony: Testimony | None = None,
    ) -> Standby:
        """For the given sources. `corpora` are the study's own, perhaps with entries hidden."""
        source, target = corpora.inventories[reverse], corpora.inventories[not reverse]
        entries = corpora.entries.T.tocsr() if reverse else corpora.entries
        found = [self.lookalikes[reverse].find(sources)[:2]]
        found += [composer.propose(sources)] if len(sources) else []
        rows, columns = map(np.concatenate, zip(*found, strict=True))
        proposed = largest(rows, columns, np.ones(len(rows), np.float32), entries.shape)
        if self.parallel and not testimony and len(sources):
            hidden = corpora.hidden[reverse]
            testimony = Testimony.of(self.parallel, corpora.inventories, reverse, sources, hidden)
        return Standby(source, target, entries, proposed, composer, testimony)

    def standbys(
        self,
        corpora: Corpora,
        learned: sparse.csr_array,
        sources: Sequence[Ints],
        testimonies: Sequence[Testimony | None] = (None, None),
    ) -> list[Standby]:
        composers = self.composers(corpora, learned)
        calls = [(bool(n), corpora, composers[n], sources[n], testimonies[n]) for n in (0, 1)]
        return list(self.workers.in_threads(self.standby, calls))

    def evidence(self, standbys: Sequence[Standby], learned: sparse.csr_array) -> list[Evidence]:
        entries, profiles = standbys[0].entries, self.profiles
        known = entries.maximum(self.by_spelling).maximum(self.domain_dictionary)
        pairs = bridge.weighted(self.corpora.inventories, known, learned)
        release_memory()
        spaces = Spaces.of(profiles, pairs, self.taught_templates)
        is_taught = self.seeds.with_default or self.corpora.entries.nnz >= _ENOUGH_FOR_SPELLING
        spelling = self.seeds.spelling if is_taught else None
        calls = [(standbys[n], profiles, spaces, pairs, spelling, bool(n)) for n in (0, 1)]
        evidence = list(self.workers.in_threads(Evidence.of, calls))
        release_memory()
        return evidence

    def rounds(self, hidden: Sequence[Ints], scorer: Scorer) -> Rounds:
        """Rank the commoner terms, add the sure pairs to the bridge, and rank them again. The
        hidden terms take part like any that the dictionary lacks."""
        first, second = self.corpora.inventories
        _ = self.profiles  # counting needs the most scratch memory, so it goes first
        sources = []
        for side, own in zip((first, second), hidden, strict=True):
            least = 3 if self.is_small else np.where(side.is_word, 8, 30)
            sources.append(np.union1d(np.flatnonzero(side.listed & (side.frequency >= least)), own))
        learned = self.corpora.no_pairs
        standings = (blank(len(first)), blank(len(second)))
        standbys = self.standbys(self.corpora.without(hidden), learned, self.corpora.listed)
        count = 1 + self.is_small + (self.corpora.entries.nnz < _ENOUGH_FOR_SPELLING)
        for number in range(count):
            self.progress("Learning from contexts", number, count)
            evidence = self.evidence(standbys, learned)
            lists = shortlists(evidence, sources, standings, scorer, self.workers, hidden)
            del evidence
            learned = bridge.learned(lists, scorer, self.corpora.entries.shape)
        return Rounds(standbys, standings, lists, learned)

    def concluded(self, rounds: Rounds) -> list[Evidence]:
        """The evidence of every entry and of all that the rounds learned."""
        corpora = self.corpora
        if self.is_small:
            testimonies = [standby.testimony for standby in rounds.standbys]
            standbys = self.standbys(corpora, rounds.learned, corpora.listed, testimonies)
        else:  # a large corpus has long since made up for the few entries that were hidden
            both = (corpora.entries, corpora.entries.T.tocsr())
            standbys = [
                replace(old, entries=own) for old, own in zip(rounds.standbys, both, strict=True)
            ]
        evidence = self.evidence(standbys, rounds.learned)
        del self.profiles  # hundreds of megabytes, now held in the evidence's form
        return evidence

    def ranked(
        self,
        sources: Sequence[Ints],
        learned: sparse.csr_array,
        standings: tuple[Standings, Standings],
        scorer: Scorer,
    ) -> tuple[list[Standby], list[Shortlist]]:
        """Only the given sources, against the standings of an earlier lesson. Their likely
        targets are ranked the other way first, since those may not have met them yet."""
        standbys = self.standbys(self.corpora, learned, sources)
        evidence = self.evidence(standbys, learned)
        lists = shortlists(evidence, sources, standings, scorer, self.workers)
        partners = [distinct(shortlist.candidates.targets) for shortlist in lists[::-1]]
        partners = [np.setdiff1d(found, own) for found, own in zip(partners, sources, strict=True)]
        calls = [(bool(n), self.corpora, standbys[n].composer, partners[n]) for n in (0, 1)]
        others = zip(evidence, self.workers.in_threads(self.standby, calls), strict=True)
        facing = [replace(one, standby=standby) for one, standby in others]
        shortlists(facing, partners, standings, scorer, self.workers)
        return standbys, shortlists(evidence, sources, standings, scorer, self.workers)
