"""Ranks phrases that have no stored row. Only the texts that hold them are read."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from corpus.boundaries import edges
from corpus.identity import term_id
from corpus.languages import language
from corpus.numeric.arrays import Ints
from corpus.phrases import documents_holding
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.side import Side
from corpus.store import Store, pairs, postings, texts
from corpus.store.terms import TermRow
from corpus.terms import Terms
from corpus.workers import Workers
from lexicon import records
from lexicon.archive import selection
from lexicon.archive.corpus import Corpus
from lexicon.archive.joined import Archive
from lexicon.candidates import NO_TERMS
from lexicon.comparable.inventory import Inventory, restricted, with_parts
from lexicon.parallel.corpus import ParallelCorpus
from lexicon.parallel.occurrences import SAMPLED_PAIRS
from lexicon.parallel.postings import keys_of
from lexicon.pipeline import self_learning
from lexicon.pipeline.budget import Budget
from lexicon.pipeline.cascade import Cascade
from lexicon.pipeline.catching_up import with_texts
from lexicon.pipeline.model import Model, load_archive, posted
from lexicon.pipeline.pair_evidence import PairedText
from lexicon.plan import ARCHIVE_MARKS, is_current
from settings.project import Settings

_MOST_DOCUMENTS = 100  # that are read for one phrase
_ENOUGH_TOKENS = 30_000  # of them, for its contexts
_CONVINCING = 0.25  # of an answer for a phrase that the text lacks
_CLEAR_SIGNAL = 0.8

Asked = Mapping[str, Sequence[int]]  # each phrase's possible ids, likeliest first


def answers(
    store: Store,
    seeds: Seeds,
    settings: Settings,
    lang: str,
    asked: Asked,
    workers: Workers,
    progress: Progress,
) -> dict[str, TermRow]:
    """A row for each phrase that has some candidate. One that is not in the text is translated by
    its sound and its parts, and answered only if that is convincing."""
    cascade, absent = prepared(store, seeds, settings, lang, asked, workers, progress)
    rows = [
        row._replace(count=0, frequency=0) if row.id in absent else row
        for row in cascade.rows(one_way(store, lang, ids_of(asked)))
        if row.id not in absent or _is_convincing(row)
    ]
    return by_phrase(asked, rows)


def prepared(
    store: Store,
    seeds: Seeds,
    settings: Settings,
    lang: str,
    asked: Asked,
    workers: Workers,
    progress: Progress,
) -> tuple[Cascade, set[int]]:
    """A cascade that knows the phrases, and the ids of those that the text lacks."""
    model, side = Model.load(store), store.languages.index(lang)
    holding = {phrase: texts_holding(store, lang, phrase) for phrase in asked}
    paired = _pairs_holding(store, seeds, model, lang, asked, holding, workers)
    archive, absent = stored_archive(store, seeds, model, settings, workers, progress), set()
    if archive:
        archive = _with_waiting_text(store, archive, settings, holding, seeds, workers)
        corpora = list(archive.corpora)
        corpora[side] = _with_phrases(store, corpora[side], archive.texts, asked, holding, workers)
        known = [corpora[side].inventory.ids[corpora[side].inventory.frequency > 0]]
        known += [paired.corpus.bitext[side].terms.ids] if paired else []
        lacking = _lacking(asked, np.concatenate(known), corpora[1 - side].inventory)
        if lacking:
            invented = Side.of(lang, list(lacking))
            nowhere = replace(invented, documents=np.zeros_like(invented.documents))
            corpora[side], _ = _borrowing(corpora[side], nowhere, ids_of(lacking))
            absent = set(ids_of(lacking).tolist())
        inventory = corpora[side].inventory
        corpora[side] = corpora[side].with_inventory(
            inventory.listing(np.isin(inventory.ids, ids_of(asked)))
        )
        archive = archive.with_corpora(corpora, seeds, workers)
    weighs_pairs = settings.unpaired.parallel
    cascade = Cascade(
        model.rankers, seeds, workers, paired, archive, weighs_pairs=weighs_pairs, compete=False
    )
    return cascade, absent


def stored_archive(
    store: Store,
    seeds: Seeds,
    model: Model,
    settings: Settings,
    workers: Workers,
    progress: Progress,
) -> Archive | None:
    """An earlier release stored none that this one can read. Until the first update, its projects
    of unpaired text have theirs learned for the occasion."""
    if is_current(store) or not store.get(ARCHIVE_MARKS, {}).get("learned"):
        return load_archive(store)
    chosen = selection.chosen(store, selection.stored_pairs(store), settings)
    budget = Budget.of(settings.lexicon.memory)
    archive = self_learning.count(
        store, chosen, seeds, model.learned, None, budget, workers, progress
    )
    return (
        archive
        and self_learning.SelfLearning(model.rankers, seeds, workers, progress).run(archive)[0]
    )


def ids_of(asked: Asked) -> Ints:
    return np.unique(np.array([key for ids in asked.values() for key in ids], np.int64))


def one_way(store: Store, lang: str, ids: Ints) -> list[Ints]:
    return [ids if code == lang else NO_TERMS for code in store.languages]


def by_phrase(asked: Asked, rows: Sequence[TermRow]) -> dict[str, TermRow]:
    by_id = {row.id: row for row in rows}
    return {
        phrase: by_id[key] for phrase, ids in asked.items() for key in reversed(ids) if key in by_id
    }


def _is_convincing(row: TermRow) -> bool:
    """Absence itself lowers a score, so a clear match of spelling or parts is shown despite it."""
    said = dict(zip(records.SIGNALS, records.ANSWER.unpack_from(row.answers)[-1], strict=True))
    return row.score >= _CONVINCING or any(
        _CLEAR_SIGNAL * records.FULL <= said[name] <= records.FULL
        for name in ("spelling", "composition", "dictionary")
    )


def texts_holding(
    store: Store, lang: str, phrase: str, most: int = _MOST_DOCUMENTS
) -> dict[int, int]:
    """The size of each, by its number."""
    documents = documents_holding(store, lang, phrase, most)
    sql = "SELECT number, size FROM texts WHERE document IN {} AND +lang = ? AND NOT stale"
    return dict(store.rows_in(sql, documents, lang))


def _pairs_holding(
    store: Store,
    seeds: Seeds,
    model: Model,
    lang: str,
    asked: Asked,
    holding: Mapping[str, dict[int, int]],
    workers: Workers,
) -> PairedText | None:
    stored = postings.of(store, lang, ids_of(asked).tolist())
    keys = {key for posting in stored.values() for key in keys_of(posting)[:SAMPLED_PAIRS]}
    unposted = {phrase: ids for phrase, ids in asked.items() if stored.keys().isdisjoint(ids)}
    for phrase in unposted:
        keys.update(
            sorted(p.key for p in pairs.of_texts(store, list(holding[phrase])))[:SAMPLED_PAIRS]
        )
    linked = pairs.linked(store, keys)
    if not linked:
        return None
    corpus = ParallelCorpus.load(store, seeds, linked, workers, ids_of(unposted))
    wanted = one_way(store, lang, ids_of(asked))
    return model.explaining(
        PairedText.of(corpus, pairs.counted(store), workers, posted(store, {}), wanted)
    )


def _with_waiting_text(
    store: Store,
    archive: Archive,
    settings: Settings,
    holding: Mapping[str, dict[int, int]],
    seeds: Seeds,
    workers: Workers,
) -> Archive:
    """Updates let a little new text wait. It is added here if it holds one of the phrases."""
    last_text = store.get(ARCHIVE_MARKS).get("last_text", np.inf)
    if not any(number > last_text for own in holding.values() for number in own):
        return archive
    chosen = selection.chosen(store, selection.stored_pairs(store), settings)
    return with_texts(store, archive, chosen.untranslated, [], seeds, workers)


def _with_phrases(
    store: Store,
    corpus: Corpus,
    counted: Ints,
    asked: Asked,
    holding: Mapping[str, dict[int, int]],
    workers: Workers,
) -> Corpus:
    """With the counts and contexts of the phrases that have none, from some of their texts."""
    inventory, profiled = corpus.inventory, np.append(corpus.has_contexts, False)
    wanted = {
        p: ids
        for p, ids in asked.items()
        if not profiled[inventory.index(np.array(ids, np.int64))].any()
    }
    numbers = set()
    for phrase in wanted:
        own = np.intersect1d(np.array(list(holding[phrase]), np.int64), counted).tolist()
        sizes = np.cumsum([holding[phrase][number] for number in own])
        numbers.update(own[: np.searchsorted(sizes, _ENOUGH_TOKENS) + 1])
    if not numbers:
        return corpus
    corpus, terms = _borrowing(corpus, texts.load(store, inventory.lang, numbers), ids_of(wanted))
    return corpus.with_contexts(terms, np.isin(corpus.inventory.ids, ids_of(wanted)), workers)


def _borrowing(corpus: Corpus, side: Side, ids: Ints) -> tuple[Corpus, Terms]:
    """With those of the phrases that stand in this text. Also gives all the text's terms."""
    terms = Terms.find(side, also=ids)
    found = terms.index(ids)
    if (found >= 0).any():
        more = Inventory.of(*restricted(terms, edges(terms), with_parts(terms, found[found >= 0])))
        corpus = corpus.with_inventory(corpus.inventory.adding(more, 0))
    return corpus, terms


def _lacking(asked: Asked, known: Ints, other: Inventory) -> Asked:
    """Not a term of the other language's text, which would only be translated as itself."""
    held, key = set(np.intersect1d(ids_of(asked), known).tolist()), language(other.lang).key
    return {
        phrase: ids
        for phrase, ids in asked.items()
        if ids and held.isdisjoint(ids) and other.index(np.array([term_id(key(phrase))]))[0] < 0
    }
