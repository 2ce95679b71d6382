"""Hit counts and sentence contexts on the monolingual web (Utsuro et al. 2004, section 3)."""

import math
from collections import defaultdict
from collections.abc import Mapping

Vector = Mapping[int, float]  # by word id
Dictionary = Mapping[int, Mapping[int, float]]  # each word's translations, weighted up to 1

# The narrowest that the paper lets its bounds be, as multiples of the source's hits.
_FEWEST, _MOST = 0.05, 50
_FAR_APART = 4.0  # as the logarithm of a ratio of hits; any more says no more


def published_bounds(hits: int) -> tuple[float, float]:
    """A translation is plausible if low < its hits <= high. The paper has no rule for 0."""
    if hits == 0:
        return -math.inf, math.inf
    if hits <= 100:
        return 0, 10_000 * hits
    if hits <= 20_000:
        return 0.05 * hits, 1_000_000
    return 1_000, 50 * hits


def scaled_bounds(expected: float) -> tuple[float, float]:
    """Around the source's hits times the ratio of the indexes' sizes. Both counts get one more,
    since in a small index a rare term's translation may well have none."""
    return _FEWEST * (expected + 1) - 1, _MOST * (expected + 1) - 1


def hit_ratio(expected: float, hits: int) -> float:
    """The logarithm of a translation's hits over those that the source leads one to expect."""
    return max(-_FAR_APART, min(math.log((hits + 1) / (expected + 1)), _FAR_APART))


def translated_cosine(source: Vector, target: Vector, dictionary: Dictionary) -> float:
    """The cosine of `target` and the translated `source`, from 0 to 1.

    A word becomes the one of its translations that weighs most in `target`. What is left
    untranslated still counts in the length. Costs one step for each translation of each word.
    """
    translated: dict[int, float] = defaultdict(float)
    left = 0.0
    for word, weight in source.items():
        options = dictionary.get(word, {}).items()
        met = [(fit * target[other], fit, other) for other, fit in options if other in target]
        fit = 0.0
        if met:
            _, fit, other = max(met)
            translated[other] += fit * weight
        left += weight**2 * (1 - fit**2)
    dot = sum(weight * target[word] for word, weight in translated.items())
    if not dot:
        return 0.0
    return dot / math.hypot(*translated.values(), left**0.5) / math.hypot(*target.values())


def describe(ratio: float | None, similarity: float | None, source_seen: bool) -> dict[str, float]:
    """What the web adds to the ranker. A column about something unknown is 0."""
    return {
        "too_many": max(ratio or 0, 0),
        "too_few": max(-(ratio or 0), 0),
        "source_seen": float(source_seen),
        "both_seen": float(similarity is not None),
        "similarity": similarity or 0,
    }
