"""An update's work, in order: analyse, pair, count, rank, commit.

When there is nothing to do, it imports nothing heavy.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from corpus.numeric import second_core
from corpus.progress import Progress, silent
from corpus.store import Store, documents, pairs, terms
from corpus.store.connection import now
from lexicon.plan import MARKS, PAIR_MARKS, Plan, plan
from lexicon.results import GOOD_ANSWER

if TYPE_CHECKING:
    from corpus.workers import Workers
    from lexicon.pipeline.result import UpdateResult
    from settings.project import Settings

_RELEARN_CHANGE = 0.25  # of the pairs that the ranker was last trained on


@dataclass(frozen=True)
class UpdateReport:
    analysed: int = 0  # documents
    pairs: int = 0  # added; after relearning, all of them
    ranked: int = 0  # terms
    new_terms: int = 0
    changed: int = 0
    relearned: bool = False


def update(
    store: Store,
    settings: Settings,
    *,
    rebuild: bool = False,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> UpdateReport:
    """Analyses are committed as they come, and all the rest in one transaction at the end."""
    work = plan(store, settings, rebuild)
    sql = "SELECT 1 FROM documents WHERE number > ? AND NOT retired"
    fresh = store.value(sql, store.get("analysed", 0)) or store.value(
        "SELECT 1 FROM texts WHERE number > ?", work.marks.get("last_text", 0)
    )
    if not (fresh or work.retired or work.relearn):
        return UpdateReport()
    with second_core.compiling(settings.lexicon.workers, progress):
        return _run(store, settings, work, scheduler, progress)


def _run(
    store: Store, settings: Settings, work: Plan, scheduler: str | None, progress: Progress
) -> UpdateReport:
    from corpus.analysis import analyse_new
    from corpus.store import texts
    from corpus.workers import Workers

    if work.reanalyse:
        store.set("rebuilding", True)  # so that the next update finishes a killed rebuild
    texts.withdraw_documents(store, work.retired)
    with Workers(settings.lexicon.workers, scheduler) as workers:
        analysed = analyse_new(store, workers, progress, again=work.reanalyse)
        workers.release()
        withdrawn = texts.stale(store)
        result = _learn(store, settings, work, withdrawn, workers, progress)
    progress("Saving the lexicon", 0, None)
    with store.writing():
        result.save(store)
        ranked, new, changed = terms.write(store, result.rows, GOOD_ANSWER, result.whole)
        _mark_done(store, work, result.whole)
        texts.delete(store, withdrawn)
        documents.delete_retired(store, work.retired)
    found = sum(pair.kind != "related" for pair, _, _ in result.added)
    return UpdateReport(analysed, found, ranked, new, changed, result.whole)


def _learn(
    store: Store,
    settings: Settings,
    work: Plan,
    withdrawn: list[int],
    workers: Workers,
    progress: Progress,
) -> UpdateResult:
    from clir.document_alignment.pairing import changed_pairs
    from corpus.seeds.project import Seeds
    from lexicon.pipeline.growing import grow
    from lexicon.pipeline.model import Model
    from lexicon.pipeline.rebuilding import rebuild

    seeds = Seeds.load(store, settings.default_dictionary, progress)
    if not work.relearn:
        model, last_text = Model.load(store), work.marks["last_text"]
        change = changed_pairs(
            store,
            model.for_pairing(seeds),
            settings.pairing,
            last_text,
            withdrawn,
            workers,
            progress,
        )
        trained_on = store.get(PAIR_MARKS)["pairs"]
        drift = abs(pairs.counted(store) - trained_on) + len(change.to_count + change.to_uncount)
        if drift <= _RELEARN_CHANGE * trained_on:
            return grow(store, change, withdrawn, seeds, model, settings, workers, progress)
    return rebuild(store, seeds, settings, workers, progress)


def _mark_done(store: Store, work: Plan, relearned: bool) -> None:
    from corpus.store import texts

    last_text = max(texts.last_number(store), work.marks.get("last_text", 0))
    learned_from = work.inputs if relearned else work.marks
    store.set(MARKS, learned_from | {"last_text": last_text, "updated": now()})
    store.set("rebuilding", False)
