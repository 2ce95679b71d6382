"""Moved to lexicon.query."""

from lexicon.query.merging import *  # noqa: F403
