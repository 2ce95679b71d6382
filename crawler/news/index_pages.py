"""The links of an index page or home page, sorted into articles, sections and feeds."""

import re
from urllib.parse import urlsplit

from lxml.html import HtmlElement

from crawler import limits, urls
from crawler.extract.markup import HEADINGS, names, tidy
from crawler.extract.metadata import Metadata
from crawler.extract.pagination import numbered, stem

_MENU_NAME = re.compile(r"(?:^|[\s_-])(?:g?navi?|navbar|menu|footer|breadcrumbs?)(?:$|[\s_-])")
_PAGER_NAME = re.compile(r"pager|pagination|paging|page-numbers")
_FILE = re.compile(
    r"\.(?:jpe?g|png|gif|webp|avif|svg|ico|pdf|zip|gz|mp[34]|mov|css|js|json|docx?|xlsx?|pptx?|ics)$",
    re.I,
)
_FEED = re.compile(r"(?:\.(?:rss|rdf|atom|xml)|/(?:feed|rss|atom)/?)$", re.I)
_NEVER_NEWS = re.compile(
    r"/(?:tags?|authors?|auteurs?|autor|etiquetas?)/[^/]+/?$"
    r"|/(?:about(?:-us)?|contacto?(?:-us)?|privacy(?:-policy)?|terms\w*|cookies?|log-?in|sign-?(?:in|up)"
    r"|register|subscribe|search|account|aviso-legal|mentions-legales|wp-login)(?:\.\w+)?/?$",
    re.I,
)
_SECTION = re.compile(r"/(?:categor(?:y|ies|ia|ie)|sections?|topics?)/[^/]+/?$", re.I)


def links(tree: HtmlElement, page: Metadata) -> tuple[list[str], list[str]]:
    """The links that may be articles, in page order, and those that may be other index pages."""
    articles: dict[str, None] = {}
    menu: dict[str, None] = {}
    in_menu: dict[HtmlElement, bool] = {}
    for anchor in tree.iter("a"):
        url = urls.absolute(anchor.get("href"), page.base)
        if not url or url == page.url or url in page.alternates or urls.is_home(url):
            continue
        path = urlsplit(url).path
        if _FILE.search(path) or _FEED.search(path) or _NEVER_NEWS.search(path):
            continue
        if _turns_page(anchor, url, page.url):
            continue
        is_menu = _SECTION.search(path) or _in_menu(anchor, in_menu)
        (menu if is_menu else articles)[url] = None
    own = [url for url in menu if url not in articles and urls.host(url) == urls.host(page.url)]
    return list(articles), own[: limits.SECTIONS]


def names_feed(url: str) -> bool:
    return bool(_FEED.search(urlsplit(url).path.removesuffix(".gz")))


def _turns_page(anchor: HtmlElement, url: str, here: str) -> bool:
    if {"next", "prev"} & set(anchor.get("rel", "").lower().split()):
        return True
    if _PAGER_NAME.search(f"{names(anchor)} {names(anchor.getparent())}"):
        return True
    other = numbered(url)
    own_stems = (stem(here), (numbered(here) or ("",))[0])
    return bool(other and other[0] in own_stems) and len(tidy(anchor.text_content())) <= 4


def _in_menu(anchor: HtmlElement, known: dict[HtmlElement, bool]) -> bool:
    for holder in anchor.iterancestors():
        if holder.tag in (*HEADINGS, "article", "main", "body"):
            return False
        if holder not in known:
            named = holder.tag in ("nav", "footer", "header", "aside")
            known[holder] = named or bool(_MENU_NAME.search(names(holder)))
        if known[holder]:
            # A teaser may have a header of its own.
            return next(holder.iterancestors("article"), None) is None
    return False


def advertised(tree: HtmlElement, page: Metadata, lang: str | None) -> list[str]:
    """Feeds and sitemaps that the page links to, less those of comments and other languages."""
    declared: list[str] = []
    linked: list[str] = []
    for element in tree.iter("link", "a"):
        relations = element.get("rel", "").lower().split()
        is_feed = re.search("rss|atom|rdf", element.get("type", "")) and "alternate" in relations
        if element.tag == "link" and not (is_feed or "sitemap" in relations):
            continue
        if element.tag == "a" and not _FEED.search(element.get("href", "")):
            continue
        url = urls.absolute(element.get("href"), page.base)
        if not url or re.search("(?i)comment|コメント", f"{url} {element.get('title', '')}"):
            continue
        if not lang or element.get("hreflang", lang).lower().startswith(lang):
            (declared if element.tag == "link" else linked).append(url)
    return list(dict.fromkeys(declared or linked))[: limits.SECTIONS]
