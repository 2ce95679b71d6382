"""The whole article, and nothing that the site says about itself. All text is model-written."""

import json

import pytest
import trafilatura

from crawler.extract.pages import read_article, read_html
from crawler.extract.publication import Hints
from tests.crawler.site import ENGLISH, JAPANESE, article, html, paragraphs

URL = "http://courier.test/news/pier"
LINES = [
    *ENGLISH,
    "Divers found last winter that the timber piles had been eaten through by shipworm.",
    "A concrete deck was rejected as too costly, although it would have lasted twice as long.",
    "The fishing co-operative wants a crane to be added, and has offered to pay a third of it.",
    "Residents of the quay fear that the work will go on at night during the spring tides.",
    "The old ticket office is to be moved stone by stone to the grounds of the museum.",
    "Tenders close in May, and the council means to choose a builder before the summer.",
]
TITLE = "<h1>Pier to be rebuilt</h1>"
DATED = '<meta property="article:published_time" content="2024-03-05">'


def text(page, lang="en"):
    return read_article(page.encode(), "text/html", URL, Hints(lang)).document.text.split("\n")


def json_ld(**fields):
    data = {"@type": "NewsArticle", "headline": "Pier to be rebuilt", **fields}
    return f'<script type="application/ld+json">{json.dumps(data)}</script>'


def split(template, between='<div class="ad-slot"></div>'):
    parts = (LINES[:4], LINES[4:6], LINES[6:])
    return between.join(template.format(paragraphs(part), n) for n, part in enumerate(parts))


BIO = '<div class="author-bio"><p>Ada Quill has covered the harbour for eleven years.</p></div>'


@pytest.mark.parametrize("outer", ["article", "div"])
@pytest.mark.parametrize(
    "body",
    [
        split('<div class="row"><div class="article-body"><div>{}</div></div></div>'),
        split('<section class="story-text part-{1}">{0}</section>'),
        split('<div><div class="entry-content">{}</div></div>', "<figure><img></figure>"),
        split('<div class="x"><div class="post-body">{}</div></div>').replace(
            "<p>The old", '<p class="paywall">The old'
        ),
        f'<div class="article-body">{paragraphs(LINES[:5])}</div><hr>'
        f'<div class="article-more">{paragraphs(LINES[5:])}</div>',
        f'<div class="entry-content">{paragraphs(LINES[:5])}</div>'
        f'<div class="wide"><div class="entry-content">{paragraphs(LINES[5:])}</div></div>',
        split('<div class="w"><div itemprop="articleBody">{}</div></div>'),
        split('<article class="part">{}</article>'),
    ],
    ids=["grid", "sections", "figures", "marked", "more", "deeper", "microdata", "articles"],
)
def test_a_body_in_several_blocks_is_whole(outer, body):
    assert text(html(f"<{outer}>{TITLE}{body}</{outer}>{BIO}")) == LINES


def test_a_lead_and_plain_paragraphs_beside_the_body_belong_to_it():
    lead, rest = f'<div class="lead"><p>{LINES[0]}</p></div>', paragraphs(LINES[6:])
    body = f'<div class="article-body">{paragraphs(LINES[1:6])}</div>'
    assert text(html(f"<article>{TITLE}{lead}{body}<div>{rest}</div>{BIO}</article>")) == LINES


def test_a_later_block_keeps_its_subheading_but_the_next_article_stays_out():
    block = '<div><div class="article-body">{}</div></div>'
    later = block.format(f"<h2>What comes next</h2>{paragraphs(LINES[4:6])}")
    following = f"<article><h1>Museum grows</h1>{block.format(paragraphs(LINES[6:]))}</article>"
    own = f"<article>{TITLE}{block.format(paragraphs(LINES[:4]))}{later}</article>"
    found = text(html(own + following, title="Pier to be rebuilt"))
    assert found == [*LINES[:4], "What comes next", *LINES[4:6]]


COMMENTS = '<div id="comments">' + paragraphs(f"I say {n}: {LINES[0]}" for n in range(9)) + "</div>"


@pytest.mark.parametrize(
    "body",
    [
        f'{TITLE}<div class="content-sidebar-wrap">{paragraphs(LINES)}</div>{COMMENTS}',
        f'{TITLE}<div class="article-body menu-review">{paragraphs(LINES)}</div>{COMMENTS}',
        f'<article>{TITLE}<div class="comment-piece">{paragraphs(LINES)}</div></article>',
        f'<article>{TITLE}<div class="paywall">{paragraphs(LINES)}</div></article>',
        f'<article>{TITLE}<div class="subscriber-content">{paragraphs(LINES)}</div></article>',
        f"<form>{TITLE}{paragraphs(LINES)}</form>",
        f"<article>{TITLE}<ul>{''.join(f'<li>{line}</li>' for line in LINES)}</ul></article>",
        f"{TITLE}<noscript><article>{paragraphs(LINES)}</article></noscript>",
        f"<article>{TITLE}{paragraphs(LINES[:3])}<blockquote>{LINES[3]}</blockquote></article>",
        f"<main>{TITLE}{''.join(f'<div><div>{line}</div></div>' for line in LINES)}</main>",
    ],
    ids=range(10),
)
def test_nothing_of_the_article_that_plain_trafilatura_finds_is_lost(body):
    plain = trafilatura.extract(html(body), include_comments=False) or ""
    found = text(html(body))
    assert {line for line in LINES if line in plain} <= set(found) <= set(LINES)
    assert found


