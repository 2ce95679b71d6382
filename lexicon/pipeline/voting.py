"""One row for each term, from the rows that the shards gave it.

The first answer is the one expected to be right in the most pairs. Shards that agree raise a score,
and those that know the term but not the answer lower it.
"""

import datetime as dt
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from corpus.numeric.arrays import (
    Floats,
    Ints,
    bounds,
    owners,
    pieces,
    positions,
    ranks_within,
    run_starts,
)
from corpus.progress import Progress
from corpus.store.staging import Staging
from corpus.store.terms import PLACES, TermRow
from corpus.workers import Workers
from lexicon.parallel.occurrences import SAMPLED_PAIRS
from lexicon.pipeline.pair_ranking import QUOTES
from lexicon.pipeline.ranking import KEPT
from lexicon.pipeline.rows import ANSWER, EXAMPLE

Vote = tuple[TermRow, bytes]  # with the ids of its translations

_TERMS_AT_ONCE = 10_000
# Shards share their dictionary and their ranker, and so their mistakes: a second shard's agreement
# counts as half a witness.
_SECOND_WITNESS = 0.5
_DISSENT = 1.5  # log odds that an answer loses if no other shard has it
_RUNNER_UP = 0.8  # of the vote of a translation that its own shard did not put first
_BELOW, _SUREST = 0.99, 0.999


class _Totals(NamedTuple):
    """Of some terms, over all shards."""

    ids: Ints  # ascending
    pairs: Ints
    frequency: Ints
    first_days: Ints

    @classmethod
    def load(cls, staging: Staging, lang: str, ids: Iterable[int]) -> "_Totals":
        sql = (
            "SELECT id, pairs, frequency, first_day FROM postings "
            "WHERE id IN {} AND lang = ? ORDER BY id"
        )
        return cls(*np.array(staging.rows_in(sql, ids, lang), np.int64).reshape(-1, 4).T)


def cast(staging: Staging, votes: list[Vote]) -> None:
    staging.write_many(f"INSERT INTO votes VALUES ({PLACES},?)", ((*r, ids) for r, ids in votes))


def elect(staging: Staging, workers: Workers, progress: Progress) -> None:
    done = 0
    with staging.writing():
        for rows in workers.map(_elected, _ballots(staging), parallel=False):
            staging.put(rows)
            done += len(rows)
            progress("Joining the shards' answers", done, None)


def _ballots(staging: Staging) -> Iterator[tuple[list[tuple], _Totals, _Totals]]:
    following = "SELECT DISTINCT id FROM votes WHERE lang = ? AND id >= ? ORDER BY id LIMIT ?"
    between = "SELECT * FROM votes WHERE lang = ? AND id BETWEEN ? AND ? ORDER BY id, count, rowid"
    for lang in staging.languages:
        ids = [-(2**63)]
        while ids := [row[0] for row in staging.rows(following, lang, ids[0], _TERMS_AT_ONCE + 1)]:
            own, ids = ids[:_TERMS_AT_ONCE], ids[_TERMS_AT_ONCE:]
            votes = staging.rows(between, lang, own[0], own[-1])
            targets = np.unique(np.frombuffer(b"".join(vote[-1] for vote in votes), "<i8"))
            other = _Totals.load(staging, staging.other_language(lang), targets.tolist())
            yield votes, _Totals.load(staging, lang, own), other
            if not ids:
                break


class _Count(NamedTuple):
    """A shard's answer is an item, and the items of one translation of one term are a group."""

    items: Ints  # by group, the weightiest first
    starts: Ints  # of each group
    term: Ints
    ids: Ints
    scores: Floats
    order: Ints  # the groups that are kept, by term and rank


def _counted(answers: np.ndarray, ids: Ints, limits: Ints, term_of: Ints, pairs: Ints) -> _Count:
    """`limits`, `term_of` and `pairs` are those of each vote."""
    vote_of = owners(limits)
    worth = answers["score"] * np.maximum(answers["together"], 1) * _RUNNER_UP
    worth[limits[:-1]] /= _RUNNER_UP
    is_alone = (np.bincount(term_of) == 1)[term_of[vote_of]]
    worth[is_alone] = (limits[vote_of] - np.arange(len(ids)))[is_alone]
    items = np.lexsort((-worth, ids, term_of[vote_of]))
    term, ids = term_of[vote_of[items]], ids[items]
    starts = np.flatnonzero(np.append(True, (term[1:] != term[:-1]) | (ids[1:] != ids[:-1])))
    term, ids, best = term[starts], ids[starts], items[starts]

    weights = np.minimum(pairs, SAMPLED_PAIRS)
    shares = (weights / np.bincount(term_of, weights)[term_of])[vote_of[items]]
    scores = _pooled(answers["score"][items], shares, starts)
    scores = np.where(is_alone[best], answers["score"][best], scores)
    support = np.add.reduceat(worth[items], starts)
    is_first = ranks_within(term, support) == 0
    scores = np.where(
        is_first | is_alone[best], scores, np.minimum(scores, _BELOW * scores[is_first][term])
    )
    order = np.lexsort((-support, -scores, ~is_first, term))
    order = order[np.arange(len(order)) - run_starts(term)[term] < KEPT]
    return _Count(items, starts, term, ids, scores, order)


