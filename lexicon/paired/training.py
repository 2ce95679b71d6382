"""Makes the ranker's training examples from the seed dictionary, with no labels from anyone.

Some terms are hidden from the dictionary, and linking, alignment and every signal are run without
them. Their entries are then the right answers. Dictionaries hold few long compounds, so a compound
whose parts the full dictionary matches one for one with a linked phrase is an example too.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import sparse

from clir.lexical_prior import Knowledge
from clir.pseudo_parallel import Bitext, Half
from clir.word_alignment import Learned
from corpus.boundaries import listable
from corpus.languages import language
from corpus.numeric.arrays import Bools, Floats, Ints, bounds, distinct, owners
from corpus.numeric.matrices import cells, values_at
from corpus.seeds.project import pair_matrix
from corpus.seeds.tables import entry_ids
from corpus.store import Store, decisions
from corpus.workers import Workers
from lexicon.candidates import Columns
from lexicon.paired.describing import Described, Describer, Traits
from lexicon.paired.evidence import Evidence, View
from lexicon.ranker import Examples, Ranker
from lexicon.signals import coverage

ENOUGH_EXAMPLES = 500
_HIDDEN_WORDS = 0.2
_HIDDEN_OTHERS = 0.6  # names and compounds
_MOST_TERMS = (5000, 9000)  # of a direction: hidden entries, and compounds tried
_KEPT_BACK = 0.15
_WORD_WEIGHT = 0.35  # people look up names and compounds far more than common words
_UNANSWERED_WEIGHT = 0.3  # most such terms are only translated another way than the dictionary's
_UNLISTED_WEIGHT = 0.1
_UNLISTED_NAME_WEIGHT = 0.4  # a name with an answer nearly always sounds like it
_WITHHELD_WEIGHT = 0.15
_OBVIOUS_WEIGHT = 0.3
_DECIDED_WEIGHT = 5.0
_MATCHED = 0.55  # the least coverage of a word that counts as translated


@dataclass(frozen=True)
class Decided:
    """People's decisions, as ones between the terms of a Bitext."""

    accepted: sparse.csr_array
    rejected: sparse.csr_array

    @classmethod
    def load(cls, store: Store, bitext: Bitext) -> Self:
        verdicts = decisions.verdicts(store)

        def matrix(wanted: str) -> sparse.csr_array:
            entries = [(a, b, 1.0) for a, b, state in verdicts if state == wanted]
            ids = entry_ids(entries, store.languages)
            return pair_matrix(bitext[0].terms, bitext[1].terms, *ids)

        return cls(matrix("accepted"), matrix("rejected"))

    def turned(self, reverse: bool) -> Self:
        return type(self)(self.accepted.T.tocsr(), self.rejected.T.tocsr()) if reverse else self


@dataclass(frozen=True)
class Trial:
    """One direction, with the hidden terms out of every dictionary."""

    describer: Describer
    examples: Examples


def trials(
    bitext: Bitext,
    knowledge: Knowledge,
    decided: Decided,
    workers: Workers,
    draw: int = 0,
    left_out: Ints | None = None,
) -> tuple[Trial, Trial]:
    """Each `draw` hides other entries. The terms whose ids are `left_out` are no examples."""
    hidden = _choose_hidden(bitext, knowledge, decided, draw)
    blind, _ = Evidence.learn(bitext, knowledge.hiding(*hidden), Learned.nothing(bitext), workers)
    informed = replace(blind, knowledge=knowledge, prior=knowledge.prior(bitext))
    traits = [Traits.of(half) for half in bitext]

    def direction(reverse: bool) -> Trial:
        own = (traits[reverse], traits[not reverse])
        describer = Describer.of(View.of(blind, reverse), *own, len(bitext[0].texts))
        view = View.of(informed, reverse)
        ids = view.source.terms.ids
        usable = listable(view.source.terms, own[0].edges) & ~never_trained_on(ids)
        usable &= ~np.isin(ids, [] if left_out is None else left_out)
        examples = _examples(describer, view, usable, hidden[reverse], decided.turned(reverse))
        return Trial(describer, examples)

    forward, backward = workers.in_threads(direction, [(False,), (True,)])
    return forward, backward


