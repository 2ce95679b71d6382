"""Brings the lexicon up to date with work in proportion to what is new."""

from itertools import chain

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
from lexicon.archive import selection
from lexicon.parallel.corpus import ParallelCorpus
from lexicon.parallel.postings import NOWHERE, changed, postings_of
from lexicon.pipeline.cascade import Cascade
from lexicon.pipeline.catching_up import catch_up
from lexicon.pipeline.model import Model
from lexicon.pipeline.rebuilding import chosen_texts
from lexicon.pipeline.result import UpdateResult
from lexicon.pipeline.revising import Revision, Touched
from lexicon.plan import archive_is_behind
from settings.project import Settings


def grow(
    store: Store,
    change: Difference,
    withdrawn: list[int],
    seeds: Seeds,
    model: Model,
    settings: Settings,
    workers: Workers,
    progress: Progress,
) -> UpdateResult:
    result = UpdateResult(False, rescored=change.kept, removed=change.removed)
    if change.to_count or change.to_uncount:
        progress("Linking sentences and aligning words", 0, None)
    fresh, added, listed = _count(store, change.to_count, seeds, model, workers, result)
    removed = _uncount(store, change.to_uncount, result)
    counted, gone = {row.pair[:2] for row in fresh}, {pair.key for pair in change.to_uncount}
    result.added = [*fresh, *((p, None, None) for p in change.added if p[:2] not in counted)]
    due: list[set[int]] = [set(), set()]
    if settings.lexicon.unpaired != "off" and (withdrawn or archive_is_behind(store)):
        lost = {pair[:2] for pair in change.removed}
        standing = (pair for pair in selection.stored_pairs(store) if pair[:2] not in lost)
        chosen = chosen_texts(
            store, selection.translated_texts(chain(standing, result.links)), settings
        )
        caught = catch_up(store, chosen, withdrawn, seeds, model, settings, workers, progress)
        result.archive, result.archive_marks, due = caught.archive, caught.marks, caught.due
    touched = []
    for n, lang in enumerate(store.languages):
        ids = sorted(added[n].keys() | removed[n].keys())
        old = postings.of(store, lang, ids)
        result.postings[lang] = {
            key: changed(
                old.get(key, NOWHERE),
                added[n].get(key, NOWHERE),
                removed[n].get(key, NOWHERE),
                gone,
            )
            for key in ids
        }
        touched.append(Touched(lang, result.postings[lang], listed[n], set(removed[n]), due[n]))
    if fresh or change.to_uncount or withdrawn or any(due):
        progress("Ranking terms", 0, None)
        weighs_pairs = settings.unpaired.parallel
        cascade = Cascade(
            model.rankers, seeds, workers, None, result.archive, weighs_pairs=weighs_pairs
        )
        revision = Revision.plan(store, touched, fresh, change.to_uncount, withdrawn)
        result.rows, result.unlisted = revision.carry_out(store, model, cascade)
        result.archive = cascade.archive
    return result


def _count(
    store: Store,
    new: list[Pair],
    seeds: Seeds,
    model: Model,
    workers: Workers,
    result: UpdateResult,
) -> tuple[list[Linked], list[dict[int, Posting]], list[set[int]]]:
    """Link and align new pairs. Gives them, their terms' postings, and the terms worth listing."""
    if not new:
        return [], [{}, {}], [set(), set()]
    bitext = load_bitext(store, new)
    earlier = stored.learned(store, bitext, model.jumps)
    corpus, _ = ParallelCorpus.learn(bitext, Knowledge.of(bitext, seeds, workers), earlier, workers)
    result.aligned += stored.count_rows(bitext, corpus.alignment.counts(bitext, corpus.links))
    packed = stored.packed(bitext, corpus.links, corpus.alignment)
    return (
        [Linked(pair, *blobs) for pair, blobs in zip(new, packed, strict=True)],
        [postings_of(half, new) for half in bitext],
        [
            set(h.terms.ids[np.flatnonzero(listable(h.terms, edges(h.terms)))].tolist())
            for h in bitext
        ],
    )


def _uncount(store: Store, old: list[Pair], result: UpdateResult) -> list[dict[int, Posting]]:
    if not old:
        return [{}, {}]
    rows = pairs.linked(store, [pair.key for pair in old])
    bitext = load_bitext(store, [row.pair for row in rows])
    links, alignment = stored.unpacked(bitext, rows)
    result.aligned += stored.count_rows(bitext, -alignment.counts(bitext, links))
    return [postings_of(half, [row.pair for row in rows]) for half in bitext]
