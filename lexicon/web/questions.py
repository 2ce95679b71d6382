"""The terms that the engines are asked about."""

from dataclasses import dataclass
from typing import Self

from corpus.store import Store
from corpus.store.terms import TermRow
from lexicon import queries
from lexicon.records import Reader
from lexicon.results import Translation
from settings.errors import YakugoError
from settings.project import Settings
from settings.web import engine_for


@dataclass(frozen=True, eq=False)
class Question:
    lang: str
    id: int
    source: str
    ranked: tuple[Translation, ...] = ()  # what the project's own text offers, best first
    context: str = ""  # a passage that holds the term, from outside the project

    @classmethod
    def about_row(cls, store: Store, row: TermRow) -> Self:
        return cls(row.lang, row.id, row.text, tuple(Reader(store).translations(row)))

    @classmethod
    def about_phrase(cls, lang: str, phrase: str) -> Self:
        return cls(lang, next(iter(queries.ids(lang, phrase)), 0), phrase)


def require_engines(settings: Settings) -> None:
    if missing := [code for code in settings.languages if not engine_for(settings.engines, code)]:
        commands = " and ".join(f"`yakugo engine add mediawiki --lang {code}`" for code in missing)
        raise YakugoError(
            f"The web re-check needs a search engine for {' and for '.join(missing)}, and the "
            f"project has none. To use Wikipedia, run {commands}."
        )
