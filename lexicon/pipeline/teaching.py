"""Learns from new dictionary entries and decisions by ranking again only what they touch."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from corpus.numeric.arrays import Ints
from corpus.seeds.project import Seeds
from corpus.seeds.tables import entry_ids
from corpus.store import Store, decisions, models, pairs, postings
from corpus.workers import Workers
from lexicon.parallel.postings import keys_in_turn
from lexicon.pipeline.cascade import SURE
from lexicon.pipeline.model import Model
from lexicon.pipeline.pair_examples import Trials, sample_of
from lexicon.ranking.network import Ranker, Rankers
from lexicon.ranking.training import tuned

TOLD = "told"  # among the models
TOKENS_A_TERM = 2500  # of pairs that may be loaded for each touched term
_TUNING_TOKENS, _MOST_DECISIONS, _PAIRS_A_DECISION = 60_000, 1000, 3
_RELEARN_SHARE = 0.1  # of the lexicon's terms; entries for more would change the pairs too
_MOST_PARTS, _COMPOUNDS_A_PART = 200, 10
_SHORTEST_PART = 4  # bytes: four Latin letters, or two kanji


@dataclass(frozen=True)
class Told:
    """What people had told the project when its terms were ranked: two rows of ids each."""

    entries: Ints  # of their dictionaries, and accepted
    rejected: Ints
    ranker: Ranker  # for pairs, as the last rebuild tuned it

    @classmethod
    def of(cls, store: Store, seeds: Seeds) -> Self:
        rejected = [(a, b, 1.0) for a, b, state in decisions.verdicts(store) if state == "rejected"]
        return cls(
            np.stack([seeds.own["entries.left"], seeds.own["entries.right"]]),
            np.array(entry_ids(rejected, store.languages), np.int64),
            Ranker.shipped(),
        )

    def save(self, store: Store) -> None:
        models.save_object(store, TOLD, self)


@dataclass(frozen=True)
class Teaching:
    """What has changed since."""

    told: Told
    direct: list[set[int]]  # each language's listed terms whose entries have come or gone
    listed: list[set[int]]  # those, and the doubtful compounds that hold them

    @classmethod
    def of(cls, store: Store, seeds: Seeds) -> Self:
        then, now = models.load_object(store, TOLD, Told), Told.of(store, seeds)
        assert then is not None
        changed = [_in_one(then.entries, now.entries), _in_one(then.rejected, now.rejected)]
        sql = "SELECT id, form FROM terms WHERE id IN {} AND lang = ? ORDER BY score, id"
        direct, listed = [], []
        for lang, ids in zip(store.languages, np.concatenate(changed, axis=1), strict=True):
            forms = dict(store.rows_in(sql, ids.tolist(), lang))
            direct.append(set(forms))
            listed.append(forms.keys() | _compounds(store, lang, forms.values()))
        return cls(replace(now, ranker=then.ranker), direct, listed)

    def is_sweeping(self, store: Store) -> bool:
        return sum(map(len, self.direct)) > _RELEARN_SHARE * store.value(
            "SELECT count(*) FROM terms"
        )

    def tuned(self, store: Store, model: Model, seeds: Seeds, workers: Workers) -> Model:
        """On pairs that hold the decided terms, the latest first. It starts from the rebuild's
        ranker every time, so that a decision that was undone leaves no trace."""
        verdicts = [(a, b, 1.0) for a, b, _ in reversed(decisions.verdicts(store))]
        sources = entry_ids(verdicts[:_MOST_DECISIONS], store.languages)[0].tolist()
        posted = postings.of(store, store.languages[0], sources)
        keys = keys_in_turn((posted[key] for key in sources if key in posted), _PAIRS_A_DECISION)
        by_key = {row.pair.key: row.pair for row in pairs.linked(store, keys)}
        holding = [by_key[key] for key in dict.fromkeys(keys) if key in by_key]
        ranker = self.told.ranker
        if sample := sample_of(store, holding, _TUNING_TOKENS):
            ranker = tuned(ranker, Trials.of_sample(store, sample, seeds, workers).examples)
        return replace(model, rankers=Rankers(ranker, model.rankers.in_archive))


def _in_one(first: Ints, second: Ints) -> Ints:
    """The columns that only one of the two has."""
    keys = [own[0] * 0x2545F4914F6CDD1D + own[1] for own in (first, second)]
    parts = [first[:, ~np.isin(keys[0], keys[1])], second[:, ~np.isin(keys[1], keys[0])]]
    return np.concatenate(parts, axis=1)


def _compounds(store: Store, lang: str, given: Iterable[str]) -> set[int]:
    parts = [form for form in given if len(form.encode()) >= _SHORTEST_PART][:_MOST_PARTS]
    if not parts:
        return set()
    holds = re.compile("|".join(map(re.escape, parts))).search
    forms = store.db.execute("SELECT rowid, form FROM terms WHERE lang = ?", (lang,))
    compounds = store.rows_in(
        "SELECT id FROM terms WHERE rowid IN {} AND score < ? ORDER BY frequency DESC, id LIMIT ?",
        (row for row, form in forms if holds(form)),
        SURE,
        _COMPOUNDS_A_PART * len(parts),
    )
    return {row[0] for row in compounds}
