"""Ranks again the terms that new or withdrawn pairs affect.

Ranking a term means loading the pairs of its sample. That loading is budgeted, so that a day's
work does not grow with the archive: the terms whose answer is likeliest to change go first, and
the others keep their rows until more evidence comes or everything is learned again.
"""

from dataclasses import dataclass

import numpy as np

from corpus.seeds.project import Seeds
from corpus.store import Store, pairs, postings, terms
from corpus.store.pairs import Linked, Pair
from corpus.store.postings import Posting
from corpus.store.terms import TermRow
from corpus.workers import Workers
from lexicon import records
from lexicon.paired.counting import keys_of
from lexicon.paired.describing import Totals, Traits
from lexicon.paired.evidence import Evidence
from lexicon.paired.model import Model
from lexicon.paired.scoring import Scorer
from lexicon.paired.visits import SAMPLED_PAIRS
from lexicon.results import GOOD_ANSWER

_OLD_PAIRS = 15  # that may be loaded for each new or withdrawn one
_OLD_PAIRS_IF_RELATED = 3
_COMMON_WORD = 0.1  # its urgency, against a name's or a compound's


@dataclass(frozen=True)
class Touched:
    """The terms of one language that stand in new or withdrawn pairs."""

    lang: str
    after: dict[int, Posting]
    listable: set[int]
    withdrawn: set[int]


def revise(
    store: Store,
    touched: list[Touched],
    fresh: list[Linked],
    withdrawn: list[Pair],
    seeds: Seeds,
    model: Model,
    workers: Workers,
) -> list[TermRow]:
    rows = [terms.by_id(store, side.lang, side.after) for side in touched]
    samples = [
        {
            key: set(keys_of(posting)[:SAMPLED_PAIRS])
            for key, posting in side.after.items()
            if posting.pairs > 0 and (key in side.listable or key in known)
        }
        for side, known in zip(touched, rows, strict=True)
    ]
    new_keys = {row.pair.key for row in fresh}
    changed = [row.pair for row in fresh] + withdrawn
    budget = sum(_OLD_PAIRS_IF_RELATED if p.kind == "related" else _OLD_PAIRS for p in changed)
    loaded = _chosen(touched, rows, samples, new_keys, _documents(store, withdrawn), budget)
    linked = sorted(fresh + pairs.linked(store, loaded - new_keys), key=lambda row: row.pair.key)
    if not linked:
        return []
    evidence = Evidence.load(store, seeds, linked, workers)
    traits = [
        Traits.of(
            half,
            Totals.posted(
                half, postings.of(store, side.lang, half.terms.ids.tolist()) | side.after
            ),
        )
        for half, side in zip(evidence.bitext, touched, strict=True)
    ]
    total = pairs.counted(store) + len(fresh) - len(withdrawn)
    revised = []
    for reverse, sample, known in zip((False, True), samples, rows, strict=True):
        complete = {key for key, keys in sample.items() if keys <= loaded}
        # A term with no good answer gains from the part of its sample that is at hand.
        unanswered = {key for key in sample if key not in known or known[key].score < GOOD_ANSWER}
        found = evidence.bitext[reverse].terms.index(
            np.array(sorted(complete | unanswered), np.int64)
        )
        for batch in Scorer.of(evidence, traits, model, reverse, total).rows(
            found[found >= 0], workers
        ):
            revised += [
                row
                for row in batch
                if row.id in complete or row.id not in known or row.score > known[row.id].score
            ]
    return revised


def _chosen(
    touched: list[Touched],
    rows: list[dict[int, TermRow]],
    samples: list[dict[int, set[int]]],
    new_keys: set[int],
    lost_documents: set[int],
    budget: int,
) -> set[int]:
    """The keys of the pairs to load."""
    loaded, waiting = set(new_keys), []
    for side, known, sample in zip(touched, rows, samples, strict=True):
        for key, keys in sample.items():
            row = known.get(key)
            if row and key in side.withdrawn and lost_documents & records.quoted_documents(row):
                loaded |= keys
            elif keys & new_keys or key in side.withdrawn:
                waiting.append((-_urgency(row, side.after[key], keys, new_keys), key, keys))
    limit = len(loaded) + budget
    for _, _, keys in sorted(waiting, key=lambda item: item[:2]):
        if len(loaded) + len(keys - loaded) <= limit:
            loaded |= keys
    return loaded


def _urgency(row: TermRow | None, posting: Posting, sample: set[int], new_keys: set[int]) -> float:
    """The share of the evidence that the row has not seen, by its doubt, for each pair to load."""
    if row is None:
        return 1 / len(sample)
    unseen = max(
        abs(posting.pairs - row.count) / posting.pairs, len(sample & new_keys) / len(sample)
    )
    is_word = (
        row.pos != "name" and " " not in row.text and (row.text.isascii() or len(row.text) < 4)
    )
    return unseen * (1.05 - row.score) * (_COMMON_WORD if is_word else 1) / len(sample) ** 0.5


def _documents(store: Store, withdrawn: list[Pair]) -> set[int]:
    numbers = [number for pair in withdrawn for number in pair[:2]]
    return {
        row[0] for row in store.rows_in("SELECT document FROM texts WHERE number IN {}", numbers)
    }
