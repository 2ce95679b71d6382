"""What a page says about itself, outside its text."""

import html
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from lxml import etree
from lxml.html import HtmlElement

from crawler.extract.markup import names, tidy
from crawler.urls import absolute

_ARTICLE_TYPE = re.compile(r"Article|Posting|Report")
_LIST_TYPE = re.compile(r"CollectionPage|SearchResultsPage|ProfilePage")
_JSON_FIELD = re.compile(r'"(@type|headline|datePublished|dateModified)"\s*:\s*"([^"]*)"')
_DATE_MARKS = etree.XPath(
    "//@itemprop[contains(., 'datePublished')] | //time/@pubdate | //@property[. = 'dc:issued']"
)
_ELSEWHERE = re.compile("comment|related|sidebar|widget|ranking")
_MOST_ALTERNATES = 100


@dataclass
class Metadata:
    url: str  # as fetched, else as the page gives it
    base: str  # of relative links
    title: str = ""
    locale: str = ""  # lower case: en-us
    tags: dict[str, str] = field(default_factory=dict)  # meta tags by lower-case name
    articles: list[dict[str, Any]] = field(default_factory=list)  # JSON-LD, the page's own first
    others: list[dict[str, Any]] = field(default_factory=list)
    alternates: tuple[str, ...] = ()
    languages: dict[str, str] = field(default_factory=dict)  # of hreflang links, by address
    canonical: str | None = None
    next_link: str | None = None
    marked_date: str = ""  # of the element that is marked up as the time of publication

    @property
    def claims_article(self) -> bool:
        headlines = {text_of(article.get("headline")) for article in self.articles}
        return len(headlines) == 1 or (not headlines and "article:published_time" in self.tags)

    @property
    def is_paywalled(self) -> bool:
        free = (str(article.get("isAccessibleForFree")) for article in self.articles[:1])
        return any(value.lower().endswith("false") for value in free)

    @property
    def claims_list(self) -> bool:
        return any(_LIST_TYPE.search(str(thing.get("@type"))) for thing in self.others)


def read_metadata(tree: HtmlElement, url: str) -> Metadata:
    base = absolute(next(iter(tree.xpath("head/base/@href")), None), url) or url
    page = Metadata(url, base)
    for element in tree.iter("meta", "link", "script", "title", "a"):
        relations = element.get("rel", "").lower().split()
        if element.tag == "meta":
            for attribute in ("property", "name", "itemprop"):
                for name in element.get(attribute, "").lower().split():
                    if content := tidy(element.get("content", "")):
                        page.tags.setdefault(name, content)
        elif element.tag == "title":
            if element.getparent().tag != "svg":
                page.title = page.title or tidy(element.text_content())
        elif element.tag == "script":
            if "ld+json" in element.get("type", ""):
                for thing in _things(element.text or ""):
                    is_article = _ARTICLE_TYPE.search(str(thing.get("@type")))
                    (page.articles if is_article else page.others).append(thing)
        elif "alternate" in relations and element.get("hreflang", "x-default") != "x-default":
            if "xml" not in element.get("type", "").replace("xhtml+xml", ""):
                _note_language(page, absolute(element.get("href"), base), element.get("hreflang"))
        elif "next" in relations and element.tag == "link":
            page.next_link = absolute(element.get("href"), base)
        elif "canonical" in relations and element.tag == "link":
            page.canonical = page.canonical or absolute(element.get("href"), base)
    page.url = page.url or page.canonical or absolute(page.tags.get("og:url")) or ""
    page.alternates = distinct_alternates(page.languages, page.url)
    stated = (tree.get("lang") or tree.get("xml:lang") or "", page.tags.get("og:locale", ""))
    page.locale = max(stated, key=len).lower().replace("_", "-")
    page.articles.sort(
        key=lambda article: not {page.url, page.canonical} & set(_addresses(article))
    )
    page.marked_date = _marked_date(tree)
    return page


def _note_language(page: Metadata, url: str | None, tag: str) -> None:
    if url:
        page.languages.setdefault(url, re.split("[-_]", tag.strip().lower())[0])


def _marked_date(tree: HtmlElement) -> str:
    for attribute in _DATE_MARKS(tree):
        element = attribute.getparent()
        if not any(
            holder.tag == "nav" or _ELSEWHERE.search(names(holder))
            for holder in islice(element.iterancestors(), 5)
        ):
            return element.get("datetime") or element.get("content") or tidy(element.text_content())
    return ""


def distinct_alternates(links: Iterable[str | None], own: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(link for link in links if link and link != own))[:_MOST_ALTERNATES]


def text_of(value: object) -> str:
    """A JSON-LD value as text."""
    if isinstance(value, list) and value:
        value = value[0]
    if isinstance(value, dict):
        value = value.get("@value") or value.get("@id")
    if not isinstance(value, str):
        return ""
    return tidy(html.unescape(value)).encode(errors="replace").decode()


def _addresses(article: dict[str, Any]) -> list[str]:
    return [text_of(article.get(name)) for name in ("url", "mainEntityOfPage")]


def _things(script: str) -> Iterator[dict[str, Any]]:
    """The top-level things alone: nested ones are comments, videos and related articles."""
    try:
        waiting = [json.loads(script, strict=False)]
    except (ValueError, RecursionError):  # hand-made templates leave commas and bare quotes
        waiting = [dict(reversed(_JSON_FIELD.findall(script)))]
    for thing in waiting:
        if isinstance(thing, list):
            waiting += thing
        elif isinstance(thing, dict):
            waiting += [thing.get("@graph"), thing.get("mainEntity")]
            yield thing
