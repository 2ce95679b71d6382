"""What some pairs add to a project's counts: a day's pairs, or a shard of all of them."""

from collections.abc import Sequence
from typing import NamedTuple

from clir import stored
from clir.lexical_prior import Knowledge
from clir.pseudo_parallel import Bitext
from corpus.numeric.arrays import Floats
from corpus.seeds.project import Seeds
from corpus.store.pairs import Linked, Pair
from corpus.workers import Workers
from lexicon.parallel.corpus import ParallelCorpus
from lexicon.parallel.postings import Postings


class Tally(NamedTuple):
    linked: list[Linked]
    words: stored.WordCounts
    postings: list[Postings]  # of each language
    sizes: list[int]  # content words
    jumps: Floats  # the aligner's counts, with the earlier ones


def tallied(
    bitext: Bitext,
    pairs: Sequence[Pair],
    seeds: Seeds,
    earlier: stored.WordCounts,
    jumps: Floats,
    workers: Workers,
) -> tuple[ParallelCorpus, Tally]:
    """Link and align the Bitext's pairs, with what `earlier` ones taught."""
    knowledge, learned = (
        Knowledge.of(bitext, seeds, workers),
        stored.learned(earlier, bitext, jumps),
    )
    corpus, jumps = ParallelCorpus.learn(bitext, knowledge, learned, workers)
    packed = stored.packed(bitext, corpus.links, corpus.alignment)
    return corpus, Tally(
        [Linked(pair, *blobs) for pair, blobs in zip(pairs, packed, strict=True)],
        stored.word_counts(bitext, corpus.alignment.counts(bitext, corpus.links)),
        [Postings.of(half, pairs) for half in bitext],
        [int(half.terms.side.content.sum()) for half in bitext],
        jumps,
    )
