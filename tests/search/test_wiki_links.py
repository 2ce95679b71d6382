"""Replies are shaped like those of MediaWiki 1.39, with formatversion=2. Model-written."""

import pytest

from corpus.store import web
from corpus.store.web import Query
from crawler.search import search
from crawler.search.engines.wiki_links import walk
from tests.search.engines import Wiki, configured, wiki

PAGES = {
    "Tide gauge": {"ja": "検潮器", "text": "A tide gauge measures the sea."},
    "Marigraph": {"redirect": "Mareograph"},
    "Mareograph": {"redirect": "Tide gauge"},
    "Float well": {"redirect": "Tide gauge#Parts"},
    "Loop": {"redirect": "Loop again"},
    "Loop again": {"redirect": "Loop"},
    "Ilse Varga": {"ja": "イルゼ・ヴァルガ"},
    "Lonely": {},
    "Stub": {"ja": "一覧#項目"},
    "Kelp": {"ja": "コンブ"},
    "Kelp (disambiguation)": {"ja": "ケルプ", "lists": ["Kelp", "Kelp (ship)"]},
    "Kelp (ship)": {"ja": "ケルプ (船)"},
    "Skua": {
        "ja": "スクア (曖昧さ回避)",
        "lists": [
            "Anna Skua",
            "Missing",
            "Seabird",
            "Skua (bird)",
            "Skua (rocket)",
            "Skua, Velmora",
        ],
    },
    "Anna Skua": {"ja": "アンナ・スクア"},
    "Seabird": {"ja": "海鳥"},
    "Skua (bird)": {"redirect": "Stercorarius"},
    "Stercorarius": {"ja": "トウゾクカモメ", "text": "A seabird."},
    "Skua (rocket)": {"ja": "スクア (ロケット)", "text": "A rocket."},
    "Skua, Velmora": {},
    "TGA": {"lists": ["Tide Gauge Agency"]},
    "Tide Gauge Agency": {"ja": "検潮庁"},
}


def followed(term, site):
    talk, reply, requests = walk(term, "en", "ja", "http://127.0.0.1"), None, 0
    try:
        while True:
            reply = site.answer({name: str(value) for name, value in talk.send(reply).items()})
            requests += 1
    except StopIteration as done:
        return done.value, requests


@pytest.mark.parametrize(
    ("term", "senses", "requests"),
    [
        ("tide gauge", [("title", "検潮器")], 1),
        ("Tide Gauge", [("title", "検潮器")], 1),
        ("ilse varga", [("title", "イルゼ・ヴァルガ")], 1),
        ("marigraph", [("redirect", "検潮器")], 1),
        *((term, [], 1) for term in ("float well", "loop", "lonely", "stub", "no such page")),
        ("tide gauge|kelp", [], 0),
        ("kelp", [("title", "コンブ"), ("listed", "ケルプ (船)")], 3),
        (
            "skua",
            [("listed", "トウゾクカモメ"), ("listed", "スクア (ロケット)"), ("mentioned", "海鳥")],
            3,
        ),
        ("TGA", [("listed", "検潮庁")], 3),
    ],
)
def test_where_a_term_leads(term, senses, requests):
    found, made = followed(term, Wiki(PAGES))
    assert ([(one.way, one.target) for one in found], made) == (senses, requests)


def test_continued_replies_are_merged():
    whole, continued = followed("skua", Wiki(PAGES)), followed("skua", Wiki(PAGES, links_at_once=2))
    assert continued[0] == whole[0] and continued[1] > whole[1]
    assert [one.introduction for one in whole[0]] == ["A seabird.", "A rocket.", ""]


def ask(store, server, *terms, budget=None):
    engine = ("mediawiki", server.url)
    queries = [Query("en", term, links=True) for term in terms]
    return search(store.path, configured(engine, engine), queries, budget=budget)


def test_links_are_stored_whole_or_not_at_all_and_a_lagging_wiki_is_asked_again(
    store, server, forbid_processes
):
    lag, site = (
        [{"error": {"code": "maxlag", "info": "Waiting for a database server"}}],
        Wiki(PAGES),
    )
    server.routes["/w/api.php"] = lambda seen: lag.pop() if lag else site(seen)
    report = ask(store, server, "tide gauge", "skua", budget=4)
    assert (report.ok, report.requests) == (True, 4)
    (sense,) = web.senses(store, "en", "tide gauge")
    assert (sense.title, sense.url) == ("Tide gauge", f"{server.url}/w/index.php?curid=1")
    assert sense.target_url.startswith("https://ja.wiki.example/")
    assert web.senses(store, "en", "skua") is None
    forbid_processes()
    assert ask(store, server, "tide gauge").requests == 0


def test_a_wiki_without_the_module_is_asked_once_and_has_not_failed(store, server):
    server.routes["/w/api.php"] = wiki({})
    report = ask(store, server, *"abcdefg")
    assert (report.ok, report.requests) == (True, 1)
    assert web.senses(store, "en", "g") == []
