"""Whether two terms sound alike: katakana, readings of kanji, Latin letters, cognates."""

import numpy as np

from corpus.languages import language
from corpus.numeric.arrays import Floats, Ints
from corpus.numeric.compiled import compiled
from corpus.transliteration import END, UNRELATED, Letters, TransliterationModel
from lexicon.candidates import Candidates, Features
from lexicon.phrases import SHAPES, Phrases

_SYMBOLS = END + 1
_EVERY_WORD = 2**31 - 1
_NAME = SHAPES.index("name")


def whole_odds(
    model: TransliterationModel, a: Phrases, b: Phrases, sources: Ints, targets: Ints
) -> Floats:
    """Log odds that each pair of terms is one name or word."""
    odds = model.evidence(a.letters, b.letters, sources, targets, screen=True)
    # The quick test turns away names whose consonants change much, such as Luther and ルーサー.
    again = np.flatnonzero((odds == UNRELATED) & (a.sizes[sources] == 1) & (b.sizes[targets] == 1))
    again = again[np.minimum(a.shapes[sources[again], _NAME], b.shapes[targets[again], _NAME]) > 0]
    odds[again] = model.evidence(a.letters, b.letters, sources[again], targets[again])
    if language(a.lang).rules.family_name_first != language(b.lang).rules.family_name_first:
        two = np.flatnonzero((a.sizes[sources] == 2) & (b.sizes[targets] > 1))
        own, place = np.unique(sources[two], return_inverse=True)
        backwards = a.spelt(own, np.full(len(own), _EVERY_WORD), backwards=True)
        swapped = model.evidence(backwards, b.letters, place, targets[two], screen=True)
        odds[two] = np.maximum(odds[two], swapped - 1)
    return odds


def features(
    model: TransliterationModel,
    a: Phrases,
    b: Phrases,
    candidates: Candidates,
    whole: Floats,
    translated: Ints,
) -> Features:
    """`whole` are the `whole_odds`. `translated` has, for each candidate and side, a bit for each
    word that the dictionary explains; the other words are the rest."""
    sources, targets = candidates.sources, candidates.targets
    a_rest = ~translated[:, 0] & (1 << a.sizes[sources]) - 1
    b_rest = ~translated[:, 1] & (1 << b.sizes[targets]) - 1
    a_spoken, b_spoken = a_rest & a.spoken[sources], b_rest & b.spoken[targets]

    def odds_of(a_bits: Ints, b_bits: Ints, known: Floats, differ: Ints) -> Floats:
        odds = np.where((a_bits > 0) & (b_bits > 0), known, np.float32(UNRELATED))
        rows = np.flatnonzero((a_bits > 0) & (b_bits > 0) & (differ > 0))
        left, right = a.spelt(sources[rows], a_bits[rows]), b.spelt(targets[rows], b_bits[rows])
        each = np.arange(len(rows))
        odds[rows] = model.evidence(left, right, each, each, screen=True)
        return odds

    # Common words in kanji seldom sound like their translation, unless it is romanised Japanese.
    read = odds_of(a_rest, b_rest, whole, translated[:, 0] | translated[:, 1])
    rest = odds_of(a_spoken, b_spoken, read, (a_rest ^ a_spoken) | (b_rest ^ b_spoken))
    length = a.letters.lengths[sources] + b.letters.lengths[targets] + 4
    of_source, of_target = _shared_trigrams(
        *_plain(a.letters, sources), *_plain(b.letters, targets)
    )
    return {
        "sound.likely": 1 / (1 + np.exp(2 - np.maximum(whole, rest) / 2)),
        "sound.whole": above_chance(whole),
        "sound.whole_a_letter": np.maximum(whole + 4, 0) / length,
        "sound.rest": above_chance(rest),
        "sound.rest_as_read": above_chance(read),
        "sound.source_trigrams": of_source,
        "sound.target_trigrams": of_target,
        "sound.target_unexplained": ((b_spoken > 0) & (rest < 0)).astype(np.float32),
        "sound.same": (a.ids[sources] == b.ids[targets]).astype(np.float32),
    }


def above_chance(odds: Floats) -> Floats:
    """Log odds on a scale that is zero for unrelated words, and flattens for sure ones."""
    return np.log1p(np.maximum(odds + 6, 0) / 4)


def _plain(letters: Letters, terms: Ints) -> tuple[Ints, Ints, Ints]:
    own, place = np.unique(terms, return_inverse=True)
    plain = letters[own].plain()
    return plain.codes, plain.bounds, place


@compiled
def _mark(codes: Ints, marks: Ints, mark: int, other_marks: Ints) -> float:
    """Mark a string's trigrams, and give the share of them that the other string marked."""
    trigram, shared = 0, 0
    for at in range(len(codes) - 1):
        trigram = trigram % _SYMBOLS**2 * _SYMBOLS + codes[at]
        if at >= 2:
            marks[trigram] = mark
            shared += other_marks[trigram] == mark
    return shared / max(len(codes) - 3, 2)


@compiled
def _shared_trigrams(
    a_codes: Ints, a_bounds: Ints, left: Ints, b_codes: Ints, b_bounds: Ints, right: Ints
) -> Floats:
    """The share of each string that the other holds, in whatever order their words stand."""
    shares = np.zeros((2, len(left)), np.float32)
    marks = np.full((2, _SYMBOLS**3), -1, np.int32)
    for k in range(len(left)):
        a = a_codes[a_bounds[left[k]] : a_bounds[left[k] + 1]]
        b = b_codes[b_bounds[right[k]] : b_bounds[right[k] + 1]]
        _mark(a, marks[0], k, marks[1])
        shares[1, k] = _mark(b, marks[1], k, marks[0])
        shares[0, k] = _mark(a, marks[0], k, marks[1])
    return shares
