"""Translation of terms from their parts, after Daille and Morin (2008)."""

from lexicon.compose.composer import Composer

__all__ = ["Composer"]
