"""From scored candidates to the lexicon's rows, with a sentence for each side."""

import numpy as np

from corpus.numeric.arrays import Floats, Ints, distinct, pair_keys, ranks_within, run_starts
from corpus.numeric.matrices import values_at
from corpus.store.terms import TermRow
from corpus.terms import Terms
from lexicon.candidates import Candidates
from lexicon.ranking import KEPT, Packer, Quotes, Ranking, worth_keeping
from lexicon.unpaired.evidence import Standby
from lexicon.unpaired.shortlists import WELL_KNOWN, Scorer, Shortlist

_EXAMPLES = 2  # of the best translation; the others get one
_IDEAL_SENTENCE = 22  # tokens
_DERIVED = 3  # translations of a term whose derivation is kept
_HEADLINES = {
    "context": "context.near",
    "templates": "templates.cosine",
    "spelling": "spelling.strength",
    "composition": "composition.probability",
    "parallel": "parallel.probability",
    "frequency": "frequency.likeness",
    "competition": "competition.mutual",
}


def ranked_rows(standby: Standby, shortlist: Shortlist, scorer: Scorer) -> list[TermRow]:
    if not len(shortlist.candidates):
        return []
    chances = shortlist.chances(scorer)
    sources = shortlist.candidates.sources
    kept = worth_keeping(shortlist.candidates, chances)
    kept |= (standby.source.frequency[sources] >= WELL_KNOWN) & (
        ranks_within(sources, chances) < KEPT
    )
    candidates, chances = shortlist.candidates[kept], chances[kept]
    columns = shortlist.columns
    said = {name: columns[column][kept] for name, column in _HEADLINES.items() if column in columns}
    said["dictionary"] = shortlist.listed[kept]
    source, target = standby.source.terms, standby.target.terms
    quotes = sample_sentences(source, target, candidates, chances)
    together = np.zeros(len(candidates), np.int32)
    if testimony := standby.testimony:
        together = values_at(testimony.together, candidates.sources, candidates.targets).astype(
            np.int32
        )
        quotes = _linked_first(testimony.quotes, candidates.index(*testimony.quoted), quotes)
    explained = np.flatnonzero(
        (ranks_within(candidates.sources, chances) < _DERIVED) & (chances > 0.02)
    )
    chains = standby.composer.derivations(candidates[explained])
    derivations = {int(explained[row]): chain for row, chain in chains.items()}
    counts = (source.frequency[candidates.sources], target.frequency[candidates.targets])
    ranking = Ranking(candidates, chances, together, *counts, said, quotes, derivations)
    return Packer(source, target, unpaired=True).rows(ranking)


def sample_sentences(
    source: Terms, target: Terms, candidates: Candidates, scores: Floats
) -> Quotes:
    """Sentences that use the two terms. They do not translate each other."""
    wanted = np.where(ranks_within(candidates.sources, scores) == 0, _EXAMPLES, 1)
    rows, number = np.nonzero(np.arange(_EXAMPLES) < wanted[:, None])
    a = _places(source, candidates.sources[rows], number)
    b = _places(target, candidates.targets[rows], number)
    kept = (a[:, 0] > 0) | (b[:, 0] > 0)
    return Quotes(rows[kept], a[kept], b[kept], np.zeros(kept.sum(), bool))


def _places(terms: Terms, wanted: Ints, number: Ints) -> Ints:
    """The best sentence of each wanted term, or the next best, and so on; zeros if it has none."""
    side = terms.side
    spans = terms.spans_of(distinct(wanted))[0]
    term, sentence = terms.term_of[spans], side.sentence_of[terms.starts[spans]]
    once = run_starts(pair_keys(term, sentence))
    spans, term, sentence = spans[once], term[once], sentence[once]
    misfit = np.minimum(np.abs(np.diff(side.sentence_bounds) - _IDEAL_SENTENCE), 255)[sentence]
    spans = spans[np.argsort(term.astype(np.int64) << 8 | misfit, kind="stable")]
    at = np.searchsorted(term, wanted) + number
    found = np.append(term, [-1] * _EXAMPLES)[at] == wanted
    places = np.zeros((len(wanted), 5), np.int32)
    places[found] = side.places(terms.starts[spans[at[found]]], terms.ends[spans[at[found]]])
    return places


def _linked_first(linked: Quotes, rows: Ints, others: Quotes) -> Quotes:
    """`rows` are the candidates that the linked sentences prove, or -1."""
    every = np.concatenate([rows, others.rows])
    order = np.argsort(every, kind="stable")
    order = order[every[order] >= 0]
    order = order[np.arange(len(order)) - np.searchsorted(every[order], every[order]) <= _EXAMPLES]
    parts = ("source", "target", "linked")
    return Quotes(
        every[order],
        *(np.concatenate([getattr(linked, p), getattr(others, p)])[order] for p in parts),
    )
