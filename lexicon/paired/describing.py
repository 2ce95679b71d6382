"""Runs every signal of paired text over a batch of source terms."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from clir.pseudo_parallel import Half
from corpus.boundaries import Edges, edges
from corpus.languages import language
from corpus.numeric.arrays import Floats, Ints, pair_keys, run_starts
from corpus.store.postings import Posting
from lexicon.candidates import Candidates, Columns
from lexicon.paired import visits
from lexicon.paired.evidence import View
from lexicon.paired.meetings import Meetings
from lexicon.paired.proposals import propose
from lexicon.signals import (
    alignment,
    association,
    boundaries,
    brackets,
    competition,
    coverage,
    sentences,
    transliteration,
)


@dataclass(frozen=True)
class Totals:
    """Of each term, over all the project's pairs, which may be more than are loaded."""

    pairs: Floats
    frequency: Floats

    @classmethod
    def loaded(cls, half: Half) -> Self:
        in_pairs = half.in_pairs
        return cls(np.diff(in_pairs.indptr).astype(np.float32), in_pairs.sum(axis=1))

    @classmethod
    def posted(cls, half: Half, known: Mapping[int, Posting]) -> Self:
        """A phrase that fits no term pattern has no posting, and is counted where it is loaded."""
        totals = cls.loaded(half)
        terms = half.terms.index(np.array(list(known), np.int64))
        counts = np.array([posting[:2] for posting in known.values()]).reshape(-1, 2)[terms >= 0]
        for column, stored in zip((totals.pairs, totals.frequency), counts.T, strict=True):
            column[terms[terms >= 0]] = np.maximum(column[terms[terms >= 0]], stored)
        return totals


@dataclass(frozen=True)
class Traits:
    """What the signals need to know of one language's terms, worked out once."""

    edges: Edges
    shapes: Floats
    attachments: Floats
    spoken: Ints
    brackets: brackets.Brackets
    totals: Totals

    @classmethod
    def of(cls, half: Half, totals: Totals | None = None) -> Self:
        terms, totals = half.terms, totals or Totals.loaded(half)
        return cls(
            edges(terms),
            boundaries.shapes(half),
            boundaries.attachments(terms, totals.frequency),
            transliteration.spoken_tokens(terms),
            brackets.Brackets.of(terms),
            totals,
        )


@dataclass(frozen=True)
class Described:
    meetings: Meetings
    columns: Columns
    together: Floats  # estimated from the sample, where a term has more pairs than are sampled


@dataclass(frozen=True)
class Describer:
    view: View
    source: Traits
    target: Traits
    pairs: int  # in the whole project
    fitness: Floats  # of each target span
    claims: competition.Claims

    @classmethod
    def of(cls, view: View, source: Traits, target: Traits, pairs: int) -> Self:
        return cls(view, source, target, pairs, target.edges.fitness, competition.claims(view))

    def meet(self, sources: Ints) -> Meetings:
        """`sources` ascend."""
        sampled = visits.sample(self.view, sources)
        candidates = Candidates.of(
            propose(self.view, sampled, self.fitness),
            brackets.propose(self.view, sampled, (self.source.brackets, self.target.brackets)),
        )
        return Meetings.find(self.view, sampled, candidates, self.fitness)

    def describe(self, meetings: Meetings) -> Described:
        view, a, b = self.view, self.source, self.target
        candidates, at = meetings.candidates, meetings.at
        source_pairs = a.totals.pairs[candidates.sources]
        target_pairs = b.totals.pairs[candidates.targets]
        sampled = np.minimum(np.diff(view.source.in_pairs.indptr), visits.SAMPLED_PAIRS)
        met = np.bincount(
            at.rows[run_starts(pair_keys(at.rows, at.pairs))], minlength=len(candidates)
        )
        together = np.minimum(met * source_pairs / sampled[candidates.sources], target_pairs)
        ratio = b.totals.frequency[candidates.targets] / a.totals.frequency[candidates.sources]
        covered = coverage.measure(view, candidates)
        spaced = language(view.target.terms.side.lang).spaced
        columns = (
            association.describe(together, source_pairs, target_pairs, self.pairs)
            | sentences.describe(view, meetings, ratio)
            | alignment.describe(view, meetings)
            | coverage.describe(covered)
            | transliteration.describe(view, candidates, (a.spoken, b.spoken), covered.translated)
            | brackets.describe(view, meetings, (a.brackets, b.brackets))
            | boundaries.describe(
                meetings,
                (a.edges, b.edges),
                (a.shapes, b.shapes),
                (a.attachments, b.attachments),
                spaced,
            )
            | competition.describe(view, meetings, self.claims)
        )
        return Described(meetings, columns, together)
