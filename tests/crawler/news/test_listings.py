import datetime as dt
import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crawler import limits, urls
from crawler.news.listings import read_listing
from crawler.refusals import Reason, Refusal
from tests.crawler.site import html, rss, sitemap

BASE = "http://courier.test"


def read(text, path="/list", codec="utf-8"):
    return read_listing(text.encode(codec), "", BASE + path)


def paths(listing):
    return [entry.url.removeprefix(BASE) for entry in listing.entries]


def test_rdf_in_shift_jis():
    (entry,) = read(
        '<?xml version="1.0" encoding="Shift_JIS"?><rdf:RDF xmlns="http://purl.org/rss/1.0/" '
        'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" '
        'xmlns:dc="http://purl.org/dc/elements/1.1/"><channel><title>汐見①</title></channel>'
        "<item><link>/桟橋</link><dc:date>2024-03-05T01:00+09:00</dc:date></item></rdf:RDF>",
        codec="cp932",
    ).entries
    assert entry.url == f"{BASE}/%E6%A1%9F%E6%A9%8B"
    assert entry.published.isoformat() == "2024-03-05T01:00:00+09:00"


def test_atom_tells_updated_from_published_and_names_its_archive():
    listing = read(
        '<feed xmlns="http://www.w3.org/2005/Atom"><link rel="next" href="?page=2"/><entry>'
        '<link rel="edit" href="/edit"/><link href="/pier"/><updated>2024-03-09</updated>'
        "</entry></feed>"
    )
    assert [entry[:3] for entry in listing.entries] == [(f"{BASE}/pier", None, dt.date(2024, 3, 9))]
    assert listing.older == f"{BASE}/list?page=2"


def test_only_a_news_sitemap_gives_the_day_of_publication():
    news = (
        '<n:news xmlns:n="http://www.google.com/schemas/sitemap-news/0.9"><n:publication>'
        "<n:language>ja</n:language></n:publication>"
        "<n:publication_date>2024-03-05</n:publication_date></n:news>"
    )
    listing = read(sitemap([("/a?x=1&y=2", news), ("/b", "<lastmod>2024-03-09</lastmod>")]) + "ok")
    assert (paths(listing), listing.damage) == (["/a?x=1&y=2", "/b"], "")
    assert [(e.published, e.lang) for e in listing.entries] == [
        (dt.date(2024, 3, 5), "ja"),
        (None, ""),
    ]


def test_a_plain_list_of_addresses_is_a_sitemap():
    assert paths(read(f"{BASE}/a\r\n{BASE}/b\r\n")) == ["/a", "/b"]


@pytest.mark.parametrize("make", [sitemap, rss])
def test_entities_are_not_expanded(make, tmp_path):
    (tmp_path / "note").write_text("expanded")
    entities = f'<!ENTITY a "expanded"><!ENTITY b SYSTEM "{(tmp_path / "note").as_uri()}">'
    text = make(["/x&a;", "/y&b;", "/z"]).removeprefix('<?xml version="1.0"?>')
    found = paths(read(f"<!DOCTYPE root [\n{entities}\n]>\n{text}"))
    assert "/z" in found and "expanded" not in "".join(found)


def test_too_many_entries_are_refused():
    with pytest.raises(Refusal) as raised:
        read(sitemap(["/a"] * (limits.LISTING_ENTRIES + 1)))
    assert raised.value.reason == Reason.TOO_LARGE


@pytest.mark.parametrize("make", [sitemap, rss])
@given(cut=st.integers(0, 330))
def test_a_cut_listing_says_so_and_gives_only_whole_addresses(make, cut):
    whole = ["/first.html", "/second.html", "/third.html"]
    text = make(whole)
    try:
        listing = read(text[:cut])
    except Refusal:
        return
    assert paths(listing) == whole[: len(listing.entries)]
    assert bool(listing.damage) == (cut < len(text))


