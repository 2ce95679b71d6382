"""Packs rankings into the lexicon's rows."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np

from corpus import display
from corpus.numeric.arrays import Bools, Floats, Ints, best_first
from corpus.store.terms import TermRow
from corpus.terms import Terms
from lexicon import records
from lexicon.candidates import Features
from lexicon.comparable.inventory import Inventory
from lexicon.pipeline.packed import ANSWER, EXAMPLE, TERM, Packed, Records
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


@dataclass(frozen=True)
class Headwords:
    """What a row says of each of one language's terms."""

    lang: str
    ids: Ints
    texts: Callable[[Ints], list[str]]
    facts: Callable[[], tuple[Ints, Ints, Ints]]  # part of speech, frequency, first day

    @classmethod
    def of(
        cls, terms: Terms, listing: display.Listing | None = None, frequency: Ints | None = None
    ) -> Self:
        """`frequency` is the whole project's, where only some of its text is loaded."""

        def facts() -> tuple[Ints, Ints, Ints]:
            counts = terms.frequency if frequency is None else frequency
            return display.parts_of_speech(terms), counts, terms.first_days

        return cls(terms.side.lang, terms.ids, (listing or display.Listing(terms)).texts, facts)

    @classmethod
    def listed_in(cls, inventory: Inventory) -> Self:
        def texts(terms: Ints) -> list[str]:
            return [inventory.texts[term] for term in terms.tolist()]

        def facts() -> tuple[Ints, Ints, Ints]:
            return inventory.facts.pos, inventory.frequency, inventory.facts.first_day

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
        order, derivations = _best_first(ranking), None
        if ranking.derivations:
            limits = pairwise(ranking.candidates.bounds.tolist())
            derivations = [_derivations(ranking, order[first:last]) for first, last in limits]
        return self._packed(ranking, order).rows(self.source.lang, self._unpaired, derivations)

    def packed(self, ranking: Ranking) -> Packed:
        return self._packed(ranking, _best_first(ranking))

    def _packed(self, ranking: Ranking, order: Ints) -> Packed:
        limits = ranking.candidates.bounds
        best = order[limits[:-1]]
        own, terms = ranking.candidates.sources[best], np.zeros(len(best), TERM)
        terms["id"], terms["pos"] = self.source.ids[own], self._pos[own]
        terms["count"], terms["frequency"] = ranking.counts[best, 1], self._frequency[own]
        terms["first_day"], terms["answers"] = self._first_days[own], np.diff(limits)
        quoted = np.bincount(ranking.quotes.rows, minlength=len(order))[order]
        targets = self.targets(ranking, order)
        return Packed(
            terms,
            np.array(self.source.texts(own), object),
            _answers(ranking, order, quoted),
            np.array(targets, object),
            self.target.ids[ranking.candidates.targets[order]],
            _examples(ranking.quotes, order),
        )

    def targets(self, ranking: Ranking, rows: Ints) -> list[str]:
        texts = np.array(self.target.texts(ranking.candidates.targets[rows]), object)
        spans = ranking.rendered["span"][rows]
        if self._spellings and (spans >= 0).any():
            texts[spans >= 0] = self._spellings.as_at(spans[spans >= 0])
        return texts.tolist()


def _best_first(ranking: Ranking) -> Ints:
    return best_first(ranking.candidates.sources, ranking.scores)


def _answers(ranking: Ranking, order: Ints, quoted: Ints) -> Records:
    packed = np.zeros(len(order), ANSWER)
    packed["score"], packed["together"] = ranking.scores[order], ranking.counts[order, 0]
    packed["count"], packed["examples"] = ranking.counts[order, 2], quoted
    packed["signals"] = records.SILENT
    for name, values, shown in _said(ranking.features):
        said, column = np.round(np.clip(values, 0, 1) * records.FULL), records.SIGNALS.index(name)
        packed["signals"][:, column] = np.where(shown, said, records.SILENT)[order]
    return packed


def _said(features: Features) -> Iterator[tuple[str, Floats, Bools | bool]]:
    """Each signal's figure, and for which candidates it took part."""
    for name, feature in _OF_PAIRS.items():
        if feature in features and "articles.paired" in features:
            yield name, features[feature], features["articles.paired"] > 0
    for name, feature in HEADLINES.items():
        if feature in features:
            yield name, np.maximum(features[feature], features.get(_OR_ELSE.get(name, ""), 0)), True


def _examples(quotes: Quotes, order: Ints) -> Records:
    in_order = np.argsort(np.argsort(order)[quotes.rows], kind="stable")
    packed = np.zeros(len(in_order), EXAMPLE)
    for side, places in enumerate((quotes.source[in_order], quotes.target[in_order])):
        document, start, end, term_start, term_end = places.T
        within = np.stack([end - start, term_start - start, term_end - term_start], axis=1)
        packed["sides"]["at"][:, side] = np.stack([document, start], axis=1)
        packed["sides"]["within"][:, side] = np.minimum(within, _LONGEST_SENTENCE)
    packed["linked"] = quotes.linked[in_order]
    return packed


def _derivations(ranking: Ranking, rows: Ints) -> str | None:
    chains = [ranking.derivations.get(row, []) for row in rows.tolist()]
    return json.dumps(chains, ensure_ascii=False) if any(chains) else None
