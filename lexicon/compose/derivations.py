"""Shows how a target follows from the parts of its source: glycémique → glycémie → 血糖."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from corpus.languages import language
from corpus.languages.morphology import morphology
from corpus.numeric.arrays import Floats, Ints, bounds, pair_keys, ranges, ranks_within
from corpus.numeric.matrices import cells, row_dots, values_at
from lexicon.candidates import Candidates
from lexicon.compose.dictionary import Dictionary
from lexicon.compose.model import Model

Chains = list[list[str]]
_Rows = tuple[Ints, Ints]  # bounds, and the units of each phrase

_LEAST_SHARE = 0.3
_LEAST_LINK = 0.05
_EXPLAINED = 3  # candidates of a source


@dataclass(frozen=True)
class Explainer:
    dictionary: Dictionary
    model: Model

    def chains(self, candidates: Candidates) -> dict[int, Chains]:
        """Word by word, or piece by piece where one word stands for several."""
        source, target = self.model.source, self.model.target
        sources, targets = candidates.sources, candidates.targets
        _, fit, odds = self.model.judge(sources, targets)
        explained = np.minimum(fit.source_share, fit.target_share) >= _LEAST_SHARE
        explained &= ranks_within(sources, odds) < _EXPLAINED
        is_derived = values_at(self.dictionary.derived, sources, targets) > 0
        least, most = np.sort([source.words.sizes[sources], target.words.sizes[targets]], axis=0)
        in_words = least > 1
        a, b = source.pieces.sizes[sources], target.pieces.sizes[targets]
        by_words = np.flatnonzero((explained & in_words) | is_derived)
        in_pieces = explained & ~in_words & ~is_derived & (np.minimum(a, b) > 1)
        if (
            language(source.lang).spaced and language(target.lang).spaced
        ):  # else cognates are cut up
            in_pieces &= (most > 1) & (fit.weakest >= _LEAST_SHARE)
        by_pieces = np.flatnonzero(in_pieces)
        return {
            row: chains
            for rows, method in ((by_words, self._by_words), (by_pieces, self._by_pieces))
            for row, chains in zip(rows.tolist(), method(candidates[rows]), strict=True)
            if len(chains) > 1 or (chains and len(chains[0]) > 2)
        }

    def _by_words(self, pairs: Candidates) -> Iterator[Chains]:
        source, target = self.model.source.inventory, self.model.target.inventory
        a, b, (limits, words) = source.texts, target.texts, source.phrases.structure[:2]
        at, pair = ranges(limits[pairs.sources], limits[pairs.sources + 1])
        nouns = iter(self._through(words[at], pairs.targets[pair]).tolist())
        found = _aligned(pairs, (limits, words), target.phrases.structure[:2], self._links)
        for left, right, owners in found:
            steps = [[a[step] for step in (word, next(nouns)) if step >= 0] for word in left]
            yield self._chains(steps, [b[word] for word in right], owners)

    def _by_pieces(self, pairs: Candidates) -> Iterator[Chains]:
        table = self.model.tables[-1]
        rows = [(parts.limits, parts.parts) for parts in (table.source, table.target)]
        found = _aligned(pairs, rows[0], rows[1], table.links)
        for source, target, (left, right, owners) in zip(
            pairs.sources.tolist(), pairs.targets.tolist(), found, strict=True
        ):
            for place in range(len(owners) - 2, -1, -1):  # a word is shown without gaps
                owners[place] = owners[place] if owners[place] >= 0 else owners[place + 1]
            steps = self.model.source.spelt(source)
            ends = self.model.target.spelt(target)
            yield self._chains(
                [steps.get(name, [name]) for name in map(table.source.names.__getitem__, left)],
                [ends.get(name, [name])[0] for name in map(table.target.names.__getitem__, right)],
                owners,
            )

    def _chains(self, steps: Chains, ends: list[str], owners: list[int]) -> Chains:
        shares: Chains = [[] for _ in steps]
        linking, owner = morphology(self.model.target.lang).linking, -1
        for end, found in zip(ends, owners, strict=True):
            owner = owner if end in linking else found
            if owner >= 0:
                shares[owner].append(end)
        return [[*a, self._space.join(b)] for a, b in zip(steps, shares, strict=True) if b]

    @cached_property
    def _space(self) -> str:
        return language(self.model.target.lang).separator

    def _links(self, left: Ints, right: Ints) -> Floats:
        keys, inverse = np.unique(pair_keys(left, right), return_inverse=True)
        left, right = keys >> 32, keys & 0xFFFFFFFF
        known = (self.dictionary.listed, self.dictionary.derived)
        strengths = [values_at(matrix, left, right) for matrix in known]
        strengths += [table.fit(left, right).target_share ** 2 for table in self.model.tables]
        return np.sum(strengths, axis=0)[inverse]

    def _through(self, words: Ints, targets: Ints) -> Ints:
        """The noun whose entry gives each word's share of its target, or -1 if it needs none."""
        bases, listed, pieces = (
            self.model.source.bases,
            self.dictionary.listed,
            self.model.target.pieces,
        )
        at, which = ranges(bases.indptr[words], bases.indptr[words + 1])
        nouns, held = bases.indices[at], pieces.rows(targets[which])

        def share(phrases: Ints) -> Floats:
            """Of the pieces of each phrase's entries, as many as the target holds."""
            row, entries, weights = cells(listed[phrases])
            found = row_dots(pieces.rows(entries), held, np.arange(len(row)), row)
            shares = weights * found / np.maximum(pieces.sizes[entries], 1)
            return np.bincount(row, shares, len(at)).astype(float)

        by_noun = share(nouns)
        kept = (by_noun >= 0.5) & (share(words[which]) < 0.99) & (ranks_within(which, by_noun) == 0)
        through = np.full(len(words), -1)
        through[which[kept]] = nouns[kept]
        return through


def _aligned(
    pairs: Candidates, a: _Rows, b: _Rows, links: Callable[[Ints, Ints], Floats]
) -> Iterator[tuple[list[int], list[int], list[int]]]:
    """For each pair: the units of both phrases, and the place of the source unit that explains
    each target unit best, or -1. What is left over goes to the one idle source unit, if any."""
    left, pair = ranges(a[0][pairs.sources], a[0][pairs.sources + 1])
    right, right_pair = ranges(b[0][pairs.targets], b[0][pairs.targets + 1])
    a_limits, b_limits = (bounds(np.bincount(p, minlength=len(pairs))) for p in (pair, right_pair))
    slot, unit = ranges(a_limits[right_pair], a_limits[right_pair + 1])
    strengths = links(a[1][left[slot]], b[1][right[unit]])
    best = (ranks_within(unit, strengths) == 0) & (strengths >= _LEAST_LINK)
    idle = np.bincount(slot[best], minlength=len(left)) == 0
    heirs = (idle & (np.bincount(pair, idle)[pair] == 1))[slot]
    owners = np.full(len(right), -1)
    for chosen in (heirs, best):
        owners[unit[chosen]] = slot[chosen] - a_limits[pair[slot[chosen]]]
    lefts, rights, places = a[1][left].tolist(), b[1][right].tolist(), owners.tolist()
    a_ends, b_ends = a_limits.tolist(), b_limits.tolist()
    for n in range(len(pairs)):
        first, last = b_ends[n], b_ends[n + 1]
        yield lefts[a_ends[n] : a_ends[n + 1]], rights[first:last], places[first:last]
