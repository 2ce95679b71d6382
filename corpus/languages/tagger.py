"""A linear-chain CRF's weights, and Viterbi decoding of all a text's sentences at once."""

import json
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from corpus.languages.features import BOUNDARY, NEIGHBOURS, OPENING, OWN
from corpus.languages.layout import Flags, Ints, previous
from settings.errors import YakugoError

Scores = NDArray[np.float32]
_SENTENCES_AT_ONCE = 2_000


@dataclass(frozen=True)
class Model:
    tags: list[str]
    features: dict[str, int]  # rows of weights
    weights: Scores  # feature, slot, tag
    transitions: Scores  # tag, next tag
    lemmas: dict[str, str]  # "form TAG" to lemma

    @classmethod
    def load(cls, path: Path) -> "Model":
        try:
            with np.load(path) as arrays:
                names = json.loads(arrays["names"].tobytes())
                weights, transitions = arrays["weights"], arrays["transitions"]
        except (OSError, EOFError, ValueError, KeyError, zipfile.BadZipFile) as error:
            raise YakugoError(
                f"Cannot read the tagger {path}: {error}. Train it with `yakugo language add`."
            ) from error
        rows = {name: row for row, name in enumerate(names["features"])}
        return cls(names["tags"], rows, weights.astype(np.float32), transitions, names["lemmas"])

    def save(self, path: Path) -> None:
        names = {"tags": self.tags, "features": list(self.features), "lemmas": self.lemmas}
        with path.open("wb") as file:
            np.savez_compressed(
                file,
                names=np.frombuffer(json.dumps(names).encode(), np.uint8),
                weights=self.weights.astype(np.float16),
                transitions=self.transitions,
            )

    def votes(self, features: Iterable[str]) -> Scores:
        """One word's votes, by slot and tag."""
        rows = [row for row in map(self.features.get, features) if row is not None]
        return self.weights.take(rows, axis=0).sum(axis=0)

    def tag(self, votes: Scores, words: Ints, opening: Flags, sentence_ends: Ints) -> Ints:
        """The best tag of each token. `words` gives each token's row of `votes`."""
        tags = np.empty(len(words), np.intp)
        start = 0
        for first in range(0, len(sentence_ends), _SENTENCES_AT_ONCE):
            ends = sentence_ends[first : first + _SENTENCES_AT_ONCE]
            batch = slice(start, ends[-1])
            scores = self._scores(votes, words[batch], opening[batch], ends - start)
            tags[batch] = _viterbi(scores, self.transitions, ends - start)
            start = ends[-1]
        return tags

    def _scores(self, votes: Scores, words: Ints, opening: Flags, ends: Ints) -> Scores:
        lengths = ends - previous(ends)
        tokens = np.arange(len(words))
        after = np.repeat(ends, lengths) - tokens - 1
        before = np.repeat(lengths, lengths) - after - 1
        boundary = self.votes(BOUNDARY)
        scores = votes[words, OWN]
        scores[opening] += votes[words[opening], OPENING]
        for slot, offset in NEIGHBOURS.items():
            heard = votes[words.take(tokens + offset, mode="clip"), slot]
            heard[(after if offset > 0 else before) < abs(offset)] = boundary[slot]
            scores += heard
        return scores


def _viterbi(scores: Scores, transitions: Scores, ends: Ints) -> Ints:
    """Step i handles the i-th token of every sentence that has one, the longest sentence first."""
    lengths = ends - previous(ends)
    order = np.argsort(-lengths, kind="stable")
    steps = np.arange(lengths.max())[:, None]
    alive = steps < lengths[order]
    tokens = ((ends - lengths)[order] + steps)[alive]
    bounds = [0, *np.cumsum(alive.sum(axis=1)).tolist()]
    best = np.ascontiguousarray(scores[tokens].T)  # tag, token
    cube = transitions[:, :, None]
    for before, start, end in zip(bounds, bounds[1:], bounds[2:], strict=False):
        best[:, start:end] += (best[:, None, before : before + end - start] + cube).max(axis=0)
    chosen = np.empty(len(tokens), np.intp)
    later = chosen[:0]
    for start, end in zip(bounds[-2::-1], bounds[:0:-1], strict=True):
        best[:, start : start + len(later)] += transitions.take(later, axis=1)
        chosen[start:end] = later = best[:, start:end].argmax(axis=0)
    tags = np.empty_like(chosen)
    tags[tokens] = chosen
    return tags
