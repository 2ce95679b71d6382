"""Packs rankings into the lexicon's rows."""

import datetime as dt
import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from corpus import display
from corpus.folding import fold
from corpus.numeric.arrays import Bools, Floats, Ints, bounds, pieces, run_starts
from corpus.store.terms import TermRow
from corpus.terms import Terms
from lexicon import records
from lexicon.candidates import Features
from lexicon.comparable.inventory import PARTS_OF_SPEECH, Inventory
from lexicon.pipeline.ranking import Quotes, Ranking
from lexicon.ranking.priors import ENTRY_WEIGHT, PAIR_SCORE

_LONGEST_SENTENCE = 2**16 - 1
# The feature that `--explain` shows for each of records.SIGNALS. The first group is shown only for
# the candidates that pairs proposed.
_OF_PAIRS = {
    "articles": "articles.phi",
    "sentences": "sentences.dice",
    "alignment": "alignment.mass",
    "brackets": "brackets.glossed",
    "boundaries": "boundaries.whole",
    "competition": "competition.unrivalled",
    "parallel": PAIR_SCORE,
}
HEADLINES = {
    "dictionary": "dictionary.both",
    "sound": "sound.likely",
    "context": "context.near",
    "templates": "context.templates",
    "spelling": "spelling.edits",
    "composition": "composition.probability",
    "frequency": "frequency.likeness",
    "competition": "rivals.share",
}
_OR_ELSE = {"dictionary": ENTRY_WEIGHT, "sound": "reading.whole"}  # shown where it is higher

ANSWER = np.dtype(
    [
        ("score", "<f4"),
        ("together", "<i4"),
        ("count", "<i4"),
        ("examples", "u1"),
        ("signals", "u1", len(records.SIGNALS)),
    ]
)
_PLACE = np.dtype([("at", "<i4", 2), ("within", "<u2", 3)])
EXAMPLE = np.dtype([("sides", _PLACE, 2), ("linked", "?")])


@dataclass(frozen=True)
class Headwords:
    """What a row says of each of one language's terms."""

    lang: str
    ids: Ints
    texts: Callable[[Ints], list[str]]
    facts: Callable[[], tuple[Sequence[str], Ints, Ints]]  # part of speech, frequency, first day

    @classmethod
    def of(
        cls, terms: Terms, listing: display.Listing | None = None, frequency: Ints | None = None
    ) -> Self:
        """`frequency` is the whole project's, where only some of its text is loaded."""

        def facts() -> tuple[Sequence[str], Ints, Ints]:
            counts = terms.frequency if frequency is None else frequency
            return display.parts_of_speech(terms), counts, terms.first_days

        return cls(terms.side.lang, terms.ids, (listing or display.Listing(terms)).texts, facts)

    @classmethod
    def listed_in(cls, inventory: Inventory) -> Self:
        def texts(terms: Ints) -> list[str]:
            return [inventory.texts[term] for term in terms.tolist()]

        def facts() -> tuple[Sequence[str], Ints, Ints]:
            pos = np.array(PARTS_OF_SPEECH, object)[inventory.facts.pos].tolist()
            return pos, inventory.frequency, inventory.facts.first_day

        return cls(inventory.lang, inventory.ids, texts, facts)


class Packer:
    def __init__(
        self,
        source: Headwords,
        target: Headwords,
        unpaired: bool = False,
        spellings: display.Listing | None = None,
    ) -> None:
        """`spellings` lists the targets of the paired text, whose spans the renderings name."""
        self._spellings = spellings
        self.source, self.target, self._unpaired = source, target, unpaired
        self._pos, self._frequency, self._first_days = source.facts()

    def rows(self, ranking: Ranking) -> list[TermRow]:
        """Every candidate is kept, so prune first. Equal scores keep their order."""
        sources = ranking.candidates.sources
        order = _best_first(ranking)
        firsts = run_starts(sources[order])
        limits = np.append(firsts, len(order)).tolist()
        quoted = np.bincount(ranking.quotes.rows, minlength=len(order))[order]
        answers = _answers(ranking, order, quoted)
        examples = _examples(ranking.quotes, order)
        quote_limits = (bounds(quoted)[limits] * EXAMPLE.itemsize).tolist()
        targets = self.targets(ranking, order)
        best, terms = order[firsts], sources[order[firsts]]
        facts = zip(
            self.source.ids[terms].tolist(),
            self.source.texts(terms),
            [self._pos[term] for term in terms.tolist()],
            ranking.counts[best, 1].tolist(),
            self._frequency[terms].tolist(),
            _dates(self._first_days[terms]),
            ranking.scores[best].astype(np.float32).tolist(),
            strict=True,
        )
        rows, size, lang = [], ANSWER.itemsize, self.source.lang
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

    def target_ids(self, ranking: Ranking) -> list[bytes]:
        """For each of the `rows`, those of its translations, as 64-bit integers."""
        ids = self.target.ids[ranking.candidates.targets[_best_first(ranking)]].astype("<i8")
        return list(pieces(ids.tobytes(), ranking.candidates.bounds * ids.itemsize))

    def targets(self, ranking: Ranking, rows: Ints) -> list[str]:
        texts = np.array(self.target.texts(ranking.candidates.targets[rows]), object)
        spans = ranking.rendered["span"][rows]
        if self._spellings and (spans >= 0).any():
            texts[spans >= 0] = self._spellings.as_at(spans[spans >= 0])
        return texts.tolist()


def _best_first(ranking: Ranking) -> Ints:
    return np.lexsort((-ranking.scores, ranking.candidates.sources))


def _answers(ranking: Ranking, order: Ints, quoted: Ints) -> bytes:
    packed = np.zeros(len(order), ANSWER)
    packed["score"], packed["together"] = ranking.scores[order], ranking.counts[order, 0]
    packed["count"], packed["examples"] = ranking.counts[order, 2], quoted
    packed["signals"] = records.SILENT
    for name, values, shown in _said(ranking.features):
        said, column = np.round(np.clip(values, 0, 1) * records.FULL), records.SIGNALS.index(name)
        packed["signals"][:, column] = np.where(shown, said, records.SILENT)[order]
    return packed.tobytes()


def _said(features: Features) -> Iterator[tuple[str, Floats, Bools | bool]]:
    """Each signal's figure, and for which candidates it took part."""
    for name, feature in _OF_PAIRS.items():
        if feature in features and "articles.paired" in features:
            yield name, features[feature], features["articles.paired"] > 0
    for name, feature in HEADLINES.items():
        if feature in features:
            yield name, np.maximum(features[feature], features.get(_OR_ELSE.get(name, ""), 0)), True


def _examples(quotes: Quotes, order: Ints) -> bytes:
    in_order = np.argsort(np.argsort(order)[quotes.rows], kind="stable")
    packed = np.zeros(len(in_order), EXAMPLE)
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
    names = {day: dt.date.fromordinal(day).isoformat() for day in set(days.tolist()) - {0}}
    return [names.get(day) for day in days.tolist()]