def tuned(shipped: Ranker, examples: Examples) -> Ranker:
    if len(examples) < ENOUGH_EXAMPLES:
        return shipped
    return shipped.trained(examples, epochs=2, rate=4e-4, pull=1.0, dropout=0.1)


def _choose_hidden(
    bitext: Bitext, knowledge: Knowledge, decided: Decided, draw: int
) -> tuple[Bools, Bools]:
    first, second = (
        (
            lottery(half.terms.ids, 10 + draw)
            < np.where(_is_word(half), _HIDDEN_WORDS, _HIDDEN_OTHERS)
        )
        | (decided.accepted.sum(axis=1 - n) > 0)
        for n, half in enumerate(bitext)
    )
    return with_glosses(bitext, knowledge.entries, first, second)


def with_glosses(
    bitext: Bitext, entries: sparse.csr_array, first: Bools, second: Bools
) -> tuple[Bools, Bools]:
    """Also hide the translations of hidden phrases, since each word of a phrase is tied to them."""
    rows, columns, _ = cells(entries)
    hidden = (first.copy(), second.copy())
    for n, (own, other) in enumerate(((rows, columns), (columns, rows))):
        if language(bitext[n].terms.side.lang).spaced:
            hidden[1 - n][other[(first, second)[n][own] & (bitext[n].terms.sizes[own] > 1)]] = True
    return hidden


def lottery(ids: Ints, draw: int = 0) -> Floats:
    """A number from 0 to 1 that stays with a term as the corpus grows."""
    mixed = (ids + draw) * 0x2545F4914F6CDD1D
    return ((mixed ^ mixed >> 31) * 0x1B03738712FAD5C9 >> 40 & 0xFFFFFF) / 2**24


def never_trained_on(ids: Ints) -> Bools:
    """The terms kept back for `evaluate`."""
    return lottery(ids, 4) < _KEPT_BACK


def _is_word(half: Half) -> Bools:
    terms = half.terms
    return (terms.sizes == 1) & ~terms.side.has_role("P")[terms.starts[terms.typical]]


def _examples(
    describer: Describer, informed: View, usable: Bools, hidden: Bools, decided: Decided
) -> Examples:
    half = informed.source
    terms = half.terms
    listed = np.diff(informed.entries.indptr) > 0
    kept_alike = np.diff(informed.prior.same.indptr) > 0
    is_word = _is_word(half)
    groups = (usable & listed & hidden, usable & ~listed & (~is_word | kept_alike))
    draws = lottery(terms.ids, 1) * np.where(is_word, 3, 1)
    drawn = [
        np.flatnonzero(group)[np.argsort(draws[group])[:most]]
        for group, most in zip(groups, _MOST_TERMS, strict=True)
    ]
    judged = np.flatnonzero(np.diff((decided.accepted + decided.rejected).indptr))
    described = describer.describe(describer.meet(distinct(np.concatenate([*drawn, judged]))))
    candidates = described.meetings.candidates
    in_dictionary = values_at(informed.entries, candidates.sources, candidates.targets) > 0
    by_parts = _matched_by_parts(informed, described)
    right = _prevailing(described, (in_dictionary & _plausible(described)) | by_parts)
    accepted, rejected = (
        values_at(matrix, candidates.sources, candidates.targets) > 0
        for matrix in (decided.accepted, decided.rejected)
    )
    right = (right | accepted) & ~rejected
    limits = candidates.bounds
    sources = candidates.sources[limits[:-1]]
    answered = np.logical_or.reduceat(right, limits[:-1])
    convincing = described.columns["dictionary.both"] + described.columns["brackets.glossed"] > 0.45
    doubtful = np.logical_or.reduceat(in_dictionary | by_parts | convincing, limits[:-1])
    # A compound teaches little when the ranker can see the very parts that label it.
    obvious = np.logical_or.reduceat(
        by_parts & right & (_explained(described.columns) > _MATCHED), limits[:-1]
    )
    weights = np.where(is_word[sources], _WORD_WEIGHT, 1.0) * np.where(obvious, _OBVIOUS_WEIGHT, 1)
    # Where a term's sentence has no counterpart, finding no answer most often means there is none.
    unlinked = 1 - described.columns["sentences.source_link"][limits[:-1]]
    unanswered = np.select(
        [listed[sources], described.columns["boundaries.source_name"][limits[:-1]] > 0.9],
        [_UNANSWERED_WEIGHT + 0.5 * unlinked, _UNLISTED_NAME_WEIGHT * unlinked],
        _UNLISTED_WEIGHT * unlinked,
    )
    weights *= np.where(answered, 1, unanswered * ~doubtful * (unanswered > 0.05))
    weights[np.logical_or.reduceat(accepted, limits[:-1])] = _DECIDED_WEIGHT
    # The same terms with their right answers withheld teach that the best of the rest is wrong.
    again = answered & (lottery(terms.ids[sources], 2) < 0.5)
    return Examples.joined(
        [
            _selected(described, right, np.ones(len(right), bool), weights),
            _selected(described, right, ~right, 2 * _WITHHELD_WEIGHT * weights * again),
            _selected(described, right, rejected, np.full(len(sources), _DECIDED_WEIGHT)),
        ]
    )


