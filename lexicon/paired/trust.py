"""How far the ranker's confidence can be trusted.

The ranker learns from dictionary terms, which mostly have a translation in the paired text. Most
phrases of independently written news have none, and some are no terms. A logistic model, fitted on
a model-labelled random sample of first answers, scales each term's scores down to allow for that.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from corpus.numeric.arrays import Floats, Ints, unpack
from lexicon.candidates import Columns
from lexicon.ranker import SHIPPED

FILE = SHIPPED / "trust.npz"


@dataclass(frozen=True)
class Trust:
    names: tuple[str, ...]  # of columns
    weights: Floats  # one for each, then the intercept

    @classmethod
    def shipped(cls) -> Self:
        arrays = unpack(FILE.read_bytes())
        return cls(tuple(arrays["names"].tolist()), arrays["weights"])

    def arrays(self) -> Mapping[str, NDArray]:
        return {"names": np.array(self.names), "weights": self.weights}

    def of(self, columns: Columns, rows: Ints) -> Floats:
        """From 0 to 1, for the first answers in these rows."""
        values = np.stack([columns[name][rows] for name in self.names], axis=1)
        return 1 / (1 + np.exp(-(values @ self.weights[:-1] + self.weights[-1])))
