"""Where candidates stand in the text: for each visit to a source term, the likeliest occurrence
of each of its candidates in the paired text."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Floats, Ints, bounds_of, owners
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import first_at_least
from lexicon.candidates import Candidates
from lexicon.paired.evidence import Aligned, Linking, Spans
from lexicon.paired.visits import Visits

UNLINKED_WEIGHT = 0.05
_MOST_COMPARED = 40  # occurrences of a target in one text


class Places(NamedTuple):
    """One item a meeting, sorted by candidate and visit."""

    rows: Ints  # the candidate
    visits: Ints
    pairs: Ints
    source: Ints  # spans
    target: Ints
    links: Ints  # -1 where the two sentences are not linked
    mass: Floats  # how much of both spans is aligned with the other


@dataclass(frozen=True)
class Meetings:
    candidates: Candidates
    visits: Visits
    source_of: Ints  # for each candidate, its source's position in visits.sources
    at: Places
    confidence: Floats  # of each meeting's link

    @classmethod
    def find(cls, view: Linking, visits: Visits, candidates: Candidates, fitness: Floats) -> Self:
        source_of = np.searchsorted(visits.sources, candidates.sources)
        terms = view.target.terms
        *found, mass = _meet(
            visits,
            source_of,
            candidates.targets,
            Spans.of(view.source),
            Spans.of(view.target),
            view.aligned,
            *terms.by_term,
            terms.term_and_text,
            fitness,
        )
        rows, visit, target, links = found
        at = Places(rows, visit, visits.pairs[visit], visits.spans[visit], target, links, mass)
        return cls(candidates, visits, source_of, at, np.append(view.aligned.confidence, 0)[links])

    @cached_property
    def bounds(self) -> Ints:
        return bounds_of(self.at.rows, len(self.candidates))

    @cached_property
    def _weights(self) -> sparse.csr_array:
        weights = (self.confidence + UNLINKED_WEIGHT).astype(np.float32)
        shape = (len(self.candidates), len(weights))
        return sparse.csr_array((weights, np.arange(len(weights)), self.bounds), shape)

    def mean(self, values: Floats) -> Floats:
        """For each column of values, a row of means over each candidate's meetings."""
        return ((self._weights @ values) / (self._weights.sum(axis=1)[:, None] + 1e-9)).T

    def share(self, values: Floats) -> Floats:
        """As `mean`, but a visit to the source without the candidate counts as zero."""
        visits = self.visits
        totals = np.bincount(owners(visits.bounds), visits.weights + UNLINKED_WEIGHT)
        return (self._weights @ values) / totals[self.source_of]

    def total(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.bounds[:-1])

    def best(self, values: Floats) -> Floats:
        """Like `total`, only for proposed candidates, which all have a meeting."""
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
    visits: Visits,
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
        room += visits.bounds[n + 1] - visits.bounds[n]
    found, masses = np.empty((4, room), np.int32), np.empty(room, np.float32)
    count = 0
    for row in range(len(targets)):
        term, last = targets[row], term_bounds[targets[row] + 1]
        for visit in range(visits.bounds[source_of[row]], visits.bounds[source_of[row] + 1]):
            key = term << 32 | b.texts[visits.pairs[visit]]
            first = first_at_least(term_and_text, term_bounds[term], last, key)
            best = -1.0
            for at in range(first, min(last, first + _MOST_COMPARED)):
                if term_and_text[at] != key:
                    break
                span, linked, mass = spans[at], -1, 0.0
                value = 0.02 * fitness[span]
                for link in range(visits.first_link[visit], visits.last_link[visit]):
                    sentence = aligned.sentences[link]
                    if (
                        b.sentence_bounds[sentence]
                        <= b.starts[span]
                        < b.sentence_bounds[sentence + 1]
                    ):
                        linked, mass = link, _mass(a, b, aligned, link, visits.spans[visit], span)
                        value += (aligned.confidence[link] + 0.1) * (mass + 0.2)
                if value > best:
                    best, masses[count] = value, mass
                    found[0, count], found[1, count] = row, visit
                    found[2, count], found[3, count] = span, linked
            count += best >= 0
    return found[0, :count], found[1, :count], found[2, :count], found[3, :count], masses[:count]
