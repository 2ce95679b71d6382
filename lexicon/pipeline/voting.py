"""One row for each term, from the rows that the shards gave it.

The first answer is the one expected to be right in the most pairs. Shards that agree raise a score,
and those that know the term but not the answer lower it.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from corpus.numeric.arrays import (
    Floats,
    Ints,
    bounds,
    owners,
    positions,
    ranges,
    ranks_within,
    run_starts,
)
from corpus.progress import Progress
from corpus.store.staging import Staging
from corpus.store.terms import TermRow
from corpus.workers import Workers
from lexicon.candidates import NO_TERMS
from lexicon.parallel.occurrences import SAMPLED_PAIRS
from lexicon.pipeline import id_ranges, totals
from lexicon.pipeline.packed import TERM, Packed, Records
from lexicon.pipeline.pair_ranking import QUOTES
from lexicon.pipeline.ranking import KEPT
from lexicon.pipeline.totals import Totals

Ballot = tuple  # a row of the table `votes`

# Shards share their dictionary and their ranker, and so their mistakes: a second shard's agreement
# counts as half a witness.
_SECOND_WITNESS = 0.5
_DISSENT = 1.5  # log odds that an answer loses if no other shard has it
_RUNNER_UP = 0.8  # of the vote of a translation that its own shard did not put first
_BELOW, _SUREST = 0.99, 0.999


def ballots(lang: str, packed: Packed) -> list[Ballot]:
    """For terms whose ids ascend."""
    own, limits = id_ranges.cut(packed.terms["id"])
    return list(zip([lang] * len(own), own, *packed.cut(limits), strict=True))


def cast(staging: Staging, given: list[Ballot]) -> None:
    staging.write_many("INSERT INTO votes VALUES (?,?,?,?,?,?,?,?)", given)


def settled(staging: Staging, lang: str) -> Ints:
    """The terms that have been ranked on a full sample, if in several shards."""
    found = [NO_TERMS]
    for rows in id_ranges.staged(staging, "votes", "terms", lang):
        terms = np.frombuffer(b"".join(row[0] for row in rows), TERM)
        ids, term_of = np.unique(terms["id"], return_inverse=True)
        found.append(ids[np.bincount(term_of, terms["count"]) >= SAMPLED_PAIRS])
    return np.concatenate(found)


def elect(staging: Staging, workers: Workers, progress: Progress) -> None:
    """Turns what the shards staged into postings and rows."""
    done, stage = 0, "Joining the shards' answers"
    progress(stage, done, None)
    with staging.writing():
        counted = [workers.share(totals.add_up(staging, lang)) for lang in staging.languages]
        calls = (
            (lang, rows, counted[n], counted[1 - n])
            for n, lang in enumerate(staging.languages)
            for rows in id_ranges.staged(staging, "votes", ", ".join(Packed._fields), lang)
        )
        for rows in workers.map(_elected, calls, parallel=False):
            staging.put(rows)
            done += len(rows)
            progress(stage, done, None)
        staging.db.execute("DELETE FROM votes")


class _Count(NamedTuple):
    """A shard's answer is an item, and the items of one translation of one term are a group."""

    items: Ints  # by group, the weightiest first
    starts: Ints  # of each group
    term: Ints
    ids: Ints
    scores: Floats
    order: Ints  # the groups that are kept, by term and rank


def _counted(answers: Records, ids: Ints, limits: Ints, term_of: Ints, pairs: Ints) -> _Count:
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


def _elected(lang: str, given: list[tuple], sources: Totals, targets: Totals) -> list[TermRow]:
    votes = Packed.read(given)
    # A term's votes stand together, that of the shard with most of its pairs last.
    by_term = np.lexsort((votes.terms["count"], votes.terms["id"]))
    voters, limits = votes.terms[by_term], votes.bounds
    cast_as, _ = ranges(limits[by_term], limits[by_term + 1])
    edges = np.append(run_starts(voters["id"]), len(voters))
    answers, term_of, counts = votes.answers[cast_as], owners(edges), voters["count"]
    items, starts, term, ids, scores, order = _counted(
        answers, votes.target_ids[cast_as], bounds(voters["answers"]), term_of, counts
    )
    best, leading = items[starts], by_term[edges[1:] - 1]
    terms = votes.terms[leading]
    at = positions(sources.ids, terms["id"])
    for name, column in zip(("count", "frequency", "first_day"), sources[1:], strict=True):
        terms[name][at >= 0] = column[at[at >= 0]]
    terms["answers"] = np.bincount(term[order])

    # Shards that were spared a term count as those that ranked it.
    together = np.add.reduceat(answers["together"][items], starts)
    together = together * (terms["count"] / np.bincount(term_of, counts))[term]
    posted = positions(targets.ids, ids)
    elected = answers[best]
    elected["count"] = np.add.reduceat(answers["count"][items], starts)
    elected["count"][posted >= 0] = np.maximum(
        elected["count"][posted >= 0], targets.pairs[posted[posted >= 0]]
    )
    elected["score"], elected["together"] = scores, np.minimum(together.round(), elected["count"])
    place = np.full(len(starts), -1)
    place[order] = np.arange(len(order))
    elected = elected[order]
    places = place[owners(np.append(starts, len(items)))]
    examples, elected["examples"] = _examples(votes, cast_as[items], places)
    texts = votes.targets[cast_as[best[order]]]
    return Packed(terms, votes.texts[leading], elected, texts, ids[order], examples).rows(lang)


def _pooled(scores: Floats, shares: Floats, starts: Ints) -> Floats:
    """Of each group of scores. `shares` has the part of its term's evidence behind each."""
    scores = np.clip(scores.astype(np.float64), 1e-12, _SUREST)
    highest = np.maximum.reduceat(scores, starts)
    doubt, own_doubt = np.add.reduceat(np.log1p(-scores), starts), np.log1p(-highest)
    agreed = -np.expm1(own_doubt + _SECOND_WITNESS * (doubt - own_doubt))
    dissent = 1 - np.add.reduceat(scores * shares, starts) / highest
    return np.minimum(expit(logit(np.minimum(agreed, _SUREST)) - _DISSENT * dissent), _SUREST)


def _examples(votes: Packed, items: Ints, places: Ints) -> tuple[Records, Ints]:
    """Those of the elected answers, and how many each has. `places` gives each item's answer, or
    -1."""
    order = np.argsort(places, kind="stable")
    order, limits = order[places[order] >= 0], bounds(votes.answers["examples"])
    found, item = ranges(limits[items[order]], limits[items[order] + 1])
    own = places[order[item]]
    kept = np.arange(len(own)) - np.searchsorted(own, own) < QUOTES
    return votes.examples[found[kept]], np.bincount(own[kept], minlength=places.max() + 1)
