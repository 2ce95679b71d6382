"""The evidence of paired text: the candidates that it proposes, and their features."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from clir.pseudo_parallel import Half
from corpus.boundaries import Edges, edges
from corpus.numeric.arrays import Floats, Ints, pair_keys, run_starts
from corpus.store.postings import Posting
from lexicon.candidates import Candidates, Features
from lexicon.features import (
    alignment,
    articles,
    boundaries,
    brackets,
    competition,
    coverage,
    sentences,
    shapes,
    transliteration,
)
from lexicon.parallel import occurrences
from lexicon.parallel.cooccurrences import Cooccurrences
from lexicon.parallel.corpus import Direction, ParallelCorpus
from lexicon.parallel.generation import propose
from lexicon.phrases import Phrases


@dataclass(frozen=True)
class Traits:
    """What the signals need to know of one language's terms, worked out once."""

    phrases: Phrases
    edges: Edges
    attachments: Floats
    brackets: brackets.Brackets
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
        return cls(
            Phrases.of(terms), edges(terms), attachments, brackets.Brackets.of(terms), *totals
        )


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

    def describe(self, sources: Ints) -> Described:
        """`sources` ascend."""
        direction, a, b = self.direction, self.source, self.target
        sampled = occurrences.sample(direction, sources)
        candidates = Candidates.of(
            propose(direction, sampled, self.fitness),
            brackets.propose(direction, sampled, (a.brackets, b.brackets)),
        )
        met = Cooccurrences.find(direction, sampled, candidates, self.fitness)
        source_pairs, target_pairs = a.pairs[candidates.sources], b.pairs[candidates.targets]
        loaded = np.minimum(np.diff(direction.source.in_pairs.indptr), occurrences.SAMPLED_PAIRS)
        in_pairs = met.at.rows[run_starts(pair_keys(met.at.rows, met.at.pairs))]
        share = np.bincount(in_pairs, minlength=len(candidates)) / loaded[candidates.sources]
        together = np.minimum(share * source_pairs, target_pairs)
        ratio = b.frequency[candidates.targets] / a.frequency[candidates.sources]
        both, model = (a.phrases, b.phrases), direction.spelling
        covered = coverage.measure(*both, direction.entries, direction.prior, candidates)
        odds = transliteration.whole_odds(model, *both, candidates.sources, candidates.targets)
        idf = (direction.source.idf, direction.target.idf)
        features = (
            articles.features(together, source_pairs, target_pairs, self.pairs)
            | sentences.features(direction, met, ratio)
            | alignment.features(direction, met)
            | brackets.features(direction, met, (a.brackets, b.brackets))
            | boundaries.features(met, (a.edges, b.edges), (a.attachments, b.attachments), idf)
            | competition.features(direction, met, self.claims)
            | coverage.features(covered)
            | transliteration.features(model, *both, candidates, odds, covered.translated)
            | shapes.features(*both, candidates)
        )
        return Described(met, features, together)


@dataclass(frozen=True)
class PairedText:
    """Some or all of a project's pairs, loaded."""

    corpus: ParallelCorpus
    traits: Sequence[Traits]
    pairs: int  # in the whole project
    learned: sparse.csr_array | None = None  # pairs that may explain the parts of longer terms

    def evidence(self, reverse: bool) -> PairEvidence:
        direction = Direction.of(self.corpus, reverse, self.learned)
        source, target = self.traits[reverse], self.traits[not reverse]
        claims = competition.claims(direction)
        return PairEvidence(direction, source, target, self.pairs, target.edges.fitness, claims)
