"""Brings the paired lexicon up to date with work in proportion to what is new."""

import numpy as np

from clir import stored
from clir.document_alignment.pairing import Difference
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
