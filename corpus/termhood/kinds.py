"""The kinds of candidate. Imports nothing heavy, so that listings may use it."""

from typing import Literal, get_args

# "name" is any other name: a work, a product, an event, a law. "word" is a general word. "none" is
# a date, a number, a possessive, a clause, or a title with its name.
Kind = Literal["person", "place", "organisation", "name", "term", "word", "none"]
KINDS: tuple[Kind, ...] = get_args(Kind)
PERSON, PLACE, ORGANISATION, NAME, TERM, WORD, NONE = range(len(KINDS))
NAME_KINDS = KINDS[:TERM]

LISTED = 0.5  # the least termhood of a glossary's entry; "word" and "none" never reach it
