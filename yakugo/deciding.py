"""Turning a decision typed in either direction into the store's order of languages."""

from corpus.folding import fold
from corpus.progress import silent
from corpus.store import decisions
from corpus.store.decisions import Decision
from yakugo import arguments, searching
from yakugo.folder import Folder


def decide(
    folder: Folder, term: str, lang: str | None, wrong: str | None = None, right: str | None = None
) -> list[Decision]:
    """Reject `wrong`, accept `right`, or do both."""
    translations = [text for text in (wrong, right) if text is not None]
    with folder.open() as store:
        languages = store.languages
        lang = arguments.optional_language(lang, languages)
        lang = lang or _by_script(term, translations, languages)
        lang = lang or _by_lexicon(folder, term, translations, languages)
        pairs = [(term, text) if lang == languages[0] else (text, term) for text in translations]
        if len(pairs) == 2:
            return decisions.correct(store, *pairs)
        return (decisions.reject if right is None else decisions.accept)(store, *pairs[0])


def _by_script(term: str, translations: list[str], languages: tuple[str, str]) -> str | None:
    """In a project with Japanese, the side with kana or kanji is the Japanese one."""
    if "ja" not in languages:
        return None
    asked, answered = (any(c >= "\u3040" for c in fold(t)) for t in (term, "".join(translations)))
    if asked == answered:
        return None
    return "ja" if asked else languages[1 - languages.index("ja")]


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
