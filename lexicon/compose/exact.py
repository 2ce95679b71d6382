"""The paper's composition: translate every part, and keep the combinations that the target attests.

A combination grows only while some target term begins with it, so the product is never listed.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from corpus.identity import term_ids
from corpus.languages import language
from corpus.languages.morphology import morphology
from corpus.numeric.arrays import (
    Bools,
    Floats,
    Ints,
    bounds,
    bounds_of,
    distinct,
    ranges,
    ranks_within,
)
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import cells, first_at_least, largest, rows_of
from corpus.terms import Terms
from lexicon.compose.spans import span_ids

_TRANSLATIONS = 40  # of one part
_STEPS = 100_000  # for one source
_FOUND = 12
_AFFIX_WEIGHT = 0.8
_SWAP_WEIGHT = 0.7
_DEPTH = 16
_SOURCES_AT_ONCE = 20_000

# Translations of parts: bounds by source; the words that each covers, its id, shift and weight.
_Options = tuple[Ints, Ints, Ints, Ints, Floats]
_IdSet = tuple[Bools, Ints]  # marks by hash, which turn most strangers away; then the sorted ids


@dataclass(frozen=True)
class Combiner:
    source: Terms
    translations: sparse.csr_array  # source terms by target terms
    ids: Ints  # of each target term's joined stems
    shifts: Ints
    order: Ints  # the target terms by those ids
    beginnings: _IdSet  # of the target terms
    affixes: tuple[Ints, Ints]  # ids and shifts of the target's linking affixes
    optional: Bools  # source terms that are linking affixes
    backwards: bool

    @classmethod
    def of(
        cls, source: Terms, target: Terms, translations: sparse.csr_array, stems: list[str]
    ) -> Self:
        """`stems` are those of the target's words."""
        side, rules = target.side, language(target.side.lang)
        spans = target.starts[target.typical], target.ends[target.typical]
        ids, shifts, starts = span_ids(side, *spans)
        # One word may translate several: wind + mill.
        inner = term_ids([stem[:n] for stem in stems for n in range(1, len(stem))])[0]
        beginnings = _id_set(np.append(starts, inner))
        rows, columns, weights = cells(translations)
        kept = ranks_within(rows, weights * np.log1p(target.frequency[columns])) < _TRANSLATIONS
        return cls(
            source,
            sparse.csr_array((weights[kept], (rows[kept], columns[kept])), translations.shape),
            ids,
            shifts,
            np.argsort(ids, kind="stable"),
            beginnings,
            term_ids(morphology(side.lang).linking),
            np.isin(source.ids, term_ids(morphology(source.side.lang).linking)[0]),
            rules.head_first != language(source.side.lang).head_first,
        )

    def combine(self, sources: Ints) -> sparse.csr_array:
        """Source terms by target terms: the product of the parts' weights, less for each linking
        affix and each part out of its usual order."""
        sources = sources[self.source.sizes[sources] > 1]
        order, ordered = self.order, self.ids[self.order]
        found = []
        for batch in np.array_split(sources, len(sources) // _SOURCES_AT_ONCE + 1):
            options, needed = self._options(batch)
            places, weights = _combine(
                options, needed, self.affixes, self.beginnings, ordered, self.backwards
            )
            rows, columns = np.nonzero(weights)
            first = places[rows, columns]
            at, which = ranges(first, np.searchsorted(ordered, ordered[first], "right"))
            found.append((batch[rows[which]], order[at], weights[rows, columns][which]))
        rows, columns, weights = map(np.concatenate, zip(*found, strict=True))
        return largest(rows, columns, weights, self.translations.shape)

    def _options(self, sources: Ints) -> tuple[_Options, Ints]:
        """The translations of every term inside each source, and the words that must be covered.
        A set of words is a bit for each of their tokens."""
        terms = self.source
        starts, ends = terms.starts[terms.typical[sources]], terms.ends[terms.typical[sources]]
        tokens, source = ranges(starts, ends)
        words = terms.word_of[tokens]
        bits = np.where((words >= 0) & ~self.optional[words], 2 ** (tokens - starts[source]), 0)
        needed = np.diff(bounds(bits)[bounds(ends - starts)])
        spans, source = ranges(terms.span_bounds[starts], terms.span_bounds[ends])
        inside = (terms.ends[spans] <= ends[source]) & (terms.term_of[spans] != sources[source])
        spans, source = spans[inside], source[inside]
        origin = starts[source].astype(np.int64)
        covered = 2 ** (terms.ends[spans] - origin) - 2 ** (terms.starts[spans] - origin)
        limits, targets, weights = rows_of(self.translations)
        at, span = ranges(limits[terms.term_of[spans]], limits[terms.term_of[spans] + 1])
        options = (
            bounds_of(source[span], len(sources)),
            covered[span],
            self.ids[targets[at]],
            self.shifts[targets[at]],
            weights[at],
        )
        return options, needed


def _id_set(ids: Ints) -> _IdSet:
    ids = distinct(ids)
    size = 1 << (8 * len(ids)).bit_length()
    marks = np.zeros(size, bool)
    marks[(ids ^ (ids >> 31)) & (size - 1)] = True
    return marks, ids


@compiled
def _holds(id_set: _IdSet, key: int) -> bool:
    marks, ids = id_set
    if not marks[(key ^ (key >> 31)) & (len(marks) - 1)]:
        return False
    place = first_at_least(ids, 0, len(ids), key)
    return place < len(ids) and ids[place] == key


@compiled
def _keep(places: Ints, weights: Floats, place: int, weight: float) -> None:
    """Add to a short list of the heaviest, in which each place stands once."""
    slot = 0
    for other in range(len(places)):
        if weights[other] > 0 and places[other] == place:
            slot = other
            break
        if weights[other] < weights[slot]:
            slot = other
    if weight > weights[slot]:
        places[slot], weights[slot] = place, weight


@compiled
def _combine(
    options: _Options,
    needed: Ints,
    affixes: tuple[Ints, Ints],
    beginnings: _IdSet,
    ordered: Ints,
    backwards: bool,
) -> tuple[Ints, Floats]:
    """For each source, places in `ordered` and their weights, by depth-first search."""
    limits, covers, option_ids, option_shifts, option_weights = options
    places = np.zeros((len(needed), _FOUND), np.int64)
    found = np.zeros((len(needed), _FOUND), np.float32)
    # At each depth: the next option to try, the words done, the last part's words, the id so far.
    stack, weights = np.zeros((5, _DEPTH), np.int64), np.ones(_DEPTH)
    tried, done, last, ids, shifts = stack[0], stack[1], stack[2], stack[3], stack[4]
    shifts[0] = 1
    for source in range(len(needed)):
        first, end = limits[source], limits[source + 1]
        reachable = 0
        for at in range(first, end):
            reachable |= covers[at]
        if not needed[source] or needed[source] & ~reachable:
            continue
        depth, steps, tried[0] = 0, 0, first
        while depth >= 0 and steps < _STEPS:
            at = tried[depth]
            tried[depth] += 1
            steps += 1
            if at >= end + (len(affixes[0]) if last[depth] else 0):
                depth -= 1
                continue
            if at >= end:
                cover, weight = 0, _AFFIX_WEIGHT
                part, shift = affixes[0][at - end], affixes[1][at - end]
            else:
                cover, weight = covers[at], option_weights[at]
                part, shift = option_ids[at], option_shifts[at]
                if done[depth] and (cover > done[depth]) == backwards:
                    weight *= _SWAP_WEIGHT
            joined = ids[depth] + shifts[depth] * part
            if cover & done[depth] or not _holds(beginnings, joined):
                continue
            weight *= weights[depth]
            if not needed[source] & ~(done[depth] | cover):
                place = first_at_least(ordered, 0, len(ordered), joined)
                if place < len(ordered) and ordered[place] == joined:
                    _keep(places[source], found[source], place, weight)
            if depth + 1 < _DEPTH:
                depth += 1
                tried[depth], done[depth], last[depth] = first, done[depth - 1] | cover, cover
                ids[depth], shifts[depth] = joined, shifts[depth - 1] * shift
                weights[depth] = weight
    return places, found
