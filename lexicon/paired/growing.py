"""Brings the paired lexicon up to date with work in proportion to what is new."""

from dataclasses import dataclass

import numpy as np

from clir import stored
from clir.document_alignment import windows
from clir.lexical_prior import Knowledge
from clir.pseudo_parallel import load_bitext
from corpus.boundaries import edges, listable
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store, pairs, postings
from corpus.store.pairs import Linked, Pair
from corpus.store.postings import Posting
from corpus.workers import Workers
from lexicon.paired.counting import NOWHERE, changed, postings_of
from lexicon.paired.evidence import Evidence
from lexicon.paired.lesson import Lesson
from lexicon.paired.model import Model
from lexicon.paired.revising import Touched, revise
from settings.learning import PairingSettings

_GUESSED = ("news", "related")


@dataclass(frozen=True)
class Difference:
    added: list[Pair]
    kept: list[Pair]  # found again, perhaps with another score
    removed: list[Pair]
    to_count: list[Pair]
    to_uncount: list[Pair]


def difference(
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


def grow(
    store: Store,
    change: Difference,
    seeds: Seeds,
    model: Model,
    workers: Workers,
    progress: Progress,
) -> Lesson:
    lesson = Lesson(False, rescored=change.kept, removed=change.removed)
    fresh: list[Linked] = []
    if change.to_count or change.to_uncount:
        progress("Linking sentences and aligning words", 0, None)
        fresh, added, listed = _count(store, change.to_count, seeds, model, workers, lesson)
        removed = _uncount(store, change.to_uncount, lesson)
        gone = {pair.key for pair in change.to_uncount}
        touched = []
        for n, lang in enumerate(store.languages):
            ids = sorted(added[n].keys() | removed[n].keys())
            old = postings.of(store, lang, ids)
            lesson.postings[lang] = {
                key: changed(
                    old.get(key, NOWHERE),
                    added[n].get(key, NOWHERE),
                    removed[n].get(key, NOWHERE),
                    gone,
                )
                for key in ids
            }
            touched.append(Touched(lang, lesson.postings[lang], listed[n], set(removed[n])))
        progress("Ranking terms", 0, None)
        lesson.rows = revise(store, touched, fresh, change.to_uncount, seeds, model, workers)
    counted = {row.pair[:2] for row in fresh}
    lesson.added = [*fresh, *((p, None, None) for p in change.added if p[:2] not in counted)]
    return lesson


def _count(
    store: Store, new: list[Pair], seeds: Seeds, model: Model, workers: Workers, lesson: Lesson
) -> tuple[list[Linked], list[dict[int, Posting]], list[set[int]]]:
    """Link and align new pairs. Gives them, their terms' postings, and the terms worth listing."""
    if not new:
        return [], [{}, {}], [set(), set()]
    bitext = load_bitext(store, new)
    earlier = stored.learned(store, bitext, model.jumps)
    evidence, _ = Evidence.learn(bitext, Knowledge.of(bitext, seeds, workers), earlier, workers)
    lesson.aligned += stored.count_rows(bitext, evidence.alignment.counts(bitext, evidence.links))
    packed = stored.packed(bitext, evidence.links, evidence.alignment)
    return (
        [Linked(pair, *blobs) for pair, blobs in zip(new, packed, strict=True)],
        [postings_of(half, new) for half in bitext],
        [
            set(h.terms.ids[np.flatnonzero(listable(h.terms, edges(h.terms)))].tolist())
            for h in bitext
        ],
    )


def _uncount(store: Store, old: list[Pair], lesson: Lesson) -> list[dict[int, Posting]]:
    if not old:
        return [{}, {}]
    rows = pairs.linked(store, [pair.key for pair in old])
    bitext = load_bitext(store, [row.pair for row in rows])
    links, alignment = stored.unpacked(bitext, rows)
    lesson.aligned += stored.count_rows(bitext, -alignment.counts(bitext, links))
    return [postings_of(half, [row.pair for row in rows]) for half in bitext]
