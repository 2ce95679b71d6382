"""Ranks phrases that have no stored row, and runs the paper's measures alone."""

from collections.abc import Mapping, Sequence
from itertools import takewhile

import numpy as np
from scipy import sparse

from clir import stored
from clir.pseudo_parallel import Bitext, load_bitext
from corpus.boundaries import edges
from corpus.folding import fold, unaccented
from corpus.languages import language
from corpus.numeric.arrays import Ints, distinct, ranks_within
from corpus.numeric.matrices import cells
from corpus.seeds.project import Seeds
from corpus.store import Store, pairs, postings
from corpus.store.terms import TermRow
from corpus.workers import Workers
from lexicon.candidates import Candidates
from lexicon.paired import visits
from lexicon.paired.counting import keys_of
from lexicon.paired.describing import Totals, Traits
from lexicon.paired.evidence import Evidence, Linking
from lexicon.paired.meetings import Meetings
from lexicon.paired.model import Model
from lexicon.paired.scoring import Scorer, quote
from lexicon.ranking import Packer, Ranking
from lexicon.signals.association import MEASURES

_MOST_SCANNED = 300  # pairs loaded for a phrase that fits no term pattern
_QUOTES = 3
_BATCH = 200

Asked = Mapping[str, Sequence[int]]  # each phrase's possible ids, likeliest first


def answer(
    store: Store, seeds: Seeds, workers: Workers, lang: str, asked: Asked
) -> dict[str, TermRow]:
    posted = postings.of(store, lang, [key for ids in asked.values() for key in ids])
    keys = {key for posting in posted.values() for key in keys_of(posting)[: visits.SAMPLED_PAIRS]}
    unposted = [phrase for phrase, ids in asked.items() if posted.keys().isdisjoint(ids)]
    linked = pairs.linked(store, keys | _scan(store, lang, unposted))
    if not linked:
        return {}
    also = np.array([key for phrase in unposted for key in asked[phrase]], np.int64)
    evidence = Evidence.load(store, seeds, linked, workers, also)
    traits = [
        Traits.of(half, Totals.posted(half, postings.of(store, code, half.terms.ids.tolist())))
        for half, code in zip(evidence.bitext, store.languages, strict=True)
    ]
    reverse = lang != store.languages[0]
    scorer = Scorer.of(evidence, traits, Model.load(store), reverse, pairs.counted(store))
    batches = scorer.rows(_sources(evidence.bitext, reverse, asked), workers)
    return _by_phrase(asked, [row for batch in batches for row in batch])


def _scan(store: Store, lang: str, phrases: list[str]) -> set[int]:
    """The keys of the pairs whose text holds every word of one of the phrases."""
    if not phrases:
        return set()
    needles = [_needles(lang, phrase) for phrase in phrases]
    found: list[list[int]] = [[] for _ in phrases]
    side = "a" if lang == store.languages[0] else "b"
    for key, text in store.db.execute(
        f"SELECT p.key, {side}.title || ' ' || {side}.text FROM {pairs.WITH_DOCUMENTS} "
        "WHERE p.links IS NOT NULL ORDER BY p.key"
    ):
        plain = unaccented(fold(text))
        for words, keys in zip(needles, found, strict=True):
            if words and len(keys) < _MOST_SCANNED and all(word in plain for word in words):
                keys.append(key)
    return {key for keys in found for key in keys}


def _needles(lang: str, phrase: str) -> list[str]:
    """The part of each word that no inflection changes."""
    rules = language(lang)
    pieces = phrase.split() if rules.spaced else [w.surface for w in rules.analyse(phrase).words]
    needles = []
    for piece in pieces:
        letters = zip(unaccented(fold(piece)), rules.key(piece.lower()), strict=False)
        shared = "".join(a for a, _ in takewhile(lambda both: both[0] == both[1], letters))
        needles.append(shared[: max(len(shared) - 1, 3)])
    return [needle for needle in needles if needle]


def by_measure(store: Store, lang: str, asked: Asked, method: str, top: int) -> dict[str, TermRow]:
    """Over the whole pseudo-parallel corpus, whose unit is a source article and all its
    counterparts. Of equal scores, phrases that stand whole and as often as the source go first."""
    linked = [row for row in pairs.linked(store) if row.pair.kind != "related"]
    also = np.array([key for ids in asked.values() for key in ids], np.int64)
    bitext = load_bitext(store, [row.pair for row in linked], also)
    reverse = lang != store.languages[0]
    view = Linking.turned(bitext, *stored.unpacked(bitext, linked), reverse)
    units = len(view.source.terms.side.numbers)
    ones = np.ones(len(linked), np.float32)
    of_pair = sparse.csr_array(
        (ones, (np.arange(len(linked)), view.source.texts)), (len(linked), units)
    )
    source, target = view.source.terms.in_texts.sign(), (view.target.in_pairs @ of_pair).sign()
    source_counts, target_counts = np.diff(source.indptr), np.diff(target.indptr)
    fitness = edges(view.target.terms).fitness
    wholeness = np.bincount(view.target.terms.term_of, fitness) / view.target.terms.frequency
    packer, by_unit = Packer(view.source.terms, view.target.terms), target.T.tocsr()
    sources, rows = _sources(bitext, reverse, asked), []
    for at in range(0, len(sources), _BATCH):
        batch = sources[at : at + _BATCH]
        row, targets, both = cells(source[batch] @ by_unit)
        scores = MEASURES[method](both, source_counts[batch[row]], target_counts[targets], units)
        apart = np.abs(
            np.log(view.target.terms.frequency[targets] / view.source.terms.frequency[batch[row]])
        )
        scores = scores * (1 + 1e-9 * (wholeness[targets] - 0.3 * apart))
        kept = np.flatnonzero((ranks_within(row, scores) < top) & (scores > 0))
        kept = kept[np.lexsort((targets[kept], row[kept]))]
        candidates = Candidates(batch[row[kept]].astype(np.int64), targets[kept].astype(np.int64))
        meetings = Meetings.find(view, visits.sample(view, batch), candidates, fitness)
        quotes = quote(view, meetings, np.full(len(kept), _QUOTES), np.ones(len(kept), bool))
        counts = (source_counts[candidates.sources], target_counts[candidates.targets])
        rows += packer.rows(
            Ranking(candidates, scores[kept], both[kept].astype(np.int32), *counts, {}, quotes)
        )
    return _by_phrase(asked, rows)


def _sources(bitext: Bitext, reverse: bool, asked: Asked) -> Ints:
    ids = np.array([key for ids in asked.values() for key in ids], np.int64)
    found = distinct(bitext[reverse].terms.index(ids))
    return found[found >= 0]


def _by_phrase(asked: Asked, rows: list[TermRow]) -> dict[str, TermRow]:
    by_id = {row.id: row for row in rows}
    return {
        phrase: by_id[key] for phrase, ids in asked.items() for key in reversed(ids) if key in by_id
    }
