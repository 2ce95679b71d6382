"""Ranks terms by the evidence of paired text."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from corpus.numeric.arrays import Floats, Ints, batches, pair_keys, ranks_within, run_starts
from corpus.workers import Workers
from lexicon.parallel.cooccurrences import Cooccurrences
from lexicon.parallel.corpus import Linking
from lexicon.parallel.spellings import usual_spans
from lexicon.pipeline import renderings
from lexicon.pipeline.edges import completed, trimmed
from lexicon.pipeline.pair_evidence import PairEvidence
from lexicon.pipeline.ranking import Quotes, Ranking, worth_keeping
from lexicon.ranking.calibration import Calibrator
from lexicon.ranking.network import Ranker

QUOTES = 3  # for a plausible translation; the others get one
_BATCH = 4000  # source terms
_PLAUSIBLE = 0.1
_LINKED = 0.5


def rankings(
    evidence: PairEvidence, ranker: Ranker, sources: Ints, workers: Workers, explained: bool = True
) -> Iterator[Ranking]:
    """`sources` ascend. Each batch is scored on its own, wherever it runs. Only `explained`
    rankings have quotes and renderings."""
    shared = workers.share((evidence, ranker, Calibrator.shipped() if explained else None))
    calls = ((shared, batch) for batch in batches(sources, _BATCH))
    return filter(len, workers.map_compiled(_rank, calls))


def _rank(shared: tuple[PairEvidence, Ranker, Calibrator | None], sources: Ints) -> Ranking:
    evidence, ranker, calibrator = shared
    described, a, b = evidence.describe(sources), evidence.source, evidence.target
    met, candidates = described.cooccurrences, described.cooccurrences.candidates
    chances = ranker.probabilities(described.features, candidates.bounds)
    chances = trimmed(candidates, a, b, chances)
    scores = completed(described, b.phrases, chances)
    kept = worth_keeping(candidates, scores)
    pairs = (a.pairs[candidates.sources], b.pairs[candidates.targets])
    counts = np.round(np.stack([described.together, *pairs], axis=1)).astype(np.int32)
    ranking = Ranking(candidates, scores, described.features, counts)
    if calibrator:
        own = renderings.scored(evidence, ranker, calibrator, described, scores)
        own["score"][scores < chances] = 0  # a cut is no rendering of its own
        plausible = np.maximum(scores, own["score"]) >= _PLAUSIBLE
        kept |= plausible
        own["span"] = usual_spans(met, kept, (a.listing, b.listing), b.layout.apart)
        quotes = quote(evidence.direction, met, np.where(plausible, QUOTES, 1) * kept)
        ranking = replace(ranking, quotes=quotes, renderings=own)
    return ranking[np.flatnonzero(kept)]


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
