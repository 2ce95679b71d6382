"""The pair stage: all the pairs of a project, or those gained and lost since the last update."""

from dataclasses import dataclass

from clir.document_alignment import windows
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store, pairs
from corpus.store.pairs import Pair
from corpus.workers import Workers
from settings.learning import PairingSettings

_GUESSED = ("news", "related")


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
    found = windows.pair_days(store, windows.all_days(store), seeds, options, workers, progress)
    every = windows.yielding(found, windows.declared(store, 0))
    if earlier and not every:
        return earlier
    return Pairing(every, windows.without_copies(store, every))


def changed_pairs(
    store: Store,
    seeds: Seeds,
    options: PairingSettings,
    last_text: int,
    withdrawn: list[int],
    workers: Workers,
    progress: Progress,
) -> Difference:
    """Pair again only the days that the texts after `last_text` and the withdrawn ones touch."""
    new = [row[0] for row in store.rows("SELECT number FROM texts WHERE number > ?", last_text)]
    declared = windows.declared(store, last_text)
    lost = pairs.of_texts(store, withdrawn)
    partners = [n for pair in declared + lost if pair.kind == "hreflang" for n in pair[:2]]
    days = windows.days_touched(store, new + withdrawn + partners, options)
    guessed = windows.pair_days(store, days, seeds, options, workers, progress)
    around = pairs.of_texts(store, [number for pair in guessed for number in pair[:2]])
    standing = [p for p in set(around) - set(lost) if p.kind not in _GUESSED]
    wanted = {pair[:2]: pair for pair in windows.yielding(guessed, declared + standing)}
    before = pairs.on_days(store, days, _GUESSED) + standing + lost
    known = {pair[:2] for pair in before}
    added = [pair for texts, pair in wanted.items() if texts not in known]
    gone = {pair for pair in before if pair[:2] not in wanted}
    removed = sorted(gone)
    copies = pairs.with_copies_of(store, {n for pair in added + removed for n in pair[:2]})
    staying = {pair: counted for pair, counted in copies.items() if pair not in gone}
    to_count = windows.without_copies(
        store,
        added + [pair for pair, counted in staying.items() if not counted and removed],
        [pair for pair, counted in staying.items() if counted],
    )
    kept = [pair for texts, pair in wanted.items() if texts in known]
    return Difference(added, kept, removed, to_count, [pair for pair in removed if copies[pair]])
