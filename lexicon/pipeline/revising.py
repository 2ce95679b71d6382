"""Ranks again the terms that new or withdrawn text affects.

Ranking a term means loading the pairs of its sample. That loading is budgeted, so that a day's
work does not grow with the archive: the terms whose answer is likeliest to change go first, and
the others keep their rows until more evidence comes or everything is learned again.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from corpus.store import Store, pairs, postings, terms
from corpus.store.pairs import Linked, Pair
from corpus.store.postings import Posting
from corpus.store.terms import TermRow
from lexicon import queries, records
from lexicon.parallel.corpus import ParallelCorpus
from lexicon.parallel.occurrences import SAMPLED_PAIRS
from lexicon.parallel.postings import NOWHERE, keys_of
from lexicon.pipeline.budget import PAIR_OVERHEAD
from lexicon.pipeline.cascade import Cascade
from lexicon.pipeline.model import Model, posted
from lexicon.pipeline.pair_evidence import PairedText
from lexicon.results import GOOD_ANSWER

_OLD_PAIRS = 15  # that may be loaded for each new or withdrawn one
_OLD_PAIRS_IF_RELATED = 3
_MEASURED_PAIRS = 500
_A_HINT = 0.1  # a new term's score, from which its answer is ranked again the other way
_COMMON_WORD = 0.1  # its urgency, against a name's or a compound's


@dataclass(frozen=True)
class Touched:
    """The terms of one language that stand in new or withdrawn text."""

    lang: str
    after: dict[int, Posting]  # of those in new or withdrawn pairs
    listable: set[int]
    withdrawn: set[int]
    due: set[int]  # grown in the archive, or touched by a dictionary or a decision


@dataclass(frozen=True)
class _Term:
    row: TermRow | None
    sample: set[int]  # the keys of the pairs that ranking it reads
    urgency: float  # 0 if the sample is as it was
    is_void: bool  # its row quotes a withdrawn document, or rests on pairs that have all gone


@dataclass(frozen=True)
class Revision:
    touched: list[Touched]
    terms: list[dict[int, _Term]]
    fresh: list[Linked]
    loaded: set[int]  # keys of pairs
    pairs: int  # in the whole project

    @classmethod
    def plan(
        cls,
        store: Store,
        touched: list[Touched],
        fresh: list[Linked],
        uncounted: list[Pair],
        withdrawn: list[int],
        room: int,
    ) -> Self:
        """`room` is the number of pairs that may be loaded for the terms that are due."""
        sql = "SELECT document FROM texts WHERE number IN {}"
        lost = {row[0] for row in store.rows_in(sql, withdrawn)}
        new_keys = {row.pair.key for row in fresh}
        affected = [dict(_affected(store, side, lost, new_keys)) for side in touched]
        every = sorted(
            (item for own in affected for item in own.items()),
            key=lambda item: (-item[1].urgency, item[0]),
        )
        loaded = new_keys.union(*(term.sample for _, term in every if term.is_void))
        changed = [row.pair for row in fresh] + uncounted
        limit = len(loaded) + room
        limit += sum(_OLD_PAIRS_IF_RELATED if p.kind == "related" else _OLD_PAIRS for p in changed)
        for _, term in every:
            if term.urgency and len(loaded) + len(term.sample - loaded) <= limit:
                loaded |= term.sample
        return cls(
            touched, affected, fresh, loaded, pairs.counted(store) + len(fresh) - len(uncounted)
        )

    def carry_out(
        self, store: Store, model: Model, cascade: Cascade
    ) -> tuple[list[TermRow], dict[str, set[int]]]:
        """The new rows, and by language the ids of the terms that lose theirs."""
        old = pairs.linked(store, self.loaded - {row.pair.key for row in self.fresh})
        if linked := sorted(self.fresh + old, key=lambda row: row.pair.key):
            corpus = ParallelCorpus.load(store, cascade.seeds, linked, cascade.workers)
            counts = posted(store, {side.lang: side.after for side in self.touched})
            paired = PairedText.of(corpus, self.pairs, cascade.workers, counts)
            cascade.paired = model.explaining(paired)
        # A term with no good answer gains from the part of its sample that is at hand.
        ids = [
            [
                key
                for key, t in own.items()
                if t.sample <= self.loaded or _score(t.row) < GOOD_ANSWER
            ]
            for own in self.terms
        ]
        terms_of = dict(zip(store.languages, self.terms, strict=True))
        rows = [
            row
            for row in cascade.rows([np.array(own, np.int64) for own in ids])
            if self._replaces(row, terms_of[row.lang][row.id], cascade.archive is not None)
        ]
        unlisted = {
            lang: {k for k, t in own.items() if t.is_void} for lang, own in terms_of.items()
        }
        for row in rows:
            unlisted[row.lang].discard(row.id)
        return rows + _answered_in_return(store, rows, terms_of, cascade), unlisted

    def _replaces(self, row: TermRow, term: _Term, has_archive: bool) -> bool:
        """A row that weighed less of the evidence than the stored one must score higher."""
        if term.row is None or term.is_void:
            return True
        is_complete = term.sample <= self.loaded and (has_archive or not term.row.unpaired)
        return is_complete or row.score > term.row.score


def pairs_within(store: Store, tokens: int) -> int:
    """How many of the project's pairs hold about so many tokens."""
    sql = (
        "SELECT avg(a.size + b.size) FROM (SELECT first, second FROM pairs WHERE links IS NOT NULL "
        "ORDER BY key LIMIT ?) JOIN texts a ON a.number = first JOIN texts b ON b.number = second"
    )
    return int(tokens / ((store.value(sql, _MEASURED_PAIRS) or 0) + PAIR_OVERHEAD))


