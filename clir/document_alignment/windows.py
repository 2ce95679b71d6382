"""The pair stage: finds the pairs of a range of days, and those that the documents declare."""

import hashlib
from collections.abc import Iterable, Iterator
from typing import Any

from clir.document_alignment.matching import match
from clir.document_alignment.translator import translated
from corpus.idf import DocumentFrequencies
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store, texts
from corpus.store.pairs import Pair
from corpus.workers import Workers
from settings.learning import PairingSettings

Days = tuple[int, int]  # ordinals, both included

_BATCH_TOKENS = 400_000
_CURRENT = "texts t JOIN documents d ON d.number = t.document AND NOT t.stale"


def all_days(store: Store) -> list[int]:
    sql = "SELECT DISTINCT day FROM texts WHERE lang = ? AND day IS NOT NULL ORDER BY day"
    return [row[0] for row in store.rows(sql, store.languages[0])]


def days_touched(store: Store, numbers: Iterable[int], options: PairingSettings) -> list[int]:
    """The days of the first language whose pairs these texts may change, as partners or rivals."""
    before, after = options.days_before, options.days_after
    days: set[int] = set()
    sql = "SELECT DISTINCT lang, day FROM texts WHERE number IN {} AND day IS NOT NULL"
    for lang, day in store.rows_in(sql, numbers):
        back, ahead = (before + after,) * 2 if lang == store.languages[0] else (after, before)
        days.update(range(day - back, day + ahead + 1))
    return sorted(days)


def pair_days(
    store: Store,
    days: list[int],
    seeds: Seeds,
    options: PairingSettings,
    workers: Workers,
    progress: Progress,
) -> list[Pair]:
    """Every pair by content whose first text is from one of the days."""
    batches = _batches(store, days, options.days_before + options.days_after)
    shared = workers.share(seeds)
    calls = ((*_load(store, batch, options), shared, options) for batch in batches)
    found = []
    for done, (batch, matches) in enumerate(
        zip(batches, workers.map_compiled(match, calls), strict=True), 1
    ):
        rows = zip(*(column.tolist() for column in vars(matches).values()), strict=True)
        pairs = _pairs(store, [(a, b, "news" if sure else "related", c) for a, b, c, sure in rows])
        found += [pair for pair in pairs if batch[0] <= (pair.day or 0) <= batch[1]]
        progress("Pairing articles", done, len(batches))
    wanted = set(days)
    return [pair for pair in found if pair.day in wanted]


def _batches(store: Store, days: list[int], reach: int) -> list[Days]:
    sql = "SELECT day, sum(size) FROM texts WHERE day IN {} AND lang = ? GROUP BY day ORDER BY day"
    batches: list[Days] = []
    tokens = 0
    for day, size in store.rows_in(sql, days, store.languages[0]):
        # A batch spans days that nobody asked for only where the gap is short or empty.
        near = batches and (
            day - batches[-1][1] <= 2 * reach or _skips_none(store, batches[-1][1], day)
        )
        # Each batch also loads its edges, so one much shorter than the window would be wasteful.
        if near and (tokens < _BATCH_TOKENS or day - batches[-1][0] <= reach):
            batches[-1] = (batches[-1][0], day)
            tokens += size
        else:
            batches.append((day, day))
            tokens = size
    return batches


def _skips_none(store: Store, last: int, day: int) -> bool:
    sql = "SELECT min(day) FROM texts WHERE lang = ? AND day > ?"
    return store.value(sql, store.languages[0], last) == day


def _load(store: Store, batch: Days, options: PairingSettings) -> tuple[Any, Any]:
    before, after = options.days_before, options.days_after
    reaches = ((before + after, before + after), (before, after))
    sides = []
    for lang, (back, ahead) in zip(store.languages, reaches, strict=True):
        rows = store.rows(
            "SELECT number FROM texts "
            "WHERE lang = ? AND day BETWEEN ? AND ? AND kind = 'document' AND NOT stale",
            lang,
            batch[0] - back,
            batch[1] + ahead,
        )
        sides.append(texts.load(store, lang, [row[0] for row in rows], bool(options.mt_command)))
    if options.mt_command:
        sides[0] = translated(sides[0], sides[1].lang, options.mt_command)
    return tuple(sides), tuple(DocumentFrequencies.load(store, side) for side in sides)