def test_an_index_page_gives_articles_and_not_its_furniture():
    body = (
        '<article><header><h2><a href="/a#top">Pier</a></h2></header><a href="/tag/sea/">sea</a>'
        '<a href="/a?utm_source=x">Read on</a><a href="/a.jpg">photo</a></article>'
        '<a href="b.html">Ferry</a><a href="mailto:desk@example.org">Write</a>'
        '<a href="/about">About</a><a href="/list?page=2">2</a><a href="/list?page=3">3</a>'
    )
    listing = read(html(body))
    assert (paths(listing), listing.older) == (["/a", "/b.html"], f"{BASE}/list?page=2")


@pytest.mark.parametrize(
    ("here", "pager", "older"),
    [
        (
            "/p/index-2.html",
            '<a href="index-1.html">«</a><a href="index-3.html">»</a>',
            "/p/index-3.html",
        ),
        ("/p/", '<a href="/p/page/9/">»</a><a href="/p/page/2/">次へ</a>', "/p/page/2/"),
        ("/p?from=20", '<a href="?from=0">Prev</a><a href="?from=40">Next ›</a>', "/p?from=40"),
        ("/p", '<a href="/p?before=77">Entradas anteriores</a>', "/p?before=77"),
        ("/p", '<a href="/story">続きを読む</a><a href="/other">More</a>', None),
    ],
)
def test_the_next_index_page_is_found(here, pager, older):
    assert read(html(pager), here).older == (older and BASE + older)


@pytest.mark.parametrize(
    ("url", "inside"),
    [
        ("https://www.example.co.jp/a", True),
        ("http://news.example.co.jp/a", True),
        ("https://partner.example.org/a", True),
        ("https://other.co.jp/a", False),
        ("https://example.co.jp.example.net/a", False),
        ("https://example.co.jp:8443/a", False),
    ],
)
def test_a_site_is_a_registered_domain(url, inside):
    assert (url in urls.Site("https://rss.example.co.jp/feed", ["example.org"])) == inside


@given(st.lists(st.sampled_from([*"/.:?#&@[% é", "http://", "a", "80", "utm_x="])).map("".join))
def test_an_address_has_one_plain_form(link):
    if url := urls.absolute(link, f"{BASE}/news/"):
        assert url.startswith("http://") and "#" not in url and url.isascii()


def test_whole_sitemaps_that_were_joined_are_all_read():
    parts = [gzip.compress(sitemap([f"http://courier.test/{n}"]).encode()) for n in range(3)]
    listing = read_listing(b"".join(parts), "", "http://courier.test/map.xml.gz")
    assert (len(listing.entries), listing.damage) == (3, "")


@pytest.mark.parametrize(
    "entry",
    [
        '<entry><link href="/en/a"/><link rel="alternate" hreflang="ja" href="/ja/a"/></entry>',
        '<entry><link hreflang="en-GB" href="/en/a"/><link hreflang="ja" href="/ja/a"/></entry>',
        '<item><link>/en/a</link><a:link rel="alternate" hreflang="ja" href="/ja/a"/></item>',
        '<item><a:link rel="alternate" hreflang="ja" href="/ja/a"/><link>/en/a</link></item>',
        '<item><link>/en/a</link><x:link rel="alternate" hreflang="ja" href="/ja/a"/></item>',
    ],
)
def test_an_entrys_translation_is_not_taken_for_the_article(entry):
    atom = "http://www.w3.org/2005/Atom"
    feed = f'<feed xmlns="{atom}">{entry}</feed>'
    if "<item>" in entry:
        spaces = f'xmlns:a="{atom}" xmlns:x="http://www.w3.org/1999/xhtml"'
        feed = f'<rss version="2.0" {spaces}><channel>{entry}</channel></rss>'
    (found,) = read_listing(feed.encode(), "", "http://courier.test/feed", "en").entries
    assert found.url == "http://courier.test/en/a"
    assert found.alternates == ("http://courier.test/ja/a",)


def test_a_guid_that_several_entries_share_is_dropped():
    guids = [f'<guid isPermaLink="false">{guid}</guid>' for guid in ("news", "news", "story-3")]
    feed = rss(zip(("/a", "/b", "/c"), guids, strict=True))
    entries = read_listing(feed.encode(), "", "http://courier.test/feed").entries
    assert [entry.guid for entry in entries] == ["", "", "story-3"]
