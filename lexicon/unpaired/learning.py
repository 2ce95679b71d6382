"""Builds the lexicon of unpaired text, or brings it up to date."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store, models
from corpus.store.terms import TermRow
from corpus.workers import Workers
from lexicon.ranker import Ranker
from lexicon.unpaired import account, training
from lexicon.unpaired.corpora import Corpora, load_sides
from lexicon.unpaired.evidence import Standby
from lexicon.unpaired.memory import NAME, Memory
from lexicon.unpaired.rows import ranked_rows
from lexicon.unpaired.shortlists import Shortlist, shortlists
from lexicon.unpaired.study import Study
from settings.unpaired import UnpairedSettings

if TYPE_CHECKING:
    from lexicon.paired.parallel import Parallel

_RELEARN_GROWTH = 1.25  # of a language's text since the last whole lesson
_TERM_GROWTH = 1.25  # of a term's count since it was last ranked
_WAITING_SHARE = 0.01  # less new text than this waits for more
_NEVER_WAITS = 200_000  # tokens


@dataclass(frozen=True)
class Lesson:
    rows: Iterable[TermRow]
    whole: bool  # these are all the unpaired rows
    marks: dict[str, Any]
    arrays: dict[str, NDArray] | None = None

    @property
    def signals(self) -> list[dict[str, Any]]:
        """For each signal: its name, whether it was used, and why."""
        return self.marks["signals"]

    @property
    def seeds(self) -> str:
        return self.marks["seeds"]

    @property
    def ranker(self) -> str:
        return self.marks["ranker"]

    def save(self, store: Store) -> None:
        if self.arrays is not None:
            models.save(store, NAME, self.arrays)
        store.set(NAME, self.marks)


def learn(
    store: Store,
    seeds: Seeds,
    workers: Workers,
    paired_text: Callable[[], "Parallel | None"],
    relearn: bool,
    progress: Progress,
    options: UnpairedSettings | None = None,
) -> Lesson:
    """Only reads the store. `relearn=False` promises that texts were only added since the last
    lesson was saved."""
    sql = "SELECT coalesce(sum(size), 0) FROM texts WHERE lang = ? AND NOT stale"
    sizes = np.array([store.value(sql, lang) for lang in store.languages])
    marks = store.get(NAME)
    relearn = (
        relearn or not marks or bool((sizes > _RELEARN_GROWTH * np.array(marks["learned"])).any())
    )
    if not relearn:
        added = sizes.sum() - sum(marks["ranked"])
        if added <= (sizes.sum() > _NEVER_WAITS) * _WAITING_SHARE * sizes.sum():
            return Lesson([], False, marks)
    if not sizes.all():
        stamps = {"learned": [0, 0], "ranked": [0, 0]}
        return Lesson([], True, account.of_nothing(store.languages[sizes.argmin()]) | stamps)
    progress("Finding terms", 0, None)
    corpora = Corpora.of(load_sides(store), seeds, workers)
    parallel = paired_text() if (options or UnpairedSettings()).parallel else None
    study = Study(corpora, seeds, parallel, workers, progress)
    if relearn:
        memory, standbys, lists, examples = from_scratch(study)
        marks = account.of_study(study, memory, examples) | {"learned": sizes.tolist()}
    else:
        memory = Memory.load(store, corpora)
        standbys, lists = _revised(study, memory)
    del study
    calls = [(standbys[n], lists[n], memory.ranker.probabilities) for n in (0, 1)]
    rows = list(chain.from_iterable(workers.in_threads(ranked_rows, calls)))
    return Lesson(rows, relearn, marks | {"ranked": sizes.tolist()}, memory.arrays(corpora))


def from_scratch(study: Study) -> tuple[Memory, list[Standby], list[Shortlist], int]:
    """Self-learning, fine-tuning, then every listed term. Also gives the number of examples."""
    corpora, shipped = study.corpora, Ranker.shipped(NAME)
    hidden = training.choose_hidden(corpora)
    rounds = study.rounds(hidden, shipped.probabilities)
    examples = training.examples(corpora, rounds.shortlists, hidden)
    ranker, count = training.tuned(shipped, examples), len(examples)
    rounds.shortlists.clear()
    del examples
    study.progress("Ranking terms", 0, None)
    evidence = study.concluded(rounds)
    lists = shortlists(
        evidence, corpora.listed, rounds.standings, ranker.probabilities, study.workers
    )
    first, second = (side.frequency * side.listed for side in corpora.inventories)
    memory = Memory(ranker, rounds.learned, rounds.standings, (first, second))
    return memory, [one.standby for one in evidence], lists, count


def _revised(study: Study, memory: Memory) -> tuple[list[Standby], list[Shortlist]]:
    """The terms that are new or have grown, with the bridge and the ranker as they were."""
    due = []
    for side, ranked_at in zip(study.corpora.inventories, memory.ranked_at, strict=True):
        due.append(np.flatnonzero(side.listed & (side.frequency >= _TERM_GROWTH * ranked_at)))
        ranked_at[due[-1]] = side.frequency[due[-1]]
    return study.ranked(due, memory.learned, memory.standings, memory.ranker.probabilities)
