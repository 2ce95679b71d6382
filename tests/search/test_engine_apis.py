from urllib.parse import parse_qsl, urlsplit

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crawler.search import make_engine
from crawler.search.engines import APIS
from crawler.search.engines.base import Amended, Busy, Declined, EngineError, from_html
from settings.errors import YakugoError
from settings.web import engine_for


def api(kind, lang="en"):
    return APIS[kind](make_engine(kind, "http://localhost/index", lang), lang)


def asked(kind, phrase, page=0, wanted=100, lang="en"):
    return dict(parse_qsl(urlsplit(api(kind, lang).search(phrase, page, wanted, False).url).query))


@given(st.text('ab銀 "“＂\\*!:<-|\u3000', min_size=1))
def test_nothing_in_a_phrase_becomes_syntax(phrase):
    for kind, name in (("mediawiki", "srsearch"), ("searxng", "q"), ("brave", "q")):
        query = asked(kind, phrase)[name]
        assert query[0] == query[-1] == '"'
        assert not set(query[1:-1]) & set('"“＂\\*')
        assert list(filter(str.isalpha, query)) == list(filter(str.isalpha, phrase))
    assert not any(word[0] in "!:<" for word in asked("searxng", phrase)["q"].split())
    assert ":" not in asked("mediawiki", phrase)["srsearch"]


def test_ordinary_punctuation_is_sent():
    assert asked("mediawiki", "R&D in C++ -x")["srsearch"] == '"R&D in C++ -x"'


def test_brave_pages_by_number_and_has_no_web_part_without_results():
    query = asked("brave", "銀行", page=2, lang="ja")
    assert (query["search_lang"], query["count"], query["offset"]) == ("jp", "20", "2")
    reply = api("brave").read({"type": "search", "query": {}}, False)
    assert (reply.results, reply.more, reply.hits) == ([], False, None)


def test_searxng_is_not_believed_when_its_engines_may_all_be_down():
    searxng, down = api("searxng"), {"unresponsive_engines": [["google", "CAPTCHA"]]}
    with pytest.raises(Declined, match="google"):
        searxng.read({"results": [], **down}, False)
    rows = [{"url": "https://example.org/", "content": "<stdio.h> &amp; co"}, {"url": "ftp://x"}]
    [result] = searxng.read({"results": rows, **down}, False).results
    assert result.snippet == "<stdio.h> & co"
    assert searxng.read({"results": [], "number_of_results": 0, **down}, False).hits is None


@pytest.mark.parametrize(
    ("info", "expected"),
    [({}, (None, False)), ({"totalhits": 9, "approximate_totalhits": True}, (9, True))],
)
def test_a_wiki_may_not_count_or_count_roughly(info, expected):
    reply = api("mediawiki").read({"query": {"searchinfo": info, "search": []}}, False)
    assert (reply.hits, reply.estimated) == expected


def test_elasticsearch_failures_are_not_zero_hits():
    elasticsearch, empty = api("elasticsearch"), {"hits": {"total": 0, "hits": []}}
    assert elasticsearch.read(empty, False).hits == 0
    for trouble in ({"timed_out": True}, {"_shards": {"failed": 1}}):
        with pytest.raises(Declined):
            elasticsearch.read(empty | trouble, False)
    with pytest.raises(EngineError, match="no such index"):
        elasticsearch.check({"error": {"type": "index_not_found_exception"}})


def test_snippets_lose_markup_and_control_characters():
    assert from_html("a <b>b</b>\n&lt;i&gt; \x1b[0m\ud800 1 < 2") == "a b <i> [0m 1 < 2"


@pytest.mark.parametrize(
    ("kind", "url", "address"),
    [
        ("mediawiki", None, "https://ja.wikipedia.org/w/api.php"),
        ("Wikipedia", "", "https://ja.wikipedia.org/w/api.php"),
        ("mediawiki", "https://{lang}.example.org/wiki/Main", "https://ja.example.org/w/api.php"),
        ("searxng", "http://localhost:8888/search/", "http://localhost:8888"),
        ("searxng", "http://search", "http://search"),
        ("opensearch", "http://localhost/pages-{lang}/_search", "http://localhost/pages-ja"),
    ],
)
def test_addresses_are_completed(kind, url, address):
    assert make_engine(kind, url).address("ja") == address


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("bing",), "Choose one of mediawiki"),
        (("searxng",), "address of a SearXNG"),
        (("searxng", "localhost:8888"), "starts with http"),
        (("searxng", "http://localhost:hunter2"), "starts with http"),
        (("searxng", "http://me:hunter2@localhost"), "environment"),
        (("brave", "http://localhost/?key=hunter2"), "environment"),
        (("elasticsearch", "http://localhost:9200"), "an index"),
        (("mediawiki", "http://localhost/api.php"), "--lang"),
        (("local", "http://localhost"), "no address"),
        (("brave", "", "en", -1), "delay"),
    ],
)
def test_bad_engines_are_refused_without_repeating_a_secret(arguments, words):
    with pytest.raises(YakugoError, match=words) as refusal:
        make_engine(*arguments)
    assert "hunter2" not in str(refusal.value)


def test_a_languages_own_engine_comes_before_one_for_both():
    own, both = make_engine("local", lang="ja"), make_engine("searxng", "http://localhost")
    assert [engine_for((own, both), lang) for lang in ("en", "ja")] == [both, own]
    assert engine_for((own,), "en") is None


@pytest.mark.parametrize(
    ("kind", "body", "remedy", "passes"),
    [
        ("mediawiki", "", "`contact`", True),
        ("searxng", "Too Many Requests", "server.limiter", True),
        ("brave", '{"error": {"code": "RATE_LIMITED"}}', "delay", True),
        ("brave", '{"error": {"code": "QUOTA_LIMITED"}}', "quota is spent", False),
    ],
)
def test_each_engine_says_what_its_429_means(kind, body, remedy, passes):
    error = api(kind).limited(body)
    assert remedy in str(error) and isinstance(error, Busy) == passes


def test_brave_is_asked_for_extra_snippets_unless_the_plan_has_none():
    brave = api("brave")
    call = brave.search("kite", 0, 20, False)
    assert "extra_snippets=true" in brave.amended(call).url
    with pytest.raises(Amended):
        brave.check({"error": {"code": "OPTION_NOT_IN_PLAN"}})
    assert "extra_snippets" not in brave.amended(call).url


def test_elasticsearch_reads_a_sub_fields_text_from_its_parent():
    engine = make_engine(
        "elasticsearch", "http://localhost/i", fields=["text.kuromoji^2", "text.n"]
    )
    elasticsearch = APIS["elasticsearch"](engine, "ja")
    assert "text" in elasticsearch.search("凧", 0, 5, True).body["_source"]
    reply = {"hits": {"total": 1, "hits": [{"_id": "1", "_source": {"text": "凧が揚がる。"}}]}}
    assert elasticsearch.read(reply, True).results[0].text == "凧が揚がる。"
    with pytest.raises(EngineError, match="matches no index"):
        elasticsearch.check({"_shards": {"total": 0}, "hits": {"total": 0, "hits": []}})


def test_the_limit_on_highlighting_goes_by_the_name_that_the_server_knows():
    opensearch = api("opensearch")
    call = opensearch.search("kite", 0, 5, False)
    for name in ("max_analyzer_offset", "max_analyzed_offset"):
        assert opensearch.amended(call).body["highlight"][name] < 10**6
        with pytest.raises(Amended):
            opensearch.check({"error": {"reason": f"[1:9] [highlight] unknown field [{name}]"}})
    assert "max_" not in str(opensearch.amended(call).body)
