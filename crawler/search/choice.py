"""Which engine serves which language."""

import re
from collections.abc import Sequence
from typing import get_args

from pydantic import ValidationError

from corpus.store import Store, web
from settings.errors import YakugoError
from settings.project import Settings
from settings.web import Engine, Kind, engine_for

KINDS: tuple[str, ...] = get_args(Kind)


def make_engine(
    kind: str,
    url: str | None = None,
    lang: str | None = None,
    delay: float | None = None,
    fields: Sequence[str] = (),
) -> Engine:
    """A checked engine. Without `lang` it serves both languages."""
    kind = "mediawiki" if kind.lower() == "wikipedia" else kind.lower()
    if kind not in KINDS:
        raise YakugoError(f"Unknown kind of engine. Choose one of {', '.join(KINDS)}.")
    address = _endpoint(kind, (url or "").strip().rstrip("/"))
    values = {"kind": kind, "url": address, "lang": lang or "", "delay": delay, "fields": fields}
    try:
        return Engine.model_validate(values)
    except ValidationError as error:
        first = error.errors()[0]
        cause = first["msg"].removeprefix("Value error, ")
        where = "delay: " if first["loc"] == ("delay",) else ""
        # The address is not repeated, because it may hold a password.
        raise YakugoError(f"Cannot add the {kind} engine: {where}{cause}.") from None


def use_engines(store: Store, settings: Settings) -> dict[str, Engine]:
    """Make the store show only these engines' results, and return each language's engine."""
    engines = {
        lang: engine
        for lang in settings.languages
        if (engine := engine_for(settings.engines, lang))
    }
    names = {lang: engine.name(lang) for lang, engine in engines.items()}
    web.use_engines(store, names, settings.web.fresh_days)
    return engines


def _endpoint(kind: str, url: str) -> str:
    """Mend the near misses that people paste from a browser."""
    if kind == "mediawiki" and (site := re.fullmatch(r"(https?://[^/]+)(/wiki/[^?#@]*)?", url)):
        return f"{site[1]}/w/api.php"
    if kind == "searxng":
        return re.sub(r"(?<!/)/search$", "", url)
    return url.removesuffix("/_search")
