"""Ranks at look-up time: phrases with no stored row, and single methods."""

from collections.abc import Sequence

from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store, pairs, terms
from corpus.store.terms import TermRow
from corpus.workers import Workers
from lexicon import queries
from lexicon.pipeline import asking
from lexicon.stats import MEASURES
from settings.errors import YakugoError
from settings.project import Settings


def rank(
    store: Store,
    settings: Settings,
    lang: str,
    phrases: Sequence[str],
    method: str,
    top: int,
    progress: Progress,
) -> dict[str, TermRow]:
    asked = {p: queries.ids(lang, p) + queries.lemma_ids(lang, p) for p in phrases}
    if method != "ranker":
        return asking.by_phrase(
            asked, _by_method(store, settings, lang, asked, method, top, progress)
        )
    found = asking.by_phrase(
        asked, list(terms.by_id(store, lang, asking.ids_of(asked).tolist()).values())
    )
    rest = {phrase: ids for phrase, ids in asked.items() if ids and phrase not in found}
    if not rest:
        return found
    seeds = Seeds.load(store, settings.default_dictionary, progress)
    with Workers(settings.lexicon.workers) as workers:
        return found | asking.answers(store, seeds, settings, lang, rest, workers, progress)


def require_pairs(store: Store, method: str) -> None:
    if not pairs.counted(store):
        raise YakugoError(
            f"--method {method} counts over paired articles, and this project has none. Add news "
            "or translations in both languages, or try --method context."
        )


def _by_method(
    store: Store,
    settings: Settings,
    lang: str,
    asked: asking.Asked,
    method: str,
    top: int,
    progress: Progress,
) -> list[TermRow]:
    from lexicon.pipeline import methods

    if method in MEASURES:
        require_pairs(store, method)
        return methods.over_pairs(store, lang, asked, method, top)
    seeds = Seeds.load(store, settings.default_dictionary, progress)
    with Workers(settings.lexicon.workers) as workers:
        return methods.over_comparable_text(
            store, seeds, lang, asking.ids_of(asked), method, settings.unpaired, workers
        )
