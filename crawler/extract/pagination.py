"""The link to the next page of an article, or of an index."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from lxml.html import HtmlElement

from crawler import urls
from crawler.extract.markup import names, tidy
from crawler.extract.metadata import Metadata

_IN_QUERY = re.compile(r"(?<=[?&])(?:paged?|pagina|pageno|pg|pn)=(\d{1,6})(?:&|$)", re.I)
_IN_SHORT_QUERY = re.compile(r"(?<=[?&])p=(\d\d?)(?:&|$)", re.I)
_IN_PATH = re.compile(r"[/_,-](?:(?:page|pagina|p)[/_-]?)?(\d{1,4})(?=/?$|\.\w{3,5}$|/?\?)", re.I)
_ARROWS = " \u3000\xa0>»›→＞≫▶►<«‹←＜≪[]()"
_NEXT_PAGE = re.compile(
    r"next page|次のページ|次ページ|次頁|page suivante|página siguiente|siguiente página"
    r"|páxina seguinte|seguinte páxina",
    re.I,
)
_NEXT = re.compile(  # the empty label is that of a bare arrow
    r"next|次へ?|続き\w{0,4}|suivante?|suite|siguientes?|seguintes?|continue.*|", re.I
)
_OLDER = re.compile(
    r"older.{0,12}|(?:load |show )?more(?: news| stories| articles)?|次の\d+件.?|もっと見る"
    r"|(?:過去|以前|古い)の?(?:記事|投稿)へ?"
    r"|(?:entradas|noticias|novas) (?:anteriores|m[aá]i?s anti\w+)"
    r"|(?:articles )?plus anciens|articles précédents",
    re.I,
)


class NextPage(NamedTuple):
    url: str
    certain: bool  # else it may be the next article, and only its title can tell


class _Link(NamedTuple):
    url: str
    label: str
    says_next: bool  # by its markup


def numbered(url: str) -> tuple[str, int] | None:
    """The stem and number of an address that may be one page of several."""
    match = _IN_QUERY.search(url) or _IN_SHORT_QUERY.search(url)
    match = match or _IN_PATH.search(url, len(urls.origin(url)))
    if not match:
        return None
    return stem(url[: match.start()] + url[match.end() :]), int(match[1])


def stem(url: str) -> str:
    return re.sub(r"(?:/index)?(?:\.[a-z]{3,5})?/?(?=\?|$)", "", url.rstrip("?&"))


def next_article_page(
    tree: HtmlElement, page: Metadata, first: str, number: int
) -> NextPage | None:
    """Page `number` of the article that starts at `first`. Blogs give rel=next to the next post."""
    start = numbered(first)
    doubtful = None
    for link in _links(tree, page, str(number)):
        counted = link.label == str(number) or bool(_NEXT_PAGE.search(link.label))
        if not (counted or link.says_next or _NEXT.fullmatch(link.label)):
            continue
        target = numbered(link.url)
        if target == (stem(first), number):
            return NextPage(link.url, True)
        if start and start[1] == 1 and target == (start[0], number):
            if _IN_QUERY.search(first):
                return NextPage(link.url, True)
            doubtful = NextPage(link.url, False) if counted else doubtful
        elif _NEXT_PAGE.search(link.label):
            doubtful = doubtful or NextPage(link.url, False)
    return doubtful


def next_index_page(tree: HtmlElement, page: Metadata) -> str | None:
    here = numbered(page.url)
    following = {(stem(page.url), 2)} | ({(here[0], here[1] + 1)} if here else set())
    ranked = []
    for link in _links(tree, page, *(str(number) for _, number in following)):
        worded = bool(link.label and _NEXT.fullmatch(link.label)) or _NEXT_PAGE.search(link.label)
        if numbered(link.url) in following:
            rank = 0 if link.says_next or worded else 2
        elif link.says_next or (worded and not link.label.lower().startswith(("続き", "cont"))):
            rank = 1
        elif _OLDER.fullmatch(link.label) and (numbered(link.url) or len(link.label) > 4):
            rank = 3
        elif link.label == "2" and not here:
            rank = 4
        else:
            continue
        ranked.append((rank, link.url))
    return min(ranked, key=lambda pair: pair[0])[1] if ranked else None


def _links(tree: HtmlElement, page: Metadata, *numbers: str) -> Iterator[_Link]:
    """Links that could lead on, by their markup or their label."""
    if page.next_link and page.next_link != page.url:
        yield _Link(page.next_link, "", True)
    for anchor in tree.iter("a"):
        text = tidy(anchor.text_content()) or "".join(anchor.xpath("@aria-label|img/@alt")[:1])
        label = text.strip(_ARROWS)
        says_next = (
            "next" in anchor.get("rel", "").lower().split() or "next" in names(anchor).split()
        )
        arrow = not label and any(mark in text for mark in ">»›→＞≫▶►")
        worded = label and (_NEXT.fullmatch(label) or _OLDER.fullmatch(label))
        if says_next or arrow or worded or label in numbers or _NEXT_PAGE.search(label):
            url = urls.absolute(anchor.get("href"), page.base)
            if url and url != page.url and urls.host(url) == urls.host(page.url):
                yield _Link(url, label, says_next)
