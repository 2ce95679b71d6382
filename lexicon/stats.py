"""Association measures over a two-by-two table of counts.

Each takes the units that hold both items, those that hold each, and the number of units. A unit may
be a pair of articles or a context. Only positive association counts: items that avoid each other
score zero.
"""

import math
from collections.abc import Callable

import numpy as np

from corpus.numeric.arrays import Floats

Measure = Callable[[Floats, Floats, Floats, float], Floats]


def _table(both: Floats, source: Floats, target: Floats, total: float) -> tuple[Floats, ...]:
    a = np.asarray(both, np.float64)
    return a, source - a, target - a, total - source - target + a


def chi2(both: Floats, source: Floats, target: Floats, total: float) -> Floats:
    """As Utsuro et al. (2004) define it: Pearson's statistic divided by the total."""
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
    return np.log(np.maximum(both / source * total / target, 1)) / math.log(2)  # quicker than log2


MEASURES: dict[str, Measure] = {"chi2": chi2, "llr": llr, "dice": dice, "mi": mi}
