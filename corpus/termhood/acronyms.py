"""Whether an acronym fits a phrase. Imports nothing heavy, so that listings may use it."""

import re

from corpus.folding import unaccented

_WORD = re.compile(r"[^\W_]+")


def abbreviates(acronym: str, phrase: str) -> bool:
    """Its letters come in order in the phrase, from its first letter into its last word."""
    letters = "".join(_WORD.findall(unaccented(acronym.removesuffix("s")).lower()))
    words = _WORD.findall(unaccented(phrase).lower())
    if not letters or not words or len("".join(words)) < 2 * len(letters):
        return False
    rest = iter("".join(words)[1:])
    in_order = words[0][0] == letters[0] and all(letter in rest for letter in letters[1:])
    return in_order and words[-1][0] in letters and len(words) <= 2 * len(letters)
