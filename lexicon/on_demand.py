"""Ranks at look-up time: phrases with no stored row, and single methods."""

from collections.abc import Sequence

import numpy as np

from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.side import Side
from corpus.store import Store, pairs, terms, texts
from corpus.store.terms import TermRow
from corpus.workers import Workers
from lexicon.paired import asking, parallel
from lexicon.query import queries
from lexicon.signals.association import MEASURES
from lexicon.update import MARKS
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
    if method in MEASURES:
        require_pairs(store, method)
        return asking.by_measure(store, lang, asked, method, top)
    found: dict[str, TermRow] = {}
    if method == "ranker":
        known = terms.by_id(store, lang, [key for ids in asked.values() for key in ids])
        found = {p: known[key] for p, ids in asked.items() for key in ids if key in known}
    unpaired = method != "ranker" or store.get(MARKS)["why_unpaired"]
    rest = [phrase for phrase in phrases if phrase not in found]
    if unpaired and _is_large(store, lang):
        rest = [phrase for phrase in rest if _has_its_words(store, lang, phrase, asked[phrase])]
    if not rest:
        return found
    seeds = Seeds.load(store, settings.default_dictionary, progress)
    with Workers(settings.lexicon.workers) as workers:
        if unpaired:
            from lexicon.unpaired.asking import answer

            return found | answer(
                store,
                seeds,
                workers,
                lambda: parallel.load(store, seeds, workers),
                lang,
                rest,
                method,
                progress,
                settings.unpaired,
            )
        return found | asking.answer(store, seeds, workers, lang, {p: asked[p] for p in rest})


def _is_large(store: Store, lang: str) -> bool:
    from lexicon.unpaired.inventory import SMALL

    return store.value("SELECT total(size) FROM texts WHERE lang = ?", lang) > SMALL


def _has_its_words(store: Store, lang: str, phrase: str, ids: list[int]) -> bool:
    """A typing mistake is not worth counting a large corpus again."""
    side = Side.of(lang, [phrase])
    words = side.vocabulary.keys[side.tokens[side.content]]
    whole = np.array(ids, np.int64)
    return bool(texts.spread(store, lang, whole).any() or texts.spread(store, lang, words).all())


def require_pairs(store: Store, method: str) -> None:
    if not pairs.counted(store):
        raise YakugoError(
            f"--method {method} counts over paired articles, and this project has none. Add dated "
            "news in both languages, or try --method context."
        )
