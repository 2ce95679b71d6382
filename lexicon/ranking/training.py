"""Training the ranker: from nothing, or from the shipped weights on a project's own examples."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import numpy as np

from corpus.numeric.arrays import Bools, Floats, Ints, batches, bounds, owners, ranges
from lexicon.candidates import Features
from lexicon.ranking.network import Ranker, gradients

ENOUGH_EXAMPLES = 500  # for a project to move from the shipped weights
_HIDDEN = (80, 32)
_BATCH_TERMS, _READ_AT_ONCE = 96, 512
_KEPT_BACK = 0.15


@dataclass(frozen=True)
class Examples:
    """Training terms. One with no right candidate teaches the ranker to doubt."""

    features: Features
    bounds: Ints  # of each term's candidates
    right: Bools
    weights: Floats  # of each term

    def __len__(self) -> int:
        return len(self.weights)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """A signal that some parts lack says zero there."""

        def column(name: str) -> Floats:
            own = [p.features.get(name, np.zeros(len(p.right), np.float16)) for p in parts]
            return np.concatenate(own)

        names = dict.fromkeys(name for part in parts for name in part.features)
        return cls(
            {name: column(name) for name in names},
            bounds(np.concatenate([np.zeros(0, int), *(np.diff(part.bounds) for part in parts)])),
            np.concatenate([np.zeros(0, bool), *(part.right for part in parts)]),
            np.concatenate([np.zeros(0), *(part.weights for part in parts)]),
        )

    def only(self, rows: Bools | None = None, weights: Floats | None = None) -> Self:
        """These candidates, of the terms whose new weight is not zero."""
        weights, term = self.weights if weights is None else weights, owners(self.bounds)
        kept = (weights > 0)[term] & (True if rows is None else rows)
        sizes = np.bincount(term[kept], minlength=len(weights))
        features = {name: values[kept].astype(np.float16) for name, values in self.features.items()}
        return type(self)(features, bounds(sizes[sizes > 0]), self.right[kept], weights[sizes > 0])


def hash_split(ids: Ints, draw: int = 0) -> Floats:
    """A number from 0 to 1 that stays with a term as the text grows. Each `draw` has its own."""
    mixed = (ids + draw) * 0x2545F4914F6CDD1D
    return ((mixed ^ mixed >> 31) * 0x1B03738712FAD5C9 >> 40 & 0xFFFFFF) / 2**24


def never_trained_on(ids: Ints) -> Bools:
    """The terms kept back for `evaluate`."""
    return hash_split(ids, 4) < _KEPT_BACK


def fitted(examples: Examples, epochs: int = 6, seed: int = 0) -> Ranker:
    """From random weights."""
    random = np.random.default_rng(seed)
    names = sorted(examples.features)
    columns = (examples.features[name].astype(np.float32) for name in names)
    centre, spread = np.array([(column.mean(), column.std()) for column in columns], "f").T
    layers = []
    for inputs, outputs in pairwise((2 * len(names), *_HIDDEN, 1)):
        layers += [random.normal(0, inputs**-0.5, (inputs, outputs)), np.zeros(outputs)]
    layers[0] *= np.tile(spread > 0, 2)[:, None]  # a feature that never varies has no say
    start = Ranker(
        names, centre.copy(), spread + 0.02, tuple(layer.astype("f") for layer in layers)
    )
    return trained(start, examples, epochs=epochs, rate=3e-3, decay=0.15, seed=seed)


def tuned(shipped: Ranker, examples: Examples) -> Ranker:
    """Moves from the shipped weights only as far as the examples justify."""
    if len(examples) < ENOUGH_EXAMPLES:
        return shipped
    return trained(shipped, examples, epochs=1, rate=3e-4, penalty=2.0)


def trained(
    start: Ranker,
    examples: Examples,
    *,
    epochs: int,
    rate: float,
    penalty: float = 0.0,
    decay: float = 0.0,
    dropout: float = 0.1,
    seed: int = 0,
) -> Ranker:
    """Adam, with a learning rate that warms up and then falls to zero. The L2 `penalty` draws the
    weights back to where they started, and `decay` towards zero. `dropout` is the chance that a
    term is shown without a given feature."""
    start.given(examples.features)
    random, width = np.random.default_rng(seed), len(start.names)
    inputs = np.empty((len(examples.right), 2 * width), np.float32)
    for first in range(0, len(examples), _READ_AT_ONCE):
        part = examples.bounds[first : first + _READ_AT_ONCE + 1]
        inputs[part[0] : part[-1]] = start.inputs(examples.features, part)
    layers = [layer.copy() for layer in start.layers]
    means, squares = ([np.zeros_like(layer) for layer in layers] for _ in range(2))
    sizes, weights = np.diff(examples.bounds), examples.weights / examples.weights.mean()
    steps = epochs * -(-len(examples) // _BATCH_TERMS)
    for step, terms in enumerate(_batches(len(examples), epochs, random), 1):
        rows, term = ranges(examples.bounds[terms], examples.bounds[terms + 1])
        seen = inputs[rows]
        seen *= np.tile(random.random((len(terms), width), np.float32) >= dropout, 2)[term]
        batch = (seen, bounds(sizes[terms]), examples.right[rows], weights[terms] / _BATCH_TERMS)
        now = rate * min(step / 20, 1) * (1 - (step - 1) / steps)
        for layer, origin, gradient, mean, square in zip(
            layers, start.layers, gradients(layers, *batch), means, squares, strict=True
        ):
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient * gradient - square)
            direction = mean / (1 - 0.9**step) / (np.sqrt(square / (1 - 0.99**step)) + 1e-6)
            layer -= now * (direction + penalty * (layer - origin) + decay * layer)
    return replace(start, layers=tuple(layers))


def _batches(count: int, epochs: int, random: np.random.Generator) -> Iterator[Ints]:
    for _ in range(epochs):
        yield from batches(random.permutation(count), _BATCH_TERMS)
