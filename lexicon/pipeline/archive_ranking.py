"""Ranks terms by all the evidence that there is: the archive's, and that of their pairs.

The ranker runs twice. The first time cuts each term's candidates to a shortlist, and the second
also knows which other terms want the same targets.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from corpus.numeric.arrays import Floats, Ints, batches, owners, ranks_within
from corpus.numeric.matrices import values_at
from corpus.numeric.memory import release_memory
from corpus.workers import Workers
from lexicon.archive.joined import Archive
from lexicon.candidates import NO_TERMS, Candidates, Features
from lexicon.comparable.inventory import Inventory
from lexicon.features import hubness
from lexicon.features.transliteration import above_chance
from lexicon.pipeline.archive_evidence import ArchiveEvidence, Compared
from lexicon.pipeline.ranking import KEPT, Quotes, Ranking, no_renderings, worth_keeping
from lexicon.ranking.network import Ranker
from lexicon.ranking.priors import ENTRY_WEIGHT, PAIR_SCORE, with_priors
from lexicon.results import GOOD_ANSWER

_SOURCES_AT_ONCE = 1500
_WELL_KNOWN = 15  # from this count on, contexts make even unlikely candidates worth showing
_ALWAYS, _AT_MOST = 3, 12  # candidates on a shortlist
_LEAST_CHANCE = 0.0005
_DERIVED = 3  # translations of a term whose derivation is kept


class Shortlist(NamedTuple):
    compared: Compared
    chances: Floats  # before competition


@dataclass(frozen=True)
class Shortlists:
    """Of one direction, in batches."""

    evidence: ArchiveEvidence
    ranker: Ranker
    batches: list[Shortlist]
    examined: list[Compared]  # all the candidates of some sources

    @classmethod
    def draw_up(
        cls,
        archive: Archive,
        reverse: bool,
        sources: Ints,
        paired: Ranking,
        ranker: Ranker,
        workers: Workers,
        *,
        blind: bool = False,
        compete: bool = True,
        examined: Ints = NO_TERMS,
    ) -> Self:
        """Without `compete`, the sources meet only the rivals that the archive remembers."""
        evidence = ArchiveEvidence.of(archive, reverse, sources, paired, blind, workers)
        shared = workers.share(evidence)
        calls = ((shared, batch) for batch in _batches(sources, paired))
        proposed = list(filter(len, workers.map_compiled(ArchiveEvidence.propose, calls)))
        release_memory()
        compared = evidence.compare(archive, reverse, proposed, workers)
        if compete and proposed:
            own = [one.contexts | {"sound.whole": above_chance(one.odds)} for one in compared]
            every = Candidates.joined(proposed)
            for name in hubness.MEASURES:
                evidence = _remembering(
                    evidence, every, {name: np.concatenate([o[name] for o in own])}
                )
            del own, every
            release_memory()
        shared = workers.share(evidence)
        lists = list(workers.map_compiled(_shortlist, ((shared, ranker, one) for one in compared)))
        if compete and lists:
            kept = Candidates.joined([one.compared.candidates for one in lists])
            values = {hubness.CHANCE: np.concatenate([one.chances for one in lists])}
            evidence = _remembering(evidence, kept, values)
        uncut = [one.only(np.isin(one.candidates.sources, examined)) for one in compared]
        del proposed, compared
        release_memory()
        return cls(evidence, ranker, lists, [one for one in uncut if len(one.candidates)])

    def rankings(self, workers: Workers, explained: bool = True) -> Iterator[Ranking]:
        """Only `explained` ones have quotes and derivations."""
        shared = workers.share(self.evidence)
        calls = ((shared, self.ranker, batch, explained) for batch in self.batches)
        return workers.map_compiled(_rank, calls)


def cut(evidence: ArchiveEvidence, compared: Compared, chances: Floats) -> Shortlist:
    candidates = compared.candidates
    ranks = ranks_within(candidates.sources, chances)
    well_known = evidence.source.frequency[candidates.sources] >= _WELL_KNOWN
    kept = (ranks < _ALWAYS) | ((ranks < _AT_MOST) & (well_known | (chances >= _LEAST_CHANCE)))
    kept |= values_at(evidence.entries, candidates.sources, candidates.targets) > 0
    given, rows = evidence.from_pairs(candidates)
    kept[rows] |= evidence.paired.rendered["score"][given] >= GOOD_ANSWER
    return Shortlist(compared.only(kept), chances[kept])


def final_features(evidence: ArchiveEvidence, shortlist: Shortlist) -> Features:
    compared, chances = shortlist
    return evidence.features(compared) | evidence.competition(compared.candidates, chances)


def sample_sentences(source: Inventory, target: Inventory, ranking: Ranking) -> Quotes:
    """Sentences that use the two terms and do not translate each other; two for a first answer."""
    pairs = ranking.candidates
    rows = np.concatenate([np.arange(len(ranking)), ranking.first])
    slots = (np.arange(len(rows)) >= len(ranking)).astype(int)
    a = source.facts.places[pairs.sources[rows], slots]
    b = target.facts.places[pairs.targets[rows], slots]
    kept = (a[:, 0] > 0) | (b[:, 0] > 0)
    return Quotes(rows[kept], a[kept], b[kept], np.zeros(kept.sum(), bool))


def _batches(sources: Ints, paired: Ranking) -> Iterator[Ints]:
    """Terms that stand in no pair go apart, since their batches need half the features."""
    in_pairs = np.isin(sources, paired.candidates.sources)
    for own in (sources[in_pairs], sources[~in_pairs]):
        yield from batches(own, _SOURCES_AT_ONCE)


def _remembering(
    evidence: ArchiveEvidence, candidates: Candidates, values: Features
) -> ArchiveEvidence:
    return replace(evidence, neighbours=hubness.recorded(evidence.neighbours, candidates, values))


def _shortlist(evidence: ArchiveEvidence, ranker: Ranker, compared: Compared) -> Shortlist:
    chances = ranker.probabilities(evidence.features(compared), compared.candidates.bounds)
    return cut(evidence, compared, chances)


def _rank(
    evidence: ArchiveEvidence, ranker: Ranker, shortlist: Shortlist, explained: bool
) -> Ranking:
    source, target, paired = evidence.source, evidence.target, evidence.paired
    candidates, features = shortlist.compared.candidates, final_features(evidence, shortlist)
    chances, term = ranker.probabilities(features, candidates.bounds), owners(candidates.bounds)
    given, rows = evidence.from_pairs(candidates)
    features[PAIR_SCORE] = np.zeros(len(candidates), np.float32)
    features[PAIR_SCORE][rows] = paired.scores[given]
    features[ENTRY_WEIGHT] = values_at(evidence.entries, candidates.sources, candidates.targets)
    scores = with_priors(chances, term, features)
    # A term that stands in pairs is counted in pairs, and any other in occurrences.
    counts = np.zeros((len(candidates), 3), np.int32)
    counts[:, 1], counts[:, 2] = (
        source.frequency[candidates.sources],
        target.frequency[candidates.targets],
    )
    run = np.searchsorted(paired.candidates.sources, candidates.sources)
    in_pairs = np.append(paired.candidates.sources, -1)[run] == candidates.sources
    counts[in_pairs, 1] = paired.counts[run[in_pairs], 1]
    counts[rows] = paired.counts[given]
    shown = (source.frequency[candidates.sources] >= _WELL_KNOWN) & (
        ranks_within(term, scores) < KEPT
    )
    own = no_renderings(len(candidates))
    own[rows] = paired.rendered[given]
    kept = np.flatnonzero(worth_keeping(candidates, scores) | shown | (own["score"] >= GOOD_ANSWER))
    ranking = Ranking(candidates, scores, features, counts, renderings=own)[kept]
    return _explained(evidence, ranking) if explained else ranking


def _explained(evidence: ArchiveEvidence, ranking: Ranking) -> Ranking:
    given, rows = evidence.from_pairs(ranking.candidates)
    moved = np.full(len(evidence.paired), -1)
    moved[given] = rows
    from_pairs, others = (
        evidence.paired.quotes.moved(moved),
        sample_sentences(evidence.source, evidence.target, ranking),
    )
    others = others.only(~np.isin(others.rows, from_pairs.rows))
    quotes = Quotes._make(map(np.concatenate, zip(from_pairs, others, strict=True)))
    ranks = ranks_within(ranking.candidates.sources, ranking.scores)
    likely = np.flatnonzero((ranks < _DERIVED) & (ranking.scores > 0.02))
    chains = evidence.composer.derivations(ranking.candidates[likely])
    return replace(
        ranking, quotes=quotes, derivations={int(likely[n]): c for n, c in chains.items()}
    )