def _affected(
    store: Store, side: Touched, lost: set[int], new_keys: set[int]
) -> Iterator[tuple[int, _Term]]:
    others = side.due | _quoting(store, side.lang, lost)
    counts = postings.of(store, side.lang, others) | side.after
    ids = side.after.keys() | others
    rows = terms.by_id(store, side.lang, ids)
    for key in ids:
        row, posting = rows.get(key), counts.get(key, NOWHERE)
        if row or key in side.due or (key in side.listable and posting.pairs > 0):
            sample = set(keys_of(posting)[:SAMPLED_PAIRS])
            changed = sample and (sample & new_keys or key in side.withdrawn or key in side.due)
            is_void = row is not None and (
                bool(lost & records.quoted_documents(row))
                or not (row.unpaired or posting.pairs > 0)
            )
            urgency = _urgency(row, posting, sample, new_keys, key in side.due) if changed else 0
            yield key, _Term(row, sample, urgency, is_void)


def _quoting(store: Store, lang: str, documents: set[int]) -> set[int]:
    """The terms that were ranked in the archive and quote one of these documents."""
    rows = terms.where(store, "+lang = ? AND unpaired", lang) if documents else ()
    return {row.id for row in rows if documents & records.quoted_documents(row)}


def _urgency(
    row: TermRow | None, posting: Posting, sample: set[int], new_keys: set[int], is_due: bool
) -> float:
    """The share of the evidence that the row has not seen, by its doubt, for each pair to load."""
    if row is None:
        return 1 / len(sample)
    unseen = max(
        abs(posting.pairs - row.count) / posting.pairs,
        len(sample & new_keys) / len(sample),
        0.2 * is_due,
    )
    is_word = (
        row.pos != "name" and " " not in row.text and (row.text.isascii() or len(row.text) < 4)
    )
    doubt = (1.05 - row.score) * (_COMMON_WORD if is_word else 1)
    return max(unseen * doubt / len(sample) ** 0.5, 1e-9)


def _answered_in_return(
    store: Store, rows: list[TermRow], ranked: dict[str, dict[int, _Term]], cascade: Cascade
) -> list[TermRow]:
    """A new term may be the answer that an old one of the other language has lacked."""
    waiting = []
    for lang in store.languages:
        answers = {r.best for r in rows if r.unpaired and r.lang != lang and r.score >= _A_HINT}
        ids = {key for text in answers for key in queries.ids(lang, text)} - ranked[lang].keys()
        found = terms.by_id(store, lang, ids)
        scores = {key: _score(found.get(key)) for key in sorted(ids)}
        waiting.append({key: score for key, score in scores.items() if score < GOOD_ANSWER})
    if not any(waiting):
        return []
    before = dict(zip(store.languages, waiting, strict=True))
    again = cascade.rows([np.array(list(own), np.int64) for own in waiting])
    return [row for row in again if row.score > before[row.lang][row.id]]


def _score(row: TermRow | None) -> float:
    return row.score if row else 0.0
