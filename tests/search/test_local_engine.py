import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from corpus.document import Document
from corpus.store import web, web_index
from crawler.search import search
from tests.search.engines import configured

DOCUMENTS = [
    Document(
        "1", "ja", "中央銀行は金利を上げた。\nＤｅｂｉａｎ 開発者が集まった。", source="a.txt"
    ),
    Document("2", "ja", "金と銀。行方は知れない。銀\n行", source="b.txt"),
    Document("1", "en", 'The Wind-Farm runs on C++, "NEAR" OR not.', url="https://example.org/1"),
    Document("2", "en", "A windfarmer writes C at the 銀行.", title="Wind"),
]


@pytest.mark.parametrize(
    ("lang", "phrase", "hits"),
    [
        ("ja", "銀行", 1),
        ("ja", "銀", 2),
        ("ja", "debian開発者", 1),
        ("ja", "行銀", 0),
        ("en", "wind farm", 1),
        ("en", "farm", 1),
        ("en", "wind", 2),
        ("en", "wind a", 0),
        ("en", "C++", 1),
        ("en", "C", 2),
        ("en", '"NEAR" OR', 1),
        ("en", "win*", 0),
    ],
)
def test_phrases_are_counted_and_shown(store, lang, phrase, hits):
    web_index.add(store, DOCUMENTS)
    answer = web_index.search(store, lang, phrase, 100)
    assert answer.hits == len(answer.results) == hits
    assert all(result.snippet for result in answer.results)


def test_a_snippet_shows_whole_words_only(store):
    web_index.add(store, [Document("1", "en", "Rewind it.\nWindows.\nThe wind rose.\nWind fell.")])
    [result] = web_index.search(store, "en", "wind", 100).results
    assert result.snippet == "The wind rose.\nWind fell."


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=30)
@given(st.lists(st.text("銀行ーの。\"'(*", max_size=9), min_size=3, max_size=3), st.data())
def test_counts_agree_with_a_plain_scan(store, texts, data):
    phrase = data.draw(st.text("銀行ーの。\"'(*", min_size=1, max_size=2))
    web_index.add(store, [Document(str(key), "ja", text) for key, text in enumerate(texts)])
    assert web_index.search(store, "ja", phrase, 1).hits == sum(phrase in text for text in texts)


def test_answers_follow_the_index_and_start_no_process(store, forbid_processes):
    forbid_processes()
    local, queries = configured(ja=("local", "")), [("ja", "銀行")]
    assert "--web-index" in search(store.path, local, queries).failures["local for ja"]
    assert (web_index.add(store, DOCUMENTS), web_index.add(store, DOCUMENTS)) == (4, 0)

    assert search(store.path, local, queries, budget=0).searched == 1
    [result] = web.found(store, "ja", ["銀行"])["銀行"].results
    assert (result.snippet, result.text) == ("中央銀行は金利を上げた。", None)
    search(store.path, local, queries, pages=True)
    assert web.found(store, "ja", ["銀行"])["銀行"].results[0].text == DOCUMENTS[0].text
    assert search(store.path, local, queries, pages=True).cached == 1

    web_index.add(store, [Document("2", "ja", "銀行が開く。")])
    search(store.path, local, queries)
    assert (web.found(store, "ja", ["銀行"])["銀行"].hits, web.index_size(store, "ja")) == (2, 2)
    assert web_index.remove_source(store, "a.txt") == 1
    search(store.path, local, queries)
    assert (web.found(store, "ja", ["銀行"])["銀行"].hits, web.index_size(store, "ja")) == (1, 1)


def test_an_expired_answer_stays_readable_until_it_is_replaced(store):
    web_index.add(store, DOCUMENTS)
    local, queries = configured(("local", "")), [("en", "wind")]
    search(store.path, local, queries)
    store.db.execute("UPDATE web_searches SET time = '2001-01-01T00:00:00+00:00'")

    assert web.found(store, "en", ["wind"])["wind"].hits == 2
    assert web.found(store, "en", ["wind"], fresh_only=True) == {}
    assert search(store.path, local, queries).searched == 1
    assert web.found(store, "en", ["wind"], fresh_only=True)["wind"].hits == 2


def test_a_full_cache_drops_its_oldest_answers(store):
    web_index.add(store, DOCUMENTS)
    phrases = [f"absent{number}" for number in range(20)]
    small = configured(("local", ""), cache_megabytes=0.001)
    search(store.path, small, [("en", phrase) for phrase in phrases])
    assert list(web.found(store, "en", phrases)) == phrases[-5:]
