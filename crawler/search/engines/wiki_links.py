"""From a term to its pages on a wiki, and through their interlanguage links.

`walk` yields the parameters of one `action=query` request at a time, and is sent each reply.
"""

import re
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from typing import Any, TypeVar

from corpus.folding import fold, unaccented
from corpus.store.web import Sense, Way, without_qualifier
from crawler.search.engines import base

Value = TypeVar("Value")
Asking = Generator[dict[str, object], Any, Value]

_MOST_SENSES = 20  # as many introductions as TextExtracts gives in one reply
_MOST_REPLIES = 3  # to one request and its continuations
_INTRODUCTION_CHARACTERS = 600
_NEVER_IN_TITLES = re.compile(r"[#<>\[\]|{}]")
_INTRODUCTIONS = {"exintro": 1, "explaintext": 1, "exlimit": _MOST_SENSES}
# What Wikipedia adds to the title of a disambiguation page when one sense has the bare title.
_DISAMBIGUATION = {
    "de": "Begriffsklärung",
    "en": "disambiguation",
    "es": "desambiguación",
    "fr": "homonymie",
    "gl": "homónimos",
    "ja": "曖昧さ回避",
    "ko": "동음이의",
    "pt": "desambiguação",
    "zh": "消歧义",
}


@dataclass
class _Pages:
    """The replies to one request, merged."""

    pages: dict[str, dict[str, Any]] = field(default_factory=dict)  # existing articles, by title
    spellings: dict[str, str] = field(default_factory=dict)  # normalised and converted titles
    redirects: dict[str, str] = field(default_factory=dict)  # empty: to a part of another page

    def add(self, query: Any) -> None:
        for row in (*query.get("normalized", ()), *query.get("converted", ())):
            self.spellings[row["from"]] = row["to"]
        for row in query.get("redirects", ()):
            leaves = row.get("tofragment") or row.get("tointerwiki")
            self.redirects[row["from"]] = "" if leaves else row["to"]
        pages = query.get("pages", ())
        for page in pages.values() if isinstance(pages, dict) else pages:
            if page.get("pageid") and not page.get("ns"):
                self.pages.setdefault(page["title"], {}).update(page)

    def reached(self, title: str) -> tuple[dict[str, Any], bool]:
        """The page, empty if there is none, and whether a redirect led to it."""
        steps, redirected = self.spellings | self.redirects, False
        while title in steps:  # each step is taken once, since redirects may form a loop
            redirected |= title in self.redirects
            title = steps.pop(title)
        return self.pages.get(title, {}), redirected

    def names(self, page: dict[str, Any]) -> list[str]:
        """Its title and those that redirect to it."""
        return [page["title"], *(t for t in self.redirects if self.reached(t)[0] is page)]


def walk(term: str, lang: str, other: str, site: str) -> Asking[list[Sense]]:
    """One request for most terms, and two more where there is a disambiguation page."""
    if _NEVER_IN_TITLES.search(term):
        return []
    linked = {"redirects": 1, "lllang": other, "llprop": "url", "lllimit": "max"}
    linked |= {"ppprop": "disambiguation"}
    # Only a title's first letter may be in either case.
    titles = list(dict.fromkeys((term, term.lower(), _capitalised(term))))
    suffixed = [f"{term} ({_DISAMBIGUATION[lang]})"] if lang in _DISAMBIGUATION else []
    found = yield from _query(
        titles="|".join(titles + suffixed),
        prop="langlinks|pageprops|extracts",
        converttitles=1,
        **linked,
        **_INTRODUCTIONS,
    )
    page, redirected = next((one for one in map(found.reached, titles) if one[0]), ({}, False))
    senses = list(_senses(term, page, "redirect" if redirected else "title", other, site))
    others = (found.reached(title)[0] for title in suffixed)
    if not (listing := next(filter(_disambiguates, (page, *others)), None)):
        return senses
    listed = yield from _query(
        titles=listing["title"],
        generator="links",
        gplnamespace=0,
        gpllimit="max",
        prop="langlinks|pageprops",
        **linked,
    )
    ways = {
        title: way
        for title, one in listed.pages.items()
        if title != page.get("title")
        and (way := _way(term, listed.names(one)))
        and any(_senses(term, one, way, other, site))
    }
    kept = sorted(ways, key=lambda title: (ways[title] != "listed", listed.pages[title]["pageid"]))
    if kept := kept[:_MOST_SENSES]:
        told = yield from _query(titles="|".join(kept), prop="extracts", **_INTRODUCTIONS)
        for title in kept:
            whole = told.pages.get(title, {}) | listed.pages[title]
            senses += _senses(term, whole, ways[title], other, site)
    return senses


def _query(**parameters: object) -> Asking[_Pages]:
    """A reply may leave some pages' properties to its continuations."""
    found = _Pages()
    continued: dict[str, object] = {}
    for _ in range(_MOST_REPLIES):
        reply = yield parameters | continued
        found.add(reply.get("query", {}))
        if not (continued := reply.get("continue")):
            break
    return found


def _capitalised(term: str) -> str:
    return " ".join(word.capitalize() if len(word) > 3 else word for word in term.split())


def _disambiguates(page: dict[str, Any]) -> bool:
    return "disambiguation" in (page.get("pageprops") or ())


def _way(term: str, names: list[str]) -> Way | None:
    """A disambiguation page lists the term's senses, such as Mercury (planet), and what it
    abbreviates; longer names that hold it, such as Freddie Mercury; and other pages."""
    form, bare = _plain(term), [without_qualifier(name) for name in names]
    initials = "".join(word[0] for word in bare[0].split() if word[0].isupper())
    if any(_plain(name.partition(", ")[0]) == form for name in bare) or term == initials:
        return "listed"
    return None if any(form in _plain(name) for name in bare) else "mentioned"


def _plain(title: str) -> str:
    return unaccented(fold(title))


def _senses(term: str, page: dict[str, Any], way: Way, other: str, site: str) -> Iterator[Sense]:
    """None for a disambiguation page, whose counterpart merely has a title that looks alike, nor
    for a link to a section."""
    if way == "redirect" and page and _plain(without_qualifier(page["title"])) == _plain(term):
        way = "title"
    for link in () if _disambiguates(page) else page.get("langlinks", ()):
        target = base.plain(link.get("title") or link.get("*"))
        if link.get("lang") == other and target and "#" not in target:
            yield Sense(
                way,
                base.plain(page["title"]),
                f"{site}/index.php?curid={int(page['pageid'])}",
                base.plain(page.get("extract"), _INTRODUCTION_CHARACTERS),
                target,
                base.web_address(link.get("url")),
            )
            return
