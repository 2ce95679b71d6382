import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crawler import limits
from crawler.extract.pages import read_article, read_html
from crawler.extract.publication import Hints
from crawler.refusals import Reason, Refusal
from settings.errors import YakugoError
from tests.crawler.site import ENGLISH, JAPANESE, article, html, paragraphs

URL = "http://courier.test/news/pier"
SPANISH = (
    "El consejo del puerto decidió el martes reconstruir el viejo muelle del transbordador.",
)
GALICIAN = ("O consello do porto decidiu onte reconstruír o vello peirao, que xa non se usaba.",)
FRENCH = (
    "Le conseil du port a décidé mardi de reconstruire l’ancienne jetée du bac, déjà fermée.",
)
TEXTS = {"en": ENGLISH, "ja": JAPANESE, "es": SPANISH, "gl": GALICIAN, "fr": FRENCH}


def crawled(page, lang="en", url=URL, **hints):
    return read_article(page.encode(), "text/html", url, Hints(lang, **hints))[0]


def refusal(page, lang="en"):
    with pytest.raises(Refusal) as raised:
        crawled(page, lang)
    return raised.value.reason


def published(stamp):
    return f'<meta property="article:published_time" content="{stamp}">'


@pytest.mark.parametrize("label", ["", "utf-8", "Shift_JIS", "EUC-JP", "iso-8859-1"])
@pytest.mark.parametrize(("lang", "codec"), [("ja", "cp932"), ("ja", "euc_jp"), ("fr", "cp1252")])
def test_the_label_cannot_break_the_text(lang, codec, label):
    page = article("News", TEXTS[lang], head=f'<meta charset="{label}">').encode(codec)
    assert read_html(page, URL, None).text == "\n".join(TEXTS[lang])
    assert read_html(page, URL, None).lang == lang


def test_furigana_menus_and_comments_are_left_out():
    lines = ["<ruby>汐見<rp>(</rp><rt>しおみ</rt><rp>)</rp></ruby>" + JAPANESE[0][2:], JAPANESE[1]]
    comment = (
        "<p>読者です。この桟橋には子どものころから何度もお世話になりました。とても残念です。</p>"
    )
    after = f'<div id="comments">{comment * 9}</div><div class="menu">国際 経済 スポーツ</div>'
    found = crawled(article("桟橋　建て替えへ", lines, after=after), "ja")
    assert (found.title, found.text) == ("桟橋　建て替えへ", "\n".join(JAPANESE))


def test_a_wrapper_named_like_furniture_keeps_its_article():
    body = f'<h1>Pier</h1><div class="post has-comments with-sidebar">{paragraphs(ENGLISH)}</div>'
    assert crawled(html(body)).text == "\n".join(ENGLISH)


@pytest.mark.parametrize("opening", ["<h1>T</h1><div>", "<h1>T<br>"])
def test_lines_that_only_breaks_divide_stay_apart(opening):
    lines = [f"{ENGLISH[0]} That was vote {number}." for number in range(40)]
    found = crawled(f"<html><body>{opening}{'<br>'.join(lines)}")
    assert (found.title, found.text.split("\n")) == ("T", lines)


def test_an_old_table_layout_is_read():
    first, second = JAPANESE
    cell = f"<font><b>桟橋を建て替え</b><br>2004/03/05<br>{first[:9]}\n{first[9:]}<br>{second}"
    page = (
        f"<title>桟橋を建て替え - 汐見</title><table><tr><td><a href=/>トップ</a><td>{cell}</table>"
    )
    found = crawled(page, "ja")
    assert (found.title, str(found.date)) == ("桟橋を建て替え", "2004-03-05")
    assert found.text == "\n".join(JAPANESE)


@pytest.mark.parametrize(
    ("top", "title"),
    [
        ('<h1><a href="/">The Courier</a></h1><h2>Pier to be rebuilt</h2>', "Pier to be rebuilt"),
        ("<h1>Transport</h1><h1>Pier to be <em>rebuilt</em></h1>", "Pier to be rebuilt"),
        ("<h1>Council votes for<br>a new landing</h1>", "Council votes for a new landing"),
        ("", "Pier to be rebuilt"),
    ],
)
def test_the_title_is_the_headline_without_the_sites_name(top, title):
    found = crawled(html(top + paragraphs(ENGLISH), title="Pier to be rebuilt | The Courier"))
    assert (found.title, found.text) == (title, "\n".join(ENGLISH))


@pytest.mark.parametrize(
    ("lang", "byline"),
    [
        ("en", "<p>By Ada Quill and Tom Reed, March 5, 2024</p>"),
        ("en", "<p>Updated 9 March 2024</p><p>Published 5 March 2024</p>"),
        ("en", '<p>Ada Quill, <time datetime="2024-03-05T10:00">two hours ago</time></p>'),
        ("ja", "<p>令和6年3月5日（火）</p>"),
        ("ja", "<div>更新日：2024年3月9日　公開日：2024年3月5日</div>"),
        ("es", "<p>Publicado el 5 de marzo de 2024 por Ana Ríos.</p>"),
        ("gl", "<span>Martes, 5 de marzo de 2024</span>"),
        ("fr", "<p>Publié le 05/03/24 à 9h30, mis à jour le 09/03/24</p>"),
    ],
)
def test_a_date_line_gives_the_date_and_stays_out_of_the_text(lang, byline):
    masthead = (
        '<div class="today">2025/12/24</div><div>The Courier</div><div>Local</div><div>Sea</div>'
    )
    page = article("Port Ansel", TEXTS[lang], byline).replace("<nav>", masthead + "<nav>")
    found = crawled(page, lang)
    assert (str(found.date), found.text) == ("2024-03-05", "\n".join(TEXTS[lang]))


