"""How much larger one language's index is than the other's."""

from statistics import median

from corpus.folding import fold
from corpus.store import Store, terms, web
from lexicon import known

_PHRASES_READ = 2000
_SURE = 0.9
_LEAST_HITS = 10  # of a pair's two sides together; smaller counts say little of a ratio
_LEAST_PAIRS = 8


def size_ratio(store: Store) -> float:
    """The second language's index over the first's. Where an engine does not tell its size, this
    is the median ratio of the stored hits of known translations, and until there are some, 1."""
    first, second = (web.index_size(store, lang) for lang in store.languages)
    if first and second:
        return second / first
    ratios = [(b + 1) / (a + 1) for a, b in _known_pairs(store) if a + b >= _LEAST_HITS]
    return median(ratios) if len(ratios) >= _LEAST_PAIRS else 1.0


def _known_pairs(store: Store) -> list[tuple[int, int]]:
    """The hits of both sides of dictionary entries and of sure learned pairs."""
    lang = store.languages[0]
    sources, targets = (web.latest_hits(store, code, _PHRASES_READ) for code in store.languages)
    rows = terms.by_form(store, lang, map(fold, sources))
    entries = known.dictionary_entries(store, lang, [(phrase, None) for phrase in sources])
    found = []
    for (phrase, hits), listed in zip(sources.items(), entries, strict=True):
        row = rows.get(fold(phrase))
        options = map(web.phrase_key, [row.best] if row and row.score >= _SURE else listed)
        if counts := [targets[key] for key in options if key in targets]:
            found.append((hits, max(counts)))
    return found
