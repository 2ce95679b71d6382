"""The romanised words of linked sentences, and the words in kanji that can be read that way."""

import numpy as np
from scipy import sparse

from clir.pseudo_parallel import Bitext
from clir.sentence_alignment import Links
from corpus.languages import language
from corpus.numeric.arrays import Floats, Ints, ranges
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import largest
from corpus.readings import Characters, Readings, best_run, may_be_romanised
from corpus.transliteration import LONGEST

_LEAST_ODDS = 2.0  # a sentence offers some fifty runs, but few can be read as any given word


def odds_between_words(bitext: Bitext, links: Links, readings: Readings) -> sparse.csr_array:
    """Log odds, with the first language in the rows."""
    reverse = language(bitext[0].terms.side.lang).many_readings
    latin, read = bitext[reverse].terms, bitext[not reverse].terms
    own, other = (links.second, links.first) if reverse else (links.first, links.second)
    letters, limits = latin.side.vocabulary.letters, latin.side.sentence_bounds
    fits = may_be_romanised(letters) & (letters.lengths > 2)
    tokens, link = ranges(limits[own], limits[own + 1])
    kept = fits[latin.side.tokens[tokens]] & latin.side.content[tokens]
    tokens, sentences, plain = tokens[kept], other[link[kept]], letters.plain()
    written = Characters.of_words(read.side).only(read.side.tokens)
    characters, starts = readings.numbered(written)
    windows = starts[read.side.sentence_bounds]
    odds, runs = _best_runs(
        readings,
        plain.codes,
        plain.bounds,
        latin.side.tokens[tokens],
        characters,
        windows[sentences],
        windows[sentences + 1],
    )
    found = np.flatnonzero(odds >= _LEAST_ODDS)
    covered, run = ranges(
        np.searchsorted(starts, runs[0, found], "right") - 1,
        np.searchsorted(starts, runs[1, found]),
    )
    held = read.word_of[covered] >= 0
    pairs = (latin.word_of[tokens[found[run[held]]]], read.word_of[covered[held]])
    shape = (len(bitext[0].terms), len(bitext[1].terms))
    return largest(pairs[reverse], pairs[not reverse], odds[found[run[held]]], shape)


@compiled
def _best_runs(
    readings: Readings,
    codes: Ints,
    code_bounds: Ints,
    words: Ints,
    characters: Ints,
    starts: Ints,
    ends: Ints,
) -> tuple[Floats, Ints]:
    odds, runs = np.zeros(len(words), np.float32), np.zeros((2, len(words)), np.int64)
    scratch = np.zeros((2, LONGEST + 1))
    for k in range(len(words)):
        word = codes[code_bounds[words[k]] : code_bounds[words[k] + 1] - 1]
        odds[k], first, last = best_run(readings, word, characters[starts[k] : ends[k]], scratch)
        runs[0, k], runs[1, k] = starts[k] + first, starts[k] + last
    return odds, runs
