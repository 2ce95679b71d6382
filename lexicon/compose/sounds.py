"""Parts that are kept, transliterated or cognate, found among their neighbours in sorted order."""

import numpy as np
from scipy import sparse

from clir.lexical_prior import sound_strength
from corpus.numeric.arrays import Ints, distinct, owners, ranges, ranks_within
from corpus.numeric.matrices import largest
from corpus.transliteration import END, Letters, TransliterationModel
from lexicon.compose.parts import Parts

_COMPARISONS = 150_000  # for each of the two orders
_MOST_PARTS = 25_000
_NEIGHBOURS = (3, 60)
_KEY_LETTERS = 12
_LEAST_STRENGTH = 0.25
_FAMILIES = ("bvwpf", "ckqgxjsz", "td", "lr", "mn")
_FAMILY = np.array(
    [
        next((number for number, family in enumerate(_FAMILIES, 1) if letter in family), 0)
        for letter in "abcdefghijklmnopqrstuvwxyz{"
    ]
)


def alike(source: Parts, target: Parts, spelling: TransliterationModel) -> sparse.csr_array:
    """Strengths from 0 to 1, source parts by target parts."""
    a, b = Letters.of(source.sounds()), Letters.of(target.sounds())
    left, right = _commonest(source, a), _commonest(target, b)
    reach = int(np.clip(_COMPARISONS // (2 * len(left) + 1), *_NEIGHBOURS))
    keys = []
    for key in (_by_letters, _by_consonants):
        ordered = right[np.argsort(key(b)[right], kind="stable")]
        at = np.searchsorted(key(b)[ordered], key(a)[left])
        near, which = ranges(np.maximum(at - reach, 0), np.minimum(at + reach, len(ordered)))
        keys.append(left[which] << 32 | ordered[near])
    pairs = distinct(np.concatenate(keys))
    rows, columns = pairs >> 32, pairs & 0xFFFFFFFF
    odds = spelling.evidence(a, b, rows, columns, screen=True)
    kept = sound_strength(odds) > _LEAST_STRENGTH
    rows, columns, odds = rows[kept], columns[kept], odds[kept]
    strengths = sound_strength(odds) / (1 + ranks_within(rows, odds) + ranks_within(columns, odds))

    index = {name: number for number, name in enumerate(target.names)}
    same = np.array([index.get(name, -1) for name in source.names], np.int64)
    kept = strengths > _LEAST_STRENGTH
    return largest(
        np.concatenate([rows[kept], np.flatnonzero(same >= 0)]),
        np.concatenate([columns[kept], same[same >= 0]]),
        np.concatenate([strengths[kept], np.ones((same >= 0).sum())]),
        (len(source.names), len(target.names)),
    )


def _commonest(parts: Parts, letters: Letters) -> Ints:
    spoken = np.flatnonzero(letters.lengths > 2)
    return spoken[np.argsort(-parts.shares[spoken], kind="stable")[:_MOST_PARTS]]


def _by_letters(letters: Letters) -> Ints:
    return _sort_keys(letters, (letters.codes + 1) * (letters.codes != END))


def _by_consonants(letters: Letters) -> Ints:
    families = _FAMILY[letters.codes]
    return _sort_keys(letters, families * (families != np.roll(families, 1)))


def _sort_keys(letters: Letters, digits: Ints) -> Ints:
    """Numbers that sort as each string's digits do, zeros left out."""
    string = owners(letters.bounds)[digits > 0]
    place = np.arange(len(string)) - np.searchsorted(string, string)
    kept = place < _KEY_LETTERS
    keys = np.zeros(len(letters.lengths), np.int64)
    values = digits[digits > 0][kept].astype(np.int64) << 5 * (_KEY_LETTERS - 1 - place[kept])
    np.add.at(keys, string[kept], values)
    return keys
