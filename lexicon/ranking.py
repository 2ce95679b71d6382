"""Scored candidates of one direction, and their packing into the lexicon's rows."""

import datetime as dt
import json
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from corpus import display
from corpus.folding import fold
from corpus.numeric.arrays import Bools, Floats, Ints, bounds, ranks_within, run_starts
from corpus.store.terms import TermRow
from corpus.terms import Terms
from lexicon import records
from lexicon.candidates import Candidates

KEPT = 10  # translations of a term
_ALWAYS_KEPT = 2
_NEGLIGIBLE = 0.001  # of the best candidate's probability
_LONGEST_SENTENCE = 2**16 - 1

_ANSWER = np.dtype(
    [
        ("score", "<f4"),
        ("together", "<i4"),
        ("count", "<i4"),
        ("examples", "u1"),
        ("signals", "u1", len(records.SIGNALS)),
    ]
)
_PLACE = np.dtype([("at", "<i4", 2), ("within", "<u2", 3)])
_EXAMPLE = np.dtype([("sides", _PLACE, 2), ("linked", "?")])


@dataclass(frozen=True)
class Quotes:
    """Example sentences, sorted by the candidate that they prove and then best first."""

    rows: Ints
    source: Ints  # as Side.places gives them; all zeros for no sentence
    target: Ints
    linked: Bools


@dataclass(frozen=True)
class Ranking:
    """Each array has one value a candidate."""

    candidates: Candidates
    scores: Floats
    together: Ints
    source_counts: Ints
    target_counts: Ints
    said: Mapping[str, Floats]  # from 0 to 1, by the names in records.SIGNALS
    quotes: Quotes
    derivations: Mapping[int, list[list[str]]] = field(default_factory=dict)  # by candidate


def worth_keeping(candidates: Candidates, probabilities: Floats) -> Bools:
    ranks = ranks_within(candidates.sources, probabilities)
    limits = candidates.bounds
    best = np.repeat(np.maximum.reduceat(probabilities, limits[:-1]), np.diff(limits))
    return (ranks < _ALWAYS_KEPT) | ((ranks < KEPT) & (probabilities >= _NEGLIGIBLE * best))


class Packer:
    """Makes rows, listing each term's text only once."""

    def __init__(self, source: Terms, target: Terms, unpaired: bool = False) -> None:
        self._source, self._unpaired = source, unpaired
        self._sources, self._targets = display.Listing(source), display.Listing(target)
        self._pos = display.parts_of_speech(source)
        days = source.side.days[source.side.text_of[source.starts]]
        self._first_days = np.full(len(source), dt.date.max.toordinal())
        np.minimum.at(self._first_days, source.term_of[days > 0], days[days > 0])

    def rows(self, ranking: Ranking) -> list[TermRow]:
        """Every candidate is kept, so prune first. Equal scores keep their order."""
        sources = ranking.candidates.sources
        order = np.lexsort((-ranking.scores, sources))
        firsts = run_starts(sources[order])
        limits = np.append(firsts, len(order)).tolist()
        quoted = np.bincount(ranking.quotes.rows, minlength=len(order))[order]
        answers = _answers(ranking, order, quoted)
        examples = _examples(ranking.quotes, order)
        quote_limits = (bounds(quoted)[limits] * _EXAMPLE.itemsize).tolist()
        targets = self._targets.texts(ranking.candidates.targets[order])
        best, terms = order[firsts], sources[order[firsts]]
        facts = zip(
            self._source.ids[terms].tolist(),
            self._sources.texts(terms),
            [self._pos[term] for term in terms.tolist()],
            ranking.source_counts[best].tolist(),
            self._source.frequency[terms].tolist(),
            _dates(self._first_days[terms]),
            ranking.scores[best].astype(np.float32).tolist(),
            strict=True,
        )
        rows, size, lang = [], _ANSWER.itemsize, self._source.side.lang
        for n, (key, text, pos, count, frequency, first_seen, score) in enumerate(facts):
            first, last = limits[n], limits[n + 1]
            rows.append(
                TermRow(
                    lang,
                    key,
                    text,
                    fold(text),
                    pos,
                    count,
                    frequency,
                    first_seen,
                    targets[first],
                    score,
                    "\t".join(targets[first:last]),
                    answers[first * size : last * size],
                    examples[quote_limits[n] : quote_limits[n + 1]],
                    _derivations(ranking, order[first:last]) if ranking.derivations else None,
                    self._unpaired,
                )
            )
        return rows


def _answers(ranking: Ranking, order: Ints, quoted: Ints) -> bytes:
    packed = np.zeros(len(order), _ANSWER)
    packed["score"], packed["together"] = ranking.scores[order], ranking.together[order]
    packed["count"], packed["examples"] = ranking.target_counts[order], quoted
    packed["signals"] = records.SILENT
    for name, values in ranking.said.items():
        said = np.round(np.clip(values[order], 0, 1) * records.FULL)
        packed["signals"][:, records.SIGNALS.index(name)] = said
    return packed.tobytes()


def _examples(quotes: Quotes, order: Ints) -> bytes:
    in_order = np.argsort(np.argsort(order)[quotes.rows], kind="stable")
    packed = np.zeros(len(in_order), _EXAMPLE)
    for side, places in enumerate((quotes.source[in_order], quotes.target[in_order])):
        document, start, end, term_start, term_end = places.T
        within = np.stack([end - start, term_start - start, term_end - term_start], axis=1)
        packed["sides"]["at"][:, side] = np.stack([document, start], axis=1)
        packed["sides"]["within"][:, side] = np.minimum(within, _LONGEST_SENTENCE)
    packed["linked"] = quotes.linked[in_order]
    return packed.tobytes()


def _derivations(ranking: Ranking, rows: Ints) -> str | None:
    chains = [ranking.derivations.get(row, []) for row in rows.tolist()]
    return json.dumps(chains, ensure_ascii=False) if any(chains) else None


def _dates(days: Ints) -> list[str | None]:
    names = {day: dt.date.fromordinal(day).isoformat() for day in set(days.tolist())}
    names.pop(dt.date.max.toordinal(), None)
    return [names.get(day) for day in days.tolist()]
