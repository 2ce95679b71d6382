"""A SearXNG instance's JSON output. It has no hit count, and no fixed page size."""

import html
import re
from typing import Any

from corpus.store.web import Result
from crawler.search.engines import base
from crawler.search.engines.base import Api, Busy, Call, Declined, EngineError, Reply

# At the start of a word these choose an engine, a language or a time limit, even within quotes.
_COMMANDS = re.compile(r"(?<= )[!:<?][!:<? ]*")


class SearXng(Api):
    max_requests = 10
    denied_remedy = (
        "Add json to search.formats in the instance's settings.yml; "
        "for a login, set SEARXNG_USERNAME and SEARXNG_PASSWORD"
    )
    # Upstream engines that were down while others answered. Most instances have a few.
    _dispensable: frozenset[str] = frozenset()

    def search(self, phrase: str, page: int, wanted: int, texts: bool) -> Call:
        return base.get(
            f"{self.url}/search",
            q=_COMMANDS.sub("", base.quoted(phrase)),
            format="json",
            language=self.lang,
            categories="general",
            pageno=page + 1,
        )

    def read(self, data: Any, texts: bool) -> Reply:
        down = frozenset(str(entry[0]) for entry in data.get("unresponsive_engines") or ())
        if data["results"]:
            self._dispensable |= down
        elif down - self._dispensable:
            raise Declined(f"its own engines did not answer ({', '.join(sorted(down))})")
        results = [
            Result(url, _text(row.get("title")), _text(row.get("content")), url)
            for row in data["results"]
            if (url := base.web_address(row.get("url")))
        ]
        return Reply(results, more=bool(results))

    def limited(self, body: str) -> EngineError:
        return Busy(
            "its limiter refused the request (HTTP 429), and allows next to no JSON requests at "
            "any pace. On an instance of your own, set server.limiter to false in settings.yml, "
            "or add your address to pass_ip in limiter.toml"
        )


def _text(value: object) -> str:
    """Tags are gone already, so <stdio.h> is text; some upstream engines leave entities."""
    return base.plain(html.unescape(base.plain(value)))
