"""Phrases as rows of parts: whole words, or the pieces inside them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from corpus.languages import language
from corpus.languages.morphology import morphology
from corpus.numeric.arrays import Bools, Floats, Ints, bounds, bounds_of, owners, ranges

MOST_PARTS = 24


@dataclass(frozen=True)
class Parts:
    """Phrase p is parts[limits[p]:limits[p + 1]], modifiers before their head in any language."""

    names: list[str]
    limits: Ints
    parts: Ints
    counts: Floats  # of each part, in all phrases
    linking: Bools  # affixes that a translation may leave out

    @classmethod
    def empty(cls) -> Self:
        return cls([], np.zeros(1, np.int64), np.zeros(0, np.int32), np.zeros(0), np.zeros(0, bool))

    def adding(
        self,
        lang: str,
        cuts: Mapping[int, Sequence[str]],
        words: tuple[Ints, Ints],
        weights: Floats,
    ) -> Self:
        """With more phrases: their bounds and words, and how much each counts in the shares.
        `cuts` has the parts of each word that is new."""
        index = {name: number for number, name in enumerate(self.names)} if cuts else {}
        flat = [index.setdefault(part, len(index)) for cut in cuts.values() for part in cut]
        names = list(index) or self.names
        # Where each word's parts begin and end, in the old parts followed by the new words'.
        starts, ends = (np.pad(e, (0, len(weights))) for e in (self.limits[:-1], self.limits[1:]))
        edges = len(self.parts) + bounds(np.array([len(cut) for cut in cuts.values()], np.int64))
        starts[list(cuts)], ends[list(cuts)] = edges[:-1], edges[1:]
        at, which = ranges(starts[words[1]], ends[words[1]])
        phrase = owners(words[0])[which]
        kept = np.arange(len(at)) - bounds_of(phrase, len(weights))[phrase] < MOST_PARTS
        parts, phrase = np.append(self.parts, np.array(flat, np.int32))[at[kept]], phrase[kept]
        counts = np.pad(self.counts, (0, len(names) - len(self.names)), constant_values=1)
        linking = set(morphology(lang).linking)
        return type(self)(
            names,
            np.append(self.limits, self.limits[-1] + bounds_of(phrase, len(weights))[1:]),
            np.append(self.parts, parts),
            counts + np.bincount(parts, weights[phrase], len(names)),
            np.append(
                self.linking, np.array([n in linking for n in names[len(self.names) :]], bool)
            ),
        )

    @cached_property
    def shares(self) -> Floats:
        return (self.counts / self.counts.sum()).astype(np.float32)

    @cached_property
    def sizes(self) -> Ints:
        return np.diff(self.limits)

    def rows(self, phrases: Ints) -> sparse.csr_array:
        """Ones, these phrases by parts."""
        at, _ = ranges(self.limits[phrases], self.limits[phrases + 1])
        cells = (np.ones(len(at), np.float32), self.parts[at], bounds(self.sizes[phrases]))
        return sparse.csr_array(cells, (len(phrases), len(self.names))).sign()

    def sounds(self, lang: str) -> list[str]:
        rules = language(lang)
        return [rules.romanise(name) if rules.by_sound(name) else name for name in self.names]
