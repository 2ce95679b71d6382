"""Moved to lexicon.query."""

from lexicon.query.lookup import *  # noqa: F403
