"""Profiles and names on disk, so that a new text is searched for without loading the old ones."""

import numpy as np
from scipy import sparse

from clir.document_alignment.bags import Bags
from clir.document_alignment.retrieval import POSTINGS, Profiles
from clir.word_table import WordTable
from corpus.numeric.arrays import Ints, distinct, ranks_within, run_starts
from corpus.numeric.matrices import cells
from corpus.store import Store, profiles
from corpus.store.profiles import Postings


def add(store: Store, bags: Bags, found: Profiles, table: WordTable) -> None:
    """Adding a text again replaces its postings."""
    rows, columns, weights = cells(found.vectors)
    names, holders = bags.named
    new = (
        np.concatenate([_features(table)[columns], names]),
        np.concatenate([found.numbers[rows], holders]),
        np.concatenate([weights, np.ones(len(names), np.float32)]),
    )
    old = _current(store, bags.lang, new[0])
    others = ~np.isin(old[1], bags.numbers)
    features, numbers, weights = (
        np.concatenate([before[others], now]) for before, now in zip(old, new, strict=True)
    )
    order = np.argsort(features)
    sizes = np.diff(run_starts(features[order]), append=len(order))
    crowded = np.flatnonzero(np.repeat(sizes > POSTINGS, sizes))
    ranks = ranks_within(features[order[crowded]], weights[order[crowded]])
    kept = np.delete(order, crowded[ranks >= POSTINGS])
    profiles.write(store, bags.lang, (features[kept], numbers[kept], weights[kept]))


def sharing(store: Store, lang: str, queries: Profiles, table: WordTable) -> Profiles:
    """Those parts of a language's stored profiles that the queries can meet."""
    every, used = _features(table), distinct(queries.vectors.indices)
    used = used[np.argsort(every[used])]
    features, numbers, weights = _current(store, lang, every[used])
    texts, rows = np.unique(numbers, return_inverse=True)
    columns = used[np.searchsorted(every[used], features)]
    return Profiles(texts, sparse.csr_array((weights, (rows, columns)), (len(texts), len(every))))


def named(store: Store, lang: str, names: Ints) -> tuple[Ints, Ints]:
    """The stored holders of these names, as `by_name` takes them."""
    return _current(store, lang, names)[:2]


def _features(table: WordTable) -> Ints:
    """What the columns of profiles are stored under. A word may have one key in both languages."""
    return np.concatenate([table.keys[0], ~table.keys[1]])


def _current(store: Store, lang: str, wanted: Ints) -> Postings:
    """Withdrawn texts stay in the index until their features are next written."""
    features, numbers, weights = profiles.of(store, lang, distinct(wanted).tolist())
    sql = "SELECT number FROM texts WHERE number IN {} AND NOT stale"
    kept = np.isin(numbers, [row[0] for row in store.rows_in(sql, distinct(numbers).tolist())])
    return features[kept], numbers[kept], weights[kept]
