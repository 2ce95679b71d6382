"""Settings of the web re-check."""

from typing import Literal, Self
from urllib.parse import urlsplit

from pydantic import ConfigDict, Field, field_validator, model_validator

from settings.base import Section

Kind = Literal["mediawiki", "searxng", "elasticsearch", "opensearch", "brave", "local"]
HitFilter = Literal["scaled", "published", "off"]

MAX_RESULTS = 100
_DEFAULT_URLS = {
    "mediawiki": "https://{lang}.wikipedia.org/w/api.php",
    "brave": "https://api.search.brave.com/res/v1/web/search",
}
_OWN_SERVERS = ("elasticsearch", "opensearch")


class Engine(Section):
    # A refused URL may hold a password.
    model_config = ConfigDict(hide_input_in_errors=True)

    kind: Kind
    url: str = ""  # {lang} stands for the language's code
    lang: str = ""  # empty: both languages
    delay: float | None = Field(default=None, ge=0, le=3600)
    fields: tuple[str, ...] = ()  # of an Elasticsearch or OpenSearch index; empty: all of them

    @field_validator("url")
    @classmethod
    def _web_address_without_secrets(cls, url: str) -> str:
        if not url:
            return url
        if "@" in url or "?" in url or "#" in url:
            raise ValueError(
                "give the address without a user name, password or query; "
                "keys come from environment variables"
            )
        try:
            parts = urlsplit(url)
            whole = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            whole = False
        if not whole or " " in url or not url.isprintable():
            raise ValueError("give a whole address that starts with http:// or https://")
        return url

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.kind == "local" and self.url:
            raise ValueError("it takes no address; fill it with `yakugo import --web-index`")
        if self.kind == "searxng" and not self.url:
            raise ValueError("give the address of a SearXNG instance")
        if self.kind in _OWN_SERVERS and not urlsplit(self.url).path.strip("/"):
            raise ValueError("give the address of an index, such as http://localhost:9200/pages")
        if self.kind == "mediawiki" and self.url and not self.lang and "{lang}" not in self.url:
            raise ValueError("a wiki has one language; give --lang, or put {lang} in the address")
        if self.fields and self.kind not in _OWN_SERVERS:
            raise ValueError("only elasticsearch and opensearch have fields")
        return self

    def address(self, lang: str) -> str:
        return (self.url or _DEFAULT_URLS.get(self.kind, "")).replace("{lang}", lang).rstrip("/")

    def name(self, lang: str) -> str:
        """What messages call the engine. Results are reused only under the same name."""
        fields = f"({', '.join(self.fields)})" if self.fields else ""
        return " ".join(filter(None, (self.kind, self.address(lang), fields)))

    @property
    def pause(self) -> float:
        """Seconds between two requests."""
        if self.delay is not None:
            return self.delay
        return 0.0 if self.kind in _OWN_SERVERS else 1.0


class WebSettings(Section):
    query_budget: int = Field(default=200, ge=0)  # search requests in one update
    results: int = Field(default=MAX_RESULTS, ge=1, le=MAX_RESULTS)  # a phrase
    pages: bool = False  # fetch each result's whole page, not only its snippet
    timeout: float = Field(default=10.0, gt=0, le=3600)  # seconds for one whole response
    fresh_days: float = Field(default=30.0, ge=0, le=36500)  # then a phrase is searched again
    cache_megabytes: float = Field(default=200.0, gt=0, le=1e6)  # for results, and again for pages
    as_published: bool = False  # --method web exactly as in the paper, whatever the next two say
    hit_filter: HitFilter = "scaled"  # of --method web
    own_words: float = Field(default=0.5, ge=0, le=1)  # their share of --method web's score
    rare_count: int = Field(default=3, ge=1)  # up to it, an update re-checks good answers too


def engine_for(engines: tuple[Engine, ...], lang: str) -> Engine | None:
    """The language's own engine, else one for both; of two alike, the later."""
    by_lang = {engine.lang: engine for engine in engines}
    return by_lang.get(lang) or by_lang.get("")
