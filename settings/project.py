"""The whole of yakugo.toml."""

from settings.base import Section
from settings.crawl import CrawlSettings, Source
from settings.learning import LexiconSettings, PairingSettings
from settings.web import Engine, WebSettings


class Settings(Section):
    languages: tuple[str, str]
    default_dictionary: bool = True
    sources: tuple[Source, ...] = ()
    engines: tuple[Engine, ...] = ()
    crawl: CrawlSettings = CrawlSettings()
    pairing: PairingSettings = PairingSettings()
    lexicon: LexiconSettings = LexiconSettings()
    web: WebSettings = WebSettings()
