"""The ranker's examples from paired text, made from the dictionary with no labels from anyone.

Some terms are hidden from the dictionary, and linking, alignment and every signal are run without
them. Their entries are then the right answers. Dictionaries hold few long compounds, so a compound
whose parts the full dictionary matches one for one with a linked phrase is an example too, and so
is a heading with its counterpart.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import sparse

from clir.lexical_prior import Knowledge
from clir.pseudo_parallel import Bitext, Half, Read, bitext_of, read_pairs, sizes_of
from clir.word_alignment import Learned
from corpus.boundaries import listable
from corpus.languages import language
from corpus.numeric.arrays import Bools, Floats, Ints, bounds, distinct, owners
from corpus.numeric.matrices import cells, values_at
from corpus.seeds.project import Seeds, pair_matrix
from corpus.seeds.tables import entry_ids
from corpus.store import Store, decisions
from corpus.store.pairs import Pair
from corpus.workers import Workers
from lexicon.candidates import NO_TERMS
from lexicon.parallel.corpus import Direction, ParallelCorpus
from lexicon.pipeline import pair_labels
from lexicon.pipeline.pair_evidence import PairedText, PairEvidence
from lexicon.ranking.training import Examples, hash_split, never_trained_on

SAMPLE_TOKENS = 450_000  # both languages together
_HIDDEN_WORDS = 0.2
_HIDDEN_OTHERS = 0.6  # names and compounds
_MOST_TERMS = (5000, 9000)  # of a direction: hidden entries, and compounds tried
_WORD_WEIGHT = 0.35  # people look up names and compounds far more than common words
_UNANSWERED_WEIGHT = 0.3  # most such terms are only translated another way than the dictionary's
_UNLISTED_WEIGHT = 0.1
_UNLISTED_NAME_WEIGHT = 0.4  # a name with an answer nearly always sounds like it
_WITHHELD_WEIGHT = 0.15
_OBVIOUS_WEIGHT = 0.3
_HEADING_WEIGHT, _DECIDED_WEIGHT = 2.0, 5.0
_MOST_HEADINGS = 3000
_WITHOUT_HEADING = 0.7  # the share of them that are described by their other occurrences alone

Verdicts = Sequence[tuple[str, str, decisions.Verdict]]


@dataclass(frozen=True)
class Decided:
    """People's decisions, as ones between the terms of a Bitext."""

    accepted: sparse.csr_array
    rejected: sparse.csr_array

    @classmethod
    def of(cls, verdicts: Verdicts, bitext: Bitext) -> Self:
        languages = (bitext[0].terms.side.lang, bitext[1].terms.side.lang)

        def matrix(wanted: str) -> sparse.csr_array:
            entries = [(a, b, 1.0) for a, b, state in verdicts if state == wanted]
            ids = entry_ids(entries, languages)
            return pair_matrix(bitext[0].terms, bitext[1].terms, *ids)

        return cls(matrix("accepted"), matrix("rejected"))

    def turned(self, reverse: bool) -> Self:
        return type(self)(self.accepted.T.tocsr(), self.rejected.T.tocsr()) if reverse else self


@dataclass(frozen=True)
class Trial:
    """One direction, with the hidden terms out of every dictionary."""

    evidence: PairEvidence
    examples: Examples
    right: Ints  # two rows of ids: the examples' sources and their right answers
    weights: Floats  # of those pairs
    told: Ints  # the ids of the sources whose entries were not hidden


