"""The ranker: a small neural network that shares one unit of probability among a term's
candidates and "none of these". Each feature is also seen as its distance from the best rival's.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from corpus.numeric import flattening
from corpus.numeric.arrays import Bools, Floats, Ints, owners, pack, unpack
from corpus.numeric.compiled import compiled
from lexicon.candidates import Features
from lexicon.ranking.manifest import WEIGHTS

FILE = WEIGHTS / "ranker.npz"
_SCORED_AT_ONCE = 512  # terms; keeps the layers in the processor's cache


@dataclass(frozen=True)
class Ranker:
    names: list[str]  # of the features
    centre: Floats
    scale: Floats
    layers: tuple[Floats, ...]  # weights and biases in turn

    @classmethod
    def shipped(cls, file: Path = FILE) -> Self:
        return flattening.restored(cls, unpack(file.read_bytes()), "ranker")

    def ship(self, file: Path = FILE) -> None:
        file.write_bytes(pack(dict(flattening.flattened(self, "ranker"))))

    def probabilities(self, features: Features, limits: Ints) -> Floats:
        """For candidates grouped by term at `limits`."""
        given = self.given(features)
        rows = [
            features[name] for name, is_given in zip(self.names, given, strict=True) if is_given
        ]
        # The first layer is linear, so it can take the features as they are, and the best of each
        # term only once. A signal that does not apply says zero, which only shifts the bias.
        weights, bias, *later = self.layers
        own, apart = (half / self.scale[:, None] for half in np.split(weights, 2))
        bias, both, apart = bias - self.centre @ own, (own + apart)[given], apart[given]
        parts = [np.zeros(0, np.float32)]
        for first in range(0, len(limits) - 1, _SCORED_AT_ONCE):
            part = limits[first : first + _SCORED_AT_ONCE + 1]
            start, end = part[[0, -1]].tolist()
            inputs, part = np.array([row[start:end] for row in rows], np.float32), part - start
            hidden = inputs.T @ both
            _activate(hidden, bias - _best(inputs, part).T @ apart, part)
            parts.append(softmax(activations(later, hidden)[-1][:, 0], part))
        return np.concatenate(parts)

    def given(self, features: Features) -> Bools:
        """Which of the ranker's features these are. A signal must give all of its own, or none."""
        signals = {name.partition(".")[0] for name in features}
        expected = {name for name in self.names if name.partition(".")[0] in signals}
        if odd := expected.symmetric_difference(features):
            raise ValueError(
                f"The ranker's weights and the signals disagree about {', '.join(sorted(odd))}. "
                "Train the weights again with `python -m benchmarks.train`."
            )
        return np.array([name in expected for name in self.names], bool)

    def inputs(self, features: Features, limits: Ints) -> Floats:
        """Candidates by features, standardised, and then by the same less the best."""
        first, last = limits[0], limits[-1]
        own = np.zeros((len(self.names), last - first), np.float32)
        for row, name in zip(own, self.names, strict=True):
            if name in features:
                row[:] = features[name][first:last]
        apart = own - np.repeat(_best(own, limits - first), np.diff(limits), axis=1)
        return np.hstack([(own.T - self.centre) / self.scale, apart.T / self.scale])


class Rankers(NamedTuple):
    """The one network, as a project has tuned it on each kind of example."""

    in_pairs: Ranker
    in_archive: Ranker


def activations(layers: Sequence[Floats], inputs: Floats) -> list[Floats]:
    """The inputs, each hidden layer after its ReLU, and the logits."""
    values = [inputs]
    for number in range(0, len(layers), 2):
        value = values[-1] @ layers[number]
        value += layers[number + 1]
        values.append(value if number + 2 == len(layers) else np.maximum(value, 0, out=value))
    return values


def softmax(logits: Floats, limits: Ints) -> Floats:
    """Within each term, against a rival with logit 0 that stands for no answer."""
    term = owners(limits)
    top = np.maximum(np.maximum.reduceat(logits, limits[:-1]), 0)
    raised = np.exp(np.maximum(logits - top[term], -60))
    return raised / (np.add.reduceat(raised, limits[:-1]) + np.exp(-top))[term]


def gradients(
    layers: Sequence[Floats], inputs: Floats, limits: Ints, right: Bools, weights: Floats
) -> list[Floats]:
    """Of the weighted sum, over terms, of minus the log of the probability of the right candidates,
    or of "none of these" where no candidate is right."""
    values, term = activations(layers, inputs), owners(limits)
    shares = softmax(values[-1][:, 0], limits)
    wanted = shares * right / (np.add.reduceat(shares * right, limits[:-1])[term] + 1e-30)
    error: Floats = ((shares - wanted) * weights[term]).astype(inputs.dtype)[:, None]
    found: list[Floats] = []
    for number in range(len(layers) - 2, -1, -2):
        below = values[number // 2]
        found = [below.T @ error, error.sum(axis=0), *found]
        if number:
            error = (error @ layers[number].T) * (below > 0)
    return found


@compiled
def _best(inputs: Floats, limits: Ints) -> Floats:
    """Of features by candidates, each term's largest value."""
    found = np.zeros((len(inputs), len(limits) - 1), np.float32)
    last = len(inputs) - 1
    # Four features at a time keep the processor busier than one short run would.
    for first in range(0, len(inputs), 4):
        second, third, fourth = min(first + 1, last), min(first + 2, last), min(first + 3, last)
        a, b, c, d = inputs[first], inputs[second], inputs[third], inputs[fourth]
        for term in range(len(limits) - 1):
            # Unsigned indices spare the check for negative ones.
            start, end = np.uint64(limits[term]), np.uint64(limits[term + 1])
            w, x, y, z = a[start], b[start], c[start], d[start]
            for row in range(start, end):
                w, x, y, z = max(w, a[row]), max(x, b[row]), max(y, c[row]), max(z, d[row])
            found[first, term], found[second, term] = w, x
            found[third, term], found[fourth, term] = y, z
    return found


@compiled
def _activate(hidden: Floats, biases: Floats, limits: Ints) -> None:
    """With the biases of each candidate's term."""
    for term in range(len(biases)):
        for row in range(limits[term], limits[term + 1]):
            for unit in range(hidden.shape[1]):
                hidden[row, unit] = max(hidden[row, unit] + biases[term, unit], np.float32(0))
