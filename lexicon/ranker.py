"""The ranker: a small neural network that shares one unit of probability among a term's
candidates and "none of these".

Each column is also seen as its distance from the best rival's. A project starts from shipped
weights and moves from them only as far as its own examples justify.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import NDArray

from corpus.numeric.arrays import Bools, Floats, Ints, bounds, owners, ranges, unpack
from corpus.numeric.compiled import compiled
from lexicon.candidates import Columns

SHIPPED = Path(__file__).parent / "weights"
_HIDDEN = (64, 32)
_BATCH_TERMS = 96
_SCORED_AT_ONCE = 1024  # terms; keeps the layers in the processor's cache


@dataclass(frozen=True)
class Examples:
    """Training terms. One with no right candidate teaches the ranker to doubt."""

    columns: Columns
    bounds: Ints  # of each term's candidates
    right: Bools
    weights: Floats  # of each term

    def __len__(self) -> int:
        return len(self.weights)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        names = dict.fromkeys(name for part in parts for name in part.columns)
        columns = {
            name: np.concatenate([p.columns.get(name, np.zeros(len(p.right))) for p in parts])
            for name in names
        }
        return cls(
            columns,
            bounds(np.concatenate([np.diff(part.bounds) for part in parts])),
            np.concatenate([part.right for part in parts]),
            np.concatenate([part.weights for part in parts]),
        )


@dataclass(frozen=True)
class Ranker:
    names: tuple[str, ...]
    centre: Floats
    scale: Floats
    layers: tuple[Floats, ...]  # weights and biases in turn

    @classmethod
    def untrained(cls, examples: Examples, seed: int = 0) -> Self:
        random = np.random.default_rng(seed)
        names = tuple(examples.columns)
        sizes = (2 * len(names), *_HIDDEN, 1)
        layers = []
        for inputs, outputs in pairwise(sizes):
            layers += [random.normal(0, inputs**-0.5, (inputs, outputs)), np.zeros(outputs)]
        return cls(
            names,
            np.array([column.mean() for column in examples.columns.values()], np.float32),
            np.array([column.std() + 0.02 for column in examples.columns.values()], np.float32),
            tuple(layer.astype(np.float32) for layer in layers),
        )

    @classmethod
    def read(cls, arrays: Mapping[str, NDArray]) -> Self:
        layers = tuple(arrays[f"layer{n}"] for n in range(2 * len(_HIDDEN) + 2))
        return cls(tuple(arrays["names"].tolist()), arrays["centre"], arrays["scale"], layers)

    @classmethod
    def shipped(cls, name: str) -> Self:
        return cls.read(unpack((SHIPPED / f"{name}.npz").read_bytes()))

    def arrays(self) -> dict[str, NDArray]:
        layers = {f"layer{n}": layer for n, layer in enumerate(self.layers)}
        return {"names": np.array(self.names), "centre": self.centre, "scale": self.scale, **layers}

    def probabilities(self, columns: Columns, limits: Ints) -> Floats:
        """For candidates grouped by term at `limits`. A missing column counts as zeros."""
        parts = [np.zeros(0, np.float32)]
        for first in range(0, len(limits) - 1, _SCORED_AT_ONCE):
            part = limits[first : first + _SCORED_AT_ONCE + 1]
            inputs = self._inputs(columns, part)
            parts.append(_shares(_activations(self.layers, inputs)[-1][:, 0], part - part[0])[0])
        return np.concatenate(parts)

    def trained(
        self,
        examples: Examples,
        *,
        epochs: int = 10,
        rate: float = 2e-3,
        pull: float = 0.0,
        decay: float = 0.0,
        dropout: float = 0.0,
        seed: int = 0,
    ) -> Self:
        """Adam on the log-probability of the right candidates. At each step, `pull` draws the
        weights back to where they started and `decay` towards zero, both relative to the rate.
        `dropout` is the chance that a term is shown without a given column."""
        random = np.random.default_rng(seed)
        inputs = self._inputs(examples.columns, examples.bounds)
        layers = [layer.copy() for layer in self.layers]
        means, squares = ([np.zeros_like(layer) for layer in layers] for _ in range(2))
        steps = epochs * -(-len(examples) // _BATCH_TERMS)
        for step, terms in enumerate(_batches(len(examples), epochs, random), 1):
            rows, term = ranges(examples.bounds[terms], examples.bounds[terms + 1])
            seen = inputs[rows]
            if dropout:
                seen *= np.tile(random.random((len(terms), len(self.names))) > dropout, 2)[term]
            limits = bounds(np.diff(examples.bounds)[terms])
            weights = examples.weights[terms] / examples.weights.mean() / _BATCH_TERMS
            slopes = _gradients(layers, seen, limits, examples.right[rows], weights)
            pace = rate * min(step / 20, 1) * (1 - (step - 1) / steps)
            for layer, start, slope, mean, square in zip(
                layers, self.layers, slopes, means, squares, strict=True
            ):
                mean += 0.1 * (slope - mean)
                square += 0.01 * (slope * slope - square)
                direction = mean / (1 - 0.9**step) / (np.sqrt(square / (1 - 0.99**step)) + 1e-6)
                layer -= pace * (direction + pull * (layer - start) + decay * layer)
        return replace(self, layers=tuple(layers))

    def _inputs(self, columns: Columns, limits: Ints) -> Floats:
        first, last, width = limits[0], limits[-1], len(self.names)
        raw = np.zeros((width, last - first), np.float32)
        for number, name in enumerate(self.names):
            if name in columns:
                raw[number] = columns[name][first:last]
        inputs = np.empty((last - first, 2 * width), np.float32)
        _standardise(raw, limits - first, self.centre, self.scale, inputs)
        return inputs


@compiled
def _standardise(raw: Floats, limits: Ints, centre: Floats, scale: Floats, inputs: Floats) -> None:
    width = len(centre)
    for term in range(len(limits) - 1):
        for column in range(width):
            best, factor = raw[column, limits[term]], 1 / scale[column]
            for row in range(limits[term], limits[term + 1]):
                best = max(best, raw[column, row])
            for row in range(limits[term], limits[term + 1]):
                inputs[row, column] = (raw[column, row] - centre[column]) * factor
                inputs[row, width + column] = (raw[column, row] - best) * factor


def _batches(count: int, epochs: int, random: np.random.Generator) -> Iterator[Ints]:
    for _ in range(epochs):
        order = random.permutation(count)
        yield from (order[at : at + _BATCH_TERMS] for at in range(0, count, _BATCH_TERMS))


def _activations(layers: Sequence[Floats], inputs: Floats) -> list[Floats]:
    values = [inputs]
    for number in range(0, len(layers), 2):
        value = values[-1] @ layers[number]
        value += layers[number + 1]
        values.append(value if number + 2 == len(layers) else np.maximum(value, 0, out=value))
    return values


def _shares(logits: Floats, limits: Ints) -> tuple[Floats, Ints]:
    """Softmax within each term, against a rival with logit 0 that stands for no answer."""
    term = owners(limits)
    top = np.maximum(np.maximum.reduceat(logits, limits[:-1]), 0)
    raised = np.exp(np.maximum(logits - top[term], -60))
    return raised / (np.add.reduceat(raised, limits[:-1]) + np.exp(-top))[term], term


def _gradients(
    layers: Sequence[Floats], inputs: Floats, limits: Ints, right: Bools, weights: Floats
) -> list[Floats]:
    values = _activations(layers, inputs)
    shares, term = _shares(values[-1][:, 0], limits)
    wanted = shares * right / (np.add.reduceat(shares * right, limits[:-1])[term] + 1e-30)
    slope: Floats = ((shares - wanted) * weights[term]).astype(np.float32)[:, None]
    gradients: list[Floats] = []
    for number in range(len(layers) - 2, -1, -2):
        below = values[number // 2]
        gradients = [below.T @ slope, slope.sum(axis=0), *gradients]
        if number:
            slope = (slope @ layers[number].T) * (below > 0)
    return gradients
