"""Pairs dated texts, each with those of its date window."""

from collections.abc import Iterable
from typing import Any

from clir.document_alignment.matching import match
from clir.document_alignment.translator import translated
from corpus.idf import DocumentFrequencies
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store, pairs, texts
from corpus.store.pairs import Pair
from corpus.workers import Workers
from settings.learning import PairingSettings

Days = tuple[int, int]  # ordinals, both included

_BATCH_TOKENS = 400_000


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
        guessed = [(a, b, "news" if sure else "related", c) for a, b, c, sure in rows]
        found += [
            pair
            for pair in pairs.completed(store, guessed)
            if batch[0] <= (pair.day or 0) <= batch[1]
        ]
        progress("Pairing articles", done, len(batches))
    wanted = set(days)
    return [pair for pair in found if pair.day in wanted]


def _batches(store: Store, days: list[int], reach: int) -> list[Days]:
    """Their edges sway a doubtful pair, so withdrawn texts must not move them."""
    sql = (
        "SELECT day, sum(size) FROM texts WHERE day IN {} AND lang = ? AND NOT stale "
        "GROUP BY day ORDER BY day"
    )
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
    sql = "SELECT min(day) FROM texts WHERE lang = ? AND day > ? AND NOT stale"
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
