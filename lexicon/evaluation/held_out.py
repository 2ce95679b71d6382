"""Ranks dictionary terms as if no dictionary had them, to measure a project with no gold list."""

import numpy as np

from clir.lexical_prior import Knowledge
from clir.pseudo_parallel import load_bitext
from corpus.folding import fold
from corpus.numeric.arrays import Ints
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store, pairs, postings, terms
from corpus.store.pairs import Pair
from corpus.store.terms import TermRow
from corpus.workers import Workers
from lexicon import known
from lexicon.evaluation.outcomes import Outcome, first_right
from lexicon.parallel.postings import keys_in_turn
from lexicon.pipeline import asking
from lexicon.pipeline.budget import Budget
from lexicon.pipeline.cascade import Cascade
from lexicon.pipeline.methods import over_comparable_text
from lexicon.pipeline.model import Model, posted
from lexicon.pipeline.pair_evidence import PairedText
from lexicon.pipeline.pair_examples import blinded
from lexicon.pipeline.revising import pairs_within
from lexicon.query.on_demand import rank
from lexicon.ranking.training import hash_split, never_trained_on
from lexicon.stats import MEASURES
from settings.errors import YakugoError
from settings.project import Settings

_MOST_TERMS = 1000
_LEAST_UNPAIRED_FREQUENCY = 5


def outcomes(
    store: Store, settings: Settings, lang: str, method: str, progress: Progress
) -> list[Outcome]:
    if method == "web":
        raise YakugoError("--method web needs a gold list: yakugo evaluate GOLD --method web")
    chosen = _choose(store, lang)
    if not chosen:
        raise YakugoError(
            "No dictionary entry has both its sides in this project's text. Give a gold list, or "
            "add a dictionary with `yakugo dict add` and run `yakugo update`."
        )
    progress("Ranking held-out terms", 0, None)
    ranked = _ranked(store, settings, lang, [row for row, _ in chosen], method, progress)
    other = store.other_language(lang)
    found = []
    for row, accepted in chosen:
        given = ranked[row.id].targets.split("\t") if row.id in ranked else []
        found.append(Outcome(first_right(given, accepted, other), bool(given), row))
    return found


def _choose(store: Store, lang: str) -> list[tuple[TermRow, list[str]]]:
    """A fixed random sample of the listed terms whose dictionary translation is listed too."""
    other = store.other_language(lang)
    sql = "SELECT id, text FROM terms WHERE lang = ? AND (NOT unpaired OR frequency >= ?)"
    texts = dict(store.rows(sql, lang, _LEAST_UNPAIRED_FREQUENCY))
    ids = np.array(list(texts), np.int64)
    ids = ids[never_trained_on(ids)]
    ordered = ids[np.argsort(hash_split(ids, 3))].tolist()
    entries = known.dictionary_entries(store, lang, [(texts[key], key) for key in ordered])
    attested = terms.by_form(store, other, {fold(text) for some in entries for text in some})
    kept = {
        key: some
        for key, some in zip(ordered, entries, strict=True)
        if any(fold(t) in attested for t in some)
    }
    rows = terms.by_id(store, lang, list(kept)[:_MOST_TERMS])
    return [(row, kept[key]) for key, row in rows.items()]


def _ranked(
    store: Store,
    settings: Settings,
    lang: str,
    rows: list[TermRow],
    method: str,
    progress: Progress,
) -> dict[int, TermRow]:
    if method in MEASURES:  # these use no dictionary
        found = rank(store, settings, lang, [row.text for row in rows], method, 10, progress)
        return {row.id: row for row in found.values()}
    hidden = np.sort(np.array([row.id for row in rows], np.int64))
    seeds = Seeds.load(store, settings.default_dictionary, progress)
    with Workers(settings.lexicon.workers) as workers:
        if method == "ranker":
            model = Model.load(store)
            counted = _pairs_for(store, lang, hidden, Budget.of(settings.lexicon.memory))
            paired = _blind_pairs(store, counted, seeds, model, lang, hidden, workers)
            archive = asking.stored_archive(store, seeds, model, settings, workers, progress)
            how = {"weighs_pairs": settings.unpaired.parallel, "blind": True, "compete": False}
            cascade = Cascade(model.rankers, seeds, workers, paired, archive, progress, **how)
            ranked = cascade.rows(asking.one_way(store, lang, hidden))
        else:
            options = settings.unpaired
            ranked = over_comparable_text(
                store, seeds, lang, hidden, method, options, workers, hidden
            )
    return {row.id: row for row in ranked}


def _pairs_for(store: Store, lang: str, ids: Ints, budget: Budget) -> list[Pair]:
    """As many as there is room for, and first those that hold the terms."""
    room = pairs_within(store, budget.paired_tokens)
    holding = keys_in_turn(postings.of(store, lang, ids.tolist()).values())
    others = store.rows("SELECT key FROM pairs WHERE links IS NOT NULL ORDER BY key LIMIT ?", room)
    keys = list(dict.fromkeys([*holding, *(row[0] for row in others)]))[:room]
    return [row.pair for row in pairs.linked(store, keys)]


def _blind_pairs(
    store: Store,
    counted: list[Pair],
    seeds: Seeds,
    model: Model,
    lang: str,
    hidden: Ints,
    workers: Workers,
) -> PairedText | None:
    """The stored alignment has seen the entries, so the pairs are aligned again without them."""
    if not counted:
        return None
    bitext = load_bitext(store, counted)
    marked = [np.isin(half.terms.ids, hidden) & (half.terms.side.lang == lang) for half in bitext]
    corpus = blinded(bitext, Knowledge.of(bitext, seeds, workers), marked, workers)
    return model.explaining(PairedText.of(corpus, pairs.counted(store), workers, posted(store, {})))
