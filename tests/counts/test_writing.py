import sqlite3

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from clir import stored
from corpus.store import Store


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    with Store.create(tmp_path_factory.mktemp("store") / "yakugo.db", ("en", "ja")) as store:
        store.db.execute("CREATE TEMP TABLE sums (key PRIMARY KEY, total NOT NULL)")
        yield store


@given(st.lists(st.integers(0, 40), max_size=30), st.integers(0, 12))
def test_rows_written_together_act_as_if_written_one_by_one(store, keys, times):
    store.db.execute("DELETE FROM sums")
    sql = "INSERT INTO sums VALUES (?, ?) ON CONFLICT DO UPDATE SET total = total + excluded.total"
    assert store.write_many(sql, ((key, 1) for key in keys * times)) == len(keys) * times
    assert dict(store.rows("SELECT * FROM sums")) == {
        k: keys.count(k) * times for k in keys * times
    }


def test_a_bad_row_after_many_good_ones_leaves_none(store):
    store.db.execute("DELETE FROM sums")
    with pytest.raises(sqlite3.IntegrityError):
        store.write_many("INSERT INTO sums VALUES (?, ?)", [*enumerate(range(250)), (-1, None)])
    assert not store.rows("SELECT * FROM sums")


def test_a_word_count_that_is_taken_away_stops_at_zero(store):
    for counts in ([(1, 2, 1.5), (1, 3, 1)], [(1, 2, -1), (1, 3, -2), (1, 4, -1)]):
        stored.add_counts(store, np.array(counts, stored.WORD_COUNT))
    assert store.rows("SELECT * FROM aligned") == [(1, 2, 0.5), (1, 3, 0), (1, 4, 0)]


def test_a_setting_ends_with_its_block_however_that_ends(store):
    before = store.value("PRAGMA cache_size")
    with pytest.raises(ZeroDivisionError), store.setting(cache_size=7):
        assert store.value("PRAGMA cache_size") == 7
        raise ZeroDivisionError
    assert store.value("PRAGMA cache_size") == before
