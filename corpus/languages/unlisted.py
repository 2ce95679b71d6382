"""Numbers, marks and Latin words, in a language whose tagger does not know them."""

from corpus.languages.base import LONGEST_WORD, Word

# Taggers cut Latin words at digits and marks. These stay whole, as they do in the other languages.
LATIN_WORD = (
    r"https?://[!-~]*[0-9A-Za-z/]"
    r"|(?:[A-Za-z]\.){2,}(?![A-Za-z])"
    r"|[0-9A-Za-zÀ-ÖØ-öø-ɏ]+(?:(?:[.']|(?<=\d),(?=\d{3}))[0-9A-Za-zÀ-ÖØ-öø-ɏ]+)*(?:\+\+)?"
)
INNER_MARKS = frozenset("・-=゠/·_&")


def unlisted_word(surface: str, reading: str = "") -> Word:
    """A word judged by its letters alone."""
    if surface in INNER_MARKS:
        return Word(surface, surface, "PUNCT", "H")
    if not any(map(str.isalnum, surface)):
        return Word(surface, surface, "PUNCT", "O")
    if len(surface) > LONGEST_WORD or "://" in surface:
        return Word(surface, surface, "X", "O")
    if not any(map(str.isalpha, surface)):
        return Word(surface, surface, "NUM", "D")
    if surface != surface.lower():
        return Word(surface, surface, "PROPN", "P")
    return Word(surface, surface, "NOUN", "N", reading)
