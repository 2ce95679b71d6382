"""Counts the archive's text, a shard at a time.

The first shard, a random sample, settles which contexts there are. The others add to its counts.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from corpus.numeric.arrays import Bools, Ints, bounds
from corpus.numeric.memory import release_memory
from corpus.progress import Progress
from corpus.side import Side
from corpus.store import Store, models, texts
from corpus.store.staging import Staging
from corpus.workers import Workers
from lexicon.archive.corpus import Counts, Wanted
from lexicon.archive.selection import Selection
from lexicon.pipeline.budget import Budget

_STAGE, _STAGED = "Counting contexts", "counts"


class _Progress(NamedTuple):
    shards: int  # that are counted
    counts: tuple[Counts, ...]
    wanted: tuple[Wanted, ...]


def count(
    store: Store, selection: Selection, budget: Budget, workers: Workers, progress: Progress
) -> tuple[Sequence[Counts], Ints] | None:
    """Each language's counts, and the numbers of the texts. None if a language has no words."""
    most = budget.comparable_tokens
    translated = [_first(store, own, most // 2) for own in selection.translated]
    numbers = [
        np.array(a + b, np.int64) for a, b in zip(translated, selection.untranslated, strict=True)
    ]
    if not all(map(len, numbers)):
        return None
    before = [bounds(texts.sizes(store, own)) for own in numbers]
    tokens = max(int(own[-1]) for own in before)
    total = max(-(-tokens // most), 1)
    # Both languages fill their shards in turn, so the smaller is not spread thin.
    size = max(-(-tokens // total), 1)
    shard_of = [np.minimum(own[:-1] // size, total - 1) for own in before]
    for own, first in zip(shard_of, translated, strict=True):
        own[: len(first)] = 0

    def sides(shard: int) -> list[Side]:
        return [
            texts.load(store, lang, own[shards == shard].tolist())
            for lang, own, shards in zip(store.languages, numbers, shard_of, strict=True)
        ]

    progress(_STAGE, 0, total if total > 1 else None)
    done = models.load_object(store, _STAGED, _Progress) if isinstance(store, Staging) else None
    if done is None:
        loaded = sides(0)
        if not all(side.content.any() for side in loaded):
            return None
        marked = [np.isin(s.numbers, own) for s, own in zip(loaded, translated, strict=True)]
        [counts] = workers.map_shards(_count_first, [(loaded, marked)])
        done = _Progress(1, counts, tuple(own.wanted() for own in counts))
        del loaded, counts
    waiting, wanted = range(done.shards, total), workers.share(done.wanted)
    results = workers.map_shards(_count_more, ((sides(shard), wanted) for shard in waiting))
    for shard in waiting:
        if isinstance(store, Staging):
            with store.writing():
                models.save_object(store, _STAGED, done)
        release_memory()
        progress(_STAGE, shard, total)
        calls = zip(done.counts, next(results), [budget.archive_terms] * 2, strict=True)
        done = _Progress(shard + 1, tuple(workers.in_threads(Counts.adding, calls)), done.wanted)
        del calls
    return done.counts, np.sort(np.concatenate(numbers))


def _first(store: Store, numbers: list[int], tokens: int) -> list[int]:
    before = bounds(texts.sizes(store, np.array(numbers, np.int64)))
    return numbers[: np.searchsorted(before, tokens)]


def _count_first(
    sides: list[Side], translated: list[Bools], workers: Workers
) -> tuple[Counts, ...]:
    return tuple(workers.in_threads(Counts.of, zip(sides, translated, [workers] * 2, strict=True)))


def _count_more(
    sides: list[Side], wanted: Sequence[Wanted], workers: Workers
) -> list[Counts | None]:
    return list(workers.in_threads(Counts.of_more, zip(sides, wanted, [workers] * 2, strict=True)))
