"""Co-occurrences: for each sampled occurrence of a source term, the likeliest occurrence of each
of its candidates in the paired text."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Bools, Floats, Ints, bounds, bounds_of, owners
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import first_at_least
from lexicon.candidates import Candidates
from lexicon.parallel.corpus import Aligned, Linking, Spans
from lexicon.parallel.occurrences import Occurrences

UNLINKED_WEIGHT = 0.05
_MOST_COMPARED = 40  # occurrences of a target in one text


class Places(NamedTuple):
    """One item a co-occurrence, sorted by candidate and occurrence."""

    rows: Ints  # the candidate
    occurrences: Ints
    pairs: Ints
    source: Ints  # spans
    target: Ints
    links: Ints  # -1 where the two sentences are not linked
    mass: Floats  # how much of both spans is aligned with the other


@dataclass(frozen=True)
class Cooccurrences:
    candidates: Candidates
    occurrences: Occurrences
    source_of: Ints  # for each candidate, its source's position in occurrences.sources
    at: Places
    confidence: Floats  # of each co-occurrence's link

    @classmethod
    def find(
        cls, direction: Linking, occurrences: Occurrences, candidates: Candidates, fitness: Floats
    ) -> Self:
        source_of = np.searchsorted(occurrences.sources, candidates.sources)
        terms = direction.target.terms
        *found, mass = _meet(
            occurrences,
            source_of,
            candidates.targets,
            Spans.of(direction.source),
            Spans.of(direction.target),
            direction.aligned,
            *terms.by_term,
            terms.term_and_text,
            fitness,
        )
        rows, occurrence, target, links = found
        at = Places(
            rows,
            occurrence,
            occurrences.pairs[occurrence],
            occurrences.spans[occurrence],
            target,
            links,
            mass,
        )
        return cls(
            candidates,
            occurrences,
            source_of,
            at,
            np.append(direction.aligned.confidence, 0)[links],
        )

    def only(self, own: Bools, rows: Ints) -> Self:
        """Of these occurrences and candidates, each of which must still have a co-occurrence."""
        row_of = np.full(len(self.candidates), -1, np.int32)
        row_of[rows] = np.arange(len(rows))
        kept = own[self.at.occurrences] & (row_of[self.at.rows] >= 0)
        at = Places._make(column[kept] for column in self.at)
        at = at._replace(
            rows=row_of[at.rows], occurrences=bounds(own).astype(np.int32)[at.occurrences]
        )
        sources, limits = self.occurrences[:2]
        columns: Sequence[Any] = self.occurrences[2:]
        sizes = np.diff(bounds(own)[limits])
        fewer = Occurrences(
            sources[sizes > 0], bounds(sizes[sizes > 0]), *(c[own] for c in columns)
        )
        source_of = np.searchsorted(fewer.sources, self.candidates.sources[rows])
        return type(self)(self.candidates[rows], fewer, source_of, at, self.confidence[kept])

    @cached_property
    def bounds(self) -> Ints:
        return bounds_of(self.at.rows, len(self.candidates))

    @cached_property
    def _weights(self) -> sparse.csr_array:
        weights = (self.confidence + UNLINKED_WEIGHT).astype(np.float32)
        shape = (len(self.candidates), len(weights))
        return sparse.csr_array((weights, np.arange(len(weights)), self.bounds), shape)

    def mean(self, values: Floats) -> Floats:
        """For each column of values, a row of means over each candidate's cooccurrences."""
        return ((self._weights @ values) / (self._weights.sum(axis=1)[:, None] + 1e-9)).T

    def share(self, values: Floats) -> Floats:
        """As `mean`, but an occurrence to the source without the candidate counts as zero."""
        occurrences = self.occurrences
        totals = np.bincount(owners(occurrences.bounds), occurrences.weights + UNLINKED_WEIGHT)
        return (self._weights @ values) / totals[self.source_of]

    def total(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.bounds[:-1])

    def best(self, values: Floats) -> Floats:
        """Like `total`, only for proposed candidates, which all have a co-occurrence."""
        return np.maximum.reduceat(values, self.bounds[:-1])


@compiled
def _mass(a: Spans, b: Spans, aligned: Aligned, link: int, source: int, target: int) -> float:
    mass, size = 0.0, 0
    for cell in range(aligned.bounds[link], aligned.bounds[link + 1]):
        if (
            a.starts[source] <= aligned.source[cell] < a.ends[source]
            and b.starts[target] <= aligned.target[cell] < b.ends[target]
        ):
            mass += aligned.of_source[cell] + aligned.of_target[cell]
    for token in range(a.starts[source], a.ends[source]):
        size += a.words[token] >= 0
    for token in range(b.starts[target], b.ends[target]):
        size += b.words[token] >= 0
    return mass / max(size, 1)


@compiled
def _meet(
    occurrences: Occurrences,
    source_of: Ints,
    targets: Ints,
    a: Spans,
    b: Spans,
    aligned: Aligned,
    term_bounds: Ints,
    spans: Ints,
    term_and_text: Ints,
    fitness: Floats,
) -> tuple[Ints, Ints, Ints, Ints, Floats]:
    room = 0
    for n in source_of:
        room += occurrences.bounds[n + 1] - occurrences.bounds[n]
    found, masses = np.empty((4, room), np.int32), np.empty(room, np.float32)
    count = 0
    for row in range(len(targets)):
        term, last = targets[row], term_bounds[targets[row] + 1]
        for occurrence in range(
            occurrences.bounds[source_of[row]], occurrences.bounds[source_of[row] + 1]
        ):
            key = term << 32 | b.texts[occurrences.pairs[occurrence]]
            first = first_at_least(term_and_text, term_bounds[term], last, key)
            best = -1.0
            for at in range(first, min(last, first + _MOST_COMPARED)):
                if term_and_text[at] != key:
                    break
                span, linked, mass = spans[at], -1, 0.0
                value = 0.02 * fitness[span]
                for link in range(
                    occurrences.first_link[occurrence], occurrences.last_link[occurrence]
                ):
                    sentence = aligned.sentences[link]
                    if (
                        b.sentence_bounds[sentence]
                        <= b.starts[span]
                        < b.sentence_bounds[sentence + 1]
                    ):
                        linked, mass = (
                            link,
                            _mass(a, b, aligned, link, occurrences.spans[occurrence], span),
                        )
                        value += (aligned.confidence[link] + 0.1) * (mass + 0.2)
                if value > best:
                    best, masses[count] = value, mass
                    found[0, count], found[1, count] = row, occurrence
                    found[2, count], found[3, count] = span, linked
            count += best >= 0
    return found[0, :count], found[1, :count], found[2, :count], found[3, :count], masses[:count]
