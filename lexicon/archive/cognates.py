"""The terms of the two languages that sound or are spelt alike, found across the whole archive."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from corpus.languages import language
from corpus.languages.scripts import own_scripts
from corpus.numeric.arrays import Bools, Floats, Ints, batches, ranks_within
from corpus.numeric.matrices import cells, largest, resized, with_values
from corpus.seeds.project import Seeds
from corpus.transliteration import TransliterationModel
from corpus.workers import Workers
from lexicon.comparable.cognates import CognateIndex
from lexicon.comparable.inventory import WHOLE, Inventory
from lexicon.comparable.readings import ReadingIndex, romanised
from lexicon.comparable.seed_lexicon import Inventories, identical, ones
from lexicon.features.reading import matches
from lexicon.features.transliteration import whole_odds
from lexicon.phrases import SHAPES, Phrases

_SEARCHED = 36  # neighbours in the index, of which the transliteration model keeps the best
_SEARCHED_AGAIN, _SETTLED_ODDS = 400, 9.0  # for a recurring name with no match of such log odds
_BY_SOUND = 6
_BY_GRAMS = 4  # more for a compound, which may be only partly transliterated
_READ, _BY_READING = 60, 8  # the same by the readings of kanji
_HOMOPHONES = 3.0  # off the log odds of a reading, which many other kanji have too
_LEAST_ODDS, _EXAMPLE_ODDS, _SURE_ODDS = -3.0, 2.0, 6.0
_SOURCES_AT_ONCE = 5000
_KANJI = SHAPES.index("kanji")


@dataclass(frozen=True)
class Cognates:
    """Whatever comes in twos has the project's first language first."""

    indexes: tuple[CognateIndex, ...]  # of each language's terms
    indexed: tuple[Bools, ...]
    searched: tuple[Bools, ...]
    strengths: sparse.csr_array  # log odds above the least; next to zero for a match by grams alone
    identical: sparse.csr_array
    readings: tuple[ReadingIndex, ...]  # one if a language has `many_readings`, else none
    read_alike: sparse.csr_array  # romanised terms and terms in kanji; some match only in part

    @classmethod
    def find(
        cls,
        inventories: Inventories,
        entries: sparse.csr_array,
        seeds: Seeds,
        workers: Workers,
    ) -> Self:
        (first, second), model, table = inventories, seeds.spelling, seeds.readings
        left, right, _ = cells(entries)
        alike = whole_odds(model, first.phrases, second.phrases, left, right) > _EXAMPLE_ODDS
        a, b = first.letters[left[alike]], second.letters[right[alike]]
        indexed = (_may_answer(first), _may_answer(second))
        calls = [
            (side.letters, _worth(side) * wanted, examples)
            for side, wanted, examples in zip(inventories, indexed, ((b, a), (a, b)), strict=True)
        ]
        indexes, none = tuple(workers.in_threads(CognateIndex.of, calls)), np.zeros(0, bool)
        empty = sparse.csr_array(entries.shape, dtype=np.float32)
        read = [side for side in inventories if language(side.lang).many_readings]
        readings = tuple(ReadingIndex.of(table, side) for side in read if table)
        unsearched = cls(
            indexes, indexed, (none, none), empty, identical(inventories), readings, empty
        )
        return unsearched.extended(inventories, model, workers)

    def extended(
        self, inventories: Inventories, model: TransliterationModel, workers: Workers
    ) -> Self:
        """Index the terms that are new, and search for those that are newly listed."""
        indexes, indexed, searched, found = [], [], [], []
        for side, index, old in zip(inventories, self.indexes, self.indexed, strict=True):
            indexed.append(_may_answer(side) | _padded(old, side))
            indexes.append(
                index.adding(side.letters, _worth(side) * (indexed[-1] & ~_padded(old, side)))
            )
        for n, (side, old) in enumerate(zip(inventories, self.searched, strict=True)):
            searched.append(side.listed | _padded(old, side))
            # Common words in kanji are found by their readings, from the other language.
            sounded = (side.phrases.spoken > 0) | (not language(side.lang).many_readings)
            sources = np.flatnonzero(side.listed & sounded & ~_padded(old, side))
            own = model.reversed() if n else model
            other = inventories[1 - n]
            names = side.is_word & side.is_name & (side.frequency > 1)
            names &= bool(own_scripts(other.lang)) and not own_scripts(side.lang)
            shared = workers.share((indexes[1 - n], own, side.phrases, other.phrases, names))
            calls = ((shared, batch) for batch in batches(sources, _SOURCES_AT_ONCE))
            found += [
                (b, a, s) if n else (a, b, s) for a, b, s in workers.map_compiled(_search, calls)
            ]
        shape = (len(inventories[0]), len(inventories[1]))
        strengths, read_alike = resized(self.strengths, shape), resized(self.read_alike, shape)
        for readings in self.readings:
            reverse = language(inventories[0].lang).many_readings
            latin, japanese = inventories[reverse], inventories[not reverse]
            sources = np.flatnonzero(latin.listed & ~_padded(self.searched[reverse], latin))
            read = workers.share((readings, latin, japanese))
            for a, b, worth, whole in workers.map_compiled(
                _read, ((read, own) for own in batches(sources, _SOURCES_AT_ONCE))
            ):
                a, b = (b, a) if reverse else (a, b)
                read_alike = read_alike.maximum(largest(a, b, worth, shape))
                found.append((a[whole > 0], b[whole > 0], whole[whole > 0]))
        if found:
            rows, columns, values = map(np.concatenate, zip(*found, strict=True))
            strengths = strengths.maximum(largest(rows, columns, values, shape))
        new_words = any(
            s.is_word[size:].any()
            for s, size in zip(inventories, self.identical.shape, strict=True)
        )
        same = identical(inventories) if new_words else resized(self.identical, shape)
        return type(self)(
            tuple(indexes),
            tuple(indexed),
            tuple(searched),
            strengths,
            same,
            self.readings,
            read_alike,
        )

    @property
    def odds(self) -> sparse.csr_array:
        """The log odds of the pairs that are likelier than not to be one word."""
        odds = with_values(self.strengths, np.maximum(self.strengths.data + _LEAST_ODDS, 0)).copy()
        odds.eliminate_zeros()
        return odds

    def beyond_doubt(self, inventories: Inventories) -> sparse.csr_array:
        """Ones for identical words, and for recurring words that are each other's best match."""
        rows, columns, odds = cells(self.odds)
        first = inventories[0]
        kept = (ranks_within(rows, odds) == 0) & (ranks_within(columns, odds) == 0)
        kept &= (odds > _SURE_ODDS) & first.is_word[rows] & (first.frequency[rows] > 1)
        return ones(rows[kept], columns[kept], inventories).maximum(self.identical)


