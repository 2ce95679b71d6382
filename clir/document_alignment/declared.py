"""Pairs that need no search, because the documents declare them."""

from collections.abc import Iterator

from corpus.store import Store, pairs
from corpus.store.pairs import Found, Pair

_CURRENT = "texts t JOIN documents d ON d.number = t.document AND NOT t.stale"


def declared(store: Store, after: int) -> list[Pair]:
    """Pairs with a text numbered above `after` that need no search: aligned segments, the two
    halves of a bilingual document, and documents that name each other by hreflang or by id."""
    found = set(_by_hreflang(store, after))
    first = store.languages[0]
    # Where all texts are new, one language's segments lead to all the pairs.
    segments = "t.kind = 'parallel' AND (?1 OR +t.lang = ?2)"
    halves = (
        ("bilingual", "t.kind = 'embedded'", "o.number = d.number"),
        ("parallel", segments, "o.id = d.id AND o.lang != d.lang AND NOT o.retired"),
    )
    for kind, which, joined in halves:
        for is_first, own, other in store.db.execute(
            f"SELECT t.lang = ?2, t.number, u.number FROM {_CURRENT} "
            f"CROSS JOIN documents o ON {joined} "
            "CROSS JOIN texts u ON u.document = o.number AND +u.lang != t.lang AND NOT u.stale "
            f"WHERE t.number > ?1 AND {which}",
            (after, first),
        ):
            found.add((own, other, kind, 1.0) if is_first else (other, own, kind, 1.0))
    return pairs.completed(store, sorted(found))


def _by_hreflang(store: Store, after: int) -> Iterator[Found]:
    fresh = f"{_CURRENT} CROSS JOIN %s CROSS JOIN texts u ON u.document = o.number"
    for joined in (
        "alternates l ON l.document = d.number "
        "CROSS JOIN documents o ON o.url = l.url AND o.url != ''",
        "alternates l ON l.url = d.url CROSS JOIN documents o ON o.number = l.document",
        "alternates l ON l.document = d.number "
        "CROSS JOIN documents o ON o.id = l.url AND NOT o.retired",
        "alternates l ON l.url = d.id CROSS JOIN documents o ON o.number = l.document",
    ):
        for lang, own, other in store.rows(
            f"SELECT t.lang, t.number, u.number FROM {fresh % joined} WHERE t.number > ? "
            "AND +u.lang != t.lang AND NOT u.stale AND t.kind = 'document' AND u.kind = 'document'",
            after,
        ):
            first, second = (own, other) if lang == store.languages[0] else (other, own)
            yield first, second, "hreflang", 1.0
