"""Association over article pairs (Utsuro et al. 2004, section 2.3)."""

import numpy as np

from corpus.numeric.arrays import Floats
from lexicon.candidates import Features
from lexicon.stats import chi2, dice


def features(both: Floats, source: Floats, target: Floats, total: float) -> Features:
    """From the pairs that hold both terms, those that hold each, and the number of pairs.

    No feature grows with the corpus, so weights carry over from one to another.
    """
    return {
        "articles.dice": dice(both, source, target, total),
        "articles.phi": np.sqrt(chi2(both, source, target, total + 10)),
        "articles.of_source": both / source,
        "articles.of_target": both / target,
        "articles.both": np.log(np.minimum(both, 20)),
        "articles.source": np.log(np.minimum(source, 20)),
        "articles.ratio": np.clip(np.log(target / source), -3, 4),
        "articles.paired": np.ones(len(both), np.float32),
    }
