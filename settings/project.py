"""The whole of yakugo.toml."""

from typing import Self

from pydantic import model_validator

from settings.base import Section
from settings.crawl import CrawlSettings, Source
from settings.learning import LexiconSettings, PairingSettings
from settings.unpaired import UnpairedSettings
from settings.web import Engine, WebSettings


class Settings(Section):
    languages: tuple[str, str]
    default_dictionary: bool = True
    sources: tuple[Source, ...] = ()
    engines: tuple[Engine, ...] = ()
    crawl: CrawlSettings = CrawlSettings()
    pairing: PairingSettings = PairingSettings()
    lexicon: LexiconSettings = LexiconSettings()
    unpaired: UnpairedSettings = UnpairedSettings()
    web: WebSettings = WebSettings()

    @model_validator(mode="after")
    def _in_project_languages(self) -> Self:
        listed: list[Source | Engine] = [*self.sources, *self.engines]
        for item in listed:
            if item.lang not in self.languages and (item.lang or isinstance(item, Source)):
                what = "source" if isinstance(item, Source) else f"{item.kind} engine"
                raise ValueError(
                    f"the {what} {item.url} has lang = {item.lang!r}, but the project's languages "
                    f"are {' and '.join(self.languages)}."
                )
        return self
