"""The bootstrap. Matched phrases teach the translations of their parts, and those match more
phrases."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from scipy import sparse

from corpus.languages import language
from corpus.numeric.arrays import Floats, Ints
from corpus.numeric.matrices import resized, values_at
from lexicon.candidates import Candidates
from lexicon.compose.dictionary import Dictionary, Votes
from lexicon.compose.search import PartIndex
from lexicon.compose.segmentation import Segmentation
from lexicon.compose.table import Fit, Table

_ROUNDS, _ROUNDS_IN_PROSE = 4, 2  # in prose few phrases match, and later rounds add fewer
_SOUND_COUNT = 2.0  # a part that sounds just like another counts as this many matches
_REPEATED = 0.4  # what a match counts for more, by the log of how often prose uses both
_LEAST_ODDS = -7.0
_LEAST_BELIEF = 0.01
_PASSES = 12
_LARGEST_CLAIM = 100.0  # so that sure synonyms may share a target

# Weights in a pair's log odds. They are set by hand, since the bootstrap runs before the ranker and
# has no examples of its own; the ranker learns how far to trust what comes of them.
_VIEWS = (0.14, 0.29)  # words and pieces, in two directions, all tell much the same story
_UNEXPLAINED = 0.7
_CROWD = 0.7  # for the log of the number of rival targets
_STRETCH = 0.1  # for an unusual ratio of lengths
_SURPLUS = 0.5  # for each word more or less, where both languages space their words
_LINE_FOR_LINE, _LINE_FOR_FRAGMENT = 3.5, -3.5  # a line of a term list translates as one
_PROSE = -3.0  # most phrases of prose have no counterpart
_WHOLE, _COMMON, _OTHER_FREQUENCY = 0.5, 1.2, 0.7  # for logs of the target's counts, in prose

Pairs = tuple[Ints, Ints, Floats]


class Judgement(NamedTuple):
    """One value a pair."""

    words: Fit
    pieces: Fit
    odds: Floats  # log odds against "no translation in the text", rivals aside


@dataclass(frozen=True)
class Model:
    source: Segmentation
    target: Segmentation
    tables: tuple[Table, ...]  # of words and of pieces
    stretch: tuple[float, float]  # mean and variance of the log ratio of a pair's lengths
    claims: sparse.csr_array  # the odds with which each group of variants claims each target
    matches: Pairs  # with their probabilities

    @classmethod
    def learn(
        cls,
        source: Segmentation,
        target: Segmentation,
        dictionary: Dictionary,
        sounds: Sequence[sparse.csr_array],
    ) -> Self:
        """`sounds` says, for words and for pieces, which sound alike."""
        given, tables = dictionary.votes(source, target), []
        for a, b, alike in zip(source.views, target.views, sounds, strict=True):
            table = Table.of(a, b, source.group, alike * _SOUND_COUNT)
            tables.append(table.taught(*given).taught(*given))
        ratios = np.append(_stretch(source, target, *given[:2]), (-1, 1))
        none = np.zeros(0, np.int64)
        model = cls(
            source,
            target,
            tuple(tables),
            (ratios.mean(), ratios.var()),
            sparse.csr_array((len(source), len(target)), dtype=np.float32),
            (none, none, np.zeros(0)),
        )
        sources = source.salient[source.group[source.salient] == source.salient]
        for _ in range(_ROUNDS if source.is_mostly_lists else _ROUNDS_IN_PROSE):
            model = model._rematched(sources)._taught(given)
        return model

    def extended(self, source: Segmentation, target: Segmentation) -> Self:
        """What was learned, for languages that have gained terms."""
        views = zip(self.tables, source.views, target.views, strict=True)
        tables = tuple(table.extended(a, b, source.group) for table, a, b in views)
        claims = resized(self.claims, (len(source), len(target)))
        return replace(self, source=source, target=target, tables=tables, claims=claims)

    def judge(self, sources: Ints, targets: Ints) -> Judgement:
        words, pieces = (table.fit(sources, targets) for table in self.tables)
        odds = self._expectation(sources, targets) - pieces.disorder
        for fit, weight in zip((words, pieces), _VIEWS, strict=True):
            # A longer phrase has more parts to earn credit with; the lesser direction checks that.
            both = (fit.forward + fit.backward) / 2 + np.minimum(fit.forward, fit.backward)
            odds += weight * (both - _UNEXPLAINED * fit.unexplained)
        return Judgement(words, pieces, odds)

    def freedom(self, sources: Ints, targets: Ints) -> Floats:
        """The chance that no other source has taken the target."""
        own = values_at(self.claims, self.source.group[sources], targets)
        return 1 / (1 + np.maximum(self._claimed[targets] - own, 0))

    def beliefs(self, sources: Ints, targets: Ints, odds: Floats) -> Floats:
        """Each source's unit of probability, shared among its targets and "none of these"."""
        return _shares(sources, _weights(odds) * self.freedom(sources, targets))

    def index(self, targets: Ints) -> PartIndex:
        b = self.target
        merits = _WHOLE * (b.wholeness + np.log1p(b.frequency)) * ~b.is_line
        merits -= 0.7 * np.log1p(self._claimed) + 0.5 * b.pieces.sizes
        return PartIndex.of(self.tables, targets, merits[targets])

    @cached_property
    def _claimed(self) -> Floats:
        return self.claims.sum(axis=0)

    def _expectation(self, sources: Ints, targets: Ints) -> Floats:
        """What speaks for a pair before its parts are compared."""
        a, b = self.source, self.target
        mean, variance = self.stretch
        odds = -_STRETCH * (_stretch(a, b, sources, targets) - mean) ** 2 / (variance + 0.1)
        if language(a.lang).spaced and language(b.lang).spaced:
            odds -= _SURPLUS * np.abs(b.words.sizes[targets] - a.words.sizes[sources])
        own = np.log1p(a.frequency[sources] * a.inventory.scale(b.inventory))
        other = np.log1p(b.frequency[targets])
        in_prose = _PROSE + _COMMON * other - _OTHER_FREQUENCY * np.abs(own - other)
        in_prose += _WHOLE * b.wholeness[targets] * (a.whole[sources] > 0)
        in_lists = np.where(b.is_line[targets], _LINE_FOR_LINE, _LINE_FOR_FRAGMENT)
        odds += np.where(a.is_line[sources] & b.is_mostly_lists, in_lists, in_prose)
        return odds - _CROWD * np.log(len(b.salient) + 10)

    def _rematched(self, sources: Ints) -> Self:
        searched = self.index(self.target.salient).search(self.tables, sources)
        found = Candidates.of(searched, self.matches[:2])
        odds = self.judge(found.sources, found.targets).odds
        found, odds = found[odds > _LEAST_ODDS], odds[odds > _LEAST_ODDS]
        claims, beliefs = compete(found.sources, found.targets, _weights(odds))
        kept = beliefs > _LEAST_BELIEF
        claimed = (claims.astype(np.float32), (found.sources, found.targets))
        return replace(
            self,
            claims=sparse.csr_array(claimed, self.claims.shape),
            matches=(found.sources[kept], found.targets[kept], beliefs[kept]),
        )

    def _taught(self, given: Votes) -> Self:
        sources, targets, beliefs = self.matches
        uses = np.minimum(self.source.frequency[sources], self.target.frequency[targets])
        more = _REPEATED * np.log(uses) * ~self.source.is_line[sources]
        matched = (sources, targets, beliefs * (1 + more), sources)
        votes: list[Any] = [np.concatenate(both) for both in zip(given, matched, strict=True)]
        return replace(self, tables=tuple(table.taught(*votes) for table in self.tables))


