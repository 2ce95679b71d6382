"""A dictionary as weighted relations between term ids, and the looser relations it implies."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from corpus.identity import term_ids
from corpus.languages import language
from corpus.languages.scripts import own_scripts
from corpus.numeric.arrays import Floats, Ints, bounds, distinct, positions, ranges, run_starts

Entries = Sequence[tuple[str, str, float]]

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
        firsts = distinct(np.concatenate([run_starts(left), run_starts(right)]))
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
    """The first that has spaces. Else the same language in either order, as a default dictionary's
    tables serve both."""
    spaced = [language(code).spaced for code in languages]
    return spaced.index(True) if any(spaced) else languages.index(max(languages))


def _cut(texts: Sequence[str], cut: Callable[[str], list[str]]) -> tuple[Ints, Ints, Ints]:
    """The ids of the parts of the distinct texts, and where each text's start and end."""
    numbers = {text: number for number, text in enumerate(dict.fromkeys(texts))}
    parts = list(map(cut, numbers))
    limits = bounds(np.fromiter(map(len, parts), np.int64, len(parts)))
    which = np.fromiter(map(numbers.__getitem__, texts), np.int64, len(texts))
    return term_ids(list(chain.from_iterable(parts)))[0], limits[which], limits[which + 1]


def _glosses(entries: Entries, languages: tuple[str, str], ids: tuple[Ints, Ints]) -> Relation:
    side = rooted_side(languages)
    rooted, family = language(languages[side]), defaultdict(set)

    @cache
    def roots_in(word: str) -> list[str]:
        found = rooted.pieces(word)
        for root in found:
            family[root].add(rooted.key(word))
        return found

    def roots_of(gloss: str) -> list[str]:
        words = [word for word in gloss.split() if word not in rooted.function_words]
        found = list(map(roots_in, words)) if len(words) <= _LONGEST_GLOSS else []
        return list(chain.from_iterable(found))

    kept = [n for n, entry in enumerate(entries) if " " not in str(entry[1 - side])]
    roots, starts, ends = _cut([str(entries[n][side]) for n in kept], roots_of)
    at, rows = ranges(starts, ends)
    roots, wholes = roots[at], ids[1 - side][np.array(kept, np.int64)[rows]]
    weights = np.array([entries[n][2] for n in kept])[rows] / (ends - starts)[rows]
    # A root that many words share, such as "inter", says less about each.
    shared, sizes = term_ids(list(family))[0], np.array(list(map(len, family.values())))
    order = np.argsort(shared)
    weights *= np.minimum(2.5 / np.sqrt(sizes[order][positions(shared[order], roots)]), 1)
    return Relation.of(wholes, roots, weights) if side else Relation.of(roots, wholes, weights)


def _pieces(entries: Entries, languages: tuple[str, str]) -> Relation:
    """How surely a pair of pieces goes together: the geometric mean of both conditional shares."""
    words = [entry for entry in entries if " " not in entry[0] and " " not in entry[1]]
    a, a_starts, a_ends = _cut([entry[0] for entry in words], language(languages[0]).pieces)
    b, b_starts, b_ends = _cut([entry[1] for entry in words], language(languages[1]).pieces)
    lefts, rows = ranges(a_starts, a_ends)
    rights, which = ranges(b_starts[rows], b_ends[rows])
    rows = rows[which]
    weights = np.array([entry[2] for entry in words])[rows]
    weights = weights / (a_ends - a_starts)[rows] / (b_ends - b_starts)[rows]
    counts = Relation.of(a[lefts[which]], b[rights], weights, np.add)
    share = counts.weight
    for ids in (counts.left, counts.right):
        group = np.unique(ids, return_inverse=True)[1]
        share = share / np.sqrt(np.bincount(group, counts.weight)[group] + 0.5)
    return Relation(counts.left, counts.right, share.astype(np.float32))


def spelling_examples(entries: Entries, languages: tuple[str, str]) -> list[tuple[str, str]]:
    """Entries that may be the same word in two spellings, in Latin letters."""
    first, second = map(language, languages)
    alike = [entry for entry in entries if first.by_sound(entry[0]) and second.by_sound(entry[1])]
    if not own_scripts(first.code):
        alike += [(foreign, own, 1) for foreign, own in second.transliterations()]
    elif not own_scripts(second.code):
        alike += [(own, foreign, 1) for foreign, own in first.transliterations()]
    return romanised_pairs(alike, languages)


def romanised_pairs(entries: Entries, languages: tuple[str, str]) -> list[tuple[str, str]]:
    """A sample of the entries of one word a side."""
    pairs = [(a, b) for a, b, _ in entries if a.strip("ー") and b.strip("ー") and " " not in a + b]
    first, second = (language(code).romanise for code in languages)
    return [(first(a), second(b)) for a, b in pairs[:: len(pairs) // _MOST_SPELLING_EXAMPLES + 1]]
