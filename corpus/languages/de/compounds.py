"""Cuts the closed compounds of a tagged text into their parts, each a token of its own."""

from functools import lru_cache

import numpy as np

from corpus.languages.base import Analysis, Word
from corpus.languages.de.nouns import Part, nouns
from corpus.languages.layout import previous
from corpus.numeric.arrays import bounds, ranges


def with_parts(analysis: Analysis) -> Analysis:
    if not len(analysis.tokens):
        return analysis
    # A word after a name is a surname, whatever else it may be: Helmut Kohl.
    is_name = np.array([_is_name(word) for word in analysis.words])[analysis.tokens]
    follows_name = previous(is_name) & (previous(analysis.ends) < analysis.starts)
    follows_name[analysis.sentence_ends[:-1]] = False
    readings, reading_of = np.unique(analysis.tokens * 2 + follows_name, return_inverse=True)
    cuts = [_parts(analysis.words[code >> 1], bool(code & 1)) for code in readings.tolist()]

    distinct: dict[Word, int] = {}
    numbers = np.array([distinct.setdefault(w, len(distinct)) for cut in cuts for w in cut])
    lengths = np.array([len(word.surface) for cut in cuts for word in cut])
    limits, before = bounds(np.array(list(map(len, cuts)))), bounds(lengths)
    part, token = ranges(limits[reading_of], limits[reading_of + 1])
    first, end = limits[reading_of][token], limits[reading_of + 1][token]
    starts, ends = analysis.starts[token], analysis.ends[token]
    # The parts of a word with a ligature or a soft hyphen share its place, as a contraction's do.
    exact = ends - starts == before[end] - before[first]
    starts = starts + (before[part] - before[first]) * exact
    ends = np.where(exact, starts + lengths[part], ends)
    sentence_ends = np.searchsorted(token, analysis.sentence_ends)
    arrays = (numbers[part], starts, ends, sentence_ends)
    return Analysis(list(distinct), *(array.astype(np.int32) for array in arrays))


def _is_name(word: Word) -> bool:
    if word.role != "P" or not word.surface.istitle():
        return False
    parts = nouns().parts(word.surface.lower())
    return not parts or (len(parts) == 1 and not parts[0].entry.is_common)


@lru_cache(200_000)
def _parts(word: Word, follows_name: bool) -> tuple[Word, ...]:
    """Every noun has a capital, so the tagger takes many a common one for a name."""
    surface, lower = word.surface, word.surface.lower()
    if word.role not in "NP" or not surface.istitle() or len(lower) != len(surface):
        return (word,)
    parts = nouns().parts(lower)
    is_common = len(parts) > 1 or (bool(parts) and parts[0].entry.is_common)
    if word.role == "P" and (not is_common or (follows_name and len(parts) == 1)):
        return (word,)
    if not parts:
        last = nouns().last(lower) if word.lemma == surface else None
        lemma = surface[: -len(last.written)] + last.entry.lemma.lower() if last else word.lemma
        return (word._replace(lemma=lemma),)
    words, start = [], 0
    for part in parts:
        words.append(_word(surface[start : start + len(part.written)], part))
        start += len(part.written)
    return tuple(words)


def _word(surface: str, part: Part) -> Word:
    if part.entry.lemma.istitle():
        return Word(surface, part.entry.lemma, "NOUN", "N")
    return Word(surface, part.entry.lemma, "X", "F")  # an adjective, or the stem of a verb
