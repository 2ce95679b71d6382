"""Obstacles that pass, and articles that have several addresses, over two days."""

from corpus.document import Document
from corpus.store import documents
from corpus.store.crawls import SourceState
from crawler.news import recovery
from tests.crawler.site import ENGLISH, JAPANESE, article, html, reply, rss, story

CONSENT = article("Cookie settings", ["We use cookies to learn which stories are read the most."])
UNKNOWN = article(
    "Hold on", ["Our little helpers are tidying the newsroom, and will not be long at it."]
)
MUSEUM = (
    "The maritime museum has bought the last wooden lifeboat of the northern coast.",
    "Volunteers will strip her paint over the winter and launch her again at midsummer.",
)


def test_nothing_is_lost_to_an_obstacle_that_passes(site, other_site, store, caplog):
    paths = site.publish(range(1, 11))
    articles = dict(site.pages)
    site.pages |= {
        "/feed": rss(paths),
        "/walled.xml": CONSENT,
        "/moved.xml": reply(301, Location=f"{other_site.base}/feed"),
        "/": '<meta http-equiv="refresh" content="0; url=/en/">',
        "/en/": html("<p>Welcome</p>", '<link rel="alternate" type="rss" href="/own.xml">'),
        "/own.xml": rss(site.publish([20], "/en")),
        "/gate?to=2": CONSENT,
        "/front": html("<h1>Front page</h1>"),
        paths[1]: reply(302, Location="/gate?to=2"),
        paths[2]: reply(307, Location=f"{other_site.base}/consent?to=3"),
        paths[3]: reply(302, Location=f"{other_site.base}/elsewhere"),
        paths[4]: reply(302, Location="/front"),
        paths[5]: article("Not found", ["Sorry, this page does not exist."]),
        paths[6]: article("Attention required!", ["Please solve the captcha below."]),
        **dict.fromkeys(paths[7:], UNKNOWN),
    }

    feed, walled, moved, home = site.crawl(store, "/feed", "/walled.xml", "/moved.xml", "/")

    assert sorted(site.stored(store)) == ["/en/20.html", paths[0]]
    assert (feed.stored, feed.waiting, home.ok) == (1, 9, True)
    causes = {failure.split(": ")[1].partition(" (")[0] for failure in feed.failures}
    assert causes == {"consent page", "error page", "bot check", "stand-in page"}
    assert "a temporary redirect: off site" in caplog.text and not other_site.log
    assert "consent page" in walled.failures[0] and "`sites`" in moved.failures[0]

    site.pages |= articles
    (feed,) = site.crawl(store, "/feed")
    assert (feed.stored, feed.waiting, feed.ok) == (9, 0, True)
    assert all(ENGLISH[0] in found.text for found in site.stored(store).values())


def test_obstacles_that_an_earlier_version_stored_are_taken_back(site, store, caplog):
    walled, copy, away, kept = (site.base + path for path in site.publish([1, 2, 3, 4]))
    site.pages["/feed"] = rss([walled, copy, away, kept])
    source, gate = f"{site.base}/feed", f"{site.base}/gate"
    wall = Document(gate, "en", "We use cookies to count you.", "Cookies", source=source)
    documents.add(store, [wall, Document(kept, "en", ENGLISH[0], "Pier", source=source)])
    state = SourceState(store, source, "en")
    state.settle(walled, "stored", gate)
    state.settle(copy, "rejected", "duplicate")
    state.settle(away, "rejected", "off site")
    state.settle(kept, "stored", kept)
    state.settle(f"{site.base}/gone", "rejected", "not found")
    store.db.execute("UPDATE crawl_sources SET reviewed = 0")

    site.crawl(store, "/feed")

    assert sorted(site.stored(store)) == [f"/news/{number}.html" for number in (1, 2, 3, 4)]
    assert len(site.asked("/news")) == 3 and "withdrew 1" in caplog.text
    assert recovery.retry(state, source) == ([], 5) == ([], state.count_waiting())


def links(canonical, **translations):
    tags = (f'<link rel="alternate" hreflang="{c}" href="{to}">' for c, to in translations.items())
    return f'<link rel="canonical" href="{canonical}">{"".join(tags)}'


def test_an_article_is_stored_once_and_keeps_its_translation(site, store):
    dated = "<p>2024-03-05</p>"
    edited = (ENGLISH[0].replace("Tuesday", "Monday"), ENGLISH[1])
    site.pages |= {
        "/en/museum/amp": article("Lifeboat bought", MUSEUM[:1], dated, links("/en/museum")),
        "/en/museum": article("Lifeboat bought", MUSEUM, dated, links("/en/museum", ja="/ja/m")),
        "/en/pier-voted": article("Pier voted", ENGLISH, dated),
        "/en/pier-rebuilt": article("Pier to be rebuilt", edited, dated),
        "/ja/pier?src=feed": article(
            "桟橋を建て替え", JAPANESE, dated, links("/ja/pier", en="/en/pier-voted"), lang="ja"
        ),
        # A template that gives every page the first one's address.
        **{f"/en/r/{n}": story(n, head=links("/en/r/1")) for n in (1, 2, 3)},
        "/ja.xml": rss(["/ja/pier?src=feed"]),
    }
    guid = '<guid isPermaLink="false">story-88</guid>'
    sources = [site.source("/en.xml", delay=0.01), site.source("/ja.xml", lang="ja")]

    site.pages["/en.xml"] = rss(["/en/museum/amp", ("/en/pier-voted", guid), "/en/r/2", "/en/r/3"])
    site.crawl(store, *sources)
    site.pages["/en.xml"] = rss(["/en/museum", ("/en/pier-rebuilt", guid), "/en/r/1"])
    site.crawl(store, *sources)

    stored = site.stored(store)
    reports = [f"/en/r/{n}" for n in (1, 2, 3)]
    assert sorted(stored) == ["/en/museum", "/en/pier-rebuilt", *reports, "/ja/pier"]
    assert [stored[path].title[-1] for path in reports] == ["1", "2", "3"]
    assert stored["/en/museum"].text == "\n".join(MUSEUM)
    assert stored["/en/museum"].alternates == (f"{site.base}/ja/m",)
    assert "Monday" in stored["/en/pier-rebuilt"].text
    assert stored["/en/pier-rebuilt"].alternates == (f"{site.base}/ja/pier",)
