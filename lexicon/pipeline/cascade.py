"""The one way from terms to ranked translations. The evidence is chosen for each term.

Cheap evidence goes first: a term that stands in pairs is ranked there. If it also stands in
untranslated text and the pairs leave doubt, or if it stands in no pair, the same ranker weighs what
the archive adds. Every answer is calibrated once, at the end.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from corpus.numeric.arrays import Bools, Ints, distinct
from corpus.numeric.memory import release_memory
from corpus.progress import Progress, silent
from corpus.seeds.project import Seeds
from corpus.store.terms import TermRow
from corpus.workers import Workers
from lexicon.archive.corpus import Corpus
from lexicon.archive.joined import Archive
from lexicon.candidates import NO_TERMS
from lexicon.comparable.inventory import UNTRANSLATED, Inventory, restricted, with_parts
from lexicon.pipeline import pair_ranking, renderings
from lexicon.pipeline.archive_ranking import Shortlists
from lexicon.pipeline.pair_evidence import PairedText, PairEvidence
from lexicon.pipeline.ranking import Ranking
from lexicon.pipeline.rows import Headwords, Packer
from lexicon.ranking.calibration import Calibrator
from lexicon.ranking.network import Rankers

SURE = 0.9  # of an answer from pairs, and of its best sentence link, that settles a term


@dataclass
class Cascade:
    """Ranking leaves `archive` with the rivals that it met, and the terms that it borrowed."""

    rankers: Rankers
    seeds: Seeds
    workers: Workers
    paired: PairedText | None
    archive: Archive | None
    progress: Progress = silent
    weighs_pairs: bool = True  # else a term of untranslated text is ranked by the archive alone
    blind: bool = False  # a term's own dictionary entries are not offered
    compete: bool = True

    def rows(self, ids: Sequence[Ints]) -> list[TermRow]:
        """For the terms with these ids in each language, as far as they have any candidate."""
        return [row for packer, ranking in self.calibrated(ids) for row in packer.rows(ranking)]

    def calibrated(self, ids: Sequence[Ints]) -> Iterator[tuple[Packer, Ranking]]:
        calibrator = Calibrator.shipped()
        for packer, ranking in self.rankings(ids):
            limits = ranking.candidates.bounds
            scores = calibrator.scores(ranking.scores, ranking.features, limits, ranking.first)
            yield packer, replace(ranking, scores=renderings.combined(ranking, scores))

    def rankings(self, ids: Sequence[Ints]) -> Iterator[tuple[Packer, Ranking]]:
        """Not yet calibrated."""
        in_doubt: list[list[Ranking]] = [[], []]
        settled = [NO_TERMS, NO_TERMS]
        for reverse in (False, True):
            for packer, ranking in self._by_pairs(reverse, ids[reverse], in_doubt[reverse]):
                found = packer.source.ids[ranking.candidates.sources]
                settled[reverse] = np.append(settled[reverse], distinct(found))
                yield packer, ranking
        if self.archive is None:
            return
        carried = self.carry([Ranking.joined(own * self.weighs_pairs) for own in in_doubt])
        del in_doubt
        for reverse in (False, True):
            release_memory()
            inventory = self.archive.inventories[reverse]
            sources = _held(inventory, np.setdiff1d(ids[reverse], settled[reverse]))
            if len(sources):
                yield from self._by_archive(reverse, sources, carried[reverse])

    def carry(self, rankings: Sequence[Ranking]) -> list[Ranking]:
        """From the paired text's numbering of terms to the archive's, which borrows the targets
        that it lacks."""
        assert self.archive is not None
        if self.paired is None or not any(map(len, rankings)):
            return list(rankings)
        corpora = [
            borrowing(corpus, self.paired, n, rankings[1 - n].candidates.targets)
            for n, corpus in enumerate(self.archive.corpora)
        ]
        self.archive = self.archive.with_corpora(corpora, self.seeds, self.workers)
        numbers = [
            inventory.index(traits.phrases.ids)
            for inventory, traits in zip(self.archive.inventories, self.paired.traits, strict=True)
        ]
        return [
            own.renumbered(
                numbers[n][own.candidates.sources], numbers[1 - n][own.candidates.targets]
            )
            for n, own in enumerate(rankings)
        ]

    def shortlists(
        self, reverse: bool, sources: Ints, carried: Ranking, examined: Ints = NO_TERMS
    ) -> Shortlists:
        assert self.archive is not None
        how = {"blind": self.blind, "compete": self.compete}
        found = Shortlists.draw_up(
            self.archive,
            reverse,
            sources,
            carried,
            self.rankers.in_archive,
            self.workers,
            examined=examined,
            **how,
        )
        neighbours = list(self.archive.neighbours)
        neighbours[reverse] = found.evidence.neighbours
        self.archive = replace(self.archive, neighbours=tuple(neighbours))
        return found

    def _by_pairs(
        self, reverse: bool, ids: Ints, in_doubt: list[Ranking]
    ) -> Iterator[tuple[Packer, Ranking]]:
        """Gives the terms that the pairs settle, and adds the others to `in_doubt`."""
        if self.paired is None:
            return
        source, target = (self.paired.corpus.bitext[n].terms for n in (reverse, not reverse))
        sources = distinct(source.index(ids))
        sources = sources[sources >= 0]
        if not len(sources):
            return
        evidence, ranker = self.paired.evidence(reverse), self.rankers.in_pairs
        a, b = evidence.source.listing, evidence.target.listing
        frequency = evidence.source.frequency.astype(np.int64)
        packer = Packer(Headwords.of(source, a, frequency), Headwords.of(target, b), spellings=b)
        stage, elsewhere = (
            f"Ranking {source.side.lang} terms in pairs",
            self._elsewhere(reverse, source.ids),
        )
        for ranking in pair_ranking.rankings(evidence, ranker, sources, self.workers):
            is_open = _open(evidence, ranking, elsewhere, self.weighs_pairs)
            if is_open.any():
                in_doubt.append(compact(ranking[is_open]))
            if not is_open.all():
                yield packer, ranking[~is_open] if is_open.any() else ranking
            self.progress(
                stage, int(np.searchsorted(sources, ranking.candidates.sources[-1])), len(sources)
            )
        self.progress(stage, len(sources), len(sources))

    def _elsewhere(self, reverse: bool, ids: Ints) -> Ints:
        """How often each term stands in untranslated text."""
        if self.archive is None:
            return np.zeros(len(ids), np.int32)
        inventory = self.archive.inventories[reverse]
        counts = inventory.facts.counts[:, UNTRANSLATED] * _is_own(inventory)
        return np.append(counts, 0)[inventory.index(ids)]

    def _by_archive(
        self, reverse: bool, sources: Ints, carried: Ranking
    ) -> Iterator[tuple[Packer, Ranking]]:
        assert self.archive is not None
        source, target = (self.archive.inventories[n] for n in (reverse, not reverse))
        stage, done = f"Ranking {source.lang} terms in the archive", 0
        self.progress(stage, 0, len(sources))
        spellings = self.paired.traits[not reverse].listing if self.paired else None
        packer = Packer(Headwords.listed_in(source), Headwords.listed_in(target), True, spellings)
        for ranking in self.shortlists(reverse, sources, carried).rankings(self.workers):
            yield packer, ranking
            done += len(ranking.first)
            self.progress(stage, done, len(sources))
        self.progress(stage, len(sources), len(sources))


def borrowing(corpus: Corpus, paired: PairedText, side: int, wanted: Ints) -> Corpus:
    """With those of the `wanted` terms of the paired text that the corpus lacks."""
    terms, inventory = paired.corpus.bitext[side].terms, corpus.inventory
    wanted = distinct(wanted)
    lacking = wanted[np.append(inventory.frequency, 0)[inventory.index(terms.ids[wanted])] == 0]
    if not len(lacking):
        return corpus
    terms, edges = restricted(terms, paired.traits[side].edges, with_parts(terms, lacking))
    translated = np.ones(len(terms.side.numbers), bool)
    return corpus.with_inventory(inventory.adding(Inventory.of(terms, edges, translated), 0))


def compact(ranking: Ranking) -> Ranking:
    """For keeping until the archive's turn."""
    return replace(ranking, features={n: v.astype(np.float16) for n, v in ranking.features.items()})


def _is_own(inventory: Inventory) -> Bools:
    """The terms that the archive can rank: those of its own text, and phrases asked about."""
    return (inventory.frequency > 0) & (inventory.listed | ~inventory.facts.borrowed)


def _held(inventory: Inventory, ids: Ints) -> Ints:
    found = inventory.index(ids)
    return np.sort(found[np.append(_is_own(inventory), False)[found]])


def _open(evidence: PairEvidence, ranking: Ranking, elsewhere: Ints, may_settle: bool) -> Bools:
    """The rows of the terms that the archive should weigh too. Pairs that hold most of a term's
    occurrences and answer surely, from a sure link, leave it nothing to add."""
    first = ranking.first
    sources = ranking.candidates.sources[first]
    scores = np.maximum(ranking.scores, ranking.rendered["score"])[first]
    sure = np.minimum(scores, ranking.features["sentences.best_link"][first]) >= SURE
    settled = sure & (2 * evidence.source.frequency[sources] >= elsewhere[sources]) & may_settle
    return np.repeat((elsewhere[sources] > 0) & ~settled, np.diff(ranking.candidates.bounds))
