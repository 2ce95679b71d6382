"""Whatever a site sends, the crawler's own parsers answer with a result or a refusal."""

import datetime as dt
import gzip
import json
from contextlib import suppress
from xml.sax.saxutils import escape

from hypothesis import given
from hypothesis import strategies as st
from scrapy.http import Response

from corpus.dates import find_dates, parse_moment
from crawler import urls
from crawler.extract import obstacles, pagination
from crawler.extract.pages import read_article
from crawler.extract.publication import Hints
from crawler.extract.refresh import refresh_target
from crawler.http.pacing import retry_after
from crawler.http.robots import rules_in
from crawler.news.listings import read_listing
from crawler.refusals import Refusal
from tests.crawler.site import ENGLISH, JAPANESE, article, sitemap

URL = "http://courier.test/news/pier"


def made_of(pieces, most=20):
    return st.lists(st.sampled_from(pieces) | st.text(max_size=3), max_size=most).map("".join)


addresses = made_of(
    [
        *("http://", "https://", "//", "courier.test", "[::1]", *"[/?&#%@:.=\\ ", "80", "99999"),
        *("../", "utm_source=a", "page=2", "2024/13/45", "/amp", "港", "xn--", ";jsessionid=1"),
    ]
)
pages = made_of(
    [
        *("<p>", "</p>", "<h1>", "</h1>", "<div>", "</div>", "<article>", "<br>", "<li>", "<pre>"),
        *('<div class="cookie">', '<div class="paywall article-body">', '<div class="sidebar">'),
        *("We use cookies.", "Subscribe now to read on.", "Page not found", "Loading…", "</body>"),
        *("<meta http-equiv=refresh content='0;url=", "'>", "<link rel=canonical href=", ">"),
        *("<a href=/a>", "</a>", "<noscript>", *ENGLISH, *JAPANESE),
    ],
    30,
)
listings = made_of(
    [
        *("<urlset>", "</urlset>", "<url>", "</url>", "<loc>", "</loc>", "<lastmod>", "<sitemap>"),
        *("<rss>", "<channel>", "<item>", "</item>", "<link>", "</link>", "<guid>", "<title>"),
        *(
            "<feed>",
            "<entry>",
            "</entry>",
            "<link hreflang='ja' href='/a'/>",
            "<link hreflang=''/>",
        ),
        *(
            "<![CDATA[",
            "]]>",
            "&",
            "&#0;",
            "&#xD800;",
            "&#99999999999;",
            "<pubDate>",
            "0000-00-00",
            URL,
        ),
    ],
    30,
)
values = st.recursive(
    st.none() | st.booleans() | st.integers() | pages,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.just("@value"), inner),
    max_leaves=4,
)


@given(addresses)
def test_an_address_has_one_spelling_that_every_reader_accepts(link):
    if url := urls.absolute(link, URL):
        assert url.isascii() and url.startswith(("http://", "https://"))
        assert url in urls.Site(url)
        for reader in (
            urls.period_in,
            urls.is_home,
            pagination.numbered,
            obstacles.kind_of_address,
        ):
            reader(url)


@given(addresses)
def test_a_canonical_address_is_a_web_address(link):
    page = article(head=f'<link rel="canonical" href="{escape(link)}">').encode()
    with suppress(Refusal):
        assert read_article(page, "", URL, Hints("en"), link).canonical.startswith("http")


@given(pages)
def test_any_page_is_read_or_refused(page):
    assert refresh_target(page.encode(), "", "", URL) != URL
    with suppress(Refusal):
        read_listing(page.encode(), "", URL, "en")
    with suppress(Refusal):
        text = read_article(page.encode(), "", URL, Hints("en")).document.text
        assert all(line.strip() for line in text.split("\n"))


@given(
    st.dictionaries(st.sampled_from(["articleBody", "headline", "url", "datePublished"]), values)
)
def test_any_json_ld_leaves_the_article_readable(fields):
    data = json.dumps({"@type": "NewsArticle", **fields}).replace("</", "<\\/")
    page = article(head=f'<script type="application/ld+json">{data}</script>')
    with suppress(Refusal):
        assert read_article(page.encode(), "", URL, Hints("en")).document.text


@given(st.sampled_from(["<urlset>", "<sitemapindex>", "<rss>", "<feed>"]), listings, st.booleans())
def test_any_listing_gives_web_addresses_or_a_refusal(root, rest, packed):
    body = (root + rest).encode()
    with suppress(Refusal):
        listing = read_listing(gzip.compress(body)[:-3] if packed else body, "", URL, "en")
        assert all(entry.url.startswith("http") for entry in listing.entries)


@given(
    st.lists(st.from_regex(r"[a-z]{1,4}\?a(\[\])?=1&b=[a-z]{1,3}", fullmatch=True), max_size=6),
    st.sampled_from([escape, "<![CDATA[{}]]>".format, str]),
    st.integers(0, 500),
)
def test_a_sitemap_survives_any_escaping_and_any_split_into_gzip_members(paths, written, cut):
    expected = [f"{URL}/{path}" for path in paths]
    body = sitemap(map(written, expected)).encode()
    listing = read_listing(gzip.compress(body[:cut]) + gzip.compress(body[cut:]), "", URL)
    assert [entry.url for entry in listing.entries] == list(map(urls.absolute, expected))
    assert not listing.damage


@given(
    made_of(
        [*"0123456789-/.:TZ+ 年月日十〇元²٣", "令和", "2024", "March", "Tue, ", "GMT", " de "], 25
    )
)
def test_any_text_gives_dates_that_lie_within_it(text):
    for lang in ("en", "ja"):
        assert all(0 <= start < end <= len(text) for start, end, _ in find_dates(text, lang))
        assert isinstance(parse_moment(text, lang), dt.date | None)
    wait = retry_after(Response(URL, headers={"Retry-After": text.encode()}))
    assert wait is None or wait >= 0


@given(made_of(["User-agent: *\n", "Disallow: ", "Crawl-delay: ", "nan", "-1", "1e999", *"/*$%\n"]))
def test_any_robots_txt_gives_a_verdict(text):
    rules = rules_in(Response(URL, body=text.encode()))
    assert rules.can_fetch(URL, "yakugo") in (True, False)
