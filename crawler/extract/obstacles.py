"""Pages that answer 200 in an article's place: consent pages, bot checks and error pages.

They are recognised so that the article is asked for again later. Nothing here gets round them.
"""

import re
from collections.abc import Sequence
from urllib.parse import urlsplit

from crawler.extract import notices
from crawler.extract.markup import weight
from crawler.extract.wording import (
    Kind,
    count_topics,
    has_words,
    is_site_speaking,
    kind_said,
    kind_titled,
)
from crawler.refusals import Reason, Refusal

_REFUSALS: dict[Kind, tuple[Reason, str]] = {
    "consent": (Reason.CONSENT, "the site asks about cookies first, which yakugo does not answer"),
    "bot": (Reason.BOT_CHECK, "the site turns robots away; raise the delay, or ask its operator"),
    "missing": (Reason.ERROR_PAGE, 'it says "not found", though with HTTP 200'),
    "outage": (Reason.ERROR_PAGE, "it says that the site is out of order"),
    "offer": (Reason.MEMBERS_ONLY, ""),
    "script": (Reason.NO_TEXT, ""),
}
_PAGE_KINDS: tuple[Kind, ...] = ("bot", "missing", "outage")
_KINDS = (*_PAGE_KINDS, *notices.KINDS)
_ADDRESSES: dict[Kind, str] = {
    "consent": r"(?:collect|cookie[-_]?)?consent|guce|gdpr|cookie[-_]?wall|privacy[-_]?gate",
    "bot": r"\w*captcha|challenge|bot[-_]?check|cdn-cgi|blocked|sorry",
    "missing": r"(?:error)?[-_]?404|(?:page[-_]?)?not[-_]?found",
    "outage": r"maintenance|errors?",
    "offer": r"log[-_]?in|sign[-_]?in|subscribe|paywall",
}
_CHALLENGE = re.compile(
    rb"cf[-_]chl|cf-turnstile|captcha-delivery|px-captcha|_Incapsula_Resource|awswaf|bm-verify"
    rb"|anubis_challenge|[gh]-(?:re)?captcha"
)
SHORT_PAGE = 700  # in Latin letters; error pages and bot checks say little
LONGEST_WALL = 8000
_BRIEF_PAGE = 200
_NEXT_TO_NOTHING = 50
_OPENING_LINES = 3


def refusal_for(kind: Kind) -> Refusal:
    return Refusal(*_REFUSALS[kind])


def kind_of_page(titles: Sequence[str], lines: Sequence[str], is_article: bool) -> Kind | None:
    """By its wording. `is_article`: the page has an article's markup or a date of its own."""
    size = sum(map(weight, lines))
    if size > (SHORT_PAGE if is_article else LONGEST_WALL):
        return None
    titled = next(filter(None, (kind_titled(title, _KINDS) for title in titles)), None)
    if titled:
        agrees = any(kind_said(line, _KINDS) for line in lines[: 2 * _OPENING_LINES])
        # A site's masthead gives its error pages a date too.
        longest = SHORT_PAGE if not is_article else _BRIEF_PAGE if titled == "missing" else 0
        if agrees or size <= longest:
            return titled
    if size > SHORT_PAGE:
        return None
    for line in lines[:_OPENING_LINES]:
        if (kind := kind_said(line, _PAGE_KINDS)) and (not is_article or 2 * weight(line) >= size):
            return kind
    return None


def kind_by_topic(title: str, lines: Sequence[str], other_signs: int) -> Kind | None:
    """For a page in unforeseen words that nothing marks as an article.

    `other_signs` counts what else is unlike an article: a button to press, or noindex.
    """
    text = "\n".join((title, *lines))
    if weight(text) > SHORT_PAGE or not is_site_speaking(text):
        return None
    kinds: tuple[Kind, ...] = ("consent", "bot", "missing")
    counts = {kind: count_topics(text, kind) for kind in kinds}
    kind = max(counts, key=counts.__getitem__)
    return kind if counts[kind] and counts[kind] + other_signs >= 2 else None


def kind_of_remains(found: Sequence[Kind], remains: Sequence[str], is_article: bool) -> Kind | None:
    """A page whose notices, of the kinds `found`, have left no article."""
    if "consent" in found and not is_article:
        remains = [line for line in remains if not has_words(line, "consent")]
    if remains and (is_article or sum(map(weight, remains)) >= _NEXT_TO_NOTHING):
        return None
    return next((kind for kind in notices.KINDS if kind in found), None)


def kind_of_text(title: str, text: str) -> Kind | None:
    """For a document whose page is no longer at hand. Only plain cases count."""
    lines = text.splitlines()
    if sum(map(weight, lines)) > LONGEST_WALL:
        return None
    if kind := kind_of_page([title], lines, is_article=not kind_titled(title, _KINDS)):
        return kind
    if not lines or not (kind := kind_said(lines[0], notices.KINDS)):
        return None
    rest = (kind_said(line, notices.KINDS) or has_words(line, kind) for line in lines)
    return kind if all(rest) else None


def kind_of_address(url: str) -> Kind | None:
    """Of a redirect's target, such as consent.example.org or /error/404.html."""
    parts = urlsplit(url.lower())
    last = parts.path.rstrip("/").rpartition("/")[2].partition(".")[0]
    first = parts.path.lstrip("/").partition("/")[0]
    labels = (last, first, parts.netloc.partition(".")[0])
    for kind, pattern in _ADDRESSES.items():
        if any(re.fullmatch(pattern, label) for label in labels):
            return kind
    return None


def has_challenge(body: bytes) -> bool:
    """Articles load these scripts too, so this counts only where there is next to no text."""
    return bool(_CHALLENGE.search(body))
