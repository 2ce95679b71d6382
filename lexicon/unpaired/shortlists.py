"""One pass over both directions: candidates are proposed, described and cut to a shortlist."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from corpus.numeric.arrays import Bools, Floats, Ints, owners, ranks_within
from corpus.workers import Workers
from lexicon.candidates import Candidates, Columns
from lexicon.signals import composition, frequency, rivals
from lexicon.signals.rivals import CHANCE, MEASURES, Standings
from lexicon.unpaired.corpora import NOTHING
from lexicon.unpaired.evidence import Evidence
from lexicon.unpaired.scratch import release_memory

# As Ranker.probabilities.
Scorer = Callable[[Columns, Ints], Floats]

# From this count on, contexts make even a term's unlikely candidates worth showing.
WELL_KNOWN = 15
_SOURCES_AT_ONCE = 1000
_ALWAYS, _AT_MOST = 4, 14  # candidates on a shortlist
_LEAST_CHANCE = 0.0004
_ENTRY_ODDS = 30.0  # what being in a dictionary multiplies a candidate's odds by


@dataclass(frozen=True)
class Shortlist:
    candidates: Candidates
    columns: Columns
    listed: Floats  # the weight of each pair's entry in the dictionary

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        pairs = [(part.candidates.sources, part.candidates.targets) for part in parts]
        names = parts[0].columns if parts else {}
        return cls(
            Candidates.of(*pairs, (NOTHING, NOTHING)),
            {name: np.concatenate([part.columns[name] for part in parts]) for name in names},
            np.concatenate([np.zeros(0, np.float32), *(part.listed for part in parts)]),
        )

    def __getitem__(self, rows: Bools) -> Self:
        columns = {name: values[rows] for name, values in self.columns.items()}
        return type(self)(self.candidates[rows], columns, self.listed[rows])

    def chances(self, scorer: Scorer) -> Floats:
        if not len(self.candidates):
            return np.zeros(0, np.float32)
        limits = self.candidates.bounds
        found = composition.blended(scorer(self.columns, limits), self.columns, limits)
        extra, term = found * self.listed * (_ENTRY_ODDS - 1), owners(limits)
        return ((found + extra) / (1 + np.bincount(term, extra)[term])).astype(np.float32)


def shortlists(
    evidence: Sequence[Evidence],
    sources: Sequence[Ints],
    standings: tuple[Standings, Standings],
    scorer: Scorer,
    workers: Workers,
    uncut: Sequence[Ints] = (NOTHING, NOTHING),
) -> list[Shortlist]:
    """All but `scorer` and `workers` have an item for each direction. The standings of the sources
    are brought up to date. The sources in `uncut` keep all their candidates."""
    shared = [workers.share(one) for one in evidence]
    batches = [
        (side, own[first : first + _SOURCES_AT_ONCE])
        for side, own in enumerate(sources)
        for first in range(0, len(own), _SOURCES_AT_ONCE)
    ]
    found = workers.map_compiled(_measure, ((shared[side], batch) for side, batch in batches))
    measured = [
        (side, *pair) for (side, _), pair in zip(batches, found, strict=True) if len(pair[0])
    ]
    for side, candidates, columns in measured:
        for name in MEASURES:
            standings[side][name].record(candidates, columns[name])
    release_memory()
    facing = [workers.share(standing) for standing in standings[::-1]]
    calls = (
        (shared[side], candidates, columns, facing[side], scorer, uncut[side])
        for side, candidates, columns in measured
    )
    cut = list(zip([side for side, *_ in measured], workers.map_compiled(_cut, calls), strict=True))
    del measured, calls
    release_memory()
    for side, (part, chances) in cut:
        standings[side][CHANCE].record(part.candidates, chances)
    lists = [Shortlist.joined([part for own, (part, _) in cut if own == side]) for side in (0, 1)]
    del cut
    release_memory()
    for side, (shortlist, one) in enumerate(zip(lists, evidence, strict=True)):
        source, target, candidates = one.standby.source, one.standby.target, shortlist.candidates
        claims = standings[side][CHANCE].matrix(len(target))
        shortlist.columns.update(rivals.competition(standings[1 - side], candidates))
        shortlist.columns.update(frequency.taken("competition", source, target, claims, candidates))
    return lists


def _measure(evidence: Evidence, sources: Ints) -> tuple[Candidates, Columns]:
    candidates = evidence.propose(sources)
    return candidates, evidence.measure(candidates)


def _cut(
    evidence: Evidence,
    candidates: Candidates,
    measured: Columns,
    targets: Standings,
    scorer: Scorer,
    uncut: Ints,
) -> tuple[Shortlist, Floats]:
    columns = evidence.describe(candidates, measured, targets)
    whole = Shortlist(candidates, columns, evidence.listed(candidates))
    chances = whole.chances(scorer)
    ranks = ranks_within(candidates.sources, chances)
    well_known = evidence.standby.source.frequency[candidates.sources] >= WELL_KNOWN
    kept = (ranks < _ALWAYS) | ((ranks < _AT_MOST) & (well_known | (chances >= _LEAST_CHANCE)))
    kept |= np.isin(candidates.sources, uncut)
    return whole[kept], chances[kept]
