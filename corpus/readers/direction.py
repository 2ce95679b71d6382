"""Which of two columns is in which language."""

import logging
from collections.abc import Sequence
from typing import TypeVar

from corpus.languages import codes, language
from corpus.languages.scripts import can_write, in_script, likeliest, marked_language
from corpus.readers.language_names import pair_in_name
from settings.errors import YakugoError

log = logging.getLogger("yakugo")

Item = TypeVar("Item")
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
    swapped = is_swapped(pairs, languages, name, swap)
    return [(second, first) for first, second in pairs] if swapped else pairs


def is_swapped(pairs: list[Pair], languages: Sequence[str], name: str, swap: bool | None) -> bool:
    """`swap` if the user gave it, or else whether the second language seems to come first."""
    if swap is not None:
        return swap
    if swapped := _seems_swapped(pairs, languages, name):
        log.warning(
            f"{name}: read as {languages[1]}, then {languages[0]}. "
            "If that is wrong, give --no-swap."
        )
    return swapped


def in_two_languages(pairs: list[Pair], languages: Sequence[str]) -> bool | None:
    """Whether one side is in each language, in either order; None if it is too short to tell."""
    sample = spread([pair for pair in pairs if pair[0] != pair[1]])
    if not sample:
        return False
    if marked := marked_language(languages):
        left, right = (sum(in_script(pair[side], marked) for pair in sample) for side in (0, 1))
        return 2 * abs(left - right) > len(sample)
    low, high = sorted(sum(odds(pair[side], *languages) for pair in sample) for side in (0, 1))
    if low < 0 < high and high - low >= 2 * _CLEAR:
        return True
    return False if max(low, -high) >= 2 * _CLEAR else None


def agreement(pairs: Sequence[Pair], languages: Sequence[str]) -> float:
    """From 1, if every pair seems to be in the order of `languages`, to -1 if all are turned."""
    if marked := marked_language(languages):
        side = languages.index(marked)
        votes = sum(in_script(p[side], marked) - in_script(p[1 - side], marked) for p in pairs)
    else:
        leads = [odds(first, *languages) - odds(second, *languages) for first, second in pairs]
        votes = sum((lead > 0) - (lead < 0) for lead in leads)
    return votes / max(len(pairs), 1)


def other_languages(name: str, found: Sequence[str], languages: Sequence[str]) -> YakugoError:
    return YakugoError(
        f"{name} is in {' and '.join(found) or 'no stated language'}, "
        f"but {' and '.join(languages)} are needed. Choose a file that has both."
    )


def language_scores(text: str) -> dict[str, float]:
    """The log-probability of the text in each language that the model knows."""
    import py3langid

    return dict(py3langid.rank(f" {text.lower()} "))


def odds(text: str, first: str, second: str) -> float:
    """Log-odds that `text` is in `first` and not in `second`; 0 if the model lacks either."""
    scores = language_scores(text[:_SAMPLE_CHARACTERS])
    difference = scores[first] - scores[second] if first in scores and second in scores else 0
    return float(difference)


def spread(items: Sequence[Item]) -> Sequence[Item]:
    return items[:: len(items) // _SAMPLE + 1]


def _seems_swapped(pairs: list[Pair], languages: Sequence[str], name: str) -> bool:
    first, second = languages
    sample = spread([pair for pair in pairs if pair[0] != pair[1]])
    if marked := marked_language(languages):
        left, right = (sum(in_script(pair[side], marked) for pair in sample) for side in (0, 1))
        if left != right:
            return (left > right) != (first == marked)
        if not left and len(sample) >= _MANY:
            raise YakugoError(
                f"{name} has no {language(marked).name} in the columns that were read. Name the "
                f"{first} and {second} columns in a header or with --columns; or give --swap or "
                "--no-swap."
            )
        evidence = 0.0
    elif len(sample) >= _MANY and (third := _in_another_script(sample, languages)):
        raise other_languages(name, third, languages)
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


def _in_another_script(sample: Sequence[Pair], languages: Sequence[str]) -> list[str]:
    """The language of most pairs, if neither of `languages` has its letters."""
    strange = [
        side for pair in sample for side in pair if not any(can_write(side, c) for c in languages)
    ]
    if 2 * len(strange) <= len(sample):
        return []
    text = " ".join(strange)
    return likeliest(text, [code for code in codes() if in_script(text, code)])[:1]
