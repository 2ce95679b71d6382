"""The evidence of paired text: the candidates that it proposes, and their features."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from clir.pseudo_parallel import Half
from corpus.boundaries import Edges, Trimmings, edges, listable
from corpus.display import Listing
from corpus.numeric.arrays import Bools, Floats, Ints, pair_keys, run_starts
from corpus.store.postings import Posting
from corpus.workers import Workers
from lexicon.candidates import Candidates, Features
from lexicon.features import (
    alignment,
    articles,
    boundaries,
    brackets,
    competition,
    coverage,
    layout,
    nesting,
    reading,
    sentences,
    shapes,
    transliteration,
)
from lexicon.parallel import occurrences
from lexicon.parallel.cooccurrences import Cooccurrences
from lexicon.parallel.corpus import Direction, ParallelCorpus
from lexicon.parallel.generation import propose, set_apart
from lexicon.parallel.stretches import with_stretches
from lexicon.phrases import Phrases


@dataclass(frozen=True)
class Traits:
    """What the signals need to know of one language's terms, worked out once."""

    phrases: Phrases
    edges: Edges
    attachments: Floats
    brackets: brackets.Brackets
    layout: layout.Layout
    listing: Listing
    trimmings: Trimmings
    pairs: Floats  # that hold each term, in the whole project; fewer may be loaded
    frequency: Floats

    @classmethod
    def of(cls, half: Half, postings: Mapping[int, Posting] | None = None) -> Self:
        """A phrase that has no posting is counted where it is loaded."""
        terms, in_pairs, postings = half.terms, half.in_pairs, postings or {}
        totals = np.array([np.diff(in_pairs.indptr), in_pairs.sum(axis=1)], np.float32)
        posted = terms.index(np.array(list(postings), np.int64))
        counts = np.array([posting[:2] for posting in postings.values()]).reshape(-1, 2)
        held = posted[posted >= 0]
        totals[:, held] = np.maximum(totals[:, held], counts[posted >= 0].T)
        attachments = boundaries.attachments(terms, totals[1])
        around = (edges(terms), attachments, brackets.Brackets.of(terms), layout.Layout.of(terms))
        return cls(Phrases.of(terms), *around, Listing(terms), Trimmings.of(terms), *totals)


@dataclass(frozen=True)
class Described:
    cooccurrences: Cooccurrences
    features: Features
    together: Floats  # estimated from the sample, where a term has more pairs than are sampled


@dataclass(frozen=True)
class PairEvidence:
    """In one direction."""

    direction: Direction
    source: Traits
    target: Traits
    pairs: int  # in the whole project
    fitness: Floats  # of each target span
    claims: competition.Claims

    def describe(self, sources: Ints, withheld: Bools | None = None) -> Described:
        """`sources` ascend. Their `withheld` spans are passed over where they have others."""
        direction, a, b = self.direction, self.source, self.target
        sampled = occurrences.sample(direction, sources, a.layout.line, withheld)
        candidates = Candidates.of(
            propose(direction, sampled, self.fitness),
            set_apart(direction, sampled, a.layout.line, b.layout.apart),
            brackets.propose(direction, sampled, (a.brackets, b.brackets)),
        )
        candidates = brackets.without_readings(candidates, b.brackets)
        candidates = candidates[~b.trimmings.adverbial[candidates.targets]]
        met = Cooccurrences.find(direction, sampled, candidates, self.fitness)
        both, model = (a.phrases, b.phrases), direction.spelling
        covered = coverage.measure(*both, direction.entries, direction.prior, candidates)
        odds = transliteration.whole_odds(model, *both, candidates.sources, candidates.targets)
        together, in_text = self._in_text(met, np.ones(len(candidates), np.float32))
        features = (
            in_text
            | coverage.features(covered)
            | transliteration.features(model, *both, candidates, odds, covered.translated)
            | reading.features(direction.readings, *both, candidates)
            | shapes.features(*both, candidates)
        )
        return Described(met, features, together)

    def narrowed(self, described: Described, own: Bools, rows: Ints) -> Features:
        """Of these candidates, as if their sources had only their `own` occurrences."""
        met = described.cooccurrences
        limits = met.occurrences.bounds
        kept = (np.add.reduceat(own, limits[:-1], dtype="f") / np.diff(limits))[met.source_of[rows]]
        _, in_text = self._in_text(met.only(own, rows), kept)
        return {n: v[rows] for n, v in described.features.items() if n not in in_text} | in_text

    def _in_text(self, met: Cooccurrences, kept: Floats) -> tuple[Floats, Features]:
        """The pairs that hold both terms, and the features that depend on where they stand.
        `kept` is the share of each candidate's source's sample that is at hand."""
        direction, a, b, candidates = self.direction, self.source, self.target, met.candidates
        source_pairs = np.maximum(a.pairs[candidates.sources] * kept, 1, dtype=np.float32)
        target_pairs, in_pairs = b.pairs[candidates.targets], direction.source.in_pairs.indptr
        loaded = in_pairs[candidates.sources + 1] - in_pairs[candidates.sources]
        sampled = np.maximum(np.minimum(loaded, occurrences.SAMPLED_PAIRS) * kept, 1)
        met_in = met.at.rows[run_starts(pair_keys(met.at.rows, met.at.pairs))]
        share = np.minimum(np.bincount(met_in, minlength=len(candidates)) / sampled, 1)
        together = np.minimum(share * source_pairs, target_pairs)
        ratio = b.frequency[candidates.targets] / (a.frequency[candidates.sources] * kept)
        idf = (direction.source.idf, direction.target.idf)
        rivals = competition.features(direction, met, self.claims)
        return together, (
            articles.features(together, source_pairs, target_pairs, self.pairs)
            | sentences.features(direction, met, ratio)
            | alignment.features(direction, met)
            | brackets.features(direction, met, (a.brackets, b.brackets))
            | boundaries.features(met, (a.edges, b.edges), (a.attachments, b.attachments), idf)
            | layout.features(met, (a.layout, b.layout))
            | rivals
            | nesting.features(met, b.phrases, rivals["competition.most_aligned_elsewhere"])
        )


@dataclass(frozen=True)
class PairedText:
    """Some or all of a project's pairs, loaded."""

    corpus: ParallelCorpus
    traits: Sequence[Traits]
    pairs: int  # in the whole project
    learned: sparse.csr_array | None = None  # pairs that may explain the parts of longer terms

    @classmethod
    def of(
        cls,
        corpus: ParallelCorpus,
        pairs: int,
        workers: Workers,
        posted: Callable[[Half], Mapping[int, Posting]] = lambda _: {},
        asked: Sequence[Ints] = (),
    ) -> Self:
        """`posted` gives the whole project's counts. With `asked` ids for each language, only
        those terms can be ranked in full."""
        corpus = with_stretches(corpus, workers, asked)
        calls = [(half, posted(half)) for half in corpus.bitext]
        return cls(corpus, list(workers.in_threads(Traits.of, calls)), pairs)

    def listed(self, side: int) -> Ints:
        """The ids of the terms that are ranked unasked."""
        terms = self.corpus.bitext[side].terms
        return terms.ids[listable(terms, self.traits[side].edges)]

    def evidence(self, reverse: bool) -> PairEvidence:
        direction = Direction.of(self.corpus, reverse, self.learned)
        source, target = self.traits[reverse], self.traits[not reverse]
        claims = competition.claims(direction)
        return PairEvidence(direction, source, target, self.pairs, target.edges.fitness, claims)
