"""Whole crawls of a well-behaved site."""

import gzip
from itertools import pairwise

import pytest

from corpus.store import documents
from corpus.store.crawls import source_health
from crawler.news import crawl
from crawler.news.check import check_source
from settings.errors import YakugoError
from tests.crawler.site import (
    ENGLISH,
    JAPANESE,
    article,
    day,
    html,
    in_turn,
    index,
    reply,
    rss,
    sitemap,
    story,
)


def test_each_page_is_stored_or_counted_and_never_fetched_again(site, other_site, store):
    (first,) = site.publish([1])
    translation = f"{site.base}/ja/1.html"
    site.pages |= {
        "/news/copy.html": story(1),
        "/news/notice.html": story(1).replace("02 March", "09 March"),
        "/news/moved": reply(301, Location="/news/2.html?utm_source=feed"),
        "/news/2.html": story(2),
        "/news/list.html": index(["/a", "/b", "/c", "/d"]),
        "/news/japanese.html": article("桟橋を建て替え", JAPANESE),
        "/news/empty.html": html("<h1>In pictures</h1><p>Twelve photographs.</p>"),
        "/news/report.pdf": reply(200, b"%PDF-1.7", Content_Type="application/pdf"),
        "/news/away": reply(301, Location=f"{other_site.base}/story"),
        "/news/inside": reply(308, Location="/private/story"),
    }
    listed = [path for path in site.pages if path.startswith("/news/") and "2.html" not in path]
    listed += ["/news/gone.html", "/private/story", f"{other_site.base}/story"]
    hreflang = f'<x:link rel="alternate" hreflang="ja" href="{translation}"/>'
    site.pages["/a.xml.gz"] = gzip.compress(
        sitemap([(path, f"<lastmod>2025-01-01</lastmod>{hreflang}") for path in listed]).encode()
    )
    site.pages["/sitemap.xml"] = sitemap(["/a.xml.gz"], "sitemap")
    site.pages["/feed"] = rss([first, "/news/list.html"])

    by_sitemap, by_feed = site.crawl(store, "/sitemap.xml", "/feed")

    stored = site.stored(store)
    kept = stored.get(first) or stored["/news/copy.html"]
    assert (kept.title, kept.date) == ("Harbour report 1", day(1))
    assert (kept.source, kept.alternates) == (f"{site.base}/sitemap.xml", (translation,))
    assert stored["/news/notice.html"].date == day(8)
    assert stored["/news/2.html"].text.split("\n")[:2] == list(ENGLISH)
    assert (by_sitemap.stored, by_sitemap.ok, by_feed.fetched) == (3, True, 0)
    assert by_sitemap.rejected == {
        "duplicate": 1,
        "index page": 1,
        "wrong language": 1,
        "too short": 1,
        "not HTML": 1,
        "not found": 1,
        "robots.txt": 1,
        "robots.txt, after a redirect": 1,
        "off site": 2,
    }
    assert not site.asked("/private") and not other_site.log
    assert all("desk@example.org" in headers["User-Agent"] for _, _, headers in site.log)

    site.crawl(store, "/sitemap.xml", "/feed")
    assert not site.asked("/news")
    assert site.unchanged == ["/sitemap.xml", "/feed"]


def test_an_articles_further_pages_are_joined_but_the_next_article_is_not(site, store):
    lead, rest = ENGLISH
    last = "The mayor said that the new pier would be wide enough for two ferries at once."
    site.pages |= {
        "/long": article(lines=[lead], after='<a href="/long?page=2">2</a>'),
        "/long?page=2": article(lines=[lead, rest], after='<a href="?page=3">Next »</a>'),
        "/long?page=3": article(lines=[last]),
        "/news/1.html": story(1, head='<link rel="next" href="/news/2.html">'),
        "/news/2.html": story(2),
        "/sitemap.xml": sitemap(["/long?page=2", "/long", "/news/1.html", "/news/2.html"]),
    }
    site.crawl(store, "/sitemap.xml")
    stored = site.stored(store)
    assert sorted(stored) == ["/long", "/news/1.html", "/news/2.html"]
    assert stored["/long"].text.split("\n") == [lead, rest, last]
    assert "number 2" not in stored["/news/1.html"].text
    assert len(site.asked()) == len(set(site.asked()))


def test_a_budget_takes_the_newest_and_an_unchanged_listing_hides_nothing(site, store):
    def month(numbers):
        return sitemap(
            (path, f"<lastmod>{day(number)}</lastmod>")
            for path, number in zip(site.publish(numbers), numbers, strict=True)
        )

    site.pages["/2024-03.xml"], site.pages["/2024-04.xml"] = month([1, 2]), month([40, 42, 41])
    site.pages["/sitemap.xml"] = sitemap(["/2024-04.xml", "/2024-03.xml"], "sitemap")
    site.pages["/list"] = index(site.publish([9, 8, 7], "/old"), "/list?page=2")
    site.pages["/list?page=2"] = index(site.publish([6], "/old"))

    reports = site.crawl(store, "/sitemap.xml", "/list", max_pages=2)
    assert sorted(site.stored(store)) == [
        "/news/41.html",
        "/news/42.html",
        "/old/8.html",
        "/old/9.html",
    ]
    assert [report.waiting for report in reports] == [1, 1]
    assert not site.asked("/2024-03") and not site.asked("/list?")

    site.crawl(store, "/sitemap.xml", "/list")
    assert {"/sitemap.xml", "/2024-04.xml", "/list"} <= set(site.unchanged)
    assert len(site.stored(store)) == 9
    assert len(site.asked("/news") + site.asked("/old")) == 5


