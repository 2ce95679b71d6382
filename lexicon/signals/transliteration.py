"""Whether two terms sound alike: katakana, readings of kanji names, Latin letters, cognates."""

import numpy as np

from corpus.languages import language
from corpus.numeric.arrays import Bools, Floats, Ints, ranges
from corpus.terms import Terms
from corpus.transliteration import UNRELATED, Letters
from lexicon.candidates import Candidates, Columns
from lexicon.paired.evidence import View


def spoken_tokens(terms: Terms) -> Ints:
    """For each term, a bit for each token that may be a transliteration."""
    side = terms.side
    starts = terms.starts[terms.typical]
    tokens, term = ranges(starts, terms.ends[terms.typical])
    spoken = (side.vocabulary.spelt_by_sound[side.tokens] & side.content)[tokens]
    bits = spoken * 2.0 ** (tokens - starts[term])
    return np.bincount(term, bits, len(terms)).astype(np.int64)


def describe(
    view: View, candidates: Candidates, spoken: tuple[Ints, Ints], translated: Ints
) -> Columns:
    """`translated` has, for each candidate and side, the tokens that the dictionary explains."""
    a, b = view.source.terms, view.target.terms
    sources, targets = candidates.sources, candidates.targets
    whole, rest = np.full((2, len(candidates)), UNRELATED, np.float32)
    a_bits, b_bits = spoken[0][sources], spoken[1][targets]
    rows = np.flatnonzero((a_bits > 0) & (b_bits > 0))
    whole[rows] = view.spelling.evidence(a.letters, b.letters, sources[rows], targets[rows], True)
    if language(a.side.lang).spaced != language(b.side.lang).spaced:
        # Japanese puts the family name first.
        two = rows[(a.sizes[sources[rows]] == 2) & (b.sizes[targets[rows]] > 1)]
        backwards = _letters(a, sources[two], a_bits[two], backwards=True)
        odds = view.spelling.evidence(backwards, b.letters, np.arange(len(two)), targets[two], True)
        whole[two] = np.maximum(whole[two], odds - 1)
    a_rest, b_rest = a_bits & ~translated[:, 0], b_bits & ~translated[:, 1]
    rows = np.flatnonzero((a_rest > 0) & (b_rest > 0))
    left, right = _letters(a, sources[rows], a_rest[rows]), _letters(b, targets[rows], b_rest[rows])
    each = np.arange(len(rows))
    rest[rows] = view.spelling.evidence(left, right, each, each, screen=True)
    length = a.letters.lengths[sources] + b.letters.lengths[targets] + 4
    return {
        "sound.likely": 1 / (1 + np.exp(2 - np.maximum(whole, rest) / 2)),
        "sound.whole": _above_chance(whole),
        "sound.whole_a_letter": np.maximum(whole + 4, 0) / length,
        "sound.rest": _above_chance(rest),
        "sound.target_unexplained": ((b_rest > 0) & (rest < 0)).astype(np.float32),
        "sound.same": (a.ids[sources] == b.ids[targets]).astype(np.float32),
    }


def _above_chance(odds: Floats) -> Floats:
    return np.log1p(np.maximum(odds + 6, 0) / 4)


def _letters(terms: Terms, wanted: Ints, bits: Ints, backwards: bool = False) -> Letters:
    starts, ends = terms.starts[terms.typical[wanted]], terms.ends[terms.typical[wanted]]
    tokens, which = ranges(starts, ends)
    if backwards:
        tokens = starts[which] + ends[which] - 1 - tokens
    kept: Bools = (bits[which] >> (tokens - starts[which]) & 1) > 0
    side = terms.side
    return side.vocabulary.letters.joined(side.tokens[tokens[kept]], which[kept], len(wanted))