@dataclass(frozen=True)
class Trials:
    paired: PairedText
    directions: list[Trial]

    @property
    def examples(self) -> Examples:
        return Examples.joined([trial.examples for trial in self.directions])

    @classmethod
    def of_sample(
        cls,
        store: Store,
        counted: list[Pair],
        seeds: Seeds,
        workers: Workers,
        draw: int = 0,
        left_out: Ints = NO_TERMS,
    ) -> Self:
        """From the first of the pairs."""
        read = read_pairs(store, sample_of(store, counted))
        return cls.of(read, decisions.verdicts(store), seeds, workers, draw, left_out)

    @classmethod
    def of(
        cls,
        read: Sequence[Read],
        verdicts: Verdicts,
        seeds: Seeds,
        workers: Workers,
        draw: int = 0,
        left_out: Ints = NO_TERMS,
    ) -> Self:
        """Each `draw` hides other entries. The terms whose ids are `left_out` are no examples."""
        bitext = bitext_of(read, workers=workers)
        knowledge, decided = Knowledge.of(bitext, seeds, workers), Decided.of(verdicts, bitext)
        hidden = _choose_hidden(bitext, decided, draw)
        blind = blinded(bitext, knowledge, hidden, workers)
        paired = PairedText.of(blind, len(bitext[0].texts), workers)
        prior = knowledge.prior(bitext)
        prior = replace(prior, sound=prior.sound.maximum(blind.prior.sound))
        informed = replace(blind, knowledge=knowledge, prior=prior).within(paired.corpus.bitext)
        decided = Decided.of(verdicts, paired.corpus.bitext)
        hidden = [
            np.isin(new.terms.ids, old.terms.ids[marked])
            for new, old, marked in zip(paired.corpus.bitext, bitext, hidden, strict=True)
        ]

        def direction(reverse: bool) -> Trial:
            evidence, own = paired.evidence(reverse), decided.turned(reverse)
            return _trial(evidence, Direction.of(informed, reverse), hidden[reverse], own, left_out)

        return cls(paired, list(workers.in_threads(direction, [(False,), (True,)])))


