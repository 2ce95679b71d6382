"""How common words are in general language, by the lists of the wordfreq package."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from importlib.metadata import version

import numpy as np

from corpus.atomic import atomic_file
from corpus.identity import term_ids
from corpus.numeric.arrays import Floats, Ints, bounds, positions
from corpus.termhood.cues import cues
from corpus.user_folders import cache_folder
from settings.errors import YakugoError

UNSEEN = 1e-8  # the lists end here


def frequencies(lang: str, words: Sequence[str]) -> Floats:
    """The share of running text that each lower-case word makes up."""
    if (own := _table(lang)) is not None:
        return _looked_up(own, words)
    tables = [table for code in cues(lang).relatives if (table := _table(code)) is not None]
    if not tables or not words:
        # Zipf's law of abbreviation: each further letter about halves a word's frequency.
        return np.maximum(0.003 * 0.5 ** np.array([len(word) for word in words], float), UNSEEN)
    spellings = [_respelt(word, cues(lang).respellings) for word in words]
    every = [spelling for some in spellings for spelling in some]
    best = np.max([_looked_up(table, every) for table in tables], axis=0)
    return np.maximum.reduceat(best, bounds(np.array([len(some) for some in spellings]))[:-1])


def _looked_up(table: Ints, words: Sequence[str]) -> Floats:
    at = positions(table[0], term_ids(words)[0])
    return np.where(at >= 0, 10 ** (table[1][at] / -100), UNSEEN)


@cache
def _table(lang: str) -> Ints | None:
    """Kept in the user's cache folder, since loading wordfreq would slow every daily update."""
    path = cache_folder() / f"wordfreq-{version('wordfreq')}-{lang}.npy"
    with suppress(OSError, ValueError, EOFError):
        return np.load(path, mmap_mode="r")
    if (table := _from_wordfreq(lang)) is not None:
        with suppress(YakugoError), atomic_file(path) as draft:  # the folder may be read-only
            np.save(draft, table)
    return table


def _from_wordfreq(lang: str) -> Ints | None:
    """Two rows: the sorted ids of the words, and how many hundredths of a power of ten each
    one's frequency lies below 1."""
    import wordfreq

    if lang not in wordfreq.available_languages():
        return None
    bands = wordfreq.get_frequency_list(lang)
    ids = term_ids([word for band in bands for word in band])[0]
    centibels = np.repeat(np.arange(len(bands)), [len(band) for band in bands])
    order = np.argsort(ids)
    return np.stack([ids[order], centibels[order]])


def _respelt(word: str, respellings: dict[str, str]) -> set[str]:
    found = {word}
    for own, options in respellings.items():
        if own in word:
            found |= {one.replace(own, other) for one in found for other in options.split("|")}
    return found
