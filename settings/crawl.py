"""Settings of the news crawler."""

from settings.base import Section


class Source(Section):
    url: str
    lang: str
    delay: float | None = None


class CrawlSettings(Section):
    contact: str = ""
    delay: float = 1.0
