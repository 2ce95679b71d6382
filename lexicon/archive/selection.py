"""Which texts the archive holds."""

from collections.abc import Iterable
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from clir.stored import LINK
from corpus.store import Store
from settings.project import Settings

# Kinds of pair that are translations by declaration, or were confirmed to be.
_TRANSLATIONS = ("parallel", "bilingual", "translation")
_LINKED = 0.5  # the mean confidence of its links, from which any other pair is one too
# Translated text adds contexts, but its own terms are answered inside its pairs, and a large memory
# must not drown the documents. So it may add this share to the rest, or in any case so many tokens.
_TRANSLATED_SHARE, _TRANSLATED_TOKENS = 0.5, 30_000

PairLinks = tuple[int, int, str, bytes]  # both texts, the kind of pair, and its packed links


class Selection(NamedTuple):
    """Numbers of texts, for each language. Copies count once."""

    untranslated: list[list[int]]
    translated: list[list[int]]  # those that fit beside the others


def translated_texts(pairs: Iterable[PairLinks]) -> set[int]:
    return {
        number
        for *texts, kind, links in pairs
        if kind in _TRANSLATIONS
        or (links and np.frombuffer(links, LINK)["confidence"].mean() >= _LINKED)
        for number in texts
    }


def stored_pairs(store: Store) -> Iterable[PairLinks]:
    return store.db.execute("SELECT first, second, kind, links FROM pairs WHERE links IS NOT NULL")


def chosen(store: Store, pairs: Iterable[PairLinks], settings: Settings) -> Selection:
    """What the settings let the archive count."""
    mode = settings.lexicon.unpaired
    if mode == "off":
        return Selection([[], []], [[], []])
    found = select(store, set() if mode == "on" else translated_texts(pairs))
    return found if settings.unpaired.parallel else found._replace(translated=[[], []])


def select(store: Store, translated: set[int]) -> Selection:
    sql = "SELECT digest, number, size FROM texts WHERE lang = ? AND NOT stale ORDER BY 1, 2"
    apart, paired = [], []
    for lang in store.languages:
        own: tuple[list[tuple[int, int]], ...] = ([], [])
        for _, rows in groupby(store.db.execute(sql, (lang,)), itemgetter(0)):
            copies = [row[1:] for row in rows]
            own[any(number in translated for number, _ in copies)].append(copies[0])
        apart.append(own[0])
        paired.append(own[1])
    tokens = max(sum(size for _, size in own) for own in apart)
    room = max(_TRANSLATED_SHARE * tokens, _TRANSLATED_TOKENS * (tokens > 0))
    fitting = [
        np.searchsorted(np.cumsum([size for _, size in own]), room) + (room > 0) for own in paired
    ]
    return Selection(
        [[number for number, _ in own] for own in apart],
        [[number for number, _ in own[:count]] for own, count in zip(paired, fitting, strict=True)],
    )
