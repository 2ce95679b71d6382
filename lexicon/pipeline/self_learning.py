"""Builds the archive: counts the text, joins the languages, and learns from its sure answers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from corpus.boundaries import listable
from corpus.numeric.arrays import Ints
from corpus.numeric.matrices import largest, resized
from corpus.numeric.memory import release_memory
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store
from corpus.workers import Workers
from lexicon.archive.corpus import Corpus, Counts
from lexicon.archive.joined import ENOUGH_ENTRIES, Archive
from lexicon.archive.selection import Selection
from lexicon.candidates import Candidates
from lexicon.comparable.inventory import UNTRANSLATED, Inventory
from lexicon.phrases import SHAPES
from lexicon.pipeline import archive_examples, counting, pair_ranking
from lexicon.pipeline.archive_examples import Labels
from lexicon.pipeline.archive_ranking import Shortlists
from lexicon.pipeline.budget import Budget
from lexicon.pipeline.cascade import Cascade, borrowing, compact
from lexicon.pipeline.pair_evidence import PairedText
from lexicon.pipeline.pair_examples import Trials
from lexicon.pipeline.ranking import Ranking
from lexicon.ranking.network import Rankers
from lexicon.ranking.training import Examples

_LABELLED = 1500  # terms of each language that a project's ranker is tuned on
_COMMONEST = 9000  # terms of each language that take part in a round
_LEAST_FREQUENCY = 3
_LEAST_LEARNED = 0.3  # the geometric mean of both directions' probabilities
_SETTLED = 0.1  # a round that adds less than this share to the seed lexicon is the last
_AMPLE = 500_000  # content words of each language
_SMALL = 900_000  # content words of a language; with more, there is time for fewer rounds


def count(
    store: Store,
    selection: Selection,
    seeds: Seeds,
    taught: Ints,
    paired: PairedText | None,
    budget: Budget,
    workers: Workers,
    progress: Progress,
) -> Archive | None:
    """None if a language has no words. The names of the `paired` text may be answers too."""
    if not (counted := counting.count(store, selection, budget, workers, progress)):
        return None
    counts, numbers = list(counted[0]), counted[1]
    del counted
    store.words.clear()
    release_memory()
    [corpora] = workers.map_shards(_corpora, [(counts, budget)])
    del counts
    release_memory()
    for n, traits in enumerate(paired.traits if paired else ()):
        assert paired is not None
        names = traits.phrases.shapes[:, SHAPES.index("name")] == 1
        wanted = names & listable(paired.corpus.bitext[n].terms, traits.edges)
        corpora[n] = borrowing(corpora[n], paired, n, np.flatnonzero(wanted))
    progress("Matching sounds and parts", 0, None)
    archive = Archive.joining(corpora, numbers, seeds, taught, workers)
    release_memory()
    return archive


def _corpora(counts: list[Counts], budget: Budget, workers: Workers) -> list[Corpus]:
    if sum(len(own.inventory) for own in counts) <= budget.archive_terms:
        return list(workers.in_threads(Corpus.of, ((own, workers) for own in counts)))
    # There is room to work on only one language.
    return [Corpus.of(counts.pop(0), workers) for _ in range(2)]


def is_worthwhile(archive: Archive, seeds: Seeds, paired_words: int) -> bool:
    """Self-learning adds little to what more translated text has taught, or to a full-size
    dictionary in a large archive."""
    sides = archive.inventories
    if seeds.with_default and min(side.word_count for side in sides) > _AMPLE:
        return False
    words = [side.facts.counts[side.is_word, UNTRANSLATED].sum() for side in sides]
    return bool(max(words) > paired_words)


@dataclass(frozen=True)
class SelfLearning:
    """Ranks the commoner terms, adds the sure pairs to the seed lexicon, and ranks them again."""

    rankers: Rankers
    seeds: Seeds
    workers: Workers
    progress: Progress
    trials: Trials | None = None

    def run(self, archive: Archive, labels: Sequence[Labels] = ()) -> tuple[Archive, Examples]:
        """Also gives the examples of the last round, by default from dictionary entries."""
        sources = [_commonest(inventory) for inventory in archive.inventories]
        labels = labels or [self._labels(archive, reverse) for reverse in (False, True)]
        labelled = [
            _untranslated(i, own.sources)
            for i, own in zip(archive.inventories, labels, strict=True)
        ]
        sources = [np.union1d(*both) for both in zip(sources, labelled, strict=True)]
        paired = self.trials.paired if self.trials else None
        cascade = Cascade(self.rankers, self.seeds, self.workers, paired, archive, blind=True)
        carried = cascade.carry([self._in_pairs(archive, bool(n), sources[n]) for n in (0, 1)])
        is_small = all(inventory.word_count <= _SMALL for inventory in archive.inventories)
        rounds, given = 1 + is_small + (archive.entries.nnz < ENOUGH_ENTRIES), archive.transfer
        for number in range(rounds):
            self.progress("Learning from contexts", number, rounds)
            before, lists = archive.transfer.seed_lexicon.nnz, []
            lists += [
                cascade.shortlists(bool(n), sources[n], carried[n], labelled[n]) for n in (0, 1)
            ]
            chances = list(map(self._chances, lists))
            assert cascade.archive is not None
            mutual = (chances[0] * chances[1].T).sqrt()
            taught = resized(given.learned, mutual.shape)
            learned = sparse.csr_array(mutual * (mutual >= _LEAST_LEARNED)).maximum(taught)
            archive = cascade.archive = cascade.archive.relinked(learned, self.seeds)
            if archive.transfer.seed_lexicon.nnz < (1 + _SETTLED) * before:
                break
        release_memory()
        found = self.workers.in_threads(archive_examples.examples, zip(lists, labels, strict=True))
        examples = Examples.joined([part for own in found for part in own])
        del lists
        if (
            is_small
            and archive.transfer.seed_lexicon.nnz >= (1 + _SETTLED) * given.seed_lexicon.nnz
        ):
            archive = archive.recomposed(self.workers)
        return archive, examples

    def _labels(self, archive: Archive, reverse: bool) -> Labels:
        trial = self.trials.directions[reverse] if self.trials else None
        return Labels.of(archive, reverse, trial, _LABELLED)

    def _in_pairs(self, archive: Archive, reverse: bool, sources: Ints) -> Ranking:
        if self.trials is None:
            return Ranking.joined([])
        evidence = self.trials.directions[reverse].evidence
        found = np.sort(
            evidence.direction.source.terms.index(archive.inventories[reverse].ids[sources])
        )
        ranker, found = self.rankers.in_pairs, found[found >= 0]
        batches = pair_ranking.rankings(evidence, ranker, found, self.workers, explained=False)
        return Ranking.joined([compact(ranking) for ranking in batches])

    def _chances(self, shortlists: Shortlists) -> sparse.csr_array:
        found = [
            replace(one, features={}) for one in shortlists.rankings(self.workers, explained=False)
        ]
        pairs = Candidates.joined([one.candidates for one in found])
        scores = np.concatenate([np.zeros(0, np.float32), *(one.scores for one in found)])
        return largest(pairs.sources, pairs.targets, scores, shortlists.evidence.entries.shape)


def _commonest(inventory: Inventory) -> Ints:
    found = np.flatnonzero(inventory.listed & (inventory.frequency >= _LEAST_FREQUENCY))
    return found[np.argsort(-inventory.frequency[found], kind="stable")[:_COMMONEST]]


def _untranslated(inventory: Inventory, terms: Ints) -> Ints:
    """Only such terms reach the archive."""
    return terms[inventory.facts.counts[terms, UNTRANSLATED] > 0]
