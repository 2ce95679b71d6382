"""Adds new text to the archive, and takes withdrawn text out of it."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from corpus.numeric.arrays import Ints
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store, texts
from corpus.workers import Workers
from lexicon.archive.corpus import Corpus
from lexicon.archive.joined import Archive
from lexicon.archive.selection import Selection
from lexicon.comparable.inventory import UNTRANSLATED
from lexicon.pipeline import account, self_learning
from lexicon.pipeline.budget import Budget
from lexicon.pipeline.model import Model, load_archive
from lexicon.plan import ARCHIVE_MARKS
from settings.project import Settings

_RELEARN_GROWTH = 1.25  # of a language's text, since the archive was learned
_TERM_GROWTH = 1.25  # of a term's frequency, since it was ranked


@dataclass(frozen=True)
class CaughtUp:
    archive: Archive | None
    marks: dict[str, Any]
    due: list[set[int]]  # the ids of each language's terms that are new or have grown


def catch_up(
    store: Store,
    chosen: Selection,
    withdrawn: list[int],
    seeds: Seeds,
    model: Model,
    settings: Settings,
    workers: Workers,
    progress: Progress,
) -> CaughtUp:
    archive, marks = load_archive(store), store.get(ARCHIVE_MARKS)
    if archive:
        progress("Counting new contexts", 0, None)
        archive = with_texts(store, archive, chosen.untranslated, withdrawn, seeds, workers)
        sizes = np.array([inventory.word_count for inventory in archive.inventories])
        if sizes.all() and (sizes <= _RELEARN_GROWTH * np.array(marks["learned"])).all():
            last_text = texts.last_number(store)
            return CaughtUp(
                archive, marks | {"last_text": last_text}, list(map(_due, archive.corpora))
            )
    taught = model.learned if settings.unpaired.parallel else model.learned[:, :0]
    budget = Budget.of(settings.lexicon.memory)
    archive = self_learning.count(store, chosen, seeds, taught, None, budget, workers, progress)
    if archive and self_learning.is_worthwhile(archive, seeds, 0):
        archive, _ = self_learning.SelfLearning(model.rankers, seeds, workers, progress).run(
            archive
        )
    due = list(map(_due, archive.corpora)) if archive else [set(), set()]
    return CaughtUp(archive, account.of_archive(store, archive, seeds, settings), due)


def with_texts(
    store: Store,
    archive: Archive,
    wanted: list[list[int]],
    withdrawn: list[int],
    seeds: Seeds,
    workers: Workers,
) -> Archive:
    """With those of each language's `wanted` texts that it lacks, and without the withdrawn."""
    sql = "SELECT lang, number, document FROM texts WHERE number IN {}"
    lost, corpora, counted = (
        store.rows_in(sql, withdrawn),
        [],
        np.setdiff1d(archive.texts, withdrawn),
    )
    for lang, corpus, own in zip(store.languages, archive.corpora, wanted, strict=True):
        if lost:
            gone = np.intersect1d(
                [number for code, number, _ in lost if code == lang], archive.texts
            )
            corpus = _adding(corpus, store, gone, workers, -1)
            documents = np.array([document for *_, document in lost])
            corpus = corpus.with_inventory(corpus.inventory.without_documents(documents))
        new = np.setdiff1d(np.array(own, np.int64), archive.texts)
        corpora.append(_adding(corpus, store, new, workers, 1))
        counted = np.union1d(counted, new)
    return replace(archive, texts=counted).with_corpora(corpora, seeds, workers)


def _adding(corpus: Corpus, store: Store, numbers: Ints, workers: Workers, sign: int) -> Corpus:
    side = texts.load(store, corpus.inventory.lang, numbers.tolist())
    return corpus.adding(side, workers, sign) if side.content.any() else corpus


def _due(corpus: Corpus) -> set[int]:
    """Marks them as ranked."""
    inventory = corpus.inventory
    grown = inventory.frequency >= _TERM_GROWTH * corpus.ranked_at
    due = inventory.listed & grown & (inventory.facts.counts[:, UNTRANSLATED] > 0)
    corpus.ranked_at[due] = inventory.frequency[due]
    return set(inventory.ids[due].tolist())
