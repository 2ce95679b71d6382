"""One index, alias or pattern of Elasticsearch or OpenSearch."""

import re
from collections.abc import Iterator
from typing import Any

from corpus.store.web import Result
from crawler.search.engines import base
from crawler.search.engines.base import Api, Call, Reply
from settings.web import Engine

_USUAL_TEXT_FIELDS = ("text", "content", "body")
# Without a limit, one hit of more than a million characters fails the whole query.
_HIGHLIGHTED_CHARACTERS = 999_999
_LIMIT_NAMES = {"elasticsearch": "max_analyzed_offset", "opensearch": "max_analyzer_offset"}
_UNKNOWN_LIMIT = re.compile(r"unknown field \[(max_analyze[dr]_offset)\]")


class Elasticsearch(Api):
    pages_in_reply = True
    denied_remedy = (
        "Set ELASTICSEARCH_API_KEY, or ELASTICSEARCH_USERNAME and ELASTICSEARCH_PASSWORD "
        "(OPENSEARCH_... for OpenSearch)"
    )

    def __init__(self, engine: Engine, lang: str) -> None:
        super().__init__(engine, lang)
        # Either kind may be added as the other, and old versions know neither name.
        self._limit_names = list(dict.fromkeys((_LIMIT_NAMES[engine.kind], *_LIMIT_NAMES.values())))

    def search(self, phrase: str, page: int, wanted: int, texts: bool) -> Call:
        fields = list(self.engine.fields or ["*"])
        # multi_match has no query syntax, so the phrase goes as it is.
        match = {"query": phrase, "type": "phrase", "fields": fields, "lenient": True}
        body = {
            "query": {"multi_match": match},
            "size": wanted,
            "track_total_hits": True,  # or counting stops at 10,000
            "_source": ["title", "url", *(self._source_fields() if texts else ())],
            "highlight": {
                "fields": {_unboosted(field): {} for field in fields},
                "fragment_size": 300,
                "number_of_fragments": 3,
                **self._highlight_limit(),
            },
        }
        return Call(f"{self.url}/_search", body)

    def amended(self, call: Call) -> Call:
        if not call.body:
            return call
        options = call.body["highlight"].items()
        highlight = {name: value for name, value in options if name not in _LIMIT_NAMES.values()}
        return call._replace(body={**call.body, "highlight": highlight | self._highlight_limit()})

    def read(self, data: Any, texts: bool) -> Reply:
        if data.get("timed_out") or data.get("_shards", {}).get("failed"):
            raise base.Declined("only part of the index answered. Check the cluster's health")
        results = [self._result(row, texts) for row in data["hits"]["hits"]]
        total = data["hits"].get("total")
        if not isinstance(total, dict):  # a bare number before version 7
            total = {"value": total}
        hits, rough = base.count(total["value"]), total.get("relation") == "gte"
        return Reply(results, hits is None or hits > len(results), hits, rough)

    def check(self, data: Any) -> None:
        error = data.get("error")
        if isinstance(error, dict) and error.get("type") == "index_not_found_exception":
            raise base.EngineError("there is no such index. Check the engine's address")
        if data.get("_shards", {}).get("total") == 0:
            raise base.EngineError("its pattern matches no index. Check the engine's address")
        if (unknown := _UNKNOWN_LIMIT.search(str(error))) and unknown[1] in self._limit_names:
            self._limit_names.remove(unknown[1])
            raise base.Amended
        super().check({"error": error.get("reason")} if isinstance(error, dict) else data)

    def size(self) -> Call:
        return Call(f"{self.url}/_count")

    def read_size(self, data: Any) -> int | None:
        return base.count(data["count"])

    def credentials(self) -> dict[str, str]:
        key = self.secret("API_KEY")
        return {"Authorization": f"ApiKey {key}"} if key else super().credentials()

    def _highlight_limit(self) -> dict[str, int]:
        return dict.fromkeys(self._limit_names[:1], _HIGHLIGHTED_CHARACTERS)

    def _text_fields(self) -> list[str]:
        return [_unboosted(field) for field in self.engine.fields or _USUAL_TEXT_FIELDS]

    def _source_fields(self) -> list[str]:
        """A sub-field such as text.kuromoji is only indexed: its text is stored as `text`."""
        named = self._text_fields()
        parents = [field.rpartition(".")[0] for field in named if "." in field]
        return list(dict.fromkeys(named + parents))

    def _result(self, row: Any, texts: bool) -> Result:
        source = row.get("_source") or {}
        fragments = (
            re.sub("</?em>", "", fragment)
            for field, listed in (row.get("highlight") or {}).items()
            if field.partition(".")[0] != "url"
            for fragment in listed
        )
        values = dict.fromkeys(tuple(_strings(source, field)) for field in self._text_fields())
        paragraphs = (text for value in values for text in value)
        return Result(
            base.web_address(next(_strings(source, "url"), "")),
            base.plain(next(_strings(source, "title"), "")),
            base.plain("\n".join(dict.fromkeys(fragments))),
            base.plain(f"{row.get('_index')}/{row['_id']}"),
            base.plain("\n".join(paragraphs), base.PAGE_CHARACTERS) if texts else None,
        )


def _unboosted(field: str) -> str:
    return field.partition("^")[0]


def _strings(value: Any, path: str) -> Iterator[str]:
    """The strings at a dotted path. In text.kuromoji, the last part only names an analyser."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, list):
        for member in value:
            yield from _strings(member, path)
    elif isinstance(value, dict):
        name, _, rest = (path, "", "") if path in value else path.partition(".")
        yield from _strings(value.get(name), rest)
