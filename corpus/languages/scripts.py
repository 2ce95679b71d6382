"""What the letters of a text say about its language. Every language may hold Latin letters."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import cache

from corpus.languages import language, registered

LATIN = "latin"
_ALIASES = {"cjk": "han", "ideographic": "han", "hiragana": "kana", "katakana": "kana"}


@cache
def script_of(character: str) -> str:
    """As Unicode names it, in lower case. Empty for what is not a letter."""
    if not character.isalpha():
        return ""
    if character < "\u0370":
        return LATIN
    name = unicodedata.name(unicodedata.normalize("NFKC", character)[0], "")
    first = name.replace("-", " ").partition(" ")[0].lower()
    return _ALIASES.get(first, first)


def letters_by_script(text: str) -> Counter[str]:
    counts: Counter[str] = Counter()
    for character, count in Counter(text).items():
        counts[script_of(character)] += count
    del counts[""]
    return counts


def main_script(text: str) -> str:
    counts = letters_by_script(text)
    return max(sorted(counts), key=counts.__getitem__, default=LATIN)


@cache
def own_scripts(code: str) -> frozenset[str]:
    """Those that it is written in, Latin aside."""
    return frozenset(registered(code).scripts) - {LATIN}


def in_script(text: str, code: str) -> bool:
    """Whether the text has a letter of the language's own scripts."""
    return not text.isascii() and not own_scripts(code).isdisjoint(map(script_of, text))


def can_write(text: str, code: str) -> bool:
    """Whether every letter of the text is Latin, or of the language's own scripts."""
    return text.isascii() or set(map(script_of, text)) - {"", LATIN} <= own_scripts(code)


def marked_language(languages: Sequence[str]) -> str | None:
    """The one of two languages whose script tells its text from the other's, if there is one."""
    first, second = map(own_scripts, languages)
    if first & second or not first | second:
        return None
    return languages[0] if first else languages[1]


def likeliest(text: str, codes: Sequence[str]) -> list[str]:
    """Languages of one script, from the one in which the text's letters are commonest."""
    if len(codes) < 2:
        return list(codes)
    counts = [(c, n) for c, n in Counter(text).items() if script_of(c) not in ("", LATIN)]
    return sorted(codes, key=lambda code: sum(n * language(code).bits(c) for c, n in counts))


def possible_languages(text: str, languages: Sequence[str]) -> tuple[str, ...]:
    """Those that a term may be in, likeliest first; as given, where its script says nothing."""
    own = [code for code in languages if in_script(text, code)]
    # An alphabet lends single letters to Latin words, as in α-helix.
    if not own or (main_script(text) == LATIN and all(language(code).spaced for code in own)):
        return tuple(sorted(languages, key=lambda code: bool(own_scripts(code))))
    return tuple(likeliest(text, [code for code in own if can_write(text, code)] or own))
