"""An update's work, in order: analyse, pair, count, rank, commit."""

from itertools import chain

from clir.document_alignment.pairing import changed_pairs
from corpus.analysis import analyse_new
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store, documents, pairs, terms, texts
from corpus.store.connection import now
from corpus.workers import Workers
from lexicon.paired import growing, learning, parallel
from lexicon.paired.lesson import Lesson
from lexicon.paired.model import NAME, Model
from lexicon.results import GOOD_ANSWER
from lexicon.summary import CONFIDENT
from lexicon.update import MARKS, Plan, UpdateReport
from settings.project import Settings

_RELEARN_CHANGE = 0.25  # of the pairs that the ranker was last trained on
_UNDATED_SHARE = 0.2


def run(
    store: Store, settings: Settings, plan: Plan, scheduler: str | None, progress: Progress
) -> UpdateReport:
    if plan.reanalyse:
        store.set("rebuilding", True)  # so that the next update finishes a killed rebuild
    texts.withdraw_documents(store, plan.retired)
    with Workers(settings.lexicon.workers, scheduler) as workers:
        analysed = analyse_new(store, workers, progress, again=plan.reanalyse)
        workers.release()
        seeds = Seeds.load(store, settings.default_dictionary, progress)
        withdrawn = texts.stale(store)
        lesson, paired_text = _paired(store, settings, plan, seeds, withdrawn, workers, progress)
        why_unpaired, unpaired = _why_unpaired(store, settings, lesson), None
        if why_unpaired:
            from lexicon.unpaired.learning import learn

            # A few parallel lines say little about a term that the rest of the text also holds.
            lesson.rows = [row for row in lesson.rows if row.first_seen or row.score >= CONFIDENT]
            relearn = (
                plan.relearn_unpaired or lesson.whole or bool(withdrawn) or not plan.was_unpaired
            )

            def loader() -> parallel.Parallel | None:
                return paired_text if lesson.whole else parallel.load(store, seeds, workers)

            unpaired = learn(store, seeds, workers, loader, relearn, progress, settings.unpaired)
    progress("Saving the lexicon", 0, None)
    whole = (lesson.whole, unpaired.whole if unpaired else lesson.whole or plan.was_unpaired)
    with store.writing():
        lesson.save(store)
        if unpaired:
            unpaired.save(store)
        rows = chain(unpaired.rows if unpaired else (), lesson.rows)
        ranked, new, changed = terms.write(store, rows, GOOD_ANSWER, whole)
        _mark_done(store, plan, lesson.whole, why_unpaired)
        texts.delete(store, withdrawn)
        documents.delete_retired(store, plan.retired)
    found = sum(pair.kind != "related" for pair, _, _ in lesson.added)
    return UpdateReport(analysed, found, ranked, new, changed, lesson.whole)


def _mark_done(store: Store, plan: Plan, relearned: bool, why_unpaired: str) -> None:
    last_text = max(
        store.value("SELECT max(number) FROM texts") or 0, plan.marks.get("last_text", 0)
    )
    learned_from = plan.inputs if relearned else {"unpaired": plan.inputs["unpaired"]}
    done = {"last_text": last_text, "why_unpaired": why_unpaired, "updated": now()}
    store.set(MARKS, plan.marks | learned_from | done)
    store.set("rebuilding", False)


def _paired(
    store: Store,
    settings: Settings,
    plan: Plan,
    seeds: Seeds,
    withdrawn: list[int],
    workers: Workers,
    progress: Progress,
) -> tuple[Lesson, parallel.Parallel | None]:
    # Rows from unpaired text stand in for paired ones, which must come back when those go.
    switched = plan.relearn_unpaired and plan.was_unpaired
    if not (plan.relearn_paired or switched):
        model = Model.load(store)
        change = changed_pairs(
            store,
            model.for_pairing(seeds),
            settings.pairing,
            plan.marks["last_text"],
            withdrawn,
            workers,
            progress,
        )
        trained_on = store.get(NAME)["pairs"]
        drift = abs(pairs.counted(store) - trained_on) + len(change.to_count + change.to_uncount)
        if drift <= _RELEARN_CHANGE * trained_on:
            lesson = growing.grow(store, change, seeds, model, workers, progress)
            return lesson, None
    return learning.learn(store, seeds, settings.pairing, workers, progress)


def _why_unpaired(store: Store, settings: Settings, lesson: Lesson) -> str:
    """Why the signals of unpaired text are used; empty if they are not."""
    if settings.lexicon.unpaired != "auto":
        return "lexicon.unpaired is on" if settings.lexicon.unpaired == "on" else ""
    sql = (
        "SELECT total(size), total(size * (day IS NULL AND kind = 'document')) "
        "FROM texts WHERE lang = ? AND NOT stale"
    )
    sizes = [store.rows(sql, lang)[0] for lang in store.languages]
    if not all(every for every, _ in sizes):
        return ""
    if any(undated >= _UNDATED_SHARE * every for every, undated in sizes):
        return "much of the text has no date"
    has_pairs = lesson.added or (not lesson.whole and pairs.counted(store))
    return "" if has_pairs else "no articles could be paired"