def declared(store: Store, after: int) -> list[Pair]:
    """Pairs with a text numbered above `after` that need no search: aligned segments, the two
    halves of a bilingual document, and articles that name each other by hreflang."""
    found = set(_by_hreflang(store, after))
    first = store.languages[0]
    halves = (
        ("bilingual", "t.kind = 'embedded'", "o.number = d.number"),
        ("parallel", "t.kind = 'parallel'", "o.id = d.id AND o.lang != d.lang AND NOT o.retired"),
    )
    for kind, which, joined in halves:
        for lang, own, other in store.rows(
            f"SELECT t.lang, t.number, u.number FROM {_CURRENT} CROSS JOIN documents o ON {joined} "
            "CROSS JOIN texts u ON u.document = o.number AND +u.lang != t.lang AND NOT u.stale "
            f"WHERE t.number > ? AND {which}",
            after,
        ):
            found.add((own, other, kind, 1.0) if lang == first else (other, own, kind, 1.0))
    return _pairs(store, sorted(found))


def _by_hreflang(store: Store, after: int) -> Iterator[tuple[int, int, str, float]]:
    fresh = f"{_CURRENT} CROSS JOIN %s CROSS JOIN texts u ON u.document = o.number"
    for joined in (
        "alternates l ON l.document = d.number "
        "CROSS JOIN documents o ON o.url = l.url AND o.url != ''",
        "alternates l ON l.url = d.url CROSS JOIN documents o ON o.number = l.document",
    ):
        for lang, own, other in store.rows(
            f"SELECT t.lang, t.number, u.number FROM {fresh % joined} WHERE t.number > ? "
            "AND +u.lang != t.lang AND NOT u.stale AND t.kind = 'document' AND u.kind = 'document'",
            after,
        ):
            first, second = (own, other) if lang == store.languages[0] else (other, own)
            yield first, second, "hreflang", 1.0


def _pairs(store: Store, found: list[tuple[int, int, str, float]]) -> list[Pair]:
    sql = "SELECT number, digest, day FROM texts WHERE number IN {}"
    facts = {n: rest for n, *rest in store.rows_in(sql, {n for row in found for n in row[:2]})}
    return [
        Pair(a, b, kind, score, _key(facts[a][0], facts[b][0]), facts[a][1])
        for a, b, kind, score in found
    ]


def _key(first_digest: str, second_digest: str) -> int:
    mixed = hashlib.blake2b(f"{first_digest}{second_digest}".encode(), digest_size=8)
    return int.from_bytes(mixed.digest(), signed=True)


def yielding(by_content: list[Pair], by_declaration: list[Pair]) -> list[Pair]:
    """All the pairs, less guesses about an article whose translation is declared."""
    taken = {n for pair in by_declaration if pair.kind == "hreflang" for n in pair[:2]}
    return by_declaration + [
        p for p in by_content if p.first not in taken and p.second not in taken
    ]


def without_copies(store: Store, pairs: list[Pair], counted: Iterable[Pair] = ()) -> list[Pair]:
    """The pairs to count, in the order of their keys: a recurring text is counted on one day."""
    earlier = list(counted)
    sql = "SELECT number, lang || digest FROM texts WHERE number IN {}"
    digests = dict(store.rows_in(sql, {n for pair in earlier + pairs for n in pair[:2]}))
    original = {digests[number]: number for pair in earlier for number in pair[:2]}
    keys = {pair.key for pair in earlier}
    kept = []
    for pair in sorted(pairs, key=lambda pair: (pair.day or 0, pair.key, pair.first, pair.second)):
        if pair.key not in keys and all(original.get(digests[n], n) == n for n in pair[:2]):
            original.update((digests[number], number) for number in pair[:2])
            keys.add(pair.key)
            kept.append(pair)
    return sorted(kept, key=lambda pair: pair.key)
