"""Answers on demand: for phrases that the lexicon does not list, and by one method alone."""

from collections import Counter
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from corpus.folding import fold
from corpus.identity import term_id
from corpus.languages import language
from corpus.languages.base import CONTENT_ROLES
from corpus.numeric.arrays import Ints, distinct
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.side import Side, Vocabulary, joined
from corpus.store import Store
from corpus.store.terms import TermRow
from corpus.workers import Workers
from lexicon.unpaired.corpora import NOTHING, Corpora, load_sides
from lexicon.unpaired.inventory import Inventory
from lexicon.unpaired.learning import from_scratch
from lexicon.unpaired.memory import Memory
from lexicon.unpaired.methods import method_rows
from lexicon.unpaired.rows import ranked_rows
from lexicon.unpaired.study import Study
from settings.errors import YakugoError
from settings.unpaired import UnpairedSettings

if TYPE_CHECKING:
    from lexicon.paired.parallel import Parallel

METHODS = ("ranker", "context", "templates", "templates-context", "compose")
_CONVINCING = 0.25
_LONGEST_PHRASE = 500  # characters
Loader = Callable[[], "Parallel | None"]


def answer(
    store: Store,
    seeds: Seeds,
    workers: Workers,
    parallel_loader: Loader,
    lang: str,
    phrases: list[str],
    method: str,
    progress: Progress,
    options: UnpairedSettings | None = None,
) -> dict[str, TermRow]:
    """A row for each phrase that has some candidate. One that is not in the text is translated
    by its spelling and its parts, and answered only if that is convincing."""
    options = _checked(method, options)
    sides, reverse = load_sides(store), lang != store.languages[0]
    ids = _ids(sides[reverse], phrases)
    if not ids or not all(len(side.tokens) for side in sides):
        return {}
    asked = distinct(np.array(list(ids.values()), np.int64))
    corpora = Corpora.of(sides, seeds, workers, {lang: asked})
    absent = set(np.setdiff1d(asked, corpora.inventories[reverse].terms.ids).tolist())
    # A term of the other language's text would only be translated as itself.
    other, key = corpora.inventories[not reverse].terms, language(sides[not reverse].lang).key
    new = [p for p in ids if ids[p] in absent and term_id(key(p)) not in other.ids]
    if new and method in ("ranker", "compose"):
        side = _extended(sides[reverse], new)
        inventories = list(corpora.inventories)
        inventories[reverse] = Inventory.of(side, asked)
        corpora = Corpora.joining(inventories[0], inventories[1], seeds)
    sources = _present(corpora, reverse, asked)
    if not len(sources):
        return {}
    study = _study(corpora, seeds, workers, parallel_loader, method, options, progress)
    if method == "ranker":
        memory = Memory.load(store, corpora)
        scorer = memory.ranker.probabilities
        both = _one_way(reverse, sources)
        standbys, lists = study.ranked(both, memory.learned, memory.standings, scorer)
        rows = ranked_rows(standbys[reverse], lists[reverse], scorer)
    else:
        rows = method_rows(study, method, reverse, sources, options)
    by_id = {
        row.id: row._replace(count=0, frequency=0) if row.id in absent else row
        for row in rows
        if row.id not in absent or row.score >= _CONVINCING
    }
    return {phrase: by_id[key] for phrase, key in ids.items() if key in by_id}


def held_out(
    store: Store,
    seeds: Seeds,
    workers: Workers,
    parallel_loader: Loader,
    lang: str,
    hidden: Ints,
    method: str,
    progress: Progress,
    options: UnpairedSettings | None = None,
) -> dict[int, TermRow]:
    """By id. The stored lesson has seen the hidden entries, so everything is learned anew."""
    options = _checked(method, options)
    sides, reverse = load_sides(store), lang != store.languages[0]
    if not len(hidden) or not all(len(side.tokens) for side in sides):
        return {}
    corpora = Corpora.of(sides, seeds, workers, {lang: hidden})
    sources = _present(corpora, reverse, distinct(hidden))
    corpora = corpora.without(_one_way(reverse, sources))
    study = _study(corpora, seeds, workers, parallel_loader, method, options, progress)
    if method == "ranker":
        memory, standbys, lists, _ = from_scratch(study)
        own = lists[reverse][np.isin(lists[reverse].candidates.sources, sources)]
        rows = ranked_rows(standbys[reverse], own, memory.ranker.probabilities)
    else:
        rows = method_rows(study, method, reverse, sources, options)
    return {row.id: row for row in rows}


def _checked(method: str, options: UnpairedSettings | None) -> UnpairedSettings:
    if method not in METHODS:
        raise YakugoError(
            f"Unpaired text has no method {method!r}. Use one of {', '.join(METHODS)}."
        )
    return options or UnpairedSettings()


def _study(
    corpora: Corpora,
    seeds: Seeds,
    workers: Workers,
    loader: Loader,
    method: str,
    options: UnpairedSettings,
    progress: Progress,
) -> Study:
    parallel = loader() if options.parallel and method != "compose" else None
    return Study(corpora, seeds, parallel, workers, progress)


def _one_way(reverse: bool, sources: Ints) -> tuple[Ints, Ints]:
    return (NOTHING, sources) if reverse else (sources, NOTHING)


def _extended(side: Side, phrases: list[str]) -> Side:
    """With each phrase as one more text, which belongs to no document."""
    more = Side.of(side.lang, [phrase[:_LONGEST_PHRASE] for phrase in phrases])
    old, new = side.vocabulary, more.vocabulary
    parts = ("keys", "stems", "shifts")
    ids = (np.concatenate([getattr(old, part), getattr(new, part)]) for part in parts)
    nothing = np.zeros(len(phrases), np.int64)
    return Side(
        side.lang,
        Vocabulary(old.words + new.words, *ids),
        joined([side.tokens, more.tokens + len(old.words)]),
        joined([side.starts, more.starts]),
        joined([side.ends, more.ends]),
        joined([side.sentence_bounds, more.sentence_bounds[1:] + len(side.tokens)]),
        np.append(side.text_bounds, more.text_bounds[1:] + side.text_bounds[-1]),
        np.append(side.numbers, nothing),
        np.append(side.documents, nothing),
        np.append(side.days, nothing),
        side.contents + more.contents,
    )


def _present(corpora: Corpora, reverse: bool, ids: Ints) -> Ints:
    found = corpora.inventories[reverse].terms.index(ids)
    return found[found >= 0]


def _ids(side: Side, phrases: list[str]) -> dict[str, int]:
    """A word that is no lemma of the text stands for the lemma that it is most often a form of."""
    vocabulary, key = side.vocabulary, language(side.lang).key
    ids = {phrase: term_id(key(phrase)) for phrase in phrases}
    counts = np.bincount(side.tokens, minlength=len(vocabulary.words)).tolist()
    forms: dict[str, Counter[int]] = {fold(phrase): Counter() for phrase in phrases}
    for word, lemma, count in zip(vocabulary.words, vocabulary.keys.tolist(), counts, strict=True):
        if word.role in CONTENT_ROLES and (form := fold(word.surface)) in forms:
            forms[form][lemma] += count
    for phrase, own in ids.items():
        lemmas = forms[fold(phrase)]
        if lemmas and own not in vocabulary.keys:
            ids[phrase] = lemmas.most_common(1)[0][0]
    return {phrase: own for phrase, own in ids.items() if own}
