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
        # A signal that does not apply says zero for every candidate, which only shifts the bias.
        weights, bias = self.layers[:2]
        bias = bias - (self.centre / self.scale * ~given) @ weights[: len(given)]
        layers = (weights[np.tile(given, 2)], bias, *self.layers[2:])
        parts = [np.zeros(0, np.float32)]
        for first in range(0, len(limits) - 1, _SCORED_AT_ONCE):
            part = limits[first : first + _SCORED_AT_ONCE + 1]
            logits = activations(layers, self.inputs(features, part, given))[-1][:, 0]
            parts.append(softmax(logits, part - part[0]))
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

    def inputs(self, features: Features, limits: Ints, wanted: Bools) -> Floats:
        """Candidates by the `wanted` features, standardised, and then by the same less the best."""
        first, last = limits[0], limits[-1]
        numbers = np.flatnonzero(wanted)
        # Features by candidates, so that every step runs along whole rows.
        inputs = np.zeros((2 * len(numbers), last - first), np.float32)
        for row, number in zip(inputs, numbers.tolist(), strict=False):
            if self.names[number] in features:
                row[:] = features[self.names[number]][first:last]
        _standardise(inputs, limits - first, self.centre[wanted], self.scale[wanted])
        return inputs.T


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
def _standardise(inputs: Floats, limits: Ints, centre: Floats, scale: Floats) -> None:
    for feature in range(len(centre)):
        own, apart, factor = inputs[feature], inputs[len(centre) + feature], 1 / scale[feature]
        for term in range(len(limits) - 1):
            # Unsigned indices spare the check for negative ones.
            first, last = np.uint64(limits[term]), np.uint64(limits[term + 1])
            best = own[first]
            for row in range(first, last):
                best = max(best, own[row])
            for row in range(first, last):
                apart[row] = (own[row] - best) * factor
                own[row] = (own[row] - centre[feature]) * factor