def sample_of(store: Store, counted: list[Pair], tokens: int = SAMPLE_TOKENS) -> list[Pair]:
    """The first pairs, up to about so many tokens."""
    first = counted[: tokens // 2]
    return first[: np.searchsorted(bounds(sizes_of(store, first)), tokens)]


def blinded(
    bitext: Bitext, knowledge: Knowledge, hidden: Sequence[Bools], workers: Workers
) -> ParallelCorpus:
    """Linked and aligned as if no dictionary had heard of each language's `hidden` terms. The
    translations of hidden phrases go too, since each word of a phrase is tied to them."""
    rows, columns, _ = cells(knowledge.entries)
    wider = (hidden[0].copy(), hidden[1].copy())
    for n, (own, other) in enumerate(((rows, columns), (columns, rows))):
        if language(bitext[n].terms.side.lang).spaced:
            wider[1 - n][other[hidden[n][own] & (bitext[n].terms.sizes[own] > 1)]] = True
    return ParallelCorpus.learn(bitext, knowledge.hiding(*wider), Learned.nothing(bitext), workers)[
        0
    ]


def _choose_hidden(bitext: Bitext, decided: Decided, draw: int) -> list[Bools]:
    return [
        (
            hash_split(half.terms.ids, 10 + draw)
            < np.where(_is_word(half), _HIDDEN_WORDS, _HIDDEN_OTHERS)
        )
        | (decided.accepted.sum(axis=1 - n) > 0)
        for n, half in enumerate(bitext)
    ]


def _is_word(half: Half) -> Bools:
    terms = half.terms
    return (terms.sizes == 1) & ~terms.side.has_role("P")[terms.starts[terms.typical]]


def _trial(
    evidence: PairEvidence, informed: Direction, hidden: Bools, decided: Decided, left_out: Ints
) -> Trial:
    half = informed.source
    terms = half.terms
    listed = np.diff(informed.entries.indptr) > 0
    kept_alike = np.diff(informed.prior.same.indptr) > 0
    is_word = _is_word(half)
    allowed = ~never_trained_on(terms.ids) & ~np.isin(terms.ids, left_out)
    usable = listable(terms, evidence.source.edges) & allowed
    groups = (usable & listed & hidden, usable & ~listed & (~is_word | kept_alike))
    draws = hash_split(terms.ids, 1) * np.where(is_word, 3, 1)
    drawn = [
        np.flatnonzero(group)[np.argsort(draws[group])[:most]]
        for group, most in zip(groups, _MOST_TERMS, strict=True)
    ]
    judged = np.flatnonzero(np.diff((decided.accepted + decided.rejected).indptr))
    headings = pair_labels.headings(evidence)
    headed = np.flatnonzero(np.diff(headings.indptr) * allowed)
    headed = headed[np.argsort(draws[headed])[:_MOST_HEADINGS]]
    # Most must be found again in running text, or the ranker would learn to read only headings.
    withheld = (
        evidence.source.layout.line & (hash_split(terms.ids, 9) < _WITHOUT_HEADING)[terms.term_of]
    )
    described = evidence.describe(distinct(np.concatenate([*drawn, judged, headed])), withheld)
    candidates = described.cooccurrences.candidates
    in_dictionary = values_at(informed.entries, candidates.sources, candidates.targets) > 0
    by_parts = pair_labels.matched_by_parts(evidence, informed, described)
    as_heading = values_at(headings, candidates.sources, candidates.targets) > 0
    is_headed = (np.diff(headings.indptr) > 0)[candidates.sources]
    # A heading shows where a translation ends, which entries and parts do not.
    guessed = (
        (in_dictionary & pair_labels.plausible(described))
        | by_parts
        | pair_labels.recurring(described)
    ) & ~is_headed
    right = pair_labels.prevailing(described, guessed | as_heading)
    accepted, rejected = (
        values_at(matrix, candidates.sources, candidates.targets) > 0
        for matrix in (decided.accepted, decided.rejected)
    )
    right = (right | accepted) & ~rejected
    limits = candidates.bounds
    sources = candidates.sources[limits[:-1]]
    answered = np.logical_or.reduceat(right, limits[:-1])
    convincing = (
        described.features["dictionary.both"] + described.features["brackets.glossed"] > 0.45
    )
    doubtful = np.logical_or.reduceat(
        in_dictionary | by_parts | convincing | is_headed, limits[:-1]
    )
    # A compound teaches little when the ranker can see the very parts that label it.
    obvious = np.logical_or.reduceat(
        by_parts & right & (pair_labels.explained(described.features) > pair_labels.MATCHED),
        limits[:-1],
    )
    weights = np.where(is_word[sources], _WORD_WEIGHT, 1.0) * np.where(obvious, _OBVIOUS_WEIGHT, 1)
    weights[is_headed[limits[:-1]]] = _HEADING_WEIGHT
    # Where a term's sentence has no counterpart, finding no answer most often means there is none.
    unlinked = 1 - described.features["sentences.source_link"][limits[:-1]]
    unanswered = np.select(
        [listed[sources], described.features["shape.source_name"][limits[:-1]] > 0.9],
        [_UNANSWERED_WEIGHT + 0.5 * unlinked, _UNLISTED_NAME_WEIGHT * unlinked],
        _UNLISTED_WEIGHT * unlinked,
    )
    weights *= np.where(answered, 1, unanswered * ~doubtful * (unanswered > 0.05))
    weights[np.logical_or.reduceat(accepted, limits[:-1])] = _DECIDED_WEIGHT
    # The same terms with their right answers withheld teach that the best of the rest is wrong.
    again = answered & (hash_split(terms.ids[sources], 2) < 0.5)
    every = Examples(described.features, limits, right, weights)
    examples = [
        every.only(),
        every.only(~right, 2 * _WITHHELD_WEIGHT * weights * again),
        every.only(rejected, np.full(len(sources), _DECIDED_WEIGHT)),
    ]
    ids = [
        terms.ids[candidates.sources[right]],
        informed.target.terms.ids[candidates.targets[right]],
    ]
    told = terms.ids[listed & ~hidden]
    return Trial(
        evidence, Examples.joined(examples), np.array(ids), weights[owners(limits)[right]], told
    )
