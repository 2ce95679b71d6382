import datetime as dt

from corpus.store import crawls
from corpus.store.crawls import Page, SourceState, source_health

URL = "http://courier.test/feed"


def waiting(state):
    return [page.url for page in state.waiting("", "9999")]


def test_a_failing_page_goes_last_and_is_given_up_only_after_a_week(store):
    state = SourceState(store, URL, "en")
    state.add_pages([Page("a", "2024-03-01"), Page("b", "2024-03-03"), Page("c", "2024-03-02")])
    for _ in range(20):
        state.fail("b", "timed out")
    assert waiting(state) == ["c", "a", "b"]
    store.db.execute("UPDATE crawl_pages SET found = '2024-03-03'")
    state.fail("b", "timed out")
    assert (waiting(state), state.rejection("b")) == (["c", "a"], "timed out")
    assert SourceState(store, URL, "ja").rejection("b") is None


def test_pruning_keeps_waiting_pages_and_prefers_rejections(store, monkeypatch):
    monkeypatch.setattr(crawls, "REMEMBERED_PAGES", 2)
    state = SourceState(store, URL, "en")
    state.add_pages([Page("waiting")])
    for url, outcome in (("bad", "rejected"), ("old", "stored"), ("new", "stored")):
        state.settle(url, outcome, url)
    state.prune()
    assert sorted(store.rows("SELECT url FROM crawl_pages")) == [("bad",), ("new",), ("waiting",)]
    store.db.execute("UPDATE crawl_sources SET attempted = '2020-01-01'")
    crawls.forget_abandoned(store)
    assert store.value("SELECT count(*) FROM crawl_pages") == 0


def test_health_says_why_a_source_is_stale(store):
    def why():
        (health,) = source_health(store, [URL])
        assert health.stale == bool(health.why)
        return health.why

    state = SourceState(store, URL, "en")
    state.attempted("")
    assert why() == "it has given no article"
    state.saw_article(dt.date(2024, 3, 5))
    assert why() == "its newest article is from 2024-03-05"
    state.saw_article(dt.date.today())
    assert why() == ""
    state.attempted("timed out")
    assert why() == "the last crawl failed: timed out"
    assert source_health(store, [URL])[0].last_success