def compete(sources: Ints, targets: Ints, weights: Floats) -> tuple[Floats, Floats]:
    """Each pair's claim and probability in a one-to-one matching, by belief propagation.
    `weights` are the pairs' odds against staying unmatched."""
    freedom = np.ones(len(weights))
    for _ in range(_PASSES):
        claims = weights / (1 + _others(sources, weights * freedom))
        claims /= 1 + claims / _LARGEST_CLAIM
        freedom = 1 / (1 + _others(targets, claims))
    return claims, _shares(sources, weights * freedom)


def _others(groups: Ints, values: Floats) -> Floats:
    return np.maximum(np.bincount(groups, values)[groups] - values, 0)


def _shares(sources: Ints, weights: Floats) -> Floats:
    return weights / (1 + np.bincount(sources, weights)[sources])


def _weights(odds: Floats) -> Floats:
    # Past 25, odds grow slowly: sums of them must keep their small terms.
    return np.exp(np.minimum(odds, 25) + np.log1p(np.maximum(odds - 25, 0)), dtype=np.float64)


def _stretch(source: Segmentation, target: Segmentation, sources: Ints, targets: Ints) -> Floats:
    a, b = source.pieces.sizes[sources], target.pieces.sizes[targets]
    return np.log(np.maximum(b, 1) / np.maximum(a, 1))