def test_dates_that_the_story_mentions_are_not_its_own():
    lines = ["The pier opened on March 5, 1924.", *ENGLISH, "2003-03-29 The north berth was closed"]
    related = (
        '<ul><li>2 May 2023 <a href="/older">The ferry company buys a second boat</a></li></ul>'
    )
    found = crawled(article(lines=lines, after=related))
    assert (found.date, found.text) == (None, "\n".join(lines))


def test_metadata_outranks_the_feed_which_outranks_prose_and_the_address():
    byline, url = "<p>3 March 2024</p>", "http://courier.test/2024/03/04/pier"
    data = json.dumps({"@graph": [{"@type": "NewsArticle", "datePublished": "2024-03-01"}]})
    head = f'<script type="application/ld+json">{data}</script>'
    feed = {"url": url, "published": "2024-03-02", "updated": "2024-03-05"}
    assert crawled(article(byline=byline, head=head), **feed).date.day == 1
    assert crawled(article(byline=byline, head=published("0001-01-01")), **feed).date.day == 2
    assert crawled(article(byline=byline), url=url, updated="2024-03-05").date.day == 3
    assert crawled(article(), url=url, updated="2024-03-05").date.day == 4
    assert crawled(article(), updated="2024-03-05").date.day == 5


@pytest.mark.parametrize(
    ("stamp", "parts", "hints", "expected"),
    [
        ("2024-03-05T23:30:00-05:00", {}, {}, 5),
        ("2024-03-05T23:30:00Z", {}, {}, 5),
        ("2024-03-05T23:30:00Z", {"lines": JAPANESE}, {"lang": "ja"}, 6),
        ("2024-03-05T23:30:00Z", {}, {"published": "2024-03-06T08:30:00+09:00"}, 6),
        ("2024-03-05T02:30:00Z", {"byline": "<p>March 4, 2024</p>"}, {}, 4),
        ("2024-03-05T02:30:00Z", {}, {"timezone": "America/New_York"}, 4),
        ("2024-03-05T00:00:00Z", {}, {"timezone": "America/New_York"}, 5),
    ],
)
def test_the_day_is_that_of_the_sites_own_zone(stamp, parts, hints, expected):
    assert crawled(article(head=published(stamp), **parts), **hints).date.day == expected


def test_a_saved_page_knows_its_address_and_translations():
    head = (
        f'<link rel="canonical" href="{URL}"><link rel="alternate" hreflang="en" href="{URL}">'
        '<link rel="alternate" hreflang="ja" href="http://courier.test/ja/pier">'
        '<link rel="alternate" hreflang="x-default" href="http://courier.test/">'
    )
    found = read_html(article(head=head).encode(), "", "en")
    assert (found.url, found.alternates) == (URL, ("http://courier.test/ja/pier",))


def teasers(template):
    return "".join(
        template.format(f'<a href="/news/{n}">Harbour report number {n}</a>', f"{n}. {ENGLISH[0]}")
        for n in range(6)
    )


@pytest.mark.parametrize(
    "template",
    [
        "<li>{}</li>",
        "<li>5 March 2024 {}</li>",
        "<article><h2>{}</h2><time>5 March 2024</time><p>{}</p></article>",
        "<div><div>{}</div><p>{}</p></div>",
        "<p>{}<br>{}</p>",
        "<p>{} - {}</p>",
    ],
)
def test_an_index_is_rejected_but_an_article_with_teasers_is_not(template):
    assert (
        refusal(html(f"<main><h1>Latest news</h1>{teasers(template)}</main>")) == Reason.INDEX_PAGE
    )
    found = crawled(article(after=f"<div><h2>More news</h2>{teasers(template)}</div>"))
    assert found.text == "\n".join(ENGLISH)


def test_cards_that_are_links_from_end_to_end_are_an_index():
    cards = "".join(f'<a href="/{n}"><h3>Report {n}</h3><p>{ENGLISH[0]}</p></a>' for n in range(5))
    assert refusal(html(f"<h1>Latest news</h1>{cards}")) == Reason.INDEX_PAGE


def test_short_items_and_borrowed_words_are_kept():
    date = "<p>2024-03-05</p>"
    assert crawled(article("The sparc port", ["is frozen."], date)).text == "is frozen."
    assert crawled(article("新しい船", ENGLISH, date), "ja").title == "新しい船"
    assert refusal(article(), "ja") == refusal(article("Muelle", SPANISH)) == Reason.WRONG_LANGUAGE


@pytest.mark.parametrize(
    "page",
    [b"", html("").encode(), b"%PDF-1.7", b"<b>" * (2 * limits.PAGE_ELEMENTS + 1)],
    ids=["empty", "menus", "pdf", "huge"],
)
def test_a_saved_page_without_text_is_refused_by_name(page):
    with pytest.raises(YakugoError, match=URL):
        read_html(page, URL, "en")


PIECES = [
    "<p>",
    "</p>",
    "<h1>",
    "</h1>",
    "<nav>",
    "<table>",
    "<td>",
    "<pre>",
    "<br>",
    "</html>",
    "\0",
    "<a href='http://['>",
    "<a href=?page=2>2</a>",
    "<time datetime=2024-13-45>",
    "<time>",
    "&#1;",
    "<script type=application/ld+json>[1,{}]</script>",
    "<base href=//>",
    "2024年3月5日",
    *ENGLISH,
]


@given(st.lists(st.sampled_from(PIECES), max_size=25).map("".join))
def test_any_markup_gives_a_document_or_a_refusal(page):
    try:
        assert crawled(page).id == URL
    except Refusal as refused:
        assert refused.reason != Reason.PARSER_STOPPED
