"""Decides which candidates are translations, and which of its rivals each text belongs to."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from clir.document_alignment.confirming import Fit
from clir.document_alignment.retrieval import Candidates
from corpus.numeric.arrays import Bools, Floats, Ints

_WHOLE, _HALF = 0.75, 0.5  # of a text, in aligned sentences
# Log odds. Chance lines up the lengths of a few sentences, and a shared topic a few words.
_SURE_ODDS = 8.0
_SURE_ODDS_A_SENTENCE = 0.5
_SURE_SHORT = 0.5  # rendered; it stands in for order in texts too short to have any
_SHORT_WEIGHT = 20.0  # some four words
# What a pair must render, as a share of what the project's typical translation does.
_STRICT, _LENIENT, _NAMED = 0.7, 0.4, 0.3
# Where translations are rare, most texts that run in order follow one template, as lives of
# officials do. A translation renders more, or its words tie each sentence down more firmly.
_RARE_RENDERED, _RARE_ODDS = 0.4, 4.0
_TEMPLATE = 0.85
_LEAST_MARGIN, _CLEAR_MARGIN = 0.04, 0.1
_NAME_WORTH = 0.1  # of a score: it settles near-copies, and yields to a clearly better text
_NAMES_RIGHT = 0.7


@dataclass(frozen=True)
class Tried:
    """Candidates whose sentences were aligned."""

    candidates: Candidates
    fit: Fit
    named: Bools  # their paths or URLs agree
    dated: Bools  # both have dates, so their window has already passed them over

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        columns = zip(*(vars(part.candidates).values() for part in parts), strict=True)
        return cls(
            Candidates(*map(np.concatenate, columns)),
            Fit.joined([part.fit for part in parts]),
            np.concatenate([part.named for part in parts]),
            np.concatenate([part.dated for part in parts]),
        )

    @property
    def rendered(self) -> Floats:
        return np.sqrt(self.fit.rendered.prod(axis=1))

    @property
    def odds_a_sentence(self) -> Floats:
        return self.fit.odds / self.fit.sentences.max(axis=1, initial=1)

    @property
    def whole(self) -> Bools:
        return self.fit.covered.min(axis=1) >= _WHOLE

    @property
    def sure(self) -> Bools:
        """Translations, whatever else the project holds."""
        needed = np.maximum(_SURE_ODDS_A_SENTENCE * self.fit.sentences.min(axis=1), _SURE_ODDS)
        by_words = (
            (self.fit.rendered.min(axis=1) >= _SURE_SHORT)
            & (self.fit.weight.min(axis=1) >= _SHORT_WEIGHT)
            & (self.candidates.margin >= _CLEAR_MARGIN)
        )
        return self.whole & ((self.fit.odds >= needed) | by_words)

    @property
    def score(self) -> Floats:
        """From 0 to 1. Order settles it where no word is known."""
        order = np.tanh(np.maximum(self.odds_a_sentence, 0) / 8)
        return (self.rendered + order / 2 + _NAME_WORTH * self.named) / (1.5 + _NAME_WORTH)


@dataclass(frozen=True)
class Habits:
    """What a project's surest translations say about the rest."""

    rendered: float  # their median: it depends on the languages and the dictionary
    translated: bool  # translations are the rule, not the exception
    named: bool  # texts with one name are translations

    @classmethod
    def of(cls, tried: Tried, texts: int) -> Self:
        """`texts` is the number of the language that has fewer."""
        sure = one_to_one(tried, tried.sure)
        odds = tried.fit.odds[tried.named]
        return cls(
            float(np.median(tried.rendered[sure])) if len(sure) else 0.0,
            len(sure) >= max(texts / 5, 1),
            len(odds) > 0 and bool((tried.whole[tried.named] & (odds > 0)).mean() >= _NAMES_RIGHT),
        )

    def accepts(self, tried: Tried) -> Bools:
        fit, rendered = tried.fit, tried.rendered
        # An abridged or unfinished translation: the shorter text alone must be accounted for.
        part = (fit.covered.max(axis=1) >= _WHOLE) & (fit.odds >= 2 * _SURE_ODDS)
        part &= fit.rendered.max(axis=1) >= _STRICT * self.rendered
        half = (fit.covered.min(axis=1) >= _HALF) & (fit.odds >= 0)
        strict = tried.sure & (rendered >= _STRICT * self.rendered)
        if not self.translated:
            strict &= (rendered >= _RARE_RENDERED) | (tried.odds_a_sentence >= _RARE_ODDS)
        lenient = (half & (rendered >= _LENIENT * self.rendered)) | part
        named = (fit.covered.max(axis=1) >= _HALF) & (rendered >= _NAMED * self.rendered)
        # Texts written to a template all resemble each other, and none stands out.
        distinct = tried.candidates.margin >= _LEAST_MARGIN
        distinct |= rendered >= _TEMPLATE * self.rendered
        by_content = distinct & (strict | (lenient & ~tried.dated & self.translated))
        return by_content | (named & tried.named & self.named)


def one_to_one(
    tried: Tried, allowed: Bools, standing: Iterable[tuple[int, int, float]] = ()
) -> Ints:
    """Rows of the allowed candidates, best first, whose texts no better one has taken. Pairs
    that stand already keep their texts against any score but a higher one."""
    held = {number: score for *numbers, score in standing for number in numbers}
    scores, chosen = tried.score, []
    first, second = tried.candidates.first.tolist(), tried.candidates.second.tolist()
    rows = np.flatnonzero(allowed)
    for row in rows[np.argsort(-scores[rows], kind="stable")].tolist():
        if scores[row] > max(held.get(first[row], -1), held.get(second[row], -1)):
            held[first[row]] = held[second[row]] = scores[row]
            chosen.append(row)
    return np.array(chosen, np.int64)
