"""Association over article pairs (Utsuro et al. 2004, section 2.3).

Each measure takes the pairs that hold both terms, those that hold each, and the number of pairs.
Only positive association counts: terms that avoid each other score zero.
"""

from collections.abc import Callable

import numpy as np

from corpus.numeric.arrays import Floats
from lexicon.candidates import Columns

Measure = Callable[[Floats, Floats, Floats, float], Floats]


def _table(both: Floats, source: Floats, target: Floats, total: float) -> tuple[Floats, ...]:
    a = np.asarray(both, np.float64)
    return a, source - a, target - a, total - source - target + a


def chi2(both: Floats, source: Floats, target: Floats, total: float) -> Floats:
    """The paper's form, which is Pearson's statistic divided by the total."""
    a, b, c, d = _table(both, source, target, total)
    return np.maximum(a * d - b * c, 0) ** 2 / np.maximum((a + b) * (a + c) * (b + d) * (c + d), 1)


def llr(both: Floats, source: Floats, target: Floats, total: float) -> Floats:
    """Dunning's G²."""
    a, b, c, d = _table(both, source, target, total)

    def entropy(*counts: Floats) -> Floats:
        return np.sum([count * np.log(np.maximum(count, 1)) for count in counts], axis=0)

    statistic = entropy(a, b, c, d, a + b + c + d) - entropy(a + b, a + c, b + d, c + d)
    return np.where(a * d > b * c, 2 * statistic, 0)


def dice(both: Floats, source: Floats, target: Floats, total: float) -> Floats:
    return 2 * both / (source + target)


def mi(both: Floats, source: Floats, target: Floats, total: float) -> Floats:
    """Pointwise mutual information, in bits."""
    return np.log2(np.maximum(both / source * total / target, 1))


MEASURES: dict[str, Measure] = {"chi2": chi2, "llr": llr, "dice": dice, "mi": mi}


def describe(both: Floats, source: Floats, target: Floats, total: float) -> Columns:
    """None of the columns grows with the corpus, so weights carry over from one to another."""
    return {
        "articles.dice": dice(both, source, target, total),
        "articles.phi": np.sqrt(chi2(both, source, target, total + 10)),
        "articles.of_source": both / source,
        "articles.of_target": both / target,
        "articles.both": np.log(np.minimum(both, 20)),
        "articles.source": np.log(np.minimum(source, 20)),
        "articles.ratio": np.clip(np.log(target / source), -3, 4),
    }
