import pytest

from crawler.extract.pages import read_article
from crawler.extract.publication import Hints
from tests.crawler.site import article

SITE = "http://courier.test"


def read(path, head, permalink=""):
    page = article(head=head).encode()
    return read_article(page, "text/html", SITE + path, Hints("en"), permalink)


@pytest.mark.parametrize(
    ("path", "claim", "believed"),
    [
        ("/en/pier?campaign=feed", "/en/pier", True),
        ("/en/pier/amp/", "/en/pier", True),
        ("/amp/en/pier.html", "/en/pier", True),
        ("/print/pier", "/news/pier", True),
        ("/story.php?id=7&from=feed", "/story.php?id=7", True),
        ("/?p=7", "/2024/pier-to-be-rebuilt", True),
        ("/a/48113/pier-rebuilt", "/a/48113", True),
        ("/en/pier", "/", False),
        ("/en/pier", "/en/index.html", False),
        ("/en/news/pier", "/en/news/", False),
        ("/2024/03/pier", "/2024/", False),
        ("/2024/03/pier", "/news", False),
        ("/story.php?k=7", "/story.php", False),
        ("/view?id=7", "/view", False),
        ("/pier-to-be-rebuilt?lang=en", "/pier-to-be-rebuilt", False),
        ("/pier-to-be-rebuilt?page=2", "/pier-to-be-rebuilt", False),
        ("/en/pier", "/ja/pier", False),
    ],
)
def test_a_canonical_address_is_believed_if_it_can_be_the_articles(path, claim, believed):
    found = read(path, f'<link rel="canonical" href="{claim}">')
    assert found.canonical == SITE + (claim if believed else path)


def test_other_claims_only_take_parameters_away():
    link = '<link rel="alternate" hreflang="{}" href="{}">'
    found = read("/en/pier?c=1", link.format("en", "/en/pier") + link.format("ja", "/ja/pier?c=1"))
    assert (found.canonical, found.document.alternates) == (f"{SITE}/en/pier", (f"{SITE}/ja/pier",))
    assert read("/pier?c=1", "", f"{SITE}/pier").canonical == f"{SITE}/pier"
    assert read("/pier", "", f"{SITE}/?p=7").canonical == f"{SITE}/pier"
