"""Applies stored web scores to the ranker's probabilities, with the standard library alone."""

import math
from collections.abc import Sequence
from dataclasses import astuple, replace
from typing import Any

from corpus.folding import fold
from corpus.store import Store, web_scores
from corpus.store.terms import TermRow
from lexicon.results import Example, Hits, Sentence, Translation, WebEvidence


def packed(lift: float, signals: dict[str, float], evidence: WebEvidence) -> list[Any]:
    """One translation's score, ready for JSON. `lift` is what the web adds to its log odds."""
    return [lift, signals, *astuple(evidence)]


def lifted(probabilities: Sequence[float], lifts: Sequence[float]) -> list[float]:
    """Bayes' rule over a term's translations and "none of these", which has the rest."""
    raised = [p * math.exp(lift) for p, lift in zip(probabilities, lifts, strict=True)]
    total = sum(raised) + max(1 - sum(probabilities), 0)
    return [value / total for value in raised]


class Rechecks:
    """What the project's present engines have said."""

    def __init__(self, store: Store, examples: int = 0, explain: bool = False) -> None:
        self._store, self._examples, self._explain = store, examples, explain
        self._engines = web_scores.engines(store)

    def ids(self, lang: str) -> set[int]:
        return web_scores.ids(self._store, self._engines, lang) if self._engines else set()

    def rerank(self, row: TermRow, translations: list[Translation]) -> list[Translation]:
        """Give it all the row's translations. One that was never checked keeps its odds."""
        found = self._engines and web_scores.read(self._store, self._engines, row.lang, row.id)
        if not found:
            return translations
        checks = [found[1].get(fold(one.target)) for one in translations]
        scores = lifted([one.score for one in translations], [c[0] if c else 0 for c in checks])
        every = [
            replace(self._shown(one, check) if check else one, score=score)
            for one, check, score in zip(translations, checks, scores, strict=True)
        ]
        return sorted(every, key=lambda one: -one.score)

    def _shown(self, one: Translation, check: list[Any]) -> Translation:
        _, signals, source_hits, target_hits, similarity, quoted = check
        examples = tuple(
            Example(source and Sentence(*source), target and Sentence(*target))
            for source, target, _ in quoted[: self._examples]
        )
        return replace(
            one,
            signals=one.signals | signals if self._explain else {},
            web=WebEvidence(Hits(*source_hits), Hits(*target_hits), similarity, examples),
        )
