"""Rebuilds of projects that do not fit in memory at once. The budget is made tiny for them."""

import os
import random
import sqlite3
from contextlib import contextmanager

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus.store import staging
from corpus.workers import Workers
from lexicon.parallel.postings import _KEPT, Postings, keys_of
from lexicon.pipeline import budget, id_ranges, shards
from tests.archive.world import UNLISTED, sentence, stories, world
from tests.news.velmora import HARBOUR, add, best, project_of, table
from yakugo import Project, YakugoError
from yakugo import demo as velmora

LEXICON = "SELECT lang, text, targets, answers, examples FROM terms ORDER BY lang, id"
SHARDS = "Learning from pairs, by shards"


class KilledError(BaseException):
    pass


@contextmanager
def tiny_budget(paired=1000, comparable=1500):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(budget, "_PAIRED_TOKENS", paired)
        patch.setattr(budget, "_COMPARABLE_TOKENS", comparable)
        yield


def memory(size=400):
    chance = random.Random(0)
    return [sentence(chance) for _ in range(size)]


def rebuilt(project, stop=lambda stage, done: False, rebuild=True):
    """Gives the steps that were announced."""
    steps = []

    def watch(stage, done, total):
        steps.append((stage, done, total))
        if stop(stage, done):
            raise KilledError

    with tiny_budget():
        Project(project.folder, progress=watch).update(rebuild=rebuild)
    return steps


def staged_file(project):
    return project.folder / "yakugo.db-staging"


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return world(tmp_path_factory.mktemp("whole"), memory=memory(), articles=stories("text", 60))


@pytest.fixture(scope="module")
def sharded(whole, tmp_path_factory):
    project = whole.backup(tmp_path_factory.mktemp("sharded") / "project")
    totals = {stage: total for stage, _, total in rebuilt(project)}
    assert totals[SHARDS] > shards._FIRST_WAVE
    assert totals["Counting contexts"] > 1
    return project


@pytest.fixture
def copy(whole, tmp_path):
    return whole.backup(tmp_path / "copy")


def test_shards_give_the_counts_and_the_answers_of_the_whole(whole, sharded):
    sql = "SELECT * FROM postings WHERE id IN (SELECT id FROM terms WHERE text NOT LIKE '% %')"
    assert table(sharded, sql) == table(whole, sql)
    for source, target in UNLISTED:
        ours, theirs = (p.lookup(source, lang="en", learned=True) for p in (sharded, whole))
        assert ours.translations[0].target == target
        assert ours.confident
        assert target in ours.translations[0].examples[0].target.text
        assert ours.count == theirs.count
    assert not staged_file(sharded).exists()


def test_the_lexicon_does_not_depend_on_how_many_ranges_are_joined_at_once(
    copy, sharded, monkeypatch
):
    monkeypatch.setattr(id_ranges, "_BYTES_AT_ONCE", 300)
    rebuilt(copy)
    for sql in (LEXICON, "SELECT * FROM postings"):
        assert table(copy, sql) == table(sharded, sql)


@given(st.lists(st.tuples(st.integers(-2, 2), st.integers(1, 40), st.integers(0, 3)), min_size=1))
def test_postings_add_up_and_keep_their_first_keys(items):
    ids, pairs, days = np.array(items).T
    samples = [[100 * n + k for k in range(min(count, _KEPT))] for n, count in enumerate(pairs)]
    summed = Postings(ids, pairs, 2 * pairs, days, np.concatenate(samples)).summed()
    assert summed.ids.tolist() == sorted(set(ids))
    for (key, posting), day in zip(summed.by_id().items(), summed.first_days, strict=True):
        own = np.flatnonzero(ids == key)
        assert posting[:2] == (pairs[own].sum(), 2 * pairs[own].sum())
        assert keys_of(posting) == [k for n in own for k in samples[n]][:_KEPT]
        assert day == min(days[own][days[own] > 0], default=0)


def test_a_small_memory_setting_analyses_in_one_process():
    with Workers(processes=budget.Budget.of(1).processes) as workers:
        assert len(set(workers.map(os.getpid, [()] * 200))) == 1


@pytest.mark.parametrize(
    ("stage", "done"),
    [
        (SHARDS, 2),
        (SHARDS, 5),
        ("Joining the shards' answers", 0),
        ("Counting contexts", 1),
        ("Saving the lexicon", 0),
    ],
)
def test_a_killed_rebuild_leaves_the_old_lexicon_and_goes_on_from_its_last_shard(
    copy, whole, sharded, stage, done
):
    with pytest.raises(KilledError):
        rebuilt(copy, lambda *step: step == (stage, done))
    assert table(copy, LEXICON) == table(whole, LEXICON)
    steps = rebuilt(copy, rebuild=False)
    again = [number for name, number, _ in steps if name == SHARDS]
    assert again[:1] == [done] * (stage == SHARDS)
    assert table(copy, LEXICON) == table(sharded, LEXICON)


def test_text_that_comes_during_a_killed_rebuild_is_learned_after_it(copy):
    with pytest.raises(KilledError):
        rebuilt(copy, lambda *step: step == (SHARDS, 2))
    add(copy, stories("later", 3))
    assert next(done for stage, done, _ in rebuilt(copy, rebuild=False) if stage == SHARDS) == 2
    assert copy.update().counts["analysed"] == 0
    assert table(copy, "SELECT count(*) FROM texts") == table(
        copy, "SELECT count(*) FROM documents"
    )


def test_a_damaged_staging_file_only_costs_time(copy, sharded):
    with pytest.raises(KilledError):
        rebuilt(copy, lambda *step: step == (SHARDS, 2))
    staged_file(copy).write_bytes(staged_file(copy).read_bytes()[:5000])
    rebuilt(copy, rebuild=False)
    assert table(copy, LEXICON) == table(sharded, LEXICON)


def test_a_disk_that_fills_during_a_rebuild_loses_nothing(copy, whole, sharded, monkeypatch):
    stage = shards._stage

    def filling(staged: staging.Staging, shard, *results):
        if shard == 1:  # SQLite then fails exactly as on a full disk
            staged.db.execute("PRAGMA main.max_page_count = 1")
        stage(staged, shard, *results)

    with monkeypatch.context() as patch:
        patch.setattr(shards, "_stage", filling)
        with pytest.raises(YakugoError, match="disk") as caught:
            rebuilt(copy)
    assert isinstance(caught.value.__context__, sqlite3.OperationalError)
    assert table(copy, LEXICON) == table(whole, LEXICON)
    rebuilt(copy, rebuild=False)
    assert table(copy, LEXICON) == table(sharded, LEXICON)


def test_sharded_news_grows_by_a_day(tmp_path):
    with tiny_budget(2000, 10**6):
        project = project_of(tmp_path, velmora.stories())
        add(project, HARBOUR)
        assert not project.update().counts["relearned"]
    assert best(project, "Haruna Kirisawa") == "霧沢春菜"
    assert best(project, "floating lighthouse") == "浮体式灯台"
