"""The pair stage: all the pairs of a project, or those gained and lost since the last update."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from clir.document_alignment import search, windows
from clir.document_alignment.declared import declared
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store, pairs
from corpus.store.pairs import Pair
from corpus.workers import Workers
from settings.learning import PairingSettings

_GUESSED = ("news", "related")
# Translations have cosines of about 0.5. A weaker pair may only share a story, so its texts are
# still searched for a translation outside their window.
_FIRM = 0.35


@dataclass(frozen=True)
class Pairing:
    every: list[Pair]
    counted: list[Pair]  # without pairs of copies, in the order of their keys


@dataclass(frozen=True)
class Difference:
    added: list[Pair]
    kept: list[Pair]  # found again, perhaps with another score
    removed: list[Pair]
    to_count: list[Pair]
    to_uncount: list[Pair]


def all_pairs(
    store: Store,
    seeds: Seeds,
    options: PairingSettings,
    workers: Workers,
    progress: Progress,
    earlier: Pairing | None = None,
) -> Pairing:
    """Pair every text. `earlier` is what this update found with a smaller dictionary."""
    guessed = windows.pair_days(store, windows.all_days(store), seeds, options, workers, progress)
    certain = (
        [p for p in earlier.every if p.kind not in _GUESSED] if earlier else declared(store, 0)
    )
    if options.translations and not earlier:
        settled = _settled(_yielding(guessed, certain))

        def unsettled(numbers: Collection[int]) -> list[int]:
            return sorted(set(numbers) - settled)

        certain += pairs.completed(
            store, search.among_all(store, unsettled, seeds, workers, progress)
        )
    every = _yielding(guessed, certain)
    if earlier and (not every or every == earlier.every):
        return earlier
    return Pairing(every, _without_copies(store, every))


def changed_pairs(
    store: Store,
    seeds: Seeds,
    options: PairingSettings,
    last_text: int,
    withdrawn: list[int],
    workers: Workers,
    progress: Progress,
) -> Difference:
    """Pair again only what the texts after `last_text` and the withdrawn ones touch."""
    new = [row[0] for row in store.rows("SELECT number FROM texts WHERE number > ?", last_text)]
    certain, lost = declared(store, last_text), set(pairs.of_texts(store, withdrawn))
    days = windows.days_touched(store, [*new, *withdrawn, *_taken([*certain, *lost])], options)
    guessed = windows.pair_days(store, days, seeds, options, workers, progress)
    if options.translations:
        replaced = lost | set(pairs.on_days(store, days, _GUESSED))
        gained, dropped = _changed_translations(
            store, last_text, new, guessed + certain, replaced, seeds, workers, progress
        )
        # Guesses yield to translations, and come back when those go.
        moved = {pair[:2] for pair in gained} ^ {pair[:2] for pair in dropped}
        touched = windows.days_touched(store, {n for texts in moved for n in texts}, options)
        more = sorted(set(touched) - set(days))
        guessed += windows.pair_days(store, more, seeds, options, workers, progress)
        certain, lost, days = certain + gained, lost | dropped, days + more
    around = set(pairs.of_texts(store, [number for pair in guessed for number in pair[:2]]))
    standing = [pair for pair in around - lost if pair.kind not in _GUESSED]
    before = [*pairs.on_days(store, days, _GUESSED), *standing, *lost]
    return _difference(store, before, _yielding(guessed, certain + standing))


def _changed_translations(
    store: Store,
    last_text: int,
    new: list[int],
    fresh: list[Pair],
    replaced: set[Pair],
    seeds: Seeds,
    workers: Workers,
    progress: Progress,
) -> tuple[list[Pair], set[Pair]]:
    """Translations found, and the stored ones that give way. `fresh` takes the place of
    `replaced` among the other pairs."""
    settled = _settled(fresh)

    def unsettled(numbers: Collection[int]) -> list[int]:
        staying = set(pairs.of_texts(store, list(numbers))) - replaced
        return sorted(set(numbers) - settled - _settled(staying))

    if search.is_outgrown(store, last_text):
        found = search.among_all(store, unsettled, seeds, workers, progress)
        return pairs.completed(store, found), set(pairs.of_kind(store, "translation"))
    loose = {*new, *_settled(replaced), *_taken(replaced)}
    found = search.for_some(store, loose, unsettled, replaced, seeds, workers)
    gained = pairs.completed(store, found)
    rivals = pairs.of_texts(store, sorted(settled | _taken(gained)))
    return gained, {pair for pair in rivals if pair.kind == "translation"}


def _settled(some: Iterable[Pair]) -> set[int]:
    """The texts for which these pairs leave nothing to search for."""
    firm = (p for p in some if p.kind == "hreflang" or (p.kind == "news" and p.score >= _FIRM))
    return {number for pair in firm for number in pair[:2]}


def _taken(some: Iterable[Pair]) -> set[int]:
    """The texts whose translation these pairs give."""
    return {n for pair in some if pair.kind in ("hreflang", "translation") for n in pair[:2]}


def _yielding(guessed: list[Pair], certain: list[Pair]) -> list[Pair]:
    """All the pairs, less guesses about a text whose translation is known."""
    taken = _taken(certain)
    return certain + [p for p in guessed if p.first not in taken and p.second not in taken]


def _difference(store: Store, before: list[Pair], after: list[Pair]) -> Difference:
    wanted, known = {pair[:2]: pair for pair in after}, {pair[:2] for pair in before}
    added = [pair for texts, pair in wanted.items() if texts not in known]
    gone = {pair for pair in before if pair[:2] not in wanted}
    removed = sorted(gone)
    copies = pairs.with_copies_of(store, {n for pair in added + removed for n in pair[:2]})
    staying = {pair: counted for pair, counted in copies.items() if pair not in gone}
    to_count = _without_copies(
        store,
        added + [pair for pair, counted in staying.items() if not counted and removed],
        [pair for pair, counted in staying.items() if counted],
    )
    kept = [pair for texts, pair in wanted.items() if texts in known]
    return Difference(added, kept, removed, to_count, [pair for pair in removed if copies[pair]])


def _without_copies(store: Store, pairs: list[Pair], counted: Iterable[Pair] = ()) -> list[Pair]:
    """The pairs to count, in the order of their keys: a recurring text is counted on one day."""
    earlier = list(counted)
    digests = _copied(store, {n for pair in earlier + pairs for n in pair[:2]})
    original = {digests[n]: n for pair in earlier for n in pair[:2] if n in digests}
    keys = {pair.key for pair in earlier}
    kept = []
    for pair in sorted(pairs, key=lambda pair: (pair.day or 0, pair.key, pair.first, pair.second)):
        copied = [n for n in pair[:2] if n in digests]
        if pair.key not in keys and all(original.get(digests[n], n) == n for n in copied):
            original.update((digests[number], number) for number in copied)
            keys.add(pair.key)
            kept.append(pair)
    return sorted(kept, key=lambda pair: pair.key)


def _copied(store: Store, numbers: Iterable[int]) -> dict[int, str]:
    """Those texts that have a copy, each with what it shares with its copies."""
    sql = (
        "SELECT number, lang || digest FROM texts t WHERE number IN {} AND EXISTS (SELECT 1 FROM "
        "texts INDEXED BY texts_by_digest WHERE digest = t.digest AND lang = t.lang "
        "AND number != t.number)"
    )
    return dict(store.rows_in(sql, numbers))
