"""MediaWiki's Action API: list=search, meta=siteinfo, prop=extracts and prop=langlinks."""

from collections.abc import Generator
from typing import Any

from corpus.store.web import Result, Sense
from crawler.search.engines import base, wiki_links
from crawler.search.engines.base import Api, Busy, Call, Declined, EngineError, Reply, Unknown

_BUSY = ("maxlag", "ratelimited", "cirrussearch-too-busy-error", "cirrussearch-backend-error")
_CLOSED = ("readapidenied", "search-text-disabled")
_UNKNOWN = ("badvalue", "unknown_action", "unknown_generator", "unknown_prop", "moduledisabled")
_ERRORS: dict[str, type[EngineError]] = {
    **dict.fromkeys(_BUSY, Busy),
    **dict.fromkeys(_CLOSED, EngineError),
    **dict.fromkeys(_UNKNOWN, Unknown),
}


class MediaWiki(Api):
    has_links = True
    denied_remedy = "Set `contact` under [crawl] in yakugo.toml: wikis turn away unnamed robots"

    def search(self, phrase: str, page: int, wanted: int, texts: bool) -> Call:
        return self._query(
            list="search",
            # A colon would make a keyword, such as insource:, of the word before it.
            srsearch=base.quoted(phrase.replace(":", " ")),
            srwhat="text",  # a wiki without CirrusSearch would look at titles only
            srlimit=wanted,
            srinfo="totalhits",
            srprop="snippet",
        )

    def read(self, data: Any, texts: bool) -> Reply:
        results = []
        for row in data["query"]["search"]:
            key = str(int(row["pageid"]))
            url = f"{self._site}/index.php?curid={key}"
            snippet = base.from_html(row.get("snippet"))
            results.append(Result(url, base.plain(row.get("title")), snippet, key))
        info = data["query"].get("searchinfo") or {}
        # A search that ran out of time comes with a warning, and counts only what it saw.
        rough = "approximate_totalhits" in info or "search" in data.get("warnings", ())
        return Reply(results, "continue" in data, base.count(info.get("totalhits")), rough)

    def check(self, data: Any) -> None:
        if "error" in data:
            code = data["error"]["code"]
            kind = _ERRORS.get(code, Declined)
            raise kind(f"it reported {code}: {data['error'].get('info', '')}")

    def limited(self, body: str) -> EngineError:
        return Busy(
            "it limits the rate of requests (HTTP 429). Set `contact` under [crawl] in "
            "yakugo.toml, since Wikimedia allows unnamed robots very few; if it is set, raise the "
            "engine's delay"
        )

    def size(self) -> Call:
        return self._query(meta="siteinfo", siprop="statistics")

    def read_size(self, data: Any) -> int | None:
        return base.count(data["query"]["statistics"]["articles"])

    def page(self, key: str) -> Call:
        return self._query(prop="extracts", pageids=key, explaintext=1, exsectionformat="plain")

    def read_page(self, data: Any) -> str:
        extracts = (page.get("extract") for page in data["query"]["pages"])
        return base.plain(next(extracts, ""), base.PAGE_CHARACTERS)

    def links(self, phrase: str, other: str) -> Generator[Call, Any, list[Sense]]:
        walk, reply = wiki_links.walk(phrase, self.lang, other, self._site), None
        try:
            while True:
                reply = yield self._query(**walk.send(reply))
        except StopIteration as done:
            return done.value

    @property
    def _site(self) -> str:
        return self.url.rpartition("/")[0]

    def _query(self, **parameters: object) -> Call:
        common = {"action": "query", "format": "json", "formatversion": 2, "maxlag": 5}
        return base.get(self.url, **parameters | common)
