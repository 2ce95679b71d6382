"""Finds translations whatever their dates: retrieves a few candidates for each text by words and
by name, and keeps those whose sentences run in order.

What it stores is a cache, like the analyses: it is committed at once, and an update that is killed
later loses nothing by it.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import asdict

import numpy as np

from clir.document_alignment import archive
from clir.document_alignment.bags import Bags
from clir.document_alignment.deciding import CLEAR_MARGIN, Habits, Tried, one_to_one
from clir.document_alignment.retrieval import Candidates, by_length, by_name, neighbours, profiles
from clir.document_alignment.trying import Trial
from clir.word_table import WordTable
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store, models, pairs
from corpus.store import profiles as stored
from corpus.store.pairs import Found, Pair
from corpus.store.texts import last_number
from corpus.workers import Workers

# Gives those of some texts that dates or declarations have not yet given a sure counterpart.
Unsettled = Callable[[Collection[int]], list[int]]

_NAME = "translations"
# Tokens aligned in each round: two to learn words from the surest pairs, and one to find them all.
_ROUNDS = (150_000, 700_000, None)
_WORTH_LEARNING = 0.1  # the share of the texts tried that must have a sure translation
_GROWTH = 0.25  # since the last whole search; so a text's share of such searches is constant
# Texts whose words join the table. Where dates leave few of one language over, the words of those
# few could not describe the other's texts, whose translations are still to come.
_VOCABULARY = 300
_SMALL = 200  # texts; so few are searched whole every time
_TELLING = 10  # new texts a language, which show habits of their own
_SEARCHED = "+lang = ? AND kind = 'document' AND NOT stale"
_STAGE = "Looking for translations"


def among_all(
    store: Store, unsettled: Unsettled, seeds: Seeds, workers: Workers, progress: Progress
) -> list[Found]:
    """Search every text, and keep what later searches for new ones need."""
    every = [_documents(store, lang, 0) for lang in store.languages]
    progress(_STAGE, 0, None)
    first, second = _bags(store, unsettled(every[0] + every[1]), _VOCABULARY)
    table = listed = WordTable.of(first.words, second.words, seeds)
    named = by_name(first.named, second.named)
    for most in _ROUNDS:
        a, b = profiles(first, 0, table, workers), profiles(second, 1, table, workers)
        trial = Trial(store, table, named, workers, keeps_beads=bool(most))
        near = Candidates.merged([neighbours(a, b), neighbours(b, a).turned()])
        trial.run(near, most)
        if len(first) + len(second) <= _SMALL or (seeds.is_empty and not len(trial.sure)):
            trial.queue(by_length(first, second, trial.tried.candidates[trial.sure].texts))
        texts = len(set(trial.tried.candidates.first.tolist()))
        if not most or len(trial.sure) < max(2, _WORTH_LEARNING * texts):
            break
        table = trial.taught(listed)
    tried = trial.tried
    habits = _habits(tried, [first, second])
    with store.writing():
        stored.clear(store)
        archive.add(store, first, a, table)
        archive.add(store, second, b, table)
        models.save(store, _NAME, table.arrays())
        last = last_number(store)
        store.set(_NAME, {"habits": asdict(habits), "texts": list(map(len, every)), "last": last})
    return _chosen(tried, habits)


def is_outgrown(store: Store, last_text: int) -> bool:
    """Whether the next search must be of every text. `last_text` is the last committed update's."""
    marks = store.get(_NAME)
    if not marks or marks["last"] > last_text or sum(marks["texts"]) <= _SMALL:
        return True
    since = (len(_documents(store, lang, marks["last"])) for lang in store.languages)
    return any(new > _GROWTH * old for new, old in zip(since, marks["texts"], strict=True))


def for_some(
    store: Store,
    numbers: Collection[int],
    unsettled: Unsettled,
    lost: Collection[Pair],
    seeds: Seeds,
    workers: Workers,
) -> list[Found]:
    """Search the stored index for these texts, and add them to it. A text that has a translation,
    and has not `lost` it, is only given a better one."""
    bags = _bags(store, unsettled(numbers))
    if not any(bags):
        return []
    stored_table = WordTable.read(models.load(store, _NAME) or {})
    habits = Habits(**store.get(_NAME)["habits"])
    named, near = _from_archive(store, bags, _extended(stored_table, bags, seeds), workers)
    if not habits.translated:
        near = near[near.margin >= CLEAR_MARGIN]
    free = unsettled(Candidates.joined([named, near]).texts.tolist())
    named, near = (c[np.isin(c.first, free) & np.isin(c.second, free)] for c in (named, near))
    if not len(named) + len(near):
        return []
    met = _bags(store, Candidates.joined([named, near]).texts.tolist())
    trial = Trial(store, _extended(stored_table, met, seeds), named, workers)
    trial.run(near)
    # The new texts may be of another kind than the archive, such as two folders of translations.
    if min(map(len, bags)) >= _TELLING:
        own = _habits(trial.tried, bags)
        habits = Habits(
            habits.rendered or own.rendered,
            habits.translated or own.translated,
            habits.named or own.named,
        )
    standing = [p for p in pairs.of_texts(store, free) if p.kind == "translation" and p not in lost]
    return _chosen(trial.tried, habits, standing)


def _bags(store: Store, numbers: list[int], sample: int = 0) -> list[Bags]:
    """Of each language, with the words of a `sample` of its other texts."""
    others = f"SELECT number FROM texts WHERE {_SEARCHED} ORDER BY digest LIMIT ?"
    sql = f"SELECT number FROM texts WHERE number IN {{}} AND {_SEARCHED}"
    return [
        Bags.load(
            store,
            lang,
            [row[0] for row in store.rows_in(sql, numbers, lang)],
            [row[0] for row in store.rows(others, lang, sample)],
        )
        for lang in store.languages
    ]


def _extended(table: WordTable, bags: list[Bags], seeds: Seeds) -> WordTable:
    """These texts may have words that the last whole search did not meet."""
    return table.joined(WordTable.of(bags[0].words, bags[1].words, seeds))


def _from_archive(
    store: Store, bags: list[Bags], table: WordTable, workers: Workers
) -> tuple[Candidates, Candidates]:
    """Candidates by name and by words."""
    a, b = (profiles(some, n, table, workers) for n, some in enumerate(bags))
    with store.writing():
        archive.add(store, bags[0], a, table)
        archive.add(store, bags[1], b, table)
    first, second = store.languages
    names = np.concatenate([some.named[0] for some in bags])
    forward = neighbours(a, archive.sharing(store, second, a, table))
    backward = neighbours(b, archive.sharing(store, first, b, table))
    return (
        by_name(archive.named(store, first, names), archive.named(store, second, names)),
        Candidates.merged([forward, backward.turned()]),
    )


def _habits(tried: Tried, bags: list[Bags]) -> Habits:
    texts = min(map(len, bags))
    return Habits.of(tried, texts, min(max(some.undated for some in bags), texts))


def _chosen(tried: Tried, habits: Habits, standing: Sequence[Pair] = ()) -> list[Found]:
    rows = one_to_one(
        tried, habits.accepts(tried), [(p.first, p.second, p.score) for p in standing]
    )
    chosen = tried.candidates[rows]
    found = zip(
        chosen.first.tolist(), chosen.second.tolist(), tried.score[rows].tolist(), strict=True
    )
    return [(first, second, "translation", score) for first, second, score in found]


def _documents(store: Store, lang: str, after: int) -> list[int]:
    sql = f"SELECT number FROM texts WHERE number > ? AND {_SEARCHED}"
    return [row[0] for row in store.rows(sql, after, lang)]
