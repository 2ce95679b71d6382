"""Whether a romanised term reads as the kanji of the other, by any of their readings."""

from typing import NamedTuple

import numpy as np

from corpus.languages import language
from corpus.numeric.arrays import Floats, Ints, bounds, ranges
from corpus.numeric.compiled import compiled
from corpus.readings import Readings, best_run
from corpus.transliteration import LONGEST
from lexicon.candidates import Candidates, Features
from lexicon.phrases import Phrases


class Matches(NamedTuple):
    """One value for each pair of a romanised term and one in kanji."""

    odds: Floats  # the log odds of the words that read as some run of its characters
    letters: Floats  # the share of the first that those words are
    characters: Floats  # the share of the second that they cover


def features(
    readings: Readings | None, source: Phrases, target: Phrases, candidates: Candidates
) -> Features:
    """The same in both directions."""
    if readings is None:
        return {}
    if language(source.lang).many_readings:
        found = matches(readings, target, source, candidates.targets, candidates.sources)
    else:
        found = matches(readings, source, target, candidates.sources, candidates.targets)
    return {
        "reading.odds": np.log1p(np.maximum(found.odds, 0) / 2),
        "reading.letters": found.letters,
        "reading.characters": found.characters,
        "reading.whole": found.characters**4 * np.minimum(np.maximum(found.odds, 0) / 8, 1),
    }


def matches(readings: Readings, latin: Phrases, read: Phrases, left: Ints, right: Ints) -> Matches:
    """Word by word, so that names match in either order, and beside translated words."""
    (a, left), (b, right) = (np.unique(terms, return_inverse=True) for terms in (left, right))
    limits = latin.structure.bounds
    words = latin.word_letters[ranges(limits[a], limits[a + 1])[0]].plain()
    written = (bounds(latin.sizes[a]), words.codes, words.bounds)
    characters = readings.numbered(read.characters.only(b))
    return Matches(*_match(readings, *written, left, *characters, right))


@compiled
def _match(
    table: Readings,
    word_bounds: Ints,
    codes: Ints,
    code_bounds: Ints,
    left: Ints,
    characters: Ints,
    character_bounds: Ints,
    right: Ints,
) -> Floats:
    found, scratch = np.zeros((3, len(left)), np.float32), np.zeros((2, LONGEST + 1))
    for k in range(len(left)):
        own = characters[character_bounds[right[k]] : character_bounds[right[k] + 1]][:LONGEST]
        letters, taken = 0, 0
        for word in range(word_bounds[left[k]], word_bounds[left[k] + 1]):
            spelt = codes[code_bounds[word] : code_bounds[word + 1] - 1]
            letters += len(spelt)
            odds, start, end = best_run(table, spelt, own, scratch)
            covered = (1 << end) - (1 << start)
            if len(spelt) and covered and not covered & taken:
                taken |= covered
                found[0, k] += odds
                found[1, k] += len(spelt)
        found[1, k] /= max(letters, 1)
        for at in range(len(own)):
            found[2, k] += (taken >> at & 1) / len(own)
    return found
