"""Which of two columns is in which language."""

import logging
from collections.abc import Sequence

from corpus.readers.language_names import has_japanese, pair_in_name
from settings.errors import YakugoError

log = logging.getLogger("yakugo")

Pair = tuple[str, str]

_SAMPLE = 200
_SAMPLE_CHARACTERS = 200
# Log-odds. A single pair of words seldom points the wrong way by more than this.
_CLEAR = 5.0
_MANY = 10


def in_order(
    pairs: list[Pair], languages: Sequence[str], name: str, swap: bool | None
) -> list[Pair]:
    """Unlabelled pairs in the order of `languages`. `swap` says that they stand the other way."""
    if swap is None:
        swap = _is_swapped(pairs, languages, name)
        if swap:
            log.warning(
                f"{name}: read as {languages[1]}, then {languages[0]}. "
                "If that is wrong, give --no-swap."
            )
    return [(second, first) for first, second in pairs] if swap else pairs


def other_languages(name: str, found: Sequence[str], languages: Sequence[str]) -> YakugoError:
    return YakugoError(
        f"{name} is in {' and '.join(found) or 'no stated language'}, "
        f"but {' and '.join(languages)} are needed. Choose a file that has both."
    )


def odds(text: str, first: str, second: str) -> float:
    """Log-odds that `text` is in `first` and not in `second`; 0 if the model lacks either."""
    import py3langid

    scores = dict(py3langid.rank(f" {text[:_SAMPLE_CHARACTERS].lower()} "))
    difference = scores[first] - scores[second] if first in scores and second in scores else 0
    return float(difference)


def spread(items: Sequence[Pair]) -> Sequence[Pair]:
    return items[:: len(items) // _SAMPLE + 1]


def _is_swapped(pairs: list[Pair], languages: Sequence[str], name: str) -> bool:
    first, second = languages
    sample = spread([pair for pair in pairs if pair[0] != pair[1]])
    if "ja" in languages and "zh" not in languages:
        left, right = (sum(has_japanese(pair[side]) for pair in sample) for side in (0, 1))
        if left != right:
            return (left > right) != (first == "ja")
        if not left and len(sample) >= _MANY:
            raise YakugoError(
                f"{name} has no Japanese in its first two columns. Put the {first} and {second} "
                "columns first, or name them in a header; or give --swap or --no-swap."
            )
        evidence = 0.0
    elif len(sample) >= _MANY and "zh" not in languages and _is_japanese(sample):
        raise other_languages(name, ["ja"], languages)
    else:
        # The difference between the sides cancels what names and cognates share.
        evidence = sum(odds(a, first, second) - odds(b, first, second) for a, b in sample)
    if abs(evidence) >= _CLEAR:
        return evidence < 0
    if pair_in_name(name.rpartition("/")[2]) == (second, first):
        return True
    if evidence < 0:
        log.warning(
            f"{name}: too few words to tell the languages apart, so it was read as {first}, "
            f"then {second}. If that is wrong, give --swap."
        )
    return False


def _is_japanese(sample: Sequence[Pair]) -> bool:
    return 2 * sum(has_japanese(a + b) for a, b in sample) > len(sample)
