"""Turning decisions typed in either direction into the store's order of languages."""

import logging
from collections.abc import Iterable

from corpus.folding import fold
from corpus.languages.scripts import in_script, marked_language
from corpus.progress import silent
from corpus.store import Store, decisions
from corpus.store.decisions import Decision, Ruling
from lexicon import queries
from lexicon.query import finding
from lexicon.query.authority import Authority
from yakugo import arguments, searching
from yakugo.folder import Folder

logger = logging.getLogger("yakugo")

ACTIONS: dict[str, Ruling] = {
    "accept": "accepted",
    "reject": "rejected",
    "ignore": "ignored",
    "restore": "restored",
}


def decide(
    folder: Folder, term: str, lang: str | None, wrong: str | None = None, right: str | None = None
) -> list[Decision]:
    """Reject `wrong`, accept `right`, or do both."""
    translations = [text for text in (wrong, right) if text is not None]
    with folder.open() as store:
        languages = store.languages
        lang = arguments.optional_language(lang, languages)
        lang = lang or _direction(folder, term, translations, languages)
        pairs = [(term, text) if lang == languages[0] else (text, term) for text in translations]
        _mention_glossary(store, term, lang, wrong, right)
        if len(pairs) == 2:
            return decisions.correct(store, *pairs)
        return (decisions.reject if right is None else decisions.accept)(store, *pairs[0])


def decide_many(
    folder: Folder, rows: Iterable[tuple[str, str, str]], lang: str | None
) -> list[Decision]:
    """Rows of (term, translation, one of ACTIONS), as one step for `undo`. Ignoring and restoring
    do not read the translation."""
    with folder.open() as store:
        languages = store.languages
        lang = arguments.optional_language(lang, languages)
        rulings: list[tuple[str, str, Ruling]] = []
        for term, translation, action in rows:
            state = ACTIONS[arguments.one_of(action, ACTIONS, "action")]
            if state in ("accepted", "rejected"):
                codes = [lang or _direction(folder, term, [translation], languages)]
            else:
                translation, codes = "", [lang] if lang else _languages_of(store, term, state)
            rulings += [
                (term, translation, state) if code == languages[0] else (translation, term, state)
                for code in codes
            ]
        return decisions.record(store, rulings)


def _mention_glossary(
    store: Store, term: str, lang: str, wrong: str | None, right: str | None
) -> None:
    agreed = Authority(store, lang).binding(term) if fold(term) else []
    forms = set(map(fold, agreed))
    if (wrong and fold(wrong) in forms) or (right and agreed and fold(right) not in forms):
        logger.warning(
            "A binding glossary has %s = %s, which outranks this decision.",
            term,
            " / ".join(agreed),
        )


def _languages_of(store: Store, term: str, state: Ruling) -> list[str]:
    """A term alone is in the language of its script; else in each one that lists it; else, since
    nothing tells them apart, in both."""
    possible = queries.possible_languages(term, store.languages)
    if state == "restored":
        return list(possible)
    if marked_language(store.languages):
        return [possible[0]]
    return [code for code in possible if finding.stored(store, code, [term])] or list(possible)


def _direction(
    folder: Folder, term: str, translations: list[str], languages: tuple[str, str]
) -> str:
    by_script = _by_script(term, translations, languages)
    return by_script or _by_lexicon(folder, term, translations, languages)


def _by_script(term: str, translations: list[str], languages: tuple[str, str]) -> str | None:
    """Where one language has a script of its own, the side with its letters is in it."""
    if not (marked := marked_language(languages)):
        return None
    asked, answered = (in_script(fold(text), marked) for text in (term, "".join(translations)))
    if asked == answered:
        return None
    return marked if asked else languages[1 - languages.index(marked)]


def _by_lexicon(
    folder: Folder, term: str, translations: list[str], languages: tuple[str, str]
) -> str:
    """The direction in which the pair is a candidate, or else the one that a look-up takes."""
    if not fold(term):
        return languages[0]
    wanted = {*map(fold, translations)}
    for lang in (None, *languages):
        (answer,) = searching.look_up(folder, [term], silent, lang=lang, examples=0)
        if lang is None:
            usual = answer.lang
        if any(fold(translation.target) in wanted for translation in answer.translations):
            return answer.lang
    return usual
