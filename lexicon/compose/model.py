"""The bootstrap. The two inventories are a cipher: matched phrases teach the translations of their
parts, which match more phrases."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from corpus.arrays import Floats, Ints, ranks_within
from corpus.matrices import cells, values_at
from corpus.spelling import Spelling
from lexicon.candidates import Candidates
from lexicon.compose.dictionary import Dictionary
from lexicon.compose.inventory import Inventory
from lexicon.compose.search import search
from lexicon.compose.sounds import alike
from lexicon.compose.table import Fit, Table
from lexicon.compose.tune import T

_MOST_PHRASES = 20_000
_MOST_ENTRIES = 100_000
_LEAST_BELIEF = 0.03
_PASSES = 12

Pairs = tuple[Ints, Ints, Floats]


class Judgement(NamedTuple):
    """One value a pair."""

    words: Fit
    pieces: Fit
    odds: Floats  # log odds against "no translation in the text", rivals aside


@dataclass(frozen=True)
class Model:
    source: Inventory
    target: Inventory
    tables: tuple[Table, ...]  # of words and of pieces
    sounds: sparse.csr_array  # source words by target words
    claims: sparse.csr_array  # the odds with which each group of variants claims each target
    matches: Pairs  # with their probabilities

    @classmethod
    def learn(
        cls, source: Inventory, target: Inventory, dictionary: Dictionary, spelling: Spelling
    ) -> Self:
        sounds = [alike(a, b, spelling) for a, b in zip(source.views, target.views, strict=True)]
        derived, listed = (
            _lessons(m, source, target) for m in (dictionary.derived, dictionary.listed)
        )
        tables = []
        for a, b, fixed in zip(source.views, target.views, sounds, strict=True):
            table = Table.of(a, b, source.group, fixed * T.sound).taught(*listed)
            related = table.taught(*derived).counts
            tables.append(replace(table, fixed=related).taught(*listed))
        none = np.zeros(0, np.int64)
        claims = sparse.csr_array((len(source), len(target)), dtype=np.float32)
        model = cls(source, target, tuple(tables), sounds[0], claims, (none, none, np.zeros(0)))
        sources, targets = _salient(source), _salient(target)
        sources = sources[source.group[sources] == sources]
        for _ in range(T.rounds):
            model = model._rematched(sources, targets)._taught(listed)
        return model

    def judge(self, sources: Ints, targets: Ints) -> Judgement:
        words, pieces = (table.fit(sources, targets) for table in self.tables)
        odds = (
            T.ww * (words.forward + words.backward)
            + T.wp * (pieces.forward + pieces.backward)
            - T.dis * pieces.disorder
            + self._expectation(sources, targets)
        )
        return Judgement(words, pieces, odds)

    def freedom(self, sources: Ints, targets: Ints) -> Floats:
        """The chance that no other source has taken the target."""
        own = values_at(self.claims, self.source.group[sources], targets)
        return 1 / (1 + np.maximum(self.claims.sum(axis=0)[targets] - own, 0))

    def beliefs(self, sources: Ints, targets: Ints, odds: Floats) -> Floats:
        """Each source's unit of probability, shared among its targets and "none of these"."""
        weights = _weights(odds) * self.freedom(sources, targets)
        return weights / (1 + np.bincount(sources, weights)[sources])

    def search(self, sources: Ints, targets: Ints, count: int, effort: int) -> tuple[Ints, Ints]:
        merits = (
            _standing(self.target)[targets] - np.log1p(self.claims.sum(axis=0)[targets]) * T.taken
        )
        return search(self.tables, sources, targets, merits, count, effort)

    def _expectation(self, sources: Ints, targets: Ints) -> Floats:
        """What speaks for a pair before its parts are compared."""
        a, b = self.source, self.target
        sizes = [np.log(np.maximum(side.pieces.sizes, 1)) for side in (a, b)]
        usual = [
            size[_salient(side)].sum() / max(len(_salient(side)), 1)
            for size, side in zip(sizes, (a, b), strict=True)
        ]
        stretch = (sizes[1] - usual[1])[targets] - (sizes[0] - usual[0])[sources]
        counts = [np.log(side.whole + 1.0) for side in (a, b)]
        return (
            T.bias
            - np.log(len(_salient(b)) + 10) * T.size
            - T.length * stretch**2
            - T.line * (a.listed[sources] & ~b.listed[targets] & b.listed.any())
            + _standing(b)[targets] * (a.whole[sources] > 0)
            - T.freq * np.abs(counts[0][sources] - counts[1][targets]) * ~a.listed[sources]
        )

    def _rematched(self, sources: Ints, targets: Ints) -> Self:
        found = Candidates.of(self.search(sources, targets, T.found, T.budget), self.matches[:2])
        sources, targets = found.sources, found.targets
        odds = self.judge(sources, targets).odds
        kept = odds > -7
        sources, targets = sources[kept], targets[kept]
        claims, beliefs = _compete(sources, targets, _weights(odds[kept]))
        kept = beliefs > _LEAST_BELIEF
        return replace(
            self,
            claims=sparse.csr_array(
                (claims.astype(np.float32), (sources, targets)), self.claims.shape
            ),
            matches=(sources[kept], targets[kept], beliefs[kept]),
        )

    def _taught(self, listed: Pairs) -> Self:
        sources, targets, beliefs = self.matches
        lessons = [
            np.concatenate(both)
            for both in zip(listed, (sources, targets, beliefs**T.power), strict=True)
        ]
        return replace(self, tables=tuple(table.taught(*lessons) for table in self.tables))


def _weights(odds: Floats) -> Floats:
    return np.exp(np.minimum(odds.astype(np.float64), 25))


def _standing(side: Inventory) -> Floats:
    return -T.whole * (side.whole == 0)


def _salient(side: Inventory) -> Ints:
    """The phrases that take part in the bootstrap: lines of lists, then the commonest."""
    in_prose = side.listed.sum() < 0.5 * (side.whole > 0).sum() * T.prose
    wanted = np.flatnonzero(side.listed | ((side.whole > 0) & in_prose))
    order = np.lexsort((-side.whole[wanted], ~side.listed[wanted]))
    return np.sort(wanted[order[:_MOST_PHRASES]])


def _lessons(entries: sparse.csr_array, source: Inventory, target: Inventory) -> Pairs:
    """Entries as weighted pairs. Each of a word's many translations says less than an only one."""
    sources, targets, weights = cells(entries)
    kept = (source.words.sizes[sources] > 0) & (target.words.sizes[targets] > 0)
    sources, targets, weights = sources[kept], targets[kept], weights[kept]
    rivals = np.bincount(sources)[sources] * np.bincount(targets)[targets]
    return sources, targets, T.entry * weights * rivals**-0.25


def _compete(sources: Ints, targets: Ints, weights: Floats) -> tuple[Floats, Floats]:
    """Claims and probabilities in a one-to-one matching, by belief propagation. A claim is capped,
    so that synonyms may share a target."""
    freedom = np.ones(len(weights))
    for _ in range(_PASSES):
        offers = weights * freedom
        claims = weights / (1 + np.maximum(np.bincount(sources, offers)[sources] - offers, 0))
        claims /= 1 + claims / T.cap
        freedom = 1 / (1 + np.maximum(np.bincount(targets, claims)[targets] - claims, 0))
    offers = weights * freedom
    return claims, offers / (1 + np.bincount(sources, offers)[sources])
