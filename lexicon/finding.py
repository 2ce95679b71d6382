"""Moved to lexicon.query."""

from lexicon.query.finding import *  # noqa: F403
