"""An article's title: the heading that readers see, told from the site's name."""

import re

from rapidfuzz import fuzz

from crawler import urls
from crawler.extract.markup import HEADINGS, Line, names, squeezed
from crawler.extract.metadata import Metadata, text_of

_SEPARATOR = re.compile(r"\s*[|｜]\s*|\s+[-–—·»:]\s+|\s*::\s*")
_LOOSE_SEPARATOR = r"[\s|｜:：·»–—-]+"
_SITE_HEADING = re.compile(r"logo|brand|(?:site|blog)[-_]?(?:title|name)")
_LEAST_LIKENESS = 50
_H1_BONUS = 25
_MOST_LINES = 3  # a heading with more was never closed


def find_headline(page: Metadata, lines: list[Line]) -> tuple[str, list[Line]]:
    """The title, and the lines that show it on the page."""
    stated = [text_of(article.get("headline")) for article in page.articles[:1]]
    stated += [page.tags.get("og:title", ""), page.tags.get("twitter:title", ""), page.title]
    stated = [title for title in stated if title]
    headings = _headings(lines)
    site_names = [_text(heading) for heading in headings if _names_site(heading, page)]
    site_names.append(page.tags.get("og:site_name", ""))
    headings = [heading for heading in headings if _text(heading) not in site_names]
    bare = [_without_site(title, site_names) for title in stated]
    keys = [squeezed(title).casefold() for title in (*stated, *bare)]

    def likeness(heading: list[Line]) -> float:
        key = squeezed(_text(heading)).casefold()[:300]
        best = max((fuzz.ratio(key, other[:300]) for other in keys), default=0)
        if heading[0].block.tag == "h1":
            return best + _H1_BONUS
        return best if best >= 80 else 0

    best = max(headings, key=likeness, default=None)
    if best and likeness(best) >= _LEAST_LIKENESS + _H1_BONUS:
        return _text(best), best
    # A heading may be worded quite unlike the title that search engines get.
    shown = [line for line in lines if line.key and line.key.casefold() in keys and not line.href]
    shown = [line for line in shown if line.text not in site_names]
    top = [heading for heading in headings if heading[0].block.tag == "h1"]
    if shown and not (top and len(_text(top[0])) > len(shown[0].text)):
        return shown[0].text, shown[:1]
    if top:
        longest = max(top, key=lambda heading: len(_text(heading)))
        if not bare or len(_text(longest)) * 2 >= len(bare[0]):
            return _text(longest), longest
    return (bare[0] if bare else ""), []


def _headings(lines: list[Line]) -> list[list[Line]]:
    """A heading with a line break is several lines of one block."""
    by_block: dict[object, list[Line]] = {}
    for line in lines:
        if line.block.tag in HEADINGS and line.key:
            by_block.setdefault(line.block, []).append(line)
    return [heading[:1] if len(heading) > _MOST_LINES else heading for heading in by_block.values()]


def _text(heading: list[Line]) -> str:
    return " ".join(line.text for line in heading)


def _names_site(heading: list[Line], page: Metadata) -> bool:
    """Blogs put their own name in the h1, as a link to their front page."""
    line = heading[0]
    if line.block.tag != "h1":
        return False
    if line.is_link and (target := urls.absolute(line.href, page.base or "http://saved/")):
        above = target != page.url and page.url.startswith(target.rstrip("/") + "/")
        return above or urls.is_home(target)
    return bool(_SITE_HEADING.search(names(line.block)))


def _without_site(title: str, site_names: list[str]) -> str:
    for name in filter(None, site_names):
        escaped = re.escape(name)
        shorter = re.sub(
            rf"{_LOOSE_SEPARATOR}{escaped}$|^{escaped}\s*[|｜:：·»–—-]\s*", "", title[:500]
        )
        if shorter and shorter != title:
            return shorter
    return max(_SEPARATOR.split(title[:500]), key=len)
