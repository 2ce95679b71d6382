"""One language's terms, cut into parts. Nothing here depends on a dictionary."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from corpus.boundaries import edges
from corpus.folding import fold
from corpus.identity import term_ids
from corpus.languages import language
from corpus.languages.base import Piece
from corpus.languages.morphology import morphology
from corpus.numeric.arrays import Bools, Floats, Ints, distinct
from corpus.numeric.matrices import resized
from corpus.side import Side
from corpus.terms import Terms
from lexicon.comparable.inventory import FREE, LINES, Inventory
from lexicon.compose.parts import Parts
from lexicon.compose.variants import base_nouns, commonest_variants

_MOST_SALIENT = 20_000


@dataclass(frozen=True)
class Segmentation:
    inventory: Inventory
    bases: sparse.csr_array  # from a modifier to the nouns that it may come from
    nouns: Ints  # of each modifier, the likeliest of those that the text holds; else -1
    group: Ints  # the commonest variant of each phrase: contrôle glycémique, de la glycémie
    words: Parts
    pieces: Parts

    @classmethod
    def of(cls, inventory: Inventory) -> Self:
        """The inventory gains the words that the text lacks but a dictionary may hold: the nouns
        of its modifiers, and the meanings of neoclassical parts."""
        lang, derived = inventory.lang, base_nouns(inventory)
        inventory, row_of = _with_words(
            inventory, [*morphology(lang).meanings, *(n for _, n in derived)]
        )
        links = [(word, row_of[noun]) for word, noun in derived if row_of[noun] != word]
        modifiers, bases = np.array(links, np.int64).reshape(-1, 2).T
        size, held = len(inventory), inventory.frequency[bases] > 0
        nouns = np.full(size, -1, np.int32)
        nouns[modifiers[held][::-1]] = bases[held][::-1]
        matrix = sparse.csr_array((np.ones(len(links), "f"), (modifiers, bases)), (size, size))
        phrases = (inventory.phrases.structure.bounds, inventory.phrases.head_last)
        group = commonest_variants(phrases, nouns, inventory.facts.counts[:, FREE])
        uncut = cls(inventory, matrix.sign(), nouns, group, Parts.empty(), Parts.empty())
        return uncut._cutting_the_rest()

    def extended(self, inventory: Inventory) -> Self:
        """For an inventory that has grown."""
        size, new = len(inventory), np.arange(len(self), len(inventory))
        nouns = np.pad(self.nouns, (0, len(new)), constant_values=-1)
        grown = (inventory, resized(self.bases, (size, size)), nouns, np.append(self.group, new))
        return type(self)(*grown, self.words, self.pieces)._cutting_the_rest()

    def __len__(self) -> int:
        return len(self.inventory)

    @property
    def lang(self) -> str:
        return self.inventory.lang

    @property
    def frequency(self) -> Ints:
        return self.inventory.frequency

    @property
    def views(self) -> tuple[Parts, Parts]:
        return self.words, self.pieces

    @cached_property
    def whole(self) -> Ints:
        """How often each phrase is more than a fragment."""
        return self.inventory.facts.counts[:, [FREE, LINES]].max(axis=1)

    @cached_property
    def is_line(self) -> Bools:
        """Which phrases are lines of a term list."""
        return self.inventory.facts.counts[:, LINES] > 0

    @cached_property
    def wholeness(self) -> Floats:
        """The log of the share of each phrase's occurrences in which it stands whole."""
        return np.log((self.whole + 0.5) / (self.frequency + 1))

    @cached_property
    def is_mostly_lists(self) -> bool:
        return bool(2 * self.is_line.sum() > (self.whole > 0).sum())

    @cached_property
    def salient(self) -> Ints:
        """The phrases that take part in the bootstrap: lines of lists, then the commonest."""
        repeated = (self.whole > 0) & (self.frequency > 1) & ~self.inventory.facts.borrowed
        wanted = np.flatnonzero(self.is_line if self.is_mostly_lists else self.is_line | repeated)
        order = np.lexsort((-self.whole[wanted], ~self.is_line[wanted]))
        return np.sort(wanted[order[:_MOST_SALIENT]])

    def spelt(self, term: int) -> dict[str, list[str]]:
        """How a term writes each of its pieces, then what a neoclassical one means."""
        limits, words = self.inventory.phrases.structure[:2]
        spelt = {}
        for word, cut in self._cuts(words[limits[term] : limits[term + 1]], self._roots).items():
            for name, written, meaning in cut:
                shown = written if len(cut) > 1 else self.inventory.texts[word]
                spelt[name] = [shown, meaning] if meaning else [shown]
        return spelt

    @cached_property
    def _roots(self) -> set[str]:
        return set(self.pieces.names)

    def _cuts(self, words: Ints, known: set[str]) -> dict[int, list[Piece]]:
        """A modifier has the pieces of its noun, unless it ends in a neoclassical part."""
        nouns = dict(zip(words.tolist(), self.nouns[words].tolist(), strict=True))
        lemmas = {row: self.inventory.texts[row] for row in (*nouns, *nouns.values()) if row >= 0}
        morphemes = language(self.lang).morphemes
        own = {row: morphemes(lemma, known) for row, lemma in lemmas.items()}
        return {
            word: own[noun if noun >= 0 and not own[word][-1].meaning else word]
            for word, noun in nouns.items()
        }

    def _cutting_the_rest(self) -> Self:
        """With the parts of the terms that have none yet."""
        done, phrases, texts = len(self.words.sizes), self.inventory.phrases, self.inventory.texts
        if done == len(self):
            return self
        limits = phrases.structure.bounds[done:]
        rest = (limits - limits[0], phrases.head_last[limits[0] :])
        words = distinct(rest[1][rest[1] >= done])
        held = words[self.frequency[words] > 0].tolist()
        rules = language(self.lang)
        known = self._roots.union(*(rules.roots(texts[word]) for word in held))
        cuts, stem = self._cuts(words, known), rules.stem
        in_prose = 1 - self.inventory.facts.counts[:, LINES].sum() / (self.inventory.sentences + 1)
        weights = np.where(self.is_line, 1.0, (self.whole > 0) * in_prose)[done:]
        stems = {word: [stem(texts[word]) or fold(texts[word])] for word in cuts}
        names = {word: [piece.name for piece in cut] for word, cut in cuts.items()}
        return replace(
            self,
            words=self.words.adding(self.lang, stems, rest, weights),
            pieces=self.pieces.adding(self.lang, names, rest, weights),
        )


def _with_words(inventory: Inventory, words: list[str]) -> tuple[Inventory, dict[str, int]]:
    """With a term for each word, of no frequency if it is new. Also gives each word's number."""
    words, rules = sorted(set(words)), language(inventory.lang)
    ids = term_ids([rules.word_key(word) for word in words])[0]
    new = [word for word, row in zip(words, inventory.index(ids).tolist(), strict=True) if row < 0]
    if new:
        terms = Terms.find(Side.of_nouns(inventory.lang, new), longest=1)
        absent = Inventory.of(terms, edges(terms))
        absent.facts.counts[:] = 0
        inventory = inventory.adding(absent, 0)
    return inventory, dict(zip(words, inventory.index(ids).tolist(), strict=True))
