"""Whether a romanised term reads as the kanji of the other, by any of their readings."""

import numpy as np

from lexicon.candidates import Features
from lexicon.comparable.readings import Matches


def features(matches: Matches) -> Features:
    """The same in both directions."""
    return {
        "reading.odds": np.log1p(np.maximum(matches.odds, 0) / 2),
        "reading.letters": matches.letters,
        "reading.characters": matches.characters,
        "reading.whole": matches.characters**4 * np.minimum(np.maximum(matches.odds, 0) / 8, 1),
    }
