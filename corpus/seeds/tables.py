"""A dictionary as weighted relations between term ids, and the looser relations it implies."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from corpus.identity import term_ids
from corpus.languages import language
from corpus.languages.kana import romanise
from corpus.languages.morphology import morphology
from corpus.numeric.arrays import Floats, Ints, positions, ranges, run_starts

Entries = Sequence[tuple[str, str, float]]

_JAPANESE_PIECE = re.compile("[一-鿿]|[ァ-ヺー]{2,}")
_KATAKANA = re.compile("[ァ-ヺー・＝=]+")
_ROOT_LETTERS = 6
_LONGEST_GLOSS = 3
_MOST_SPELLING_EXAMPLES = 40_000


@dataclass(frozen=True)
class Relation:
    """Sorted by `left`, so that a memory-mapped one is read only where it is asked."""

    left: Ints
    right: Ints
    weight: Floats

    @classmethod
    def of(cls, left: Ints, right: Ints, weight: Floats, merge: np.ufunc = np.maximum) -> Self:
        order = np.lexsort((right, left))
        order = order[(left[order] != 0) & (right[order] != 0)]
        left, right, weight = left[order], right[order], weight[order].astype(np.float32)
        firsts = np.union1d(run_starts(left), run_starts(right))
        return cls(left[firsts], right[firsts], merge.reduceat(weight, firsts))

    @classmethod
    def read(cls, arrays: Mapping[str, NDArray], name: str) -> Self:
        return cls(*(arrays[f"{name}.{part}"] for part in ("left", "right", "weight")))

    def arrays(self, name: str) -> dict[str, NDArray]:
        return {f"{name}.{part}": array for part, array in vars(self).items()}

    def rows(self, left: Ints) -> tuple[Ints, Ints]:
        """The rows of the given ids, and the position in `left` that each belongs to."""
        return ranges(np.searchsorted(self.left, left), np.searchsorted(self.left, left, "right"))

    def between(self, left: Ints, right: Ints) -> sparse.csr_array:
        """The weights between two lists of ids, of which `right` is sorted."""
        at, rows = self.rows(left)
        columns = positions(right, self.right[at])
        kept = columns >= 0
        cells = (rows[kept], columns[kept])
        return sparse.csr_array((self.weight[at[kept]], cells), shape=(len(left), len(right)))


def entry_ids(entries: Entries, languages: tuple[str, str]) -> tuple[Ints, Ints]:
    first, second = (cache(language(code).key) for code in languages)
    return (
        term_ids([first(entry[0]) for entry in entries])[0],
        term_ids([second(entry[1]) for entry in entries])[0],
    )


def pieces(lang: str, word: str) -> list[str]:
    """What a word shares with its relatives: its root, or each kanji and loanword."""
    if language(lang).spaced:
        return [morphology(lang).root(language(lang).word_key(word.lower()))[:_ROOT_LETTERS]]
    return _JAPANESE_PIECE.findall(word)


def index_entries(
    entries: Entries, languages: tuple[str, str], ids: tuple[Ints, Ints] | None = None
) -> dict[str, NDArray]:
    """Three relations, first language on the left.

    `entries` holds the entries themselves. `glosses` ties the root of each word of a short entry,
    on the `rooted_side`, to the whole of its translation.
    `pieces` ties the pieces of words that translate each other.
    """
    left, right = ids or entry_ids(entries, languages)
    weights = np.array([entry[2] for entry in entries], np.float32)
    return (
        Relation.of(left, right, weights).arrays("entries")
        | _glosses(entries, languages, (left, right)).arrays("glosses")
        | _pieces(entries, languages).arrays("pieces")
    )


def rooted_side(languages: tuple[str, str]) -> int:
    return 0 if language(languages[0]).spaced else 1


def _glosses(entries: Entries, languages: tuple[str, str], ids: tuple[Ints, Ints]) -> Relation:
    side = rooted_side(languages)
    key, cut = cache(language(languages[side]).key), cache(pieces)
    minor = language(languages[side]).function_words
    found, family = [], defaultdict(set)
    for number, entry in enumerate(entries):
        words = [word for word in str(entry[side]).split() if word not in minor]
        for word in (
            words if len(words) <= _LONGEST_GLOSS and " " not in str(entry[1 - side]) else ()
        ):
            root = cut(languages[side], word)[0]
            family[root].add(key(word))
            found.append((number, root, entry[2] / len(words)))
    roots = term_ids([row[1] for row in found])[0]
    wholes = ids[1 - side][np.array([row[0] for row in found], np.int64)]
    # A root that many words share, such as "inter", says less about each.
    weights = np.array(
        [weight * min(2.5 / len(family[root]) ** 0.5, 1) for _, root, weight in found]
    )
    return Relation.of(wholes, roots, weights) if side else Relation.of(roots, wholes, weights)


def _pieces(entries: Entries, languages: tuple[str, str]) -> Relation:
    """How surely a pair of pieces goes together: the geometric mean of both conditional shares."""
    cut = cache(pieces)
    lefts, rights, weights = [], [], []
    for first, second, weight in entries:
        if " " not in first and " " not in second:
            a, b = cut(languages[0], first), cut(languages[1], second)
            for left in a:
                lefts += [left] * len(b)
                rights += b
                weights += [weight / len(a) / max(len(b), 1)] * len(b)
    counts = Relation.of(term_ids(lefts)[0], term_ids(rights)[0], np.array(weights), np.add)
    share = counts.weight
    for ids in (counts.left, counts.right):
        group = np.unique(ids, return_inverse=True)[1]
        share = share / np.sqrt(np.bincount(group, counts.weight)[group] + 0.5)
    return Relation(counts.left, counts.right, share.astype(np.float32))


def spelling_examples(entries: Entries, languages: tuple[str, str]) -> list[tuple[str, str]]:
    """Entries that may be the same word in two spellings, in Latin letters."""

    def latin(code: str, text: str) -> str:
        if language(code).spaced:
            return text if " " not in text else ""
        return romanise(text) if _KATAKANA.fullmatch(text) else ""

    examples = [
        (a, b)
        for first, second, _ in entries
        if (b := latin(languages[1], second)) and (a := latin(languages[0], first))
    ]
    return examples[:: len(examples) // _MOST_SPELLING_EXAMPLES + 1]
