"""Association over linked sentences."""

import numpy as np

from corpus.numeric.arrays import Floats
from lexicon.candidates import Columns
from lexicon.paired.evidence import View
from lexicon.paired.meetings import Meetings


def describe(view: View, meetings: Meetings, frequency_ratio: Floats) -> Columns:
    """`frequency_ratio` is each target's occurrences in all pairs over its source's."""
    at, visits = meetings.at, meetings.visits
    linked = (at.links >= 0).astype(np.float32)
    similarity = np.append(view.aligned.similarity, 0)[at.links]
    share = meetings.share(linked)
    seen = np.add.reduceat(visits.weights, visits.bounds[:-1])[meetings.source_of]
    likeliest = np.maximum.reduceat(visits.weights, visits.bounds[:-1])[meetings.source_of]
    return {
        "sentences.of_source": share,
        "sentences.dice": 2 * np.minimum(share, frequency_ratio) / (1 + frequency_ratio),
        "sentences.both": np.log1p(meetings.total(meetings.confidence)),
        "sentences.source": np.log1p(seen),
        "sentences.source_link": likeliest,
        "sentences.best_link": meetings.best(meetings.confidence),
        "sentences.similarity": meetings.best(similarity),
        "sentences.linked": meetings.best(linked),
        "sentences.ratio": np.clip(np.log(frequency_ratio), -3, 4),
    }
