"""Ranks terms by the evidence of paired text."""

from collections.abc import Iterator

import numpy as np

from corpus.numeric.arrays import Floats, Ints, batches, pair_keys, ranks_within, run_starts
from corpus.workers import Workers
from lexicon.parallel.cooccurrences import Cooccurrences
from lexicon.parallel.corpus import Linking
from lexicon.pipeline.pair_evidence import PairEvidence
from lexicon.pipeline.ranking import Quotes, Ranking, worth_keeping
from lexicon.ranking.network import Ranker

QUOTES = 3  # for a plausible translation; the others get one
_BATCH = 4000  # source terms
_PLAUSIBLE = 0.1
_LINKED = 0.5


def rankings(
    evidence: PairEvidence, ranker: Ranker, sources: Ints, workers: Workers
) -> Iterator[Ranking]:
    """`sources` ascend. Each batch is scored on its own, wherever it runs."""
    shared = workers.share((evidence, ranker))
    calls = ((shared, batch) for batch in batches(sources, _BATCH))
    return filter(len, workers.map_compiled(_rank, calls))


def _rank(shared: tuple[PairEvidence, Ranker], sources: Ints) -> Ranking:
    evidence, ranker = shared
    described = evidence.describe(sources)
    met, candidates = described.cooccurrences, described.cooccurrences.candidates
    scores = _without_other_renderings(
        met, ranker.probabilities(described.features, candidates.bounds)
    )
    kept = worth_keeping(candidates, scores)
    pairs = (evidence.source.pairs[candidates.sources], evidence.target.pairs[candidates.targets])
    counts = np.round(np.stack([described.together, *pairs], axis=1)).astype(np.int32)
    quotes = quote(evidence.direction, met, np.where(scores >= _PLAUSIBLE, QUOTES, 1) * kept)
    return Ranking(candidates, scores, described.features, counts, quotes)[np.flatnonzero(kept)]


def _without_other_renderings(met: Cooccurrences, scores: Floats) -> Floats:
    """A term may have several right translations. One that is clearly aligned with the term in
    sentences that lack the first answer takes no probability from it."""
    at, limits = met.at, met.candidates.bounds
    first = np.flatnonzero(ranks_within(met.candidates.sources, scores) == 0)
    occurrence = at.occurrences - met.occurrences.bounds[met.source_of[at.rows]]
    seen = np.bitwise_or.reduceat((at.links >= 0) << occurrence, met.bounds[:-1])
    of_first = np.repeat(seen[first], np.diff(limits))
    shared = np.bitwise_count(seen & of_first) / np.maximum(np.bitwise_count(of_first), 1)
    apart = (1 - shared) * (of_first > 0) * met.best(at.mass * met.confidence)
    raised = scores.copy()
    raised[first] /= 1 - np.add.reduceat(scores * np.minimum(apart, 1), limits[:-1])
    return np.minimum(raised, 1)


def quote(linking: Linking, met: Cooccurrences, wanted: Ints) -> Quotes:
    """The `wanted` clearest co-occurrences of each candidate, from different texts."""
    at = met.at
    clarity: Floats = (met.confidence + 0.05) * (at.mass + 0.2)
    found = np.flatnonzero(wanted[at.rows])
    for half in (linking.source, linking.target):
        keys = pair_keys(at.rows[found], half.texts[at.pairs[found]])
        order = np.lexsort((-clarity[found], keys))
        found = found[order[run_starts(keys[order])]]
    ranks = ranks_within(at.rows[found], clarity[found])
    good = ranks < wanted[at.rows[found]]
    found = found[good][np.lexsort((ranks[good], at.rows[found[good]]))]
    source, target = (
        half.terms.side.places(half.terms.starts[spans[found]], half.terms.ends[spans[found]])
        for half, spans in ((linking.source, at.source), (linking.target, at.target))
    )
    return Quotes(at.rows[found], source, target, met.confidence[found] >= _LINKED)
