"""Moved to lexicon.query."""

from lexicon.query.listing import *  # noqa: F403
