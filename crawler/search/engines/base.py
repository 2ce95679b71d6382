"""What every remote engine has in common. An engine builds requests and reads replies: no I/O."""

import base64
import html
import os
import re
from abc import ABC, abstractmethod
from collections.abc import Generator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple
from urllib.parse import urlencode

from corpus.store.web import Result, Sense
from crawler import limits
from settings.web import Engine

PAGE_CHARACTERS = 1_000_000
_SNIPPET_CHARACTERS = 2000
_CONTROLS = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff]")
# No two engines escape these alike, and none of them indexes punctuation.
_PHRASE_BREAKERS = re.compile('["“”„‟«»″〝〞〟＂\\\\*＊]')


class EngineError(Exception):
    """The engine cannot go on. The message gives the cause and the remedy."""


class Busy(EngineError):
    """Worth another try after a pause."""


class Declined(EngineError):
    """This request failed, but the next may not."""


class Unknown(Declined):
    """The server has no such module, so it will decline every request of this kind."""


class Amended(EngineError):
    """The server does not know an option of the request, and `Api.amended` now does without it."""


class Call(NamedTuple):
    url: str
    body: Mapping[str, Any] | None = None  # posted as JSON


@dataclass(frozen=True)
class Reply:
    results: list[Result]
    more: bool  # further results may exist
    hits: int | None = None
    estimated: bool = False


class Api(ABC):
    """One engine, for one language."""

    max_requests: ClassVar[int] = 1  # for one phrase
    pages_in_reply: ClassVar[bool] = False
    has_links: ClassVar[bool] = False
    denied_remedy: ClassVar[str]  # for HTTP 401 and 403

    def __init__(self, engine: Engine, lang: str) -> None:
        self.engine = engine
        self.lang = lang
        self.url = engine.address(lang)
        self.name = engine.name(lang)

    @abstractmethod
    def search(self, phrase: str, page: int, wanted: int, texts: bool) -> Call:
        """The request for one page of results, counted from 0."""

    @abstractmethod
    def read(self, data: Any, texts: bool) -> Reply: ...

    def check(self, data: Any) -> None:
        """Raise the error that a reply reports in its body, whatever its status."""
        if error := data.get("error"):
            raise Declined(f"it reported: {error}")

    def limited(self, body: str) -> EngineError:
        """What HTTP 429 means from this engine."""
        return Busy("it limits the rate of requests (HTTP 429). Raise the engine's delay")

    def amended(self, call: Call) -> Call:
        """The request, given what this server has turned out not to know."""
        return call

    def size(self) -> Call | None:
        """The request for the number of documents, if the engine has one."""
        return None

    def read_size(self, data: Any) -> int | None:
        return None

    def page(self, key: str) -> Call | None:
        """The request for a result's text. None: the key is a URL, to be fetched from the web."""
        return None

    def read_page(self, data: Any) -> str:
        return ""

    def links(self, phrase: str, other: str) -> Generator[Call, Any, list[Sense]]:
        """If it `has_links`: the requests that lead from a phrase to pages in the other language.
        It is sent the reply to each."""
        raise NotImplementedError

    def credentials(self) -> dict[str, str]:
        """Headers from the environment, for the engine's own address alone."""
        user, password = self.secret("USERNAME"), self.secret("PASSWORD")
        pair = base64.b64encode(os.fsencode(f"{user}:{password}")).decode()
        return {"Authorization": f"Basic {pair}"} if user else {}

    def secret(self, suffix: str) -> str:
        return os.environ.get(f"{self.engine.kind.upper()}_{suffix}", "").strip()


def get(url: str, **parameters: object) -> Call:
    return Call(f"{url}?{urlencode(parameters)}")


def quoted(phrase: str) -> str:
    """The phrase in quotation marks that nothing inside it can close."""
    return '"' + " ".join(_PHRASE_BREAKERS.sub(" ", phrase).split()) + '"'


def plain(text: object, limit: int = _SNIPPET_CHARACTERS) -> str:
    """An engine's string, without control characters, blank lines or runs of spaces."""
    lines = _CONTROLS.sub("", text[:limit]).splitlines() if isinstance(text, str) else []
    return "\n".join(filter(None, (" ".join(line.split()) for line in lines)))


def from_html(markup: object) -> str:
    """The text of a snippet in which tags mark the matches."""
    bare = re.sub("</?[a-zA-Z][^<>]*>", "", plain(markup, 10 * _SNIPPET_CHARACTERS))
    return plain(" ".join(html.unescape(bare).split()))


def web_address(url: object) -> str:
    """Empty for anything that a page should not link to."""
    if not isinstance(url, str) or len(url) > limits.URL_CHARACTERS or not url.isprintable():
        return ""
    return url if re.match("https?://[^/]", url) else ""


def count(value: object) -> int | None:
    return value if type(value) is int and 0 <= value < 2**63 else None
