"""Chooses among a dictionary's many entries for a name in a document.

It lists Hashinomoto beside Hashimoto for 橋本, and "triple" before Mie for 三重. The tagger has
seen the name in its sentence, and knows the usual reading.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from corpus.folding import fold
from corpus.languages import language
from corpus.store import Store, seeds
from corpus.terms import Terms
from corpus.transliteration import Letters
from lexicon.results import Answer


def as_read(
    store: Store, found: Terms, names: Mapping[str, int], answers: Mapping[str, Answer]
) -> dict[str, Answer]:
    """For the `names` that only the default dictionary answers. Each has its number in `found`."""
    lang = found.side.lang
    if not language(lang).many_readings:
        return {}
    own = seeds.translations(store, list(names), lang != store.languages[0])
    chosen = {}
    for name, number in names.items():
        every = answers[name].translations
        if every and every[0].origin == "dictionary" and not own.get(fold(name)):
            entries = [one for one in every if one.in_dictionary]
            read = _plain(found.letters[np.array([number])])
            best = max(
                entries,
                key=lambda t: (_plain(Letters.of([t.target])) == read, t.target[0].isupper()),
            )
            chosen[name] = replace(answers[name], translations=(best,))
    return chosen


def _plain(letters: Letters) -> bytes:
    return letters.plain().codes.tobytes()
