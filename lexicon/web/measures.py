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


def hit_ratio(source: int | None, target: int | None, scale: float) -> float | None:
    """The logarithm of a translation's hits over those that the source leads one to expect.
    `scale` is the size of the translation's index over that of the source's."""
    if source is None or target is None:
        return None
    return max(-_FAR_APART, min(math.log((target + 1) / (source * scale + 1)), _FAR_APART))


def agreement(ratio: float | None) -> float | None:
    """A `hit_ratio` on a scale from 0 to 1."""
    return None if ratio is None else math.exp(-abs(ratio))


def translated_cosine(source: Vector, target: Vector, dictionary: Dictionary) -> float:
    """The cosine of `target` and the translated `source`, from 0 to 1.

    Unlike the cosines that pair articles, it translates anew for each target.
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
