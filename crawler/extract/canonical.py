"""The address that a page gives as its own, where that can be believed."""

import re
from urllib.parse import parse_qsl, urlsplit

from corpus.languages import codes
from crawler import urls
from crawler.extract.metadata import Metadata
from crawler.extract.pagination import stem

_VERSION = re.compile(r"(?<![^/._-])(?:amp|amphtml|print|imprimir|mobile|lite|sp)(?![^/._-])", re.I)
_CHOOSES_TEXT = re.compile(r"lang(?:uage)?|hl|locale|paged?|pagina", re.I)
_CHOOSES_ARTICLE = re.compile(r"\w{0,10}id|p|no|num|article|story|item|news|entry|post", re.I)
_SCRIPT = re.compile(r"\.(?:php|aspx?|cgi|jsp|cfm|do)$", re.I)
_SERIAL = re.compile(r"(?<!\d)(?!(?:19|20)\d\d(?:\d\d){0,2}(?!\d))\d{4}")


def canonical_address(page: Metadata, lang: str, permalink: str = "") -> str:
    """rel=canonical, else the page's address less the parameters that other claims leave out.

    Many sites name their home page, a section or the original language on every page.
    """
    if page.canonical and _is_credible(page.canonical, page, lang):
        return page.canonical
    own = [url for url, code in page.languages.items() if code == lang]
    for claim in (*own, urls.absolute(page.tags.get("og:url")), urls.absolute(permalink)):
        is_shorter = claim and page.url.startswith((f"{claim}?", f"{claim}&"))
        if claim and is_shorter and _is_credible(claim, page, lang):
            return claim
    return page.url


def is_version(url: str, canonical: str) -> bool:
    """Whether `url` is `canonical` with parameters, or its AMP, print or mobile version."""
    return _words(url) == _words(canonical)


def _words(url: str) -> list[str]:
    return re.findall(r"[^/._-]+", _VERSION.sub("", _path(url)))


def _path(url: str) -> str:
    return stem(urlsplit(url).path)


def _is_credible(claim: str, page: Metadata, lang: str) -> bool:
    if urls.is_home(claim) or _is_in_another_language(claim, page, lang):
        return False
    own, claimed = urlsplit(page.url), urlsplit(claim)
    last = _path(claim).rpartition("/")[2]
    names_article = bool(claimed.query or re.search(r"\d|[-_].*[-_]", last))
    if is_version(page.url, claim):
        dropped = {name for name, _ in set(parse_qsl(own.query)) - set(parse_qsl(claimed.query))}
        if any(map(_CHOOSES_TEXT.fullmatch, dropped)) and not claim.count(f"={lang}"):
            return page.languages.get(claim) == lang and "page" not in dropped
        is_script = bool(dropped and _SCRIPT.search(claimed.path))
        return names_article or not (is_script or any(map(_CHOOSES_ARTICLE.fullmatch, dropped)))
    if _path(page.url).startswith(f"{_path(claim)}/") and not claimed.query:
        return bool(_SERIAL.search(last))  # /7101/a-headline may be /7101, but not /2024 or /news
    return names_article or _path(claim).count("/") > 1 or last in _words(page.url)


def _is_in_another_language(claim: str, page: Metadata, lang: str) -> bool:
    if claim in page.languages:
        return page.languages[claim] != lang
    if urls.names_language(claim, lang) or not urls.names_language(page.url, lang):
        return False
    return any(f"/{code}/" in claim for code in codes())
