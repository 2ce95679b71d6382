"""Moved to lexicon.query."""

from lexicon.query.glossary import *  # noqa: F403
