import pytest

from corpus.store import web
from crawler.search import search
from tests.search.engines import Server, configured, links, wiki

KEY = "BSA-0123456789-abcdefghij"
QUERIES = [(lang, f"term {number}") for number in range(12) for lang in ("en", "ja")]


def wikis(server, **web_settings):
    pairs = (("mediawiki", f"{server.url}/{lang}/api.php") for lang in ("en", "ja"))
    return configured(*pairs, **web_settings)


@pytest.mark.parametrize(
    "failures",
    [
        [
            ((429, {"Retry-After": 60}, "slow down"), 1, "pause of 60 seconds"),
            ((200, {"Retry-After": 0}, {"error": {"code": "maxlag"}}), 3, "maxlag"),
        ],
        [("<html>Welcome</html>", 1, "not mediawiki JSON"), ((403, {}, ""), 1, "contact")],
        [
            ((503, {"Retry-After": 0}, ""), 3, "HTTP 503"),
            ({"error": {"code": "odd", "info": "\x1b[2J"}}, 5, "reported odd: [2J"),
        ],
    ],
)
def test_a_failing_engine_gets_few_requests_and_one_warning(store, server, caplog, failures):
    paths = ("/en/api.php", "/ja/api.php")
    server.routes = {path: failure[0] for path, failure in zip(paths, failures, strict=True)}

    report = search(store.path, wikis(server), QUERIES)
    search(store.path, wikis(server), QUERIES, report=report)

    assert len(caplog.records) == 2
    for path, (_, requests, words) in zip(paths, failures, strict=True):
        name = f"mediawiki {server.url}{path}"
        assert server.paths().count(path) == requests
        assert words in report.failures[name]
        assert name in caplog.text
    assert store.value("SELECT count(*) FROM web_searches") == 0


def test_a_stalled_engine_costs_one_timeout_and_the_other_goes_on(store, server):
    server.routes["/en/api.php"] = lambda seen: server.closing.wait(30) and "late"
    refusals = [(429, {"Retry-After": 0}, "")]
    server.routes["/ja/api.php"] = lambda seen: refusals.pop() if refusals else wiki({})(seen)

    report = search(store.path, wikis(server, timeout=1.5), QUERIES)

    assert (report.searched, report.unanswered) == (12, 12)
    assert list(report.failures) == [f"mediawiki {server.url}/en/api.php"]
    assert server.paths().count("/en/api.php") == 1


def test_a_closed_port_and_a_missing_key_are_named(store, server, monkeypatch):
    monkeypatch.delenv("BRAVE_API_KEY", raising=False)
    closed = Server()
    closed.close()

    report = search(store.path, configured(("searxng", closed.url), ("brave", server.url)), QUERIES)

    assert "refused the connection" in report.failures[f"searxng {closed.url}"]
    assert "BRAVE_API_KEY" in report.failures[f"brave {server.url}"]
    assert (report.requests, server.seen) == (1, [])


def test_a_key_goes_to_its_engine_and_nowhere_else(store, server, monkeypatch, caplog):
    monkeypatch.setenv("BRAVE_API_KEY", f"{KEY}\n")
    other = Server()
    rows = [{"url": url, "description": f"key {KEY}"} for url in links(2)]

    def answer(seen):
        if seen.query["q"] == '"term 0"':
            return {"query": {"more_results_available": False}, "web": {"results": rows}}
        return 422, {}, {"error": {"code": "SUBSCRIPTION_TOKEN_INVALID " + KEY}}

    server.routes = {
        "/en": (302, {"Location": f"{other.url}/search"}, ""),
        "/ja": lambda seen: (308, {"Location": f"/moved?q={seen.query['q']}"}, ""),
        "/moved": answer,
    }
    settings = configured(("brave", f"{server.url}/en"), ("brave", f"{server.url}/ja"))

    report = search(store.path, settings, QUERIES)
    other.close()

    assert other.seen == []
    assert {seen.headers["X-Subscription-Token"] for seen in server.seen} == {KEY}
    assert report.searched == 1
    assert f"redirects to {other.url}" in caplog.text
    assert "SUBSCRIPTION_TOKEN_INVALID" in caplog.text
    assert len(web.found(store, "ja", ["term 0"])["term 0"].results) == 2
    assert KEY not in caplog.text + repr(report) + settings.model_dump_json()
    assert not any(KEY.encode() in file.read_bytes() for file in store.path.parent.iterdir())
