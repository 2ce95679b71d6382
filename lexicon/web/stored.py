"""Applies stored web scores to the ranker's probabilities, with the standard library alone."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import astuple, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from corpus.folding import fold
from corpus.store import Store, terms, web_scores
from corpus.store.connection import now
from corpus.store.terms import TermRow
from lexicon import queries
from lexicon.records import Reader
from lexicon.results import (
    GOOD_ANSWER,
    Change,
    Example,
    Hits,
    Origin,
    Sentence,
    Translation,
    WebEvidence,
)

if TYPE_CHECKING:
    from lexicon.web.questions import Question

_LEAST_DOUBT = 0.005  # that is left to "none of these", whatever the scores add up to
_SLIGHT = 0.05  # odds; the ranker's changes of mind below these hardly matter


class Score(NamedTuple):
    target: str
    form: str  # by which the ranker's row has it; the web may know a commoner spelling
    origin: Origin
    ranker_odds: float  # at the time
    odds: float  # against "none of these"
    signals: dict[str, float]
    derivation: tuple[tuple[str, ...], ...]
    evidence: WebEvidence | None

    def odds_given(self, ranker_odds: float) -> float:
        """What the ranker has gained since is new evidence. What it has lost was counted on."""
        if ranker_odds >= self.ranker_odds:
            return self.odds + ranker_odds - self.ranker_odds
        return self.odds * (ranker_odds + _SLIGHT) / (self.ranker_odds + _SLIGHT)


def odds(translations: Sequence[Translation]) -> list[float]:
    """Each one's against "none of these", which has the rest of the probability."""
    doubt = max(1 - sum(one.score for one in translations), _LEAST_DOUBT)
    return [one.score / doubt for one in translations]


def save(store: Store, question: Question, time: str, scores: Sequence[Score]) -> None:
    """A good answer is news, unless it is the one that the term had before."""
    lang, key, ranked = question.lang, question.id, list(question.ranked)
    rechecks = Rechecks(store)
    row = terms.by_id(store, lang, [key]).get(key) or _bare(lang, key, question.source)
    # An unlisted phrase was never announced, whatever the ranker would have said of it.
    before = _good(rechecks.rerank(row, ranked if row.targets else []))
    targets = {
        one.form: one._asdict() | {"evidence": one.evidence and astuple(one.evidence)}
        for one in scores
    }
    web_scores.save(store, lang, key, question.source, time, targets)
    if (after := _good(rechecks.rerank(row, ranked))) and fold(after) != fold(before or ""):
        web_scores.announce(store, lang, key, now(), after, before)


def _good(translations: list[Translation]) -> str | None:
    return next((one.target for one in translations if one.score >= GOOD_ANSWER), None)


def _bare(lang: str, key: int, text: str) -> TermRow:
    """For a term that the lexicon does not list."""
    return TermRow(
        lang, key, text, fold(text), "noun", 0, 0, None, "", 0, "", b"", b"", None, False
    )


class Rechecks:
    """What the project's present engines have said."""

    def __init__(
        self, store: Store, examples: int = 0, explain: bool = False, guesses: bool = False
    ) -> None:
        """`guesses` keeps the coined translations that the web does not attest either."""
        self._store, self._examples, self._explain = store, examples, explain
        self._guesses = guesses
        self._engines = web_scores.engines(store)

    def ids(self, lang: str) -> set[int]:
        return web_scores.ids(self._store, self._engines, lang) if self._engines else set()

    def read(self, lang: str, key: int) -> web_scores.Checked | None:
        return web_scores.read(self._store, self._engines, lang, key) if self._engines else None

    def row(self, lang: str, phrase: str) -> TermRow | None:
        """A row without translations, if the web was asked about the phrase."""
        for key in queries.ids(lang, phrase) if self._engines else ():
            if (found := self.read(lang, key)) and found.text:
                return _bare(lang, key, found.text)
        return None

    def unlisted(self, lang: str) -> list[TermRow]:
        """Such rows for all the terms that the web was asked about and the lexicon lacks."""
        found = web_scores.unlisted(self._store, self._engines, lang) if self._engines else []
        return [_bare(lang, key, text) for key, text in found]

    def rerank(self, row: TermRow, translations: list[Translation]) -> list[Translation]:
        """Give it all the row's translations. One that was never checked keeps its odds. With
        none, the ranker is taken to say what it said at the time."""
        if not (found := self.read(row.lang, row.id)) or not found.targets:
            return translations
        every, left = [], dict(found.targets)
        for one, own in zip(translations, odds(translations), strict=True):
            packed = left.pop(fold(one.target), None)
            score = packed and _unpacked(packed, own)
            every.append((self._shown(one, score), score.odds_given(own)) if score else (one, own))
        for score in (_unpacked(packed, 0) for packed in left.values() if isinstance(packed, dict)):
            origin = "web" if translations and score.origin == "learned" else score.origin
            if origin != "web" or (score.evidence and score.evidence.examples):
                one = Translation(score.target, 0, origin, derivation=score.derivation)
                every.append(
                    (self._shown(one, score), score.odds_given(0) if translations else score.odds)
                )
        total = 1 + sum(own for _, own in every)
        return [
            replace(one, score=own / total)
            for one, own in sorted(every, key=lambda pair: -pair[1])
            if self._guesses or one.origin != "coined"
        ]

    def changes(self, lang: str, since: str, ranked: dict[int, Change]) -> dict[int, Change]:
        """The web's own changes and then the ranker's, by the ids of their terms, with the scores
        of now. One whose answer no longer leads is left out."""
        if not (checked := self.ids(lang)):
            return ranked
        announced = web_scores.announced(self._store, self._engines, lang, since)
        own = {
            key: Change(time, lang, term, new, 0, old, True)
            for key, time, term, new, old in announced
        }
        rows = terms.by_id(self._store, lang, checked & (own.keys() | ranked.keys()))
        reader = Reader(self._store)
        found: dict[int, Change] = {}
        for key, change in (*own.items(), *ranked.items()):
            if key in checked:
                row = rows.get(key) or _bare(lang, key, change.source)
                best = next(iter(self.rerank(row, reader.translations(row))), None)
                if best is None or fold(change.target) not in map(
                    fold, (best.target, *best.variants)
                ):
                    continue
                change = replace(change, target=best.target, score=best.score)
            found.setdefault(key, change)
        return found

    def _shown(self, one: Translation, score: Score) -> Translation:
        evidence = score.evidence
        target = score.target or one.target
        return replace(
            one,
            target=target,
            variants=tuple(text for text in (one.target, *one.variants) if text != target),
            signals=one.signals | score.signals if self._explain else {},
            web=evidence and replace(evidence, examples=evidence.examples[: self._examples]),
        )


def _unpacked(packed: dict[str, Any] | list[Any], ranker_odds: float) -> Score:
    if isinstance(packed, list):  # format 1 stored what the web adds to the ranker's log odds
        lift, signals, *evidence = packed
        lifted = ranker_odds * math.exp(lift)
        return Score("", "", "learned", ranker_odds, lifted, signals, (), _evidence(*evidence))
    score = Score(**packed)
    return score._replace(
        derivation=tuple(map(tuple, score.derivation)),
        evidence=packed["evidence"] and _evidence(*packed["evidence"]),
    )


def _evidence(
    source: Any, target: Any, similarity: Any, quoted: Any, found: Any = ()
) -> WebEvidence:
    examples = tuple(Example(a and Sentence(*a), b and Sentence(*b)) for a, b, _ in quoted)
    return WebEvidence(Hits(*source), Hits(*target), similarity, examples, tuple(found))
