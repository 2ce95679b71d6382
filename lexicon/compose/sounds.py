"""Parts of terms that are kept, transliterated or cognate."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from clir.lexical_prior import sound_strength
from corpus.languages import language
from corpus.numeric.arrays import Floats, Ints, ranks_within
from corpus.numeric.matrices import cells, largest
from corpus.transliteration import Letters, TransliterationModel
from lexicon.comparable.cognates import CognateIndex
from lexicon.compose.parts import Parts
from lexicon.compose.segmentation import Segmentation

_MOST_PIECES = 25_000
_SEARCHED = 8
_LEAST_STRENGTH = 0.25


def alike(
    first: Segmentation, second: Segmentation, odds: sparse.csr_array, model: TransliterationModel
) -> tuple[sparse.csr_array, sparse.csr_array]:
    """Strengths from 0 to 1 between the words, and between the pieces, of two languages.
    `odds` are the log odds of the cognates found among their terms."""
    left, right, values = cells(odds)
    words = (first.words.sizes[left] == 1) & (second.words.sizes[right] == 1)
    a = first.words.parts[first.words.limits[left[words]]]
    b = second.words.parts[second.words.limits[right[words]]]
    spell_a, spell_b = (language(side.lang).as_cognate for side in (first, second))

    def spelt(name: str) -> str:
        return spell_a(spell_b(name))

    return (
        _strengths(first.words, second.words, spelt, a, b, values[words]),
        _strengths(first.pieces, second.pieces, spelt, *_search(first, second, model)),
    )


def _search(
    first: Segmentation, second: Segmentation, model: TransliterationModel
) -> tuple[Ints, Ints, Floats]:
    a, b = (Letters.of(side.pieces.sounds(side.lang)) for side in (first, second))
    left, right = _commonest(first.pieces, a), _commonest(second.pieces, b)
    rows, found, _ = CognateIndex.of(
        b, np.bincount(right, minlength=len(b.lengths)).astype("f")
    ).nearest(a[left], _SEARCHED)
    return left[rows], found, model.evidence(a, b, left[rows], found, screen=True)


def _commonest(parts: Parts, letters: Letters) -> Ints:
    spoken = np.flatnonzero(letters.lengths > 2)
    return spoken[np.argsort(-parts.counts[spoken], kind="stable")[:_MOST_PIECES]]


def _strengths(
    first: Parts, second: Parts, spelt: Callable[[str], str], a: Ints, b: Ints, odds: Floats
) -> sparse.csr_array:
    """A part's second and third matches count for less. Equal strings count in full."""
    strengths = sound_strength(odds) / (1 + ranks_within(a, odds) + ranks_within(b, odds))
    kept = strengths > _LEAST_STRENGTH
    index = {spelt(name): number for number, name in enumerate(second.names)}
    same = np.array([index.get(spelt(name), -1) for name in first.names], np.int64)
    return largest(
        np.concatenate([a[kept], np.flatnonzero(same >= 0)]),
        np.concatenate([b[kept], same[same >= 0]]),
        np.concatenate([strengths[kept], np.ones((same >= 0).sum())]),
        (len(first.names), len(second.names)),
    )
