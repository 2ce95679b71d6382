"""Settings of the web re-check."""

from settings.base import Section


class Engine(Section):
    kind: str
    url: str = ""
    lang: str
    delay: float | None = None


class WebSettings(Section):
    query_budget: int = 200