def _elected(votes: list[tuple], sources: _Totals, targets: _Totals) -> list[TermRow]:
    """A term's votes stand together, that of the shard with most of its pairs last."""
    rows = [TermRow._make(vote[:-1]) for vote in votes]
    term_of = positions(sources.ids, np.array([row.id for row in rows], np.int64))
    counts = np.array([row.count for row in rows])
    answers = np.frombuffer(b"".join(row.answers for row in rows), ANSWER)
    limits = bounds(np.array([len(row.answers) // ANSWER.itemsize for row in rows]))
    ids = np.frombuffer(b"".join(vote[-1] for vote in votes), "<i8")
    items, starts, term, ids, scores, order = _counted(answers, ids, limits, term_of, counts)
    best = items[starts]

    # Shards that were spared a term count as those that ranked it.
    together = np.add.reduceat(answers["together"][items], starts)
    together = together * (sources.pairs / np.bincount(term_of, counts))[term]
    posted = np.append(targets.pairs, 0)[positions(targets.ids, ids)]
    elected = answers[best]
    elected["count"] = np.maximum(np.add.reduceat(answers["count"][items], starts), posted)
    elected["score"], elected["together"] = scores, np.minimum(together.round(), elected["count"])
    place = np.full(len(starts), -1)
    place[order] = np.arange(len(order))
    elected = elected[order]
    examples, elected["examples"] = _examples(
        rows, answers, items, place[owners(np.append(starts, len(items)))]
    )
    texts = np.array("\t".join(row.targets for row in rows).split("\t"), object)[best[order]]
    leading = [rows[n] for n in (np.append(run_starts(term_of)[1:], len(rows)) - 1).tolist()]
    edges = np.append(run_starts(term[order]), len(order))
    return _packed(leading, sources, edges, texts, elected, examples)


def _packed(
    leading: list[TermRow],
    totals: _Totals,
    edges: Ints,
    texts: np.ndarray,
    answers: np.ndarray,
    examples: bytes,
) -> list[TermRow]:
    """`leading` rows give each term's spelling, and `edges` the bounds of its answers."""
    columns = (
        *(column.tolist() for column in totals[1:]),
        answers["score"][edges[:-1]].tolist(),
        (texts[a:b].tolist() for a, b in pairwise(edges.tolist())),
        pieces(answers.tobytes(), edges * ANSWER.itemsize),
        pieces(examples, bounds(answers["examples"])[edges] * EXAMPLE.itemsize),
    )
    return [
        row._replace(
            count=pairs,
            frequency=frequency,
            first_seen=dt.date.fromordinal(day).isoformat() if day else None,
            best=own[0],
            score=score,
            targets="\t".join(own),
            answers=packed,
            examples=quoted,
        )
        for row, pairs, frequency, day, score, own, packed, quoted in zip(
            leading, *columns, strict=True
        )
    ]


def _pooled(scores: Floats, shares: Floats, starts: Ints) -> Floats:
    """Of each group of scores. `shares` has the part of its term's evidence behind each."""
    scores = np.clip(scores.astype(np.float64), 1e-12, _SUREST)
    highest = np.maximum.reduceat(scores, starts)
    doubt, own_doubt = np.add.reduceat(np.log1p(-scores), starts), np.log1p(-highest)
    agreed = -np.expm1(own_doubt + _SECOND_WITNESS * (doubt - own_doubt))
    dissent = 1 - np.add.reduceat(scores * shares, starts) / highest
    return np.minimum(expit(logit(np.minimum(agreed, _SUREST)) - _DISSENT * dissent), _SUREST)


def _examples(
    rows: list[TermRow], answers: np.ndarray, items: Ints, places: Ints
) -> tuple[bytes, Ints]:
    """Those of the elected answers, packed, and how many each has. `places` gives each item's
    answer, or -1."""
    examples = np.frombuffer(b"".join(row.examples for row in rows), EXAMPLE)
    item = np.argsort(items)[owners(bounds(answers["examples"]))]
    order = np.lexsort((item, places[item]))
    order = order[places[item[order]] >= 0]
    own = places[item[order]]
    kept = np.arange(len(own)) - np.searchsorted(own, own) < QUOTES
    return examples[order[kept]].tobytes(), np.bincount(own[kept], minlength=places.max() + 1)
