"""What to ask the engines about a term."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from corpus.store import web
from corpus.store.terms import TermRow
from lexicon.records import ANSWER
from settings.errors import YakugoError
from settings.project import Settings
from settings.web import engine_for

LARGEST_LIFT = 2.0  # the web changes a translation's log odds by no more, either way


@dataclass(frozen=True)
class Question:
    lang: str
    id: int
    source: str
    targets: tuple[str, ...]

    def queries(self, languages: tuple[str, str]) -> list[tuple[str, str]]:
        other = languages[self.lang == languages[0]]
        return [(self.lang, self.source), *((other, text) for text in self.targets)]


def probabilities(row: TermRow) -> dict[str, float]:
    scores = (fields[0] for fields in ANSWER.iter_unpack(row.answers))
    return dict(zip(row.targets.split("\t"), scores, strict=False))


def about_all(row: TermRow) -> Question | None:
    return _question(row, probabilities(row))


def about_contenders(row: TermRow) -> Question | None:
    """Only the translations that the web could bring to the top."""
    least = row.score * math.exp(-2 * LARGEST_LIFT)
    return _question(row, [text for text, score in probabilities(row).items() if score >= least])


def _question(row: TermRow, targets: Iterable[str]) -> Question | None:
    kept = tuple(filter(web.searchable, targets))
    return Question(row.lang, row.id, row.text, kept) if kept and web.searchable(row.text) else None


def require_engines(settings: Settings) -> None:
    if missing := [code for code in settings.languages if not engine_for(settings.engines, code)]:
        commands = " and ".join(f"`yakugo engine add mediawiki --lang {code}`" for code in missing)
        raise YakugoError(
            f"The web re-check needs a search engine for {' and for '.join(missing)}, and the "
            f"project has none. To use Wikipedia, run {commands}."
        )
