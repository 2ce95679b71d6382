"""Moved to lexicon.query."""

from lexicon.query.known import *  # noqa: F403
