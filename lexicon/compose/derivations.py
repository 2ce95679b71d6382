"""Shows how a target follows from the parts of its source: glycémique → glycémie → 血糖."""

from dataclasses import dataclass

import numpy as np

from corpus.arrays import Floats, Ints, bounds_of, distinct, ranges, ranks_within
from corpus.languages import language
from corpus.matrices import cells, row_dots, scaled, values_at
from corpus.terms import Terms
from lexicon.candidates import Candidates, pair_keys
from lexicon.compose.dictionary import Dictionary
from lexicon.compose.model import Model

_LEAST_SHARE = 0.4
_LEAST_LINK = 0.05


@dataclass(frozen=True)
class Explainer:
    source: Terms
    target: Terms
    dictionary: Dictionary
    model: Model

    def chains(self, candidates: Candidates) -> dict[int, list[list[str]]]:
        """Each target word goes to the source word that explains it best."""
        rows = self._explained(candidates)
        (a_limits, a_words), (b_limits, b_words) = self.source.words, self.target.words
        sources, targets = candidates.sources[rows], candidates.targets[rows]
        left, pair = ranges(a_limits[sources], a_limits[sources + 1])
        right, slot = ranges(b_limits[targets[pair]], b_limits[targets[pair] + 1])
        strengths = self._strengths(a_words[left[slot]], b_words[right])
        best = ranks_within(pair_keys(pair[slot], right), strengths) == 0
        # What is left of the target belongs to the source's one unexplained word.
        linked = best & (strengths >= _LEAST_LINK)
        idle = np.bincount(slot[linked], minlength=len(left)) == 0
        heir = idle & (np.bincount(pair, idle)[pair] == 1)
        left_over = ~np.isin(pair_keys(pair[slot], right), pair_keys(pair[slot], right)[linked])
        kept = linked | (heir[slot] & left_over)
        limits = bounds_of(slot[kept], len(left)).tolist()
        parts = b_words[right[kept]].tolist()
        through = self._through(a_words[left], targets[pair]).tolist()
        a_lemmas, b_lemmas = self.model.source.lemmas, self.model.target.lemmas
        space = " " if language(self.target.side.lang).spaced else ""
        chains: dict[int, list[list[str]]] = {}
        for n, (row, word) in enumerate(
            zip(rows[pair].tolist(), a_words[left].tolist(), strict=True)
        ):
            if found := parts[limits[n] : limits[n + 1]]:
                steps = [a_lemmas[step] for step in (word, through[n]) if step >= 0]
                chains.setdefault(row, []).append(
                    [*steps, space.join(map(b_lemmas.__getitem__, found))]
                )
        return chains

    def _explained(self, candidates: Candidates) -> Ints:
        fit = self.model.tables[-1].fit(candidates.sources, candidates.targets)
        is_compound = self.source.sizes[candidates.sources] > 1
        is_derived = values_at(self.dictionary.derived, candidates.sources, candidates.targets) > 0
        shares = np.minimum(fit.source_share, fit.target_share)
        return np.flatnonzero((is_compound & (shares >= _LEAST_SHARE)) | is_derived)

    def _strengths(self, left: Ints, right: Ints) -> Floats:
        keys, inverse = np.unique(pair_keys(left, right), return_inverse=True)
        left, right = keys >> 32, keys & 0xFFFFFFFF
        strengths = values_at(self.dictionary.listed, left, right) + values_at(
            self.dictionary.derived, left, right
        )
        for table in self.model.tables:
            strengths += table.fit(left, right).target_share ** 2
        return strengths[inverse]

    def _through(self, words: Ints, targets: Ints) -> Ints:
        """The noun whose entry gives each word's share of the target, or -1 if it needs none."""
        bases, listed = self.model.source.bases, self.dictionary.listed
        at, which = ranges(bases.indptr[words], bases.indptr[words + 1])
        nouns = bases.indices[at]
        held = self.model.target.words.matrix()
        spelt = listed @ scaled(held, 1 / np.maximum(self.model.target.words.sizes, 1))
        by_noun = row_dots(spelt, held, nouns, targets[which])
        by_word = row_dots(spelt, held, words[which], targets[which])
        kept = (by_noun > by_word) & (ranks_within(which, by_noun) == 0)
        through = np.full(len(words), -1)
        through[which[kept]] = nouns[kept]
        return through