def serve_index(site, numbers):
    paths = site.publish(numbers)
    for page, start in enumerate(range(0, len(paths), 2), 1):
        older = f"/list/{page + 1}" if start + 2 < len(paths) else None
        site.pages[f"/list/{page}"] = index(paths[start : start + 2], older)


def test_an_index_is_read_as_far_as_the_dates_and_then_as_far_as_it_is_new(site, store):
    serve_index(site, range(8, 0, -1))
    (report,) = site.crawl(store, "/list/1", since=day(5), until=day(7))
    assert sorted(found.date for found in site.stored(store).values()) == [day(5), day(6), day(7)]
    assert report.rejected == {"outside the dates": 3}
    assert site.asked("/list") == ["/list/1", "/list/2", "/list/3"]

    site.crawl(store, "/list/1")
    assert len(site.stored(store)) == 8

    serve_index(site, range(11, 0, -1))
    site.crawl(store, "/list/1")
    assert sorted(site.asked("/news")) == ["/news/10.html", "/news/11.html", "/news/9.html"]
    assert site.asked("/list") == ["/list/1", "/list/2", "/list/3"]


def test_a_feed_catches_up_on_missed_days_and_brings_corrections(site, store):
    def serve(numbers, updated):
        paths = site.publish(numbers)
        stamp = f'<updated xmlns="http://www.w3.org/2005/Atom">{updated}T09:00:00Z</updated>'
        dated = "<pubDate>Mon, 01 Apr 2024 23:30:00 -0500</pubDate>"
        items = [(path, dated + stamp * path.endswith("/4.html")) for path in paths]
        for page, start in enumerate(range(0, len(items), 2), 1):
            feed = rss(items[start : start + 2], "<generator>https://wordpress.org/</generator>")
            site.pages["/feed/" + f"?paged={page}" * (page > 1)] = feed

    serve([4, 3, 2, 1], "2024-04-02")
    site.crawl(store, "/feed/")
    assert {path: str(found.date) for path, found in site.stored(store).items()} == {
        "/news/4.html": "2024-04-01",
        "/news/3.html": "2024-04-01",
    }

    serve([8, 7, 6, 5, 4, 3, 2, 1], "2024-04-03")
    site.pages["/news/4.html"] = story(4).replace("Tuesday", "Wednesday")
    (report,) = site.crawl(store, "/feed/")
    assert sorted(site.asked("/news")) == [f"/news/{number}.html" for number in (4, 5, 6, 7, 8)]
    assert "Wednesday" in site.stored(store)["/news/4.html"].text
    assert report.stored == 5


def test_a_home_page_leads_to_feeds_and_sitemaps_or_else_to_sections(site, other_site, store):
    site.pages["/robots.txt"] = f"Sitemap: {site.base}/en/map.xml\nSitemap: {site.base}/ja/map.xml"
    site.pages |= {
        "/": html(
            "<p>Welcome</p>",
            '<link rel="alternate" type="application/rss+xml" href="/feed">'
            '<link rel="alternate" type="application/rss+xml" href="/comments/feed">',
        ),
        "/feed": rss(site.publish([1])),
        "/en/map.xml": sitemap(site.publish([2])),
    }
    other_site.pages |= {
        "/": html('<nav><a href="/world">World</a></nav>'),
        "/world": index(other_site.publish([3]), "/world/page/2/"),
        "/world/page/2/": index(other_site.publish([4])),
    }
    reports = site.crawl(store, "/", other_site.source("/"))
    assert [(r.kind, r.stored, r.ok) for r in reports] == [("home page", 2, True)] * 2
    assert not site.asked("/ja/") and not site.asked("/comments")


def test_delays_and_retry_after_are_kept(site, other_site, store):
    site.pages["/feed"] = rss(site.publish([1, 2, 3]))
    site.pages["/news/1.html"] = in_turn(reply(429, Retry_After=1), story(1))
    other_site.pages["/robots.txt"] = "User-agent: yakugo\nCrawl-delay: 0.3\n"
    other_site.pages["/feed"] = rss(other_site.publish([4, 5, 6]))
    site.crawl(store, site.source("/feed", delay=0.1), other_site.source("/feed"))
    assert len(site.stored(store)) == 6
    refused, following, *_ = site.times("/news")
    assert following - refused >= 0.95
    assert min(later - earlier for earlier, later in pairwise(other_site.times("/news"))) > 0.15


def test_a_source_that_was_withdrawn_is_crawled_afresh(site, store):
    site.pages["/feed"] = rss(site.publish([1]))
    site.crawl(store, "/feed")
    documents.retire_source(store, f"{site.base}/feed")
    assert site.crawl(store, "/feed")[0].stored == 1


def test_check_says_what_a_source_yields_and_changes_nothing(site, store):
    site.pages["/feed"] = rss(site.publish(range(9, 0, -1)))
    settings = site.settings("/feed", "/missing")
    working, missing = (check_source(source, settings, store) for source in settings.sources)
    assert (working.kind, working.listed, working.newest, working.ok) == ("feed", 9, day(9), True)
    assert working.samples[0].title == "Harbour report 9"
    assert "stale: its newest article is from 2024-03-10" in working.verdict
    assert not missing.ok and "/missing: not found (HTTP 404)" in missing.verdict
    assert not site.stored(store)
    assert source_health(store, [working.url])[0].why == "not crawled yet"


@pytest.mark.parametrize("scope", [{"since": day(2), "until": day(1)}, {"max_pages": 0}])
def test_an_impossible_scope_is_refused(site, store, scope):
    with pytest.raises(YakugoError):
        crawl(store.path, site.settings("/feed"), **scope)
    assert not site.log
