"""Which texts the archive holds."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from clir.stored import LINK
from corpus.store import Store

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


def select(store: Store, translated: set[int]) -> Selection:
    sql = "SELECT digest, number, size FROM texts WHERE lang = ? AND NOT stale ORDER BY 1, 2 DESC"
    apart, paired = [], []
    for lang in store.languages:
        rows = store.rows(sql, lang)
        has_translation = {digest for digest, number, _ in rows if number in translated}
        originals = {digest: (number, size) for digest, number, size in rows}
        apart.append([text for key, text in originals.items() if key not in has_translation])
        paired.append([text for key, text in originals.items() if key in has_translation])
    tokens = max(sum(size for _, size in own) for own in apart)
    room = max(_TRANSLATED_SHARE * tokens, _TRANSLATED_TOKENS * (tokens > 0))
    fitting = [
        np.searchsorted(np.cumsum([size for _, size in own]), room) + (room > 0) for own in paired
    ]
    return Selection(
        [[number for number, _ in own] for own in apart],
        [[number for number, _ in own[:count]] for own, count in zip(paired, fitting, strict=True)],
    )
