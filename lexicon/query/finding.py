"""Finds each query's row: in the store, or else by ranking it now."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from corpus.folding import fold
from corpus.languages.scripts import marked_language, own_scripts
from corpus.progress import Progress
from corpus.store import Store, terms
from corpus.store.terms import TermRow
from lexicon import queries

if TYPE_CHECKING:
    from settings.project import Settings


def stored(store: Store, lang: str, phrases: Sequence[str]) -> dict[str, TermRow]:
    forms = {phrase: fold(phrase) for phrase in phrases}
    by_form = terms.by_form(store, lang, forms.values())
    found = {phrase: by_form[form] for phrase, form in forms.items() if form in by_form}
    # Other spellings are matched by key, which costs the loading of the language's rules.
    wanted = {phrase: queries.ids(lang, phrase) for phrase in forms if phrase not in found}
    by_id = terms.by_id(store, lang, [key for ids in wanted.values() for key in ids])
    return found | {p: by_id[key] for p, ids in wanted.items() for key in ids[::-1] if key in by_id}


def rows(
    store: Store,
    phrases: Sequence[str],
    lang: str | None,
    method: str,
    top: int,
    settings: Callable[[], Settings],
    progress: Progress,
) -> dict[str, TermRow]:
    """Each phrase is tried in its likelier language first. `top` bounds a single method's list."""
    found: dict[str, TermRow] = {}
    languages = store.languages
    order = {p: (lang,) if lang else queries.possible_languages(p, languages) for p in phrases}
    if not lang and all(map(own_scripts, languages)):
        order = _as_written_first(store, order)

    def computed(code: str, wanted: list[str]) -> dict[str, TermRow]:
        if not terms.edition(store):
            return {}
        from lexicon.query.on_demand import rank

        return rank(store, settings(), code, wanted, method, top, progress)

    def looked_up(code: str, wanted: list[str]) -> dict[str, TermRow]:
        return stored(store, code, wanted) if method == "ranker" else {}

    steps = [(0, looked_up), (0, computed), (1, looked_up), (1, computed)]
    if not marked_language(languages):
        # With one script, a stored term of either language is likelier than an unlisted phrase.
        steps[1:3] = steps[2], steps[1]
    for choice, step in steps:
        for code in languages:
            wanted = [
                p
                for p, codes in order.items()
                if p not in found and code in codes[choice : choice + 1]
            ]
            if wanted:
                # A guess at a phrase that the text lacks says nothing of the phrase's language.
                own = step(code, wanted).items()
                found |= {p: row for p, row in own if row.frequency or not choice}
    return found


def _as_written_first(
    store: Store, order: dict[str, tuple[str, ...]]
) -> dict[str, tuple[str, ...]]:
    """設定 is the Japanese term where the Chinese text writes 设定, though their keys agree."""
    listed = {code: terms.by_form(store, code, map(fold, order)) for code in store.languages}
    return {
        phrase: tuple(sorted(codes, key=lambda code: fold(phrase) not in listed[code]))
        for phrase, codes in order.items()
    }
