import pytest

from corpus.store import web
from crawler.search import SearchReport, search
from settings.errors import YakugoError
from tests.search.engines import configured, links, searxng, wiki


def test_wiki_answers_are_stored_and_not_asked_for_again(store, server, forbid_processes, caplog):
    server.routes = {
        "/en/api.php": wiki({"wind farm": 250}, 9000),
        "/ja/api.php": wiki({"銀行": 2}),
    }
    settings = configured(*(("mediawiki", f"{server.url}/{lang}/api.php") for lang in ("en", "ja")))
    queries = [("en", "wind farm"), ("ja", "銀行"), ("ja", "無い"), ("en", "Wind  Farm")]

    assert search(store.path, settings, queries) == SearchReport(searched=3, requests=5)
    assert len(server.seen) == 5
    assert "lexicon@example.org" in server.seen[0].headers["User-Agent"]
    farm = web.found(store, "en", ["Wind Farm", "never asked"])
    assert list(farm) == ["Wind Farm"]
    answer = farm["Wind Farm"]
    assert (answer.hits, answer.certainty, answer.complete) == (250, "exact", False)
    assert len(answer.results) == 100
    url = f"{server.url}/en/index.php?curid=1"
    assert answer.results[0] == (url, "Page 1", "R&D on wind farm", "1", None)
    assert web.found(store, "ja", ["無い"])["無い"].hits == 0
    assert (web.index_size(store, "en"), web.index_size(store, "ja")) == (9000, None)
    assert not caplog.records

    assert search(store.path, settings, [("ja", "銀行")], pages=True).pages == 2
    assert len(server.seen) == 7
    assert web.found(store, "ja", ["銀行"])["銀行"].results[1].text == "Text of 2."

    forbid_processes()
    assert search(store.path, settings, queries) == SearchReport(cached=3)
    assert search(store.path, settings, queries[1:3], pages=True) == SearchReport(cached=2)
    moved = configured(("searxng", server.url), ("mediawiki", f"{server.url}/ja/api.php"))
    assert search(store.path, moved, queries, budget=0) == SearchReport(cached=2, unanswered=1)
    assert web.found(store, "en", ["wind farm"]) == {}
    assert web.index_size(store, "en") is None


def test_paging_stops_as_early_as_it_can(store, server):
    counts = {"none": 0, "few": 3, "some": 25, "many": 500}
    paged = searxng({phrase: links(number) for phrase, number in counts.items()})
    repeated = {"results": [{"url": url} for url in links(20)]}
    server.routes["/search"] = lambda seen: repeated if "same" in seen.query["q"] else paged(seen)
    phrases = [*counts, "same"]

    search(store.path, configured(("searxng", server.url)), [("en", text) for text in phrases])

    asked = [seen.query["q"].strip('"') for seen in server.seen]
    assert [asked.count(phrase) for phrase in phrases] == [1, 1, 2, 5, 2]
    answers = web.found(store, "en", phrases).values()
    assert [len(answer.results) for answer in answers] == [0, 3, 25, 100, 20]
    assert [answer.complete for answer in answers] == [True, True, True, False, True]
    assert {(answer.hits, answer.certainty) for answer in answers} == {(None, "unknown")}


def test_budget_goes_to_the_first_queries_and_is_shared_by_calls(store, server, forbid_processes):
    server.routes["/search"] = searxng({phrase: links(500) for phrase in "abcdef"})
    settings = configured(("searxng", server.url), ("searxng", server.url))
    queries = list(zip(("en", "ja") * 3, "abcdef", strict=True))

    report = search(store.path, settings, queries, budget=3, results=20)
    assert report == SearchReport(searched=3, unanswered=3, requests=3)
    assert [*web.found(store, "en", "abcdef"), *web.found(store, "ja", "abcdef")] == ["a", "c", "b"]

    search(store.path, settings, queries[:1], budget=5, report=report)
    assert (report.requests, len(server.seen)) == (5, 5)
    assert len(web.found(store, "en", "a")["a"].results) == 40
    assert web.answered(store, "en", ["a"], 40) == {"a"}
    assert web.answered(store, "en", ["a"], 100) == set()

    forbid_processes()
    search(store.path, settings, queries, budget=5, report=report)


def test_elasticsearch_gives_counts_pages_and_its_size(store, server, monkeypatch):
    monkeypatch.setenv("OPENSEARCH_USERNAME", "reader")
    monkeypatch.setenv("OPENSEARCH_PASSWORD", "pass")
    row = {
        "_id": "7",
        "_source": {"title": "Tides", "url": "javascript:alert(1)", "body": ["One.", "Two."]},
        "highlight": {"body": ["a <em>tide</em> &amp; <b>"], "url": ["<em>tide</em>"]},
    }
    server.routes = {
        "/pages/_search": {"hits": {"total": {"value": 10000, "relation": "gte"}, "hits": [row]}},
        "/pages/_count": {"count": 123456},
    }
    settings = configured(("opensearch", f"{server.url}/pages"), pages=True)

    search(store.path, settings, [("en", 'tide" OR *')])

    asked = server.seen[0]
    assert asked.headers["Authorization"] == "Basic cmVhZGVyOnBhc3M="
    assert asked.body["query"]["multi_match"]["query"] == 'tide" OR *'
    assert (asked.body["size"], asked.body["track_total_hits"]) == (100, True)
    [answer] = web.found(store, "en", ['tide" OR *']).values()
    assert (answer.hits, answer.certainty) == (10000, "estimated")
    result = answer.results[0]
    assert (result.url, result.snippet, result.text) == ("", "a tide &amp; <b>", "One.\nTwo.")
    assert web.index_size(store, "en") == 123456


def test_what_no_engine_would_take_is_never_sent(store, server, forbid_processes, caplog):
    forbid_processes()
    settings = configured(("searxng", server.url))
    odd = ["", '"*"', "x" * 201, "a " * 41, "nul\0", "half\udc80"]
    assert search(store.path, settings, [("en", text) for text in odd]).unanswered == 6
    assert not search(store.path, settings, [("ja", "銀行")]).ok
    assert "for ja: there is none" in caplog.text
    with pytest.raises(YakugoError, match="Give en or ja"):
        search(store.path, settings, [("fr", "mot")])
