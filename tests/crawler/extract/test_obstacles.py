"""Pages that stand in an article's place. All text is model-written."""

import pytest

from crawler.extract.obstacles import kind_of_text
from crawler.extract.pages import read_article
from crawler.extract.publication import Hints
from crawler.extract.refresh import refresh_target
from crawler.news.listings import read_listing
from crawler.refusals import Reason, Refusal
from tests.crawler.site import ENGLISH, article, html, index

URL = "http://courier.test/2024/03/05/pier"
DATED = '<meta property="article:published_time" content="2024-03-05">'
OBSTACLES = [
    (
        Reason.CONSENT,
        "Before you continue to the Courier",
        ["We use cookies and data to keep the site running.", "Pick one of the options below."],
    ),
    (
        Reason.CONSENT,
        "The Ansel Courier",
        [
            "We and our 212 partners keep information on your device to tailor what you see.",
            "You may accept all of this, or reject whatever is not needed to show you the page.",
        ],
    ),
    (Reason.CONSENT, "ご利用の前に", ["当サイトは広告の配信にクッキーを使用しています。"]),
    (
        Reason.CONSENT,
        "Bienvenue",
        ["Nous et nos partenaires déposons des cookies sur votre appareil."],
    ),
    (Reason.BOT_CHECK, "Just a moment...", ["courier.test is looking over your connection first."]),
    (Reason.BOT_CHECK, "courier.test", ["Press and hold the button to confirm you are a human."]),
    (Reason.BOT_CHECK, "確認", ["続けるには、ロボットではないことを確認してください。"]),
    (Reason.ERROR_PAGE, "404 - Page Not Found", ["Perhaps the search box can be of some help."]),
    (Reason.ERROR_PAGE, "Lost at sea", ["The story you were looking for has drifted away."]),
    (Reason.ERROR_PAGE, "汐見新聞", ["お探しのページは移動または削除された可能性があります。"]),
    (Reason.ERROR_PAGE, "Página no encontrada", ["Prueba a volver a la portada del diario."]),
    (Reason.ERROR_PAGE, "Back soon", ["We are currently performing scheduled maintenance."]),
    (Reason.MEMBERS_ONLY, "Sign in", ["Enter the address with which you opened your account."]),
    (Reason.NO_TEXT, "The Ansel Courier", ["You need to enable JavaScript to run this app."]),
]


def read(page):
    return read_article(page.encode(), "text/html", URL, Hints("en", published="2024-03-05"))


def reason(reader, *arguments):
    with pytest.raises(Refusal) as raised:
        reader(*arguments)
    assert raised.value.passing
    return raised.value.reason


@pytest.mark.parametrize(("expected", "title", "lines"), OBSTACLES, ids=range(len(OBSTACLES)))
def test_an_obstacle_is_recognised_as_a_page_as_a_feed_and_once_stored(expected, title, lines):
    page = article(title, lines)
    assert reason(read, page) == expected
    assert reason(read_listing, page.encode(), "text/html", URL, "en") == expected
    assert kind_of_text(title, "\n".join(lines))


@pytest.mark.parametrize(
    ("expected", "line", "more"),
    [
        (Reason.CONSENT, "The Courier would like to place cookies on your computer.", "<button>"),
        (Reason.CONSENT, "広告のためにクッキーを利用します。「はい」で同意してください。", ""),
        (Reason.BOT_CHECK, "We must be sure that this request is not made by a script.", ""),
        (Reason.ERROR_PAGE, "Sorry, we looked everywhere and there is nothing here.", ""),
    ],
)
def test_unforeseen_words_count_unless_the_page_is_marked_as_an_article(expected, line, more):
    assert reason(read, html(f"<h1>A moment</h1><p>{line}</p>{more}")) == expected
    if line.isascii():
        assert read(html(f"<h1>A moment</h1><p>{line}</p>{more}", DATED)).document.text == line


def test_an_obstacle_may_keep_the_articles_metadata_or_list_other_articles():
    wall = article(lines=["We use cookies to pay for our reporting."], head=DATED)
    assert reason(read, wall) == Reason.CONSENT
    listing = index([f"/news/{n}" for n in range(8)]).replace("<ul>", "<h1>Page not found</h1><ul>")
    assert reason(read, listing) == Reason.ERROR_PAGE
    assert reason(read, html('<div class="cf-turnstile"></div>')) == Reason.BOT_CHECK
    assert reason(read, "") == reason(read, html('<div id="app"></div>')) == Reason.NO_TEXT


@pytest.mark.parametrize(
    ("title", "lines", "head"),
    [
        ("Page not found: why the council's links rot", ENGLISH, ""),
        ("Access denied", ENGLISH, DATED),
        ("Just a moment", ENGLISH * 6, ""),
        ("Robots at the gate", ['The site asks to "verify you are human" each day.', *ENGLISH], ""),
        ("Maintenance of the pier begins", ENGLISH, '<meta name="robots" content="noindex">'),
        ("Pier", ENGLISH, '<script src="/g-recaptcha.js"></script>' + DATED),
    ],
)
def test_an_article_in_an_obstacles_words_is_kept(title, lines, head):
    assert read(article(title, lines, head=head)).document.title == title


def test_an_index_with_a_cookie_banner_is_an_index():
    page = index(["/a", "/b"]).replace("<ul>", "<p>We use cookies to count our readers.</p><ul>")
    assert len(read_listing(page.encode(), "text/html", URL, "en").entries) == 2


def refresh(content):
    return f'<meta content="{content}" http-equiv="Refresh">'


@pytest.mark.parametrize(
    ("page", "followed"),
    [
        (refresh("0;url=/en/"), True),
        (refresh("0; URL='/en/'"), True),
        (html("<p>We have moved, and will take you there.</p>", refresh("5, /en/")), True),
        (article(lines=ENGLISH * 4, head=refresh("10; url=/en/")), False),
        (refresh("600; url=/en/"), False),
        (refresh("0"), False),
        (refresh(f"0; url={URL}"), False),
        (f"<noscript>{refresh('0; url=/en/')}</noscript>", False),
        (f"<!-- {refresh('0; url=/en/')} -->", False),
        (html("<p>Checking your browser before you enter.</p>", refresh("0; url=/en/")), False),
    ],
    ids=range(10),
)
def test_a_refresh_is_followed_only_from_a_page_that_forwards(page, followed):
    target = refresh_target(page.encode(), "text/html", "", URL)
    assert target == ("http://courier.test/en/" if followed else None)
