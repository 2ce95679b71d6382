"""Aligns the most promising candidates, in waves, for as long as that finds translations."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import sparse

from clir.document_alignment.confirming import SureBeads, fit
from clir.document_alignment.deciding import TRANSLATED_SHARE, Tried, one_to_one
from clir.document_alignment.retrieval import Candidates
from clir.word_table import WordTable
from corpus.numeric.arrays import Bools, Ints, distinct, run_starts
from corpus.store import Store, texts
from corpus.workers import Workers

_FIRST_WAVE = 50  # candidates; each wave is twice the last
_FEWEST = 10  # in a wave, however long they are
_LEAST_YIELD = 0.02
_BATCH_TOKENS = 400_000
_LENGTH_RATIO = 4  # a text this many times as long as another is not its translation
_RIVAL = 0.8  # of the cosine of a text's sure counterpart: only a near-copy comes closer


@dataclass
class Trial:
    """The candidates tried so far with one word table."""

    store: Store
    table: WordTable
    named: Candidates
    workers: Workers
    keeps_beads: bool = False
    _parts: list[Tried] = field(default_factory=list)
    _beads: list[SureBeads] = field(default_factory=list)

    @property
    def tried(self) -> Tried:
        return Tried.joined(self._parts)

    @property
    def sure(self) -> Ints:
        """Rows of `tried`."""
        tried = self.tried
        return one_to_one(tried, tried.sure)

    def run(self, near: Candidates, most: int | None = None) -> None:
        """Names and neighbours have a queue each, so that either may be useless."""
        known = Candidates.merged([near, self.named])
        self.queue(known[np.isin(known.keys, self.named.keys)], most)
        self.queue(near, most)

    def queue(self, waiting: Candidates, most: int | None = None) -> None:
        """Try candidates in their order; with `most`, until they hold about that many tokens."""
        facts = _Facts(self.store, waiting)
        shorter, longer = np.sort(facts.of(waiting, facts.tokens), axis=0)
        named = np.isin(waiting.keys, self.named.keys)
        waiting = waiting[named | (longer <= _LENGTH_RATIO * shorter + 20)]
        size, done = _FIRST_WAVE, 0
        while True:
            waiting = waiting[self._open(waiting)] if self._parts else waiting
            before = self._matched() if self._parts else 0
            if most:
                tokens = np.cumsum(facts.of(waiting, facts.tokens).sum(axis=0))
                size = min(size, max(int(np.searchsorted(tokens, most - done)) + 1, _FEWEST))
            wave, waiting = waiting[:size], waiting[size:]
            self._align(wave, facts)
            done, size = done + facts.of(wave, facts.tokens).sum(), size * 2
            fruitless = self._matched() - before <= _LEAST_YIELD * len(wave)
            if fruitless or not len(waiting) or (most and done >= most):
                return

    def taught(self, table: WordTable) -> WordTable:
        """Another table of the same words, with what the sure pairs teach."""
        pairs = np.concatenate([beads.pairs for beads in self._beads])
        kept = np.isin(pairs, self.sure)
        a, b = (sparse.vstack([beads.words[n] for beads in self._beads], "csr") for n in (0, 1))
        return table.taught((a[kept], b[kept]), pairs[kept])

    def _matched(self) -> int:
        """Sure pairs; where those are common, also the pairs that may yet be accepted."""
        tried, sure = self.tried, len(self.sure)
        if sure < TRANSLATED_SHARE * len(distinct(tried.candidates.first)):
            return len(one_to_one(tried, tried.sure | (tried.named & tried.in_order)))
        return len(one_to_one(tried, tried.sure | tried.in_order))

    def _open(self, waiting: Candidates) -> Bools:
        tried = self.tried.candidates
        sure = tried[self.sure]
        numbers = np.union1d(sure.texts, waiting.texts)
        best = np.zeros(len(numbers))
        for side in (sure.first, sure.second):
            best[np.searchsorted(numbers, side)] = sure.cosine
        rival = best[np.searchsorted(numbers, np.stack([waiting.first, waiting.second]))]
        return (waiting.cosine >= _RIVAL * rival.max(axis=0)) & ~np.isin(waiting.keys, tried.keys)

    def _align(self, wave: Candidates, facts: "_Facts") -> None:
        batch_of = np.cumsum(facts.of(wave, facts.tokens).sum(axis=0)) // _BATCH_TOKENS
        batches = [wave[rows] for rows in np.split(np.arange(len(wave)), run_starts(batch_of)[1:])]
        results = self.workers.map_compiled(fit, self._calls(batches))
        for batch, (found, beads) in zip(batches, results, strict=True):
            if self.keeps_beads:
                before = sum(map(len, self._parts))
                self._beads.append(replace(beads, pairs=beads.pairs + before))
            named = np.isin(batch.keys, self.named.keys)
            self._parts.append(
                Tried(batch, found, named, facts.of(batch, facts.days).min(axis=0) > 0)
            )

    def _calls(self, batches: list[Candidates]) -> Iterator[tuple]:
        table = self.workers.share(self.table)
        for batch in batches:
            numbers = (batch.first, batch.second)
            sides = tuple(
                texts.load(self.store, lang, some.tolist(), contents=False)
                for lang, some in zip(self.store.languages, numbers, strict=True)
            )
            yield sides, numbers, table


class _Facts:
    """The sizes and days of some candidates' texts."""

    def __init__(self, store: Store, candidates: Candidates) -> None:
        sql = "SELECT number, size, coalesce(day, 0) FROM texts WHERE number IN {} ORDER BY number"
        table = np.array(store.rows_in(sql, candidates.texts.tolist()), np.int64).reshape(-1, 3)
        self._numbers, self.tokens, self.days = table.T

    def of(self, candidates: Candidates, column: Ints) -> Ints:
        """Two rows, one for each language."""
        numbers = np.stack([candidates.first, candidates.second])
        return column[np.searchsorted(self._numbers, numbers)]
