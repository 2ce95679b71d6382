"""The rank stage for paired text: batches of source terms in, scored and quoted candidates out."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from corpus.numeric.arrays import Bools, Floats, Ints, pair_keys, ranks_within, run_starts
from corpus.store.terms import TermRow
from corpus.workers import Workers
from lexicon.paired.describing import Described, Describer, Traits
from lexicon.paired.evidence import Evidence, Linking, View
from lexicon.paired.meetings import Meetings
from lexicon.paired.model import Model
from lexicon.paired.trust import Trust
from lexicon.ranker import Ranker
from lexicon.ranking import Packer, Quotes, Ranking, worth_keeping

_BATCH = 4000  # source terms
_QUOTES = 3  # for a plausible translation; the others get one
_PLAUSIBLE = 0.1
_LINKED = 0.5
_HEADLINES = {
    "articles": "articles.phi",
    "sentences": "sentences.dice",
    "alignment": "alignment.mass",
    "dictionary": "dictionary.both",
    "sound": "sound.likely",
    "brackets": "brackets.glossed",
    "boundaries": "boundaries.whole",
    "competition": "competition.unrivalled",
}


@dataclass(frozen=True)
class Scorer:
    """Ranks in one direction."""

    describer: Describer
    ranker: Ranker
    trust: Trust | None = field(default_factory=Trust.shipped)  # None: the ranker's own scores

    @classmethod
    def of(
        cls, evidence: Evidence, traits: list[Traits], model: Model, reverse: bool, pairs: int
    ) -> Self:
        view = View.of(evidence, reverse, model.as_parts(evidence.bitext))
        return cls(Describer.of(view, traits[reverse], traits[not reverse], pairs), model.ranker)

    def scores(self, described: Described) -> Floats:
        candidates = described.meetings.candidates
        scores = self.ranker.probabilities(described.columns, candidates.bounds)
        first = np.flatnonzero(ranks_within(candidates.sources, scores) == 0)
        scores = _without_other_renderings(described.meetings, scores, first)
        if self.trust is None:
            return scores
        return scores * np.repeat(
            self.trust.of(described.columns, first), np.diff(candidates.bounds)
        )

    def rankings(self, sources: Ints, workers: Workers) -> Iterator[Ranking]:
        """`sources` ascend. Each batch is scored on its own, wherever it runs."""
        shared = workers.share(self)
        calls = ((shared, sources[at : at + _BATCH]) for at in range(0, len(sources), _BATCH))
        return workers.map_compiled(_rank, calls)

    def rows(self, sources: Ints, workers: Workers) -> Iterator[list[TermRow]]:
        if len(sources):
            view = self.describer.view
            packer = Packer(view.source.terms, view.target.terms)
            yield from map(packer.rows, self.rankings(sources, workers))


def _rank(scorer: Scorer, sources: Ints) -> Ranking:
    describer = scorer.describer
    described = describer.describe(describer.meet(sources))
    candidates = described.meetings.candidates
    scores = scorer.scores(described)
    kept = worth_keeping(candidates, scores)
    wanted = np.where(scores >= _PLAUSIBLE, _QUOTES, 1) * kept
    return Ranking(
        candidates[kept],
        scores[kept],
        np.round(described.together[kept]).astype(np.int32),
        describer.source.totals.pairs[candidates.sources[kept]].astype(np.int32),
        describer.target.totals.pairs[candidates.targets[kept]].astype(np.int32),
        {name: described.columns[column][kept] for name, column in _HEADLINES.items()},
        quote(describer.view, described.meetings, wanted, kept),
    )


def _without_other_renderings(meetings: Meetings, scores: Floats, first: Ints) -> Floats:
    """A term may have several right translations. One that is clearly aligned with the term in
    sentences that lack the first answer takes no probability from it."""
    at, limits = meetings.at, meetings.candidates.bounds
    visit = at.visits - meetings.visits.bounds[meetings.source_of[at.rows]]
    seen = np.bitwise_or.reduceat((at.links >= 0) << visit, meetings.bounds[:-1])
    of_first = np.repeat(seen[first], np.diff(limits))
    shared = np.bitwise_count(seen & of_first) / np.maximum(np.bitwise_count(of_first), 1)
    apart = (1 - shared) * (of_first > 0) * meetings.best(at.mass * meetings.confidence)
    raised = scores.copy()
    raised[first] /= 1 - np.add.reduceat(scores * np.minimum(apart, 1), limits[:-1])
    return np.minimum(raised, 1)


def quote(view: Linking, meetings: Meetings, wanted: Ints, kept: Bools) -> Quotes:
    """The `wanted` clearest meetings of each candidate, from different texts. Rows are numbered
    among the `kept` candidates."""
    at = meetings.at
    clarity: Floats = (meetings.confidence + 0.05) * (at.mass + 0.2)
    found = np.flatnonzero(wanted[at.rows])
    for half in (view.source, view.target):
        keys = pair_keys(at.rows[found], half.texts[at.pairs[found]])
        order = np.lexsort((-clarity[found], keys))
        found = found[order[run_starts(keys[order])]]
    ranks = ranks_within(at.rows[found], clarity[found])
    good = ranks < wanted[at.rows[found]]
    found = found[good][np.lexsort((ranks[good], at.rows[found[good]]))]
    source, target = (
        half.terms.side.places(half.terms.starts[spans[found]], half.terms.ends[spans[found]])
        for half, spans in ((view.source, at.source), (view.target, at.target))
    )
    rows = (np.cumsum(kept) - 1)[at.rows[found]]
    return Quotes(rows, source, target, meetings.confidence[found] >= _LINKED)
