"""Spelling: letters that correspond, endings that correspond, and strings that are the same."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Indel, Prefix
from scipy import sparse

from clir.lexical_prior import sound_strength
from corpus.numeric.arrays import Bools, Floats, Ints, owners, ranks_within
from corpus.numeric.matrices import cells, largest, scaled, unit_rows, values_at
from corpus.numeric.nearest import Index, strongest
from corpus.transliteration import END, UNRELATED, Letters, TransliterationModel
from lexicon.candidates import Candidates, Columns
from lexicon.unpaired.inventory import Inventory

_SYMBOLS = END + 1
_GRAMS = _SYMBOLS**3 + _SYMBOLS**2
_SEARCHED, _PROPOSED = 20, 6
_LEAST_ODDS = -3.0
_SURE_ODDS = 6.0
_POSTINGS = 1200


class Lookalikes:
    """Finds the targets that are spelt like a source, by their pairs and triples of letters."""

    def __init__(
        self,
        source: Inventory,
        target: Inventory,
        spelling: TransliterationModel,
        entries: sparse.csr_array,
    ) -> None:
        self._letters, self._spelling = (source.terms.letters, target.terms.letters), spelling
        a, b = _grams(self._letters[0], source.listed), _grams(self._letters[1], target.listed)
        left, right, _ = cells(entries)
        alike = _odds(spelling, *self._letters, left, right) > 2
        rarity = np.log(2 + target.listed.sum() / (b.sum(axis=0) + 20))
        weights = sparse.diags_array(rarity, dtype=np.float32)
        self._queries = (a + a @ _rewritings(a[left[alike]], b[right[alike]])) @ weights
        self._index = Index(unit_rows(b @ weights), _POSTINGS)
        self._searched = np.zeros(len(source), bool)
        self._found = sparse.csr_array(entries.shape, dtype=np.float32)

    def find(self, sources: Ints) -> tuple[Ints, Ints, Floats]:
        """Pairs and their log odds. Each source is searched for only once."""
        left, right, _ = self._index.nearest(
            self._queries, sources[~self._searched[sources]], _SEARCHED
        )
        odds = _odds(self._spelling, *self._letters, left, right)
        kept = np.flatnonzero(odds > _LEAST_ODDS)
        kept = kept[ranks_within(left[kept], odds[kept]) < _PROPOSED]
        self._found += largest(left[kept], right[kept], odds[kept], self._found.shape)
        self._searched[sources] = True
        rows, targets, odds = cells(self._found[sources])
        return sources[rows], targets, odds


def sure(found: sparse.csr_array) -> sparse.csr_array:
    """Of a matrix of log odds, the pairs that are high and the best in their row and column."""
    rows, columns, odds = cells(found)
    kept = (
        (odds > _SURE_ODDS) & (ranks_within(rows, odds) == 0) & (ranks_within(columns, odds) == 0)
    )
    return sparse.csr_array(
        (np.ones(kept.sum(), np.float32), (rows[kept], columns[kept])), found.shape
    )


@dataclass(frozen=True)
class Correspondences:
    """What the known pairs say about spelling."""

    source: Inventory
    target: Inventory
    spellings: tuple[TransliterationModel, ...]  # a source is judged by the one that its id picks
    bridge: sparse.csr_array
    endings: tuple[Ints, Ints]
    ending_counts: sparse.csr_array
    foreignness: tuple[Floats, Floats]

    @classmethod
    def of(
        cls,
        source: Inventory,
        target: Inventory,
        bridge: sparse.csr_array,
        given: TransliterationModel | None,
    ) -> Self:
        """With no `given` model, one is learned from each half of the bridge for the other half."""
        left, right, weights = cells(bridge)
        words = source.is_word[left] & target.is_word[right]
        spellings = (
            (given,)
            if given
            else tuple(
                TransliterationModel.learn([(source.lemmas[a], target.lemmas[b]) for a, b in pairs])
                for half in (1, 0)
                for kept in [words & (_half(source, left) == half) & (weights > 0.3)]
                for pairs in [zip(left[kept].tolist(), right[kept].tolist(), strict=True)]
            )
        )
        a, b = _endings(source.terms.letters), _endings(target.terms.letters)
        counts = sparse.csr_array((weights, (a[left], b[right])), (_SYMBOLS**3, _SYMBOLS**3))
        return cls(source, target, spellings, bridge, (a, b), counts, _foreignness(source, target))

    def odds(self, candidates: Candidates) -> Columns:
        sources, targets = candidates.sources, candidates.targets
        letters = (self.source.terms.letters, self.target.terms.letters)
        odds = np.zeros(len(candidates), np.float32)
        for number, spelling in enumerate(self.spellings):
            own = _half(self.source, sources) % len(self.spellings) == number
            odds[own] = _odds(spelling, *letters, sources[own], targets[own])
        lengths = letters[0].lengths[sources] + letters[1].lengths[targets]
        return {
            "spelling.strength": sound_strength(odds),
            "spelling.odds": np.clip(odds, UNRELATED / 2, 25) / 10 + 1,
            "spelling.density": np.maximum(odds + 3, 0) / (lengths + 2).astype(np.float32),
        }

    def describe(self, candidates: Candidates) -> Columns:
        sources, targets = candidates.sources, candidates.targets
        words = self.source.is_word[sources] & self.target.is_word[targets]
        texts = (self.source.lemmas[sources[words]], self.target.lemmas[targets[words]])
        columns = {}
        for name, measure in (("edits", Indel), ("beginning", Prefix)):
            columns[f"spelling.{name}"] = values = np.zeros(len(candidates), np.float32)
            values[words] = process.cpdist(*texts, scorer=measure.normalized_similarity)
        a, b = self.endings[0][sources], self.endings[1][targets]
        seen = values_at(self.ending_counts, a, b) - values_at(self.bridge, sources, targets)
        total = self.ending_counts.sum(axis=1)[a] - self.bridge.sum(axis=1)[sources]
        return columns | {
            "spelling.same": (columns["spelling.edits"] == 1).astype(np.float32),
            "spelling.ending": np.sqrt(np.maximum(seen, 0) / (np.maximum(total, 0) + 3)),
            "spelling.source_foreign": self.foreignness[0][sources],
            "spelling.target_foreign": self.foreignness[1][targets],
            "spelling.length": np.log1p(self.source.terms.letters.lengths[sources]),
        }


def _half(inventory: Inventory, terms: Ints) -> Ints:
    return inventory.terms.ids[terms] >> 20 & 1


def _odds(
    spelling: TransliterationModel, a: Letters, b: Letters, left: Ints, right: Ints
) -> Floats:
    """Only the strings at hand are prepared."""
    (a_used, left), (b_used, right) = (np.unique(x, return_inverse=True) for x in (left, right))
    a, b = (x.joined(u, np.arange(len(u)), len(u)) for x, u in ((a, a_used), (b, b_used)))
    return spelling.evidence(a, b, left, right, screen=True)


def _codes(letters: Letters) -> tuple[Ints, Ints]:
    """At each place, the code of the two and of the three symbols that end there."""
    codes = np.concatenate([[END, END], letters.codes]).astype(np.int32)
    pairs = codes[1:-1] * _SYMBOLS + codes[2:]
    return pairs, np.where(codes[1:-1] == END, END, codes[:-2]) * _SYMBOLS**2 + pairs


def _endings(letters: Letters) -> Ints:
    return _codes(letters)[1][np.maximum(letters.bounds[1:] - 2, 0)]


def _foreignness(first: Inventory, second: Inventory) -> tuple[Floats, Floats]:
    """How much more each term is spelt like the other language's words than like its own. Text
    quotes foreign words and code, which are no translations of themselves."""
    grams, shares = [], []
    for side in (first, second):
        triples, string = _codes(side.terms.letters)[1], owners(side.terms.letters.bounds)
        weights = np.sqrt(side.frequency * side.is_word)[string]
        counts = np.bincount(triples, weights, _SYMBOLS**3) + 3
        grams.append((string, triples))
        shares.append(np.log(counts / counts.sum()))
    a, b = (
        np.bincount(string, (shares[1 - n] - shares[n])[triples]) / np.bincount(string)
        for n, (string, triples) in enumerate(grams)
    )
    return a.astype(np.float32), b.astype(np.float32)


def _grams(letters: Letters, wanted: Bools) -> sparse.csr_array:
    (pairs, triples), string = _codes(letters), owners(letters.bounds)
    kept = np.tile((wanted & (letters.lengths > 0))[string], 2)
    found = (np.tile(string, 2)[kept], np.concatenate([triples, pairs + _SYMBOLS**3])[kept])
    return sparse.csr_array((np.ones(kept.sum(), np.float32), found), (len(wanted), _GRAMS)).sign()


def _rewritings(a: sparse.csr_array, b: sparse.csr_array) -> sparse.csr_array:
    """From pairs of cognates, row by row: how often each gram gives way to each other one."""
    both = a * b
    counts = ((a - both).T @ (b - both)).tocsr()
    shares = scaled(counts * (counts > 2), 1 / (a.sum(axis=0) + 3))
    return strongest(shares * (shares > 0.1), 3)
