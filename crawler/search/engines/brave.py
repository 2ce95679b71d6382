"""Brave's Web Search API. It has no hit count."""

import re
from typing import Any

from corpus.store.web import Result
from crawler.search.engines import base
from crawler.search.engines.base import Amended, Api, Busy, Call, Declined, EngineError, Reply

_PAGE_SIZE = 20
_SPENT = re.compile(r"QUOTA_[A-Z_]+|USAGE_LIMIT_EXCEEDED")
_SPENT_REMEDY = "The plan's quota is spent: wait for its renewal, or raise it in Brave's dashboard"
_LANGUAGES = {"ja": "jp", "pt": "pt-pt", "zh": "zh-hans", "no": "nb"}


class Brave(Api):
    max_requests = 10  # `offset` counts pages, from 0 to 9
    denied_remedy = "Check BRAVE_API_KEY"
    _has_extra_snippets = True  # not every plan does

    def search(self, phrase: str, page: int, wanted: int, texts: bool) -> Call:
        return base.get(
            self.url,
            q=base.quoted(phrase),
            search_lang=_LANGUAGES.get(self.lang, self.lang),
            count=min(wanted, _PAGE_SIZE),
            offset=page,
            spellcheck="false",  # it would search for a commoner word instead
            text_decorations="false",
            extra_snippets="true",
            result_filter="query,web",
        )

    def read(self, data: Any, texts: bool) -> Reply:
        if not data.keys() & {"query", "web"} and data["type"] != "search":
            raise ValueError("not a search reply")
        results = []
        for row in (data.get("web") or {}).get("results") or ():  # no results, no `web`
            if url := base.web_address(row.get("url")):
                fragments = [row.get("description"), *(row.get("extra_snippets") or ())]
                snippet = base.plain("\n".join(dict.fromkeys(map(base.from_html, fragments))))
                results.append(Result(url, base.from_html(row.get("title")), snippet, url))
        more = (data.get("query") or {}).get("more_results_available", len(results) >= _PAGE_SIZE)
        return Reply(results, bool(more))

    def check(self, data: Any) -> None:
        if "error" not in data:
            return
        code = data["error"]["code"]
        if code == "RATE_LIMITED":
            raise Busy("it limits the rate of requests. Raise the engine's delay")
        if _SPENT.search(code):
            raise EngineError(f"it reported {code}. {_SPENT_REMEDY}")
        if code == "OPTION_NOT_IN_PLAN" and self._has_extra_snippets:
            self._has_extra_snippets = False
            raise Amended
        if "TOKEN" in code or "LIMIT" in code:  # a wrong key comes as HTTP 422
            raise EngineError(f"it reported {code}. Check BRAVE_API_KEY and its plan")
        raise Declined(f"it reported {code}: {data['error'].get('detail', '')}")

    def limited(self, body: str) -> EngineError:
        if spent := _SPENT.search(body):
            return EngineError(f"it reported {spent[0]} (HTTP 429). {_SPENT_REMEDY}")
        return super().limited(body)

    def amended(self, call: Call) -> Call:
        if self._has_extra_snippets:
            return call
        return call._replace(url=call.url.replace("&extra_snippets=true", ""))

    def credentials(self) -> dict[str, str]:
        if not (key := self.secret("API_KEY")):
            raise EngineError("it needs a key. Set the environment variable BRAVE_API_KEY")
        return {"X-Subscription-Token": key}
