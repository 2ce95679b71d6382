"""Moved to lexicon.query."""

from lexicon.query.queries import *  # noqa: F403
