import sqlite3

import pytest
from hypothesis import given
from hypothesis import strategies as st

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