NOTICES = [
    ("en", "<p>Register for free to continue reading.</p><p>Already a subscriber? Log in.</p>"),
    (
        "en",
        "<div><h3>Stay with us</h3><p>You have reached your limit of free articles.</p>"
        "<ul><li>Daily puzzles</li><li>No advertising</li></ul>"
        "<p>Plans start at two crowns a month, and you may cancel whenever you like.</p></div>",
    ),
    (
        "en",
        '<div id="cookie-bar"><p>Cookies help us to count our readers and to remember them.</p>'
        "<p>Some are needed for the site to work at all, and cannot be switched off.</p></div>",
    ),
    (
        "en",
        "<div><p>Good reporting costs money, and we rely on people like you to pay for it.</p>"
        "<p>A subscription is one crown a week.</p><button>Choose</button></div>",
    ),
    (
        "ja",
        "<div><p>ご購読いただくと、紙面も毎朝お届けします。</p><p>初月は無料です。</p></div>",
    ),
    ("en", "<p>This website uses cookies to remember you. By staying here, you agree.</p>"),
    (
        "ja",
        "<div><p>この記事は有料会員限定です。</p><p>残り812文字</p><p>月額980円で登録できます。</p></div>",
    ),
    ("ja", "<p>当サイトでは利便性向上のためCookieを使用しています。</p>"),
    (
        "fr",
        "<div><p>La suite est réservée aux abonnés.</p><p>Déjà abonné ? Connectez-vous.</p></div>",
    ),
    ("es", "<p>Suscríbete para seguir leyendo</p><p>Lee sin límites por un euro al mes.</p>"),
]
LEADS = {
    "en": ENGLISH[0],
    "ja": JAPANESE[0],
    "fr": "Le conseil du port a décidé mardi de reconstruire l’ancienne jetée du bac.",
    "es": "El consejo del puerto decidió el martes reconstruir el viejo muelle de la isla.",
}


@pytest.mark.parametrize(("lang", "notice"), NOTICES, ids=range(len(NOTICES)))
def test_offers_and_cookie_notices_are_left_out(lang, notice):
    lead = f"<p>{LEADS[lang]}</p>"
    for body in (
        f'<article>{TITLE}<div class="paywall">{lead}{notice}</div></article>',
        f"<div>{notice}</div><div>{TITLE}{lead}</div>",
    ):
        assert text(html(body, DATED), lang) == [LEADS[lang]]


@pytest.mark.parametrize(
    ("lang", "lines"),
    [
        (
            "en",
            [
                "The regulator fined the paper for setting cookies without its readers' consent.",
                "Its banner read “We use cookies to improve your visit” and had no way to refuse.",
                "Subscribers pay six crowns a month, and members of the board pay nothing.",
                "Register offices will now check that readers can withdraw, the regulator said.",
            ],
        ),
        (
            "ja",
            [
                "汐見新聞は４月から有料会員向けの配信を始めると発表した。",
                "記事の末尾には「この記事は有料会員限定です」と表示される。",
                "会員は月額五百円で、すべての記事を読むことができます。",
            ],
        ),
    ],
)
def test_a_report_on_cookies_or_subscriptions_is_whole(lang, lines):
    assert text(article("Paywall", lines), lang) == lines


def test_a_lead_below_an_offer_is_kept_although_it_speaks_of_members():
    lead = "Members of the harbour council voted on Tuesday to rebuild the old ferry pier."
    assert text(article(lines=["This article is for subscribers only.", lead])) == [lead]


def test_a_saved_manual_keeps_its_instructions():
    lines = ["Sign in to your account to access the timetable.", ENGLISH[0]]
    assert read_html(article("Tickets", lines).encode(), "", "en").text.split("\n") == lines


@pytest.mark.parametrize("stated", ["\n\n".join(LINES), paragraphs(LINES), LINES])
@pytest.mark.parametrize("shown", ["", "<p>Loading…</p>", f"<p>{LINES[0]}</p>", NOTICES[5][1]])
def test_a_body_that_is_only_in_json_ld_is_read(stated, shown):
    assert text(html(f"<main>{TITLE}{shown}</main>", json_ld(articleBody=stated))) == LINES


def test_json_ld_neither_replaces_a_shown_body_nor_opens_a_paywall():
    whole = " ".join(LINES)
    assert text(article(lines=LINES, head=json_ld(articleBody=whole))) == LINES
    closed = json_ld(articleBody=whole, isAccessibleForFree="False")
    assert text(article(lines=LINES[:1], head=closed)) == LINES[:1]
