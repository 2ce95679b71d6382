"""Learns from the pairs a shard at a time, so that memory does not grow with their number.

Each shard is linked, aligned and ranked on its own, and adds its counts and its votes to the staged
ones. Shards go in waves, and all of a wave start from what the earlier waves taught. So they can
run side by side, and the result does not depend on how many do.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from clir import stored
from clir.document_alignment.pairing import Pairing
from clir.pseudo_parallel import Read, bitext_of, read_pairs, sizes_of
from corpus.numeric.arrays import Floats, Ints, even_shares
from corpus.numeric.memory import release_memory
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store, models, pairs
from corpus.store.pairs import Pair
from corpus.store.staging import Staging
from corpus.workers import Workers
from lexicon.parallel.corpus import ParallelCorpus
from lexicon.parallel.occurrences import SAMPLED_PAIRS
from lexicon.parallel.tally import Tally, tallied
from lexicon.pipeline import totals, voting
from lexicon.pipeline.budget import PAIR_OVERHEAD, Budget
from lexicon.pipeline.cascade import Cascade
from lexicon.pipeline.model import Model
from lexicon.pipeline.pair_evidence import PairedText

_FIRST_WAVE = 4  # shards; each later wave is as large as all before it
_COMMON = 1.25 * SAMPLED_PAIRS
_MOST_WORD_COUNTS = 1_000_000  # that travel with a wave
_DONE, _WORDS, _WAVE = "shards done", "paired words", "wave"  # names in the staged edition


class Earlier(NamedTuple):
    """What the shards before a wave taught."""

    shards: int
    words: stored.WordCounts
    jumps: Floats
    settled: tuple[Ints, ...]  # each language's terms that were ranked on a full sample

    @classmethod
    def load(cls, staging: Staging, shards: int, jumps: Floats) -> Self:
        """Kept from the wave's start, since a resumed wave must not see its own shards."""
        found = models.load_object(staging, _WAVE, cls)
        if found is None or found.shards != shards:
            settled = tuple(voting.settled(staging, lang) for lang in staging.languages)
            found = cls(shards, stored.largest_counts(staging, _MOST_WORD_COUNTS), jumps, settled)
            with staging.writing():
                models.save_object(staging, _WAVE, found)
        return found


def fit_in_one(store: Store, counted: Sequence[Pair], budget: Budget) -> bool:
    return not _shard_of(store, counted, budget).any()


def _shard_of(store: Store, counted: Sequence[Pair], budget: Budget) -> Ints:
    return even_shares(sizes_of(store, counted) + PAIR_OVERHEAD, budget.paired_tokens)


def cut(staging: Staging, pairing: Pairing, budget: Budget) -> None:
    """Give each counted pair its shard, which will stage it, and stage the others."""
    counted = pairing.counted
    shards = _shard_of(staging, counted, budget)
    linked = set(counted)
    pairs.add(staging, ((pair, None, None) for pair in pairing.every if pair not in linked))
    rows = ((shard, *pair) for shard, pair in zip(shards.tolist(), counted, strict=True))
    staging.write_many("INSERT INTO shards VALUES (?,?,?,?,?,?,?)", rows)
    staging.set("counted_pairs", len(counted))


def count(staging: Staging) -> int:
    return staging.value("SELECT coalesce(max(shard) + 1, 0) FROM shards")


def words(staging: Staging) -> int:
    """The content words of the pairs, in the language that has more."""
    return max(staging.get(_WORDS, [0]))


def learn_whole(staging: Staging, seeds: Seeds, workers: Workers) -> PairedText:
    """Of a project with one shard. It stays loaded, to be ranked together with the archive."""
    model = Model.staged(staging)
    if staging.get(_DONE):
        corpus = ParallelCorpus.load(staging, seeds, pairs.linked(staging), workers)
        return model.explaining(PairedText.of(corpus, pairs.counted(staging), workers))
    own, nothing = _pairs(staging, 0), np.zeros(0, stored.WORD_COUNT)
    bitext = bitext_of(read_pairs(staging, own), workers=workers)
    corpus, tally = tallied(bitext, own, seeds, nothing, model.jumps, workers)
    with workers.meanwhile(PairedText.of, corpus, len(own), workers) as paired, staging.writing():
        _stage(staging, 0, tally, [])
        for lang in staging.languages:
            totals.add_up(staging, lang)
    return model.explaining(paired.result())


def learn_each(staging: Staging, seeds: Seeds, workers: Workers, progress: Progress) -> None:
    """Go on from the last staged shard, and leave every listed term a row."""
    total, start, end = count(staging), 0, _FIRST_WAVE
    while start < total:
        if waiting := range(max(start, staging.get(_DONE, 0)), min(end, total)):
            progress("Learning from pairs, by shards", waiting[0], total)
            model = Model.staged(staging)
            shared = workers.share((seeds, model, Earlier.load(staging, start, model.jumps)))
            own = ((shard, _pairs(staging, shard)) for shard in waiting)
            calls = ((shared, shard, some, read_pairs(staging, some)) for shard, some in own)
            results = workers.map_shards(_learn, calls)
            for shard in waiting:
                _stage(staging, shard, *next(results))
                release_memory()
                progress("Learning from pairs, by shards", shard + 1, total)
        start, end = end, 2 * end
    voting.elect(staging, workers, progress)


def _pairs(staging: Staging, shard: int) -> list[Pair]:
    sql = "SELECT first, second, kind, score, key, day FROM shards WHERE shard = ? ORDER BY key"
    return list(map(Pair._make, staging.rows(sql, shard)))


def _learn(
    shared: tuple[Seeds, Model, Earlier],
    shard: int,
    own: list[Pair],
    read: Sequence[Read],
    workers: Workers,
) -> tuple[Tally, list[voting.Ballot]]:
    seeds, model, earlier = shared
    bitext = bitext_of(read, workers=workers)
    corpus, tally = tallied(bitext, own, seeds, earlier.words, earlier.jumps, workers)
    paired = model.explaining(PairedText.of(corpus, len(own), workers))
    del bitext, corpus
    release_memory()
    ids = list(map(np.setdiff1d, workers.in_threads(paired.listed, [(0,), (1,)]), earlier.settled))
    if shard:
        ids = [np.setdiff1d(ids[n], _everywhere(paired, n)) for n in (0, 1)]
    return tally, [
        ballot
        for packer, ranking in Cascade(model.rankers, seeds, workers, paired, None).calibrated(ids)
        for ballot in voting.ballots(packer.source.lang, packer.packed(ranking))
    ]


def _everywhere(paired: PairedText, side: int) -> Ints:
    """Shards are random samples, so the first has all that it needs of the terms that are this
    common in another. They are the dearest to rank."""
    terms, traits = paired.corpus.bitext[side].terms, paired.traits[side]
    whole = np.bincount(terms.term_of, traits.edges.whole, len(terms))
    return terms.ids[(traits.pairs >= _COMMON) & (whole >= _COMMON / 2)]


def _stage(staging: Staging, shard: int, tally: Tally, votes: list[voting.Ballot]) -> None:
    with staging.writing():
        pairs.add(staging, tally.linked)
        stored.add_counts(staging, tally.words)
        for lang, postings in zip(staging.languages, tally.postings, strict=True):
            totals.stage(staging, lang, postings)
        voting.cast(staging, votes)
        replace(Model.staged(staging), jumps=tally.jumps).save(staging)
        staging.set(_WORDS, np.add(staging.get(_WORDS, 0), tally.sizes).tolist())
        staging.set(_DONE, shard + 1)
