"""Whether a candidate's length, script and parts of speech suit the source term's."""

import numpy as np

from corpus.languages import language
from lexicon.candidates import Candidates, Features
from lexicon.phrases import SHAPES, Phrases


def features(source: Phrases, target: Phrases, candidates: Candidates) -> Features:
    found: Features = {}
    for who, shapes in (
        ("source", source.shapes[candidates.sources]),
        ("target", target.shapes[candidates.targets]),
    ):
        found |= dict(zip((f"shape.{who}_{n}" for n in SHAPES), shapes.T.astype("f"), strict=True))
    for name in ("letters", "number"):
        apart = found[f"shape.source_{name}"] - found[f"shape.target_{name}"]
        found[f"shape.{name}_apart"] = np.abs(apart)
    for who, phrases in (("source", source), ("target", target)):
        found[f"shape.{who}_spaced"] = np.full(len(candidates), language(phrases.lang).spaced, "f")
    return found
