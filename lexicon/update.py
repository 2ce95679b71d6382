"""An update's work, in order: analyse, pair, count, rank, commit.

When there is nothing to do, it imports nothing heavy.
"""

from __future__ import annotations

import logging
from dataclasses import asdict, dataclass, replace
from typing import TYPE_CHECKING

from corpus.numeric import second_core
from corpus.numeric.memory import release_memory
from corpus.progress import Progress, silent
from corpus.store import Store, documents, pairs, staging, terms
from corpus.store.connection import now
from corpus.store.staging import Staging
from lexicon.plan import ARCHIVE_MARKS, MARKS, PAIR_MARKS, Plan, plan
from lexicon.results import GOOD_ANSWER

if TYPE_CHECKING:
    from corpus.workers import Workers
    from lexicon.pipeline.result import UpdateResult
    from settings.project import Settings

log = logging.getLogger("yakugo")

_FORMAT_1_MODELS = ("paired", "unpaired")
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
    if not (fresh or work.retired or work.relearn or work.taught):
        staging.discard(store)
        return UpdateReport()
    from corpus.workers import Workers
    from lexicon.pipeline.budget import Budget

    processes = Budget.of(settings.lexicon.memory).processes
    with (
        second_core.compiling(settings.lexicon.workers, progress),
        Workers(settings.lexicon.workers, scheduler, processes) as workers,
    ):
        if not (unfinished := _unfinished(store, settings, work)):
            return _run(store, settings, work, workers, progress)
        # Text that has come since waits, or a daily crawl would make it start again every time.
        log.info("Going on with the rebuild that was interrupted.")
        first = _rebuild(store, unfinished, settings, workers, progress)
    rest = update(store, settings, scheduler=scheduler, progress=progress)
    counts = {name: count + getattr(rest, name) for name, count in asdict(first).items()}
    return replace(UpdateReport(**counts), relearned=True)


def _run(
    store: Store, settings: Settings, work: Plan, workers: Workers, progress: Progress
) -> UpdateReport:
    from corpus.analysis import analyse_new
    from corpus.store import texts

    staging.discard(store)
    if work.reanalyse:
        store.set("rebuilding", True)  # so that the next update finishes a killed rebuild
    texts.withdraw_documents(store, work.retired)
    analysed = analyse_new(store, workers, progress, again=work.reanalyse)
    workers.release()
    release_memory()
    if work.relearn or not (result := _grown(store, settings, work, workers, progress)):
        staged = Staging.begin(store, {"plan": asdict(work), "state": _state(store, settings)})
        return replace(_rebuild(store, staged, settings, workers, progress), analysed=analysed)
    progress("Saving the lexicon", 0, None)
    with store.writing():
        result.save(store)
        counts = terms.write(store, result.rows, GOOD_ANSWER)
        _mark_done(store, work, relearned=False)
    return UpdateReport(analysed, sum(p.kind != "related" for p, _, _ in result.added), *counts)


def _grown(
    store: Store, settings: Settings, work: Plan, workers: Workers, progress: Progress
) -> UpdateResult | None:
    """None if so much has changed that everything should be learned again."""
    from clir.document_alignment.pairing import changed_pairs
    from corpus.seeds.project import Seeds
    from corpus.store import texts
    from lexicon.pipeline.growing import grow
    from lexicon.pipeline.model import Model
    from lexicon.pipeline.teaching import Teaching

    seeds, model = Seeds.load(store, settings.default_dictionary, progress), Model.load(store)
    teaching = Teaching.of(store, seeds) if work.taught else None
    if teaching and teaching.is_sweeping(store):
        return None
    last_text, withdrawn = work.marks["last_text"], texts.stale(store)
    change = changed_pairs(
        store, model.for_pairing(seeds), settings.pairing, last_text, withdrawn, workers, progress
    )
    trained_on = store.get(PAIR_MARKS)["pairs"]
    drift = abs(pairs.counted(store) - trained_on) + len(change.to_count + change.to_uncount)
    if drift > _RELEARN_CHANGE * trained_on:
        return None
    if teaching and work.tune:
        progress("Training the ranker", 0, None)
        model = teaching.tuned(store, model, seeds, workers)
    result = grow(store, change, withdrawn, seeds, model, teaching, settings, workers, progress)
    return replace(result, model=model) if work.tune else result


def _rebuild(
    store: Store, staged: Staging, settings: Settings, workers: Workers, progress: Progress
) -> UpdateReport:
    from corpus.seeds.project import Seeds
    from lexicon.pipeline.model import ARCHIVE, MODEL
    from lexicon.pipeline.rebuilding import rebuild
    from lexicon.pipeline.teaching import TOLD

    with staged:
        seeds = Seeds.load(store, settings.default_dictionary, progress)
        rebuild(store, staged, seeds, settings, workers, progress)
        release_memory()
        progress("Saving the lexicon", 0, None)
        work = Plan(**staged.purpose["plan"])
        found = staged.value("SELECT count(*) FROM pairs WHERE kind != 'related'")
        learned = (MODEL, ARCHIVE, TOLD, *_FORMAT_1_MODELS)
        with staged.publishing(store, (PAIR_MARKS, ARCHIVE_MARKS, "counted_pairs"), learned):
            counts = terms.take(store, staging.TERMS, GOOD_ANSWER, whole=True)
            _mark_done(store, work, relearned=True)
    return UpdateReport(0, found, *counts, relearned=True)


def _unfinished(store: Store, settings: Settings, work: Plan) -> Staging | None:
    """An interrupted rebuild, if it was learning from what this update would."""
    if staged := Staging.left_by(store):
        then = Plan(**staged.purpose["plan"])
        same = then.inputs | {"decisions": work.inputs["decisions"]} == work.inputs
        same &= staged.purpose["state"] == _state(store, settings)
        if same and (then.reanalyse or not work.reanalyse):
            return staged
        staged.close()
    return None


def _state(store: Store, settings: Settings) -> list[float]:
    from corpus.store import texts

    withdrawn = len(texts.stale(store))
    return [texts.last_number(store), withdrawn, terms.edition(store), settings.lexicon.memory]


def _mark_done(store: Store, work: Plan, relearned: bool) -> None:
    from corpus.store import texts

    last_text = max(texts.last_number(store), work.marks.get("last_text", 0))
    tuned = work.inputs["decisions"] if relearned or work.tune else work.marks["tuned"]
    store.set(MARKS, work.inputs | {"last_text": last_text, "tuned": tuned, "updated": now()})
    store.set("rebuilding", False)
    texts.delete(store, texts.stale(store))
    documents.delete_retired(store, work.retired)
