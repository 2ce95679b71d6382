"""The ranker's examples: seed entries that were hidden from every signal."""

import numpy as np

from corpus.numeric.arrays import Bools, Floats, Ints, bounds, owners
from corpus.numeric.matrices import cells, values_at
from lexicon.paired.training import lottery
from lexicon.ranker import Examples, Ranker
from lexicon.signals import frequency
from lexicon.unpaired.corpora import Corpora
from lexicon.unpaired.shortlists import Shortlist

ENOUGH = 300  # examples, for a project to move from the shipped weights
_HIDDEN_WORDS, _HIDDEN_COMPOUNDS = 0.15, 0.4
_MOST_HIDDEN = 1500  # of each language
_UNANSWERED_WEIGHT = 0.15  # most such terms are only translated another way than the dictionary's
_WITHHELD_WEIGHT = 0.3
_SAME_WEIGHT = 0.12  # few people look up a word that stays as it is
_LEAST_SHARE = 0.05  # of its source's count; a rarer translation is not the one that the text uses


def choose_hidden(corpora: Corpora, draw: int = 0, times: int = 1) -> list[Ints]:
    """Terms of each language. `times` multiplies how many words are taken."""
    hidden = []
    for side, inventory in enumerate(corpora.inventories):
        shares = np.where(inventory.is_word, times * _HIDDEN_WORDS, _HIDDEN_COMPOUNDS)
        draws = lottery(inventory.terms.ids, draw) / shares
        found = np.flatnonzero(
            inventory.listed & (corpora.entries.sum(axis=1 - side) > 0) & (draws < 1)
        )
        hidden.append(np.sort(found[np.argsort(draws[found])[: times * _MOST_HIDDEN]]))
    return hidden


def examples(corpora: Corpora, lists: list[Shortlist], hidden: list[Ints]) -> Examples:
    return Examples.joined(
        [
            part
            for side, shortlist in enumerate(lists)
            if len(own := shortlist.candidates.sources)
            for part in _direction(corpora, side, shortlist[np.isin(own, hidden[side])])
        ]
        or [Examples({}, np.zeros(1, np.int64), np.zeros(0, bool), np.zeros(0))]
    )


def tuned(shipped: Ranker, found: Examples) -> Ranker:
    return (
        shipped.trained(found, epochs=3, rate=6e-4, pull=3.0) if len(found) >= ENOUGH else shipped
    )


def _direction(corpora: Corpora, side: int, shortlist: Shortlist) -> list[Examples]:
    source, target = corpora.inventories[side], corpora.inventories[1 - side]
    entries = corpora.entries.T.tocsr() if side else corpora.entries
    candidates, limits = shortlist.candidates, shortlist.candidates.bounds
    sources, term = candidates.sources[limits[:-1]], owners(limits)
    right = values_at(entries, candidates.sources, candidates.targets) > 0
    rows, columns, _ = cells(entries)
    least = _LEAST_SHARE * frequency.scale(source, target) * source.frequency[rows]
    in_use = np.bincount(rows, target.frequency[columns] >= least, len(source))[sources] > 0
    answered = np.bincount(term, right, len(sources)) > 0
    same = np.bincount(term, right * shortlist.columns["spelling.same"], len(sources)) > 0
    weights = np.where(in_use, np.where(same, _SAME_WEIGHT, 1.0), 0.0)
    # Of a rare word, the dictionary's translation is often in the text only by chance.
    weights *= np.where(source.is_word, np.minimum(source.frequency / 5, 1), 1)[sources]
    everything = np.ones(len(right), bool)
    # The same terms with their right answers withheld teach that the best of the rest is wrong.
    again = answered & (lottery(source.terms.ids[sources], 1000) < 0.33)
    return [
        selected(shortlist, right, everything, weights * np.where(answered, 1, _UNANSWERED_WEIGHT)),
        selected(shortlist, right, ~right, np.where(again, _WITHHELD_WEIGHT * weights, 0)),
    ]


def selected(shortlist: Shortlist, right: Bools, rows: Bools, weights: Floats) -> Examples:
    """The given rows, of the sources whose weight is not zero."""
    term = owners(shortlist.candidates.bounds)
    kept = rows & (weights > 0)[term]
    sizes = np.bincount(term[kept], minlength=len(weights))
    return Examples(
        shortlist[kept].columns, bounds(sizes[sizes > 0]), right[kept], weights[sizes > 0]
    )
