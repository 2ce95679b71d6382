"""From what someone typed to a language and the ids that it may have there."""

import re

from corpus.identity import term_id
from corpus.languages import language
from corpus.languages.base import CONTENT_ROLES

_JAPANESE = re.compile("[ぁ-ヿ一-鿿ｦ-ﾟ]")


def possible_languages(query: str, languages: tuple[str, str]) -> tuple[str, ...]:
    """The project's first language goes first, unless the script says otherwise."""
    unspaced = tuple(code for code in languages if code == "ja")
    spaced = tuple(code for code in languages if code not in unspaced)
    if not unspaced:
        return languages
    return unspaced if _JAPANESE.search(query) else spaced + unspaced


def ids(lang: str, phrase: str) -> list[int]:
    """By string rules alone, likeliest first: as typed, then as a common word and as a name."""
    keys = (language(lang).key(form) for form in (phrase, phrase.lower(), phrase.capitalize()))
    return [term_id(key) for key in dict.fromkeys(keys) if key]


def lemma_ids(lang: str, phrase: str) -> list[int]:
    """Of a single inflected word. This loads the tagger."""
    rules = language(lang)
    if len(phrase.split()) > 1:
        return []
    content = [word for word in rules.analyse(phrase).words if word.role in CONTENT_ROLES]
    return [term_id(rules.word_key(content[0].lemma))] if len(content) == 1 else []
