"""Brings the lexicon up to date with work in proportion to what is new."""

from itertools import chain

import numpy as np

from clir import stored
from clir.document_alignment.pairing import Difference
from clir.pseudo_parallel import load_bitext
from corpus.boundaries import edges, listable
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store, pairs, postings
from corpus.store.pairs import Linked, Pair
from corpus.store.postings import Posting
from corpus.workers import Workers
from lexicon.archive import selection
from lexicon.parallel.postings import NOWHERE, Postings, changed
from lexicon.parallel.tally import tallied
from lexicon.pipeline.budget import Budget
from lexicon.pipeline.cascade import Cascade
from lexicon.pipeline.catching_up import catch_up
from lexicon.pipeline.model import Model, load_archive
from lexicon.pipeline.result import UpdateResult
from lexicon.pipeline.revising import Revision, Touched, pairs_within
from lexicon.pipeline.teaching import TOKENS_A_TERM, Teaching
from lexicon.plan import ARCHIVE_MARKS, archive_is_behind
from settings.project import Settings

_OLD_PAIRS_FOR_ARCHIVE = 100  # loaded for all the terms that have grown outside the pairs


def grow(
    store: Store,
    change: Difference,
    withdrawn: list[int],
    seeds: Seeds,
    model: Model,
    teaching: Teaching | None,
    settings: Settings,
    workers: Workers,
    progress: Progress,
) -> UpdateResult:
    result = UpdateResult(rescored=change.kept, removed=change.removed)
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
        chosen = selection.chosen(store, chain(standing, result.links), settings)
        caught = catch_up(store, chosen, withdrawn, seeds, model, settings, workers, progress)
        result.archive, result.archive_marks, due = caught.archive, caught.marks, caught.due
    room = _OLD_PAIRS_FOR_ARCHIVE * any(due)
    if teaching:
        result.told, due = teaching.told, [a | b for a, b in zip(due, teaching.listed, strict=True)]
        tokens = TOKENS_A_TERM * sum(map(len, teaching.direct))
        room += pairs_within(store, min(tokens, Budget.of(settings.lexicon.memory).paired_tokens))
        _teach_archive(store, teaching, seeds, result)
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
        revision = Revision.plan(store, touched, fresh, change.to_uncount, withdrawn, room)
        result.rows, result.unlisted = revision.carry_out(store, model, cascade)
        result.archive = cascade.archive
    return result


def _teach_archive(store: Store, teaching: Teaching, seeds: Seeds, result: UpdateResult) -> None:
    """It is only loaded if it ranked one of the touched terms."""
    sql = "SELECT 1 FROM terms WHERE id IN {} AND lang = ? AND unpaired LIMIT 1"
    wanted = any(
        store.rows_in(sql, ids, lang)
        for lang, ids in zip(store.languages, teaching.direct, strict=True)
    )
    if archive := result.archive or (wanted and load_archive(store)):
        result.archive = archive.with_entries(seeds)
        result.archive_marks = result.archive_marks or store.get(ARCHIVE_MARKS)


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
    _, tally = tallied(bitext, new, seeds, stored.counts_for(store, bitext), model.jumps, workers)
    result.aligned.append(tally.words)
    return (
        tally.linked,
        [own.by_id() for own in tally.postings],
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
    result.aligned.append(stored.word_counts(bitext, -alignment.counts(bitext, links)))
    return [Postings.of(half, [row.pair for row in rows]).by_id() for half in bitext]
