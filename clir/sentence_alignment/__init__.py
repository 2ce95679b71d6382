"""Sentence alignment: finds the sentences of two texts that say the same thing."""

from clir.sentence_alignment.links import Links, link
from clir.sentence_alignment.texts import Bead, align_texts

__all__ = ["Bead", "Links", "align_texts", "link"]
