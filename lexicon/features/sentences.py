"""Association over linked sentences."""

import numpy as np

from corpus.numeric.arrays import Floats
from lexicon.candidates import Features
from lexicon.parallel.cooccurrences import Cooccurrences
from lexicon.parallel.corpus import Direction


def features(
    direction: Direction, cooccurrences: Cooccurrences, frequency_ratio: Floats
) -> Features:
    """`frequency_ratio` is each target's occurrences in all pairs over its source's."""
    at, occurrences = cooccurrences.at, cooccurrences.occurrences
    linked = (at.links >= 0).astype(np.float32)
    similarity = np.append(direction.aligned.similarity, 0)[at.links]
    share = cooccurrences.share(linked)
    seen = np.add.reduceat(occurrences.weights, occurrences.bounds[:-1])[cooccurrences.source_of]
    likeliest = np.maximum.reduceat(occurrences.weights, occurrences.bounds[:-1])[
        cooccurrences.source_of
    ]
    return {
        "sentences.of_source": share,
        "sentences.dice": 2 * np.minimum(share, frequency_ratio) / (1 + frequency_ratio),
        "sentences.both": np.log1p(cooccurrences.total(cooccurrences.confidence)),
        "sentences.source": np.log1p(seen),
        "sentences.source_link": likeliest,
        "sentences.best_link": cooccurrences.best(cooccurrences.confidence),
        "sentences.similarity": cooccurrences.best(similarity),
        "sentences.linked": cooccurrences.best(linked),
        "sentences.ratio": np.clip(np.log(frequency_ratio), -3, 4),
    }