def _read(
    shared: tuple[ReadingIndex, Inventory, Inventory], sources: Ints
) -> tuple[Ints, Ints, Floats, Floats]:
    """Pairs, their worth as candidates, and the strengths of those that are read alike in full."""
    readings, latin, japanese = shared
    sources, letters = romanised(latin, sources)
    rows, targets = readings.nearest(letters, _READ)
    sources = sources[rows]
    odds, share, characters = matches(
        readings.table, latin.phrases, japanese.phrases, sources, targets
    )
    worth = odds * characters + np.log1p(japanese.frequency[targets]) * characters**4 / 2
    kept = (odds > 0) & (ranks_within(sources, worth) < _BY_READING)
    whole = (odds - _HOMOPHONES - _LEAST_ODDS) * (np.minimum(share, characters) > 0.99)
    return sources[kept], targets[kept], worth[kept], whole[kept]


def _padded(marks: Bools, inventory: Inventory) -> Bools:
    return np.pad(marks, (0, len(inventory) - len(marks)))


def _may_answer(side: Inventory) -> Bools:
    whole = side.facts.counts[:, WHOLE] > 0
    settled = (whole & (side.is_name | (side.frequency > 1))) | (
        side.is_name & (side.frequency > 1)
    )
    if not language(side.lang).spaced:  # one name may have been cut into several words
        settled |= side.phrases.is_spoken
    return (
        (side.is_word | side.listed | settled) & (side.frequency > 0) & (side.letters.lengths > 0)
    )


def _worth(side: Inventory) -> Floats:
    """Short strings have many chance neighbours, so the likelier transliterations go first: what
    is written by its sound, then names in kanji, then the readings of common words."""
    in_kanji = side.phrases.shapes[:, _KANJI] > 0
    return 1 - np.float32(0.15) * (~side.phrases.is_spoken + in_kanji.astype(np.float32))


def _search(
    shared: tuple[CognateIndex, TransliterationModel, Phrases, Phrases, Bools], sources: Ints
) -> tuple[Ints, Ints, Floats]:
    index, model, source, target, names = shared

    def among(own: Ints, count: int) -> tuple[Ints, Ints, Floats, Floats]:
        rows, targets, cosines = index.nearest(source.letters[own], count)
        odds = whole_odds(model, source, target, own[rows], targets)
        return own[rows], targets, cosines, odds

    found = among(sources, _SEARCHED)
    # Another script may keep few of a name's letters, as ミハイル does of Mikhail.
    settled = found[0][(found[3] > _SETTLED_ODDS) & (target.shapes[found[1], _KANJI] == 0)]
    again = np.setdiff1d(sources[names[sources]], settled)
    if len(again):
        kept, more = ~np.isin(found[0], again), among(again, _SEARCHED_AGAIN)
        found = tuple(np.append(a[kept], b) for a, b in zip(found, more, strict=True))  # type: ignore[assignment]
    sources, targets, cosines, odds = found
    above = odds - _LEAST_ODDS
    by_sound = (above > 0) & (ranks_within(sources, above) < _BY_SOUND)
    by_grams = (source.sizes[sources] > 1) & (ranks_within(sources, cosines) < _BY_GRAMS)
    kept = by_sound | by_grams
    return sources[kept], targets[kept], np.maximum(above, 1e-3 * cosines)[kept]
