"""Which words of the two languages suggest each other, for aligning texts before anything is
learned from them."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from corpus.folding import unaccented
from corpus.identity import term_ids
from corpus.languages.base import CONTENT_ROLES, Word
from corpus.numeric.arrays import Floats, Ints, distinct, positions, ranges, run_starts
from corpus.numeric.matrices import cells, largest
from corpus.seeds.project import Seeds
from corpus.seeds.tables import Relation

_STEM_LETTERS = 5  # cognates differ mostly in their endings
_COGNATE = 0.7
_MOST_ALIKE = 30  # pairs of words; a spelling or a stem that joins more is no evidence
_LONG_VOWELS = re.compile("[ou](?<=oo|ou|uu)|[.,']")  # Tokyo is read toukyou; 1,000 is 1.000
_LEAST_TOGETHER = 3  # beads
_LEAST_DICE = 0.2
_SHARE_OF_BEST = 0.5


@dataclass(frozen=True)
class Words:
    """The content words of one language."""

    keys: Ints  # ascending
    forms: list[tuple[int, Word]]  # each after its place among the keys
    weights: Floats  # IDF

    @classmethod
    def of(cls, forms: Sequence[Word], key_of: Ints) -> tuple[Self, Ints]:
        """All of one weight. Also gives each form's place among the keys, or -1."""
        content = np.array([word.role in CONTENT_ROLES for word in forms], bool) & (key_of != 0)
        keys = distinct(key_of[content])
        places = np.where(content, positions(keys, key_of), -1)
        kept = [(at, word) for at, word in zip(places.tolist(), forms, strict=True) if at >= 0]
        return cls(keys, kept, np.ones(len(keys), np.float32)), places


@dataclass(frozen=True)
class WordTable:
    keys: tuple[Ints, Ints]  # ascending
    weights: tuple[Floats, Floats]  # IDF
    strengths: sparse.csr_array  # up to 1

    @classmethod
    def of(cls, first: Words, second: Words, seeds: Seeds | None) -> Self:
        """From the dictionaries, and from words that are spelt or read alike."""
        strengths = _alike(first, second)
        if seeds:
            strengths = strengths.maximum(seeds.relation("entries", first.keys, second.keys))
        return cls((first.keys, second.keys), (first.weights, second.weights), strengths)

    @classmethod
    def read(cls, arrays: Mapping[str, NDArray]) -> Self:
        keys, weights = ((arrays[f"{name}.0"], arrays[f"{name}.1"]) for name in ("keys", "weights"))
        parts = (arrays["data"], arrays["indices"], arrays["indptr"])
        return cls(keys, weights, sparse.csr_array(parts, (len(keys[0]), len(keys[1]))))

    def arrays(self) -> dict[str, NDArray]:
        matrix = {name: getattr(self.strengths, name) for name in ("data", "indices", "indptr")}
        return matrix | {
            f"{name}.{n}": getattr(self, name)[n] for name in ("keys", "weights") for n in (0, 1)
        }

    def joined(self, other: Self) -> Self:
        """With the words and the strengths of both."""
        keys, weights, places = [], [], []
        for n in (0, 1):
            keys.append(distinct(np.concatenate([self.keys[n], other.keys[n]])))
            places.append([positions(keys[n], table.keys[n]) for table in (self, other)])
            weights.append(np.zeros(len(keys[n]), np.float32))
            weights[n][places[n][0]], weights[n][places[n][1]] = self.weights[n], other.weights[n]
        shape, moved = (len(keys[0]), len(keys[1])), []
        for k, (rows, columns, values) in enumerate(map(cells, (self.strengths, other.strengths))):
            found = (places[0][k][rows], places[1][k][columns])
            moved.append(sparse.csr_array((values, found), shape))
        return type(self)((keys[0], keys[1]), (weights[0], weights[1]), moved[0].maximum(moved[1]))

    def taught(self, beads: tuple[sparse.csr_array, sparse.csr_array], pairs: Ints) -> Self:
        """With the words that keep company in aligned sentences, by Dice's coefficient.

        `beads` mark the words of each bead, and `pairs` has its pair of texts. A word must stand
        in two pairs, so that no pair is held together by what it alone taught.
        """
        ones = np.ones(len(pairs), np.float32)
        in_pair = sparse.csr_array((ones, (pairs, np.arange(len(pairs)))))
        a, b = (
            sparse.csr_array(words * (((in_pair @ words) > 0).sum(axis=0) > 1)[None, :])
            for words in beads
        )
        rows, columns, together = cells((a.T @ b).tocsr())
        often = together >= _LEAST_TOGETHER
        rows, columns = rows[often], columns[often]
        # One meeting is taken off, since three of three happen by chance more often than 30 of 30.
        dice = 2 * (together[often] - 1) / (a.sum(axis=0)[rows] + b.sum(axis=0)[columns])
        kept = dice >= _LEAST_DICE
        for words, count in zip((rows, columns), self.strengths.shape, strict=True):
            best = np.zeros(count)
            np.maximum.at(best, words, dice)
            kept &= dice >= _SHARE_OF_BEST * best[words]
        found = (np.sqrt(dice[kept]).astype(np.float32), (rows[kept], columns[kept]))
        learned = sparse.csr_array(found, self.strengths.shape)
        return type(self)(self.keys, self.weights, self.strengths.maximum(learned))


def _alike(first: Words, second: Words) -> sparse.csr_array:
    found = []
    spellings = zip(_spellings(first), _spellings(second), (1.0, _COGNATE), strict=True)
    for own, other, strength in spellings:
        starts, ends = (np.searchsorted(other.left, own.left, end) for end in ("left", "right"))
        sizes = np.diff(run_starts(own.left), append=len(own.left))
        few = np.repeat(sizes, sizes) * (ends - starts) <= _MOST_ALIKE
        at, which = ranges(starts[few], ends[few])
        found.append((own.right[few][which], other.right[at], np.full(len(at), strength)))
    left, right, strengths = map(np.concatenate, zip(*found, strict=True))
    rows, columns = positions(first.keys, left), positions(second.keys, right)
    return largest(rows, columns, strengths, (len(first.keys), len(second.keys)))


def _in_alphabet(word: str) -> bool:
    """As in Greek or Cyrillic, whose cognates have the same stems once they are romanised."""
    return word[-1].lower() != word[-1].upper() and not word[-1].isascii()


def _spellings(words: Words) -> tuple[Relation, Relation]:
    """From how another language may write each word, hashed, to its key; and so for stems."""
    written = {(word.surface, at) for at, word in words.forms}
    written |= {(word.gloss, at) for at, word in words.forms if word.gloss}
    written |= {(w.reading, at) for at, w in words.forms if w.reading and _in_alphabet(w.surface)}
    sounds = {
        (word.reading, at)
        for at, word in words.forms
        if word.reading and (word.role == "P" or len(word.reading) >= _STEM_LETTERS)
    }
    pairs = [*written, *sounds]
    keys = words.keys[np.array([at for _, at in pairs], np.int64)]
    # All at once, which is many times quicker than word by word.
    plain = unaccented(unicodedata.normalize("NFKC", "".join(f"{text}\n" for text, _ in pairs)))
    whole = _LONG_VOWELS.sub("", plain.lower()).split("\n")[:-1]
    stems = [
        text[:_STEM_LETTERS] if len(text) >= _STEM_LETTERS and text.isalpha() else ""
        for text in whole[: len(written)]
    ]
    return (
        Relation.of(term_ids(whole)[0], keys, np.ones(len(keys))),
        Relation.of(term_ids(stems)[0], keys[: len(stems)], np.ones(len(stems))),
    )