def _plausible(described: Described) -> Bools:
    """A listed translation that merely occurs somewhere in a long text is no example."""
    columns = described.columns
    specific = (columns["boundaries.source_name"] > 0) | (columns["boundaries.source_words"] > 0)
    return (columns["sentences.linked"] > 0) | specific


def _explained(columns: Columns) -> Floats:
    return np.minimum(columns["dictionary.source_least"], columns["dictionary.target_least"])


def _matched_by_parts(informed: View, described: Described) -> Bools:
    candidates, columns = described.meetings.candidates, described.columns
    covered = coverage.describe(coverage.measure(informed, candidates))
    several = informed.source.terms.sizes[candidates.sources] > 1
    alike = covered["dictionary.target_same"] > 0.9
    broken = columns["boundaries.left_mid_word"] + columns["boundaries.right_mid_word"]
    # A neighbour that nothing else explains may belong to the translation.
    broken += columns["boundaries.left_cut"] * columns["competition.before_free"]
    broken += columns["boundaries.right_cut"] * columns["competition.after_free"]
    return (_explained(covered) > _MATCHED) & (several | alike) & (broken < 0.6)


def _prevailing(described: Described, right: Bools) -> Bools:
    """Only answers that account for most of their term's occurrences: where they do not, the
    text has another translation, which would be taught as wrong. And where Japanese text both
    translates a term and repeats it in Latin letters, the translation is the answer."""
    columns, limits = described.columns, described.meetings.candidates.bounds
    term = owners(limits)
    # Only sure links can show that a term was translated otherwise.
    share = columns["sentences.of_source"] * np.maximum(columns["sentences.best_link"] - 0.6, 0)
    copy = (columns["boundaries.target_latin"] > 0.9) & (columns["dictionary.target_same"] > 0.6)
    translated = np.logical_or.reduceat(right & ~copy, limits[:-1])[term]
    enough = np.add.reduceat(share * right, limits[:-1]) >= 0.7 * np.maximum.reduceat(
        share, limits[:-1]
    )
    right = right & ~(copy & translated) & enough[term]
    return right & (share >= 0.5 * np.maximum.reduceat(share * right, limits[:-1])[term])


def _selected(described: Described, right: Bools, rows: Bools, weights: Floats) -> Examples:
    limits = described.meetings.candidates.bounds
    term = owners(limits)
    kept = rows & (weights > 0)[term]
    sizes = np.bincount(term[kept], minlength=len(weights))
    columns = {name: values[kept].astype(np.float32) for name, values in described.columns.items()}
    return Examples(columns, bounds(sizes[sizes > 0]), right[kept], weights[sizes > 0])
