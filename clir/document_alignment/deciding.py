"""Decides which candidates are translations, and which of its rivals each text belongs to."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from clir.document_alignment.confirming import Fit
from clir.document_alignment.retrieval import Candidates
from corpus.numeric.arrays import Bools, Floats, Ints

_WHOLE, _HALF = 0.75, 0.5  # of a text, in aligned sentences
# Log odds. Unrelated texts reach 3 by chance, and up to half a unit a sentence on a shared topic.
_CHANCE_ODDS, _LIKELY_ODDS, _SURE_ODDS = 3.0, 5.0, 8.0
_TOPIC_ODDS_A_SENTENCE = 0.5
# A text too short to have an order is told by its words: the shares rendered that a shared topic
# seldom reaches, and that it all but never does once a text has some four words.
_LIKELY_RENDERED, _SURE_RENDERED, _FOUR_WORDS = 0.25, 0.5, 20.0
# What a pair must render, as a share of what the project's typical translation does. The better
# the other evidence, the less: none but resemblance, a late date, no date, one name, firm order.
_TEMPLATE, _STRICT, _LENIENT, _NAMED, _ORDERED = 0.85, 0.7, 0.4, 0.3, 0.15
# Where translations are rare, most texts that run in order follow one template, as the lives of
# officials do. A translation renders more, or its words tie each sentence down more firmly.
_RARE_RENDERED, _RARE_ODDS_A_SENTENCE = 0.4, 4.0
_LEAST_MARGIN, CLEAR_MARGIN = 0.04, 0.1  # nine in ten wrong neighbours stay under the second
_NAME_WORTH = 0.1  # of a score: it settles near-copies, and yields to a clearly better text
_MOSTLY = 0.7  # more than line up by chance, even of texts with a few sentences
TRANSLATED_SHARE = 0.2  # of the texts; independent newsrooms copy far fewer


@dataclass(frozen=True)
class Tried:
    """Candidates whose sentences were aligned."""

    candidates: Candidates
    fit: Fit
    named: Bools  # their paths or URLs agree
    dated: Bools  # both have dates, so their window has already passed them over

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        return cls(
            Candidates.joined([part.candidates for part in parts]),
            Fit.joined([part.fit for part in parts]),
            np.concatenate([part.named for part in parts]),
            np.concatenate([part.dated for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.named)

    @property
    def rendered(self) -> Floats:
        return np.sqrt(self.fit.rendered.prod(axis=1))

    @property
    def odds_a_sentence(self) -> Floats:
        return self.fit.odds / self.fit.sentences.max(axis=1, initial=1)

    @property
    def in_order(self) -> Bools:
        return (self.fit.covered.min(axis=1) >= _WHOLE) & (self.fit.odds >= 0)

    @property
    def sure(self) -> Bools:
        """Good enough to learn words from."""
        by_order = (self.fit.odds >= _SURE_ODDS) & (self.odds_a_sentence >= _TOPIC_ODDS_A_SENTENCE)
        by_words = (
            (self.fit.rendered.min(axis=1) >= _SURE_RENDERED)
            & (self.fit.weight.min(axis=1) >= _FOUR_WORDS)
            & (self.candidates.margin >= CLEAR_MARGIN)
        )
        return (self.fit.covered.min(axis=1) >= _WHOLE) & (by_order | by_words)

    @property
    def score(self) -> Floats:
        """From 0 to 1. Order counts half as much as words, and decides where none is known."""
        order = np.tanh(np.maximum(self.odds_a_sentence, 0) / _SURE_ODDS)
        return (self.rendered + order / 2 + _NAME_WORTH * self.named) / (1.5 + _NAME_WORTH)


@dataclass(frozen=True)
class Habits:
    """What a project's surest translations say about the rest."""

    rendered: float  # their median, which depends on the languages and the dictionary
    translated: bool  # translations are common
    named: bool  # texts with one name are mostly translations

    @classmethod
    def of(cls, tried: Tried, texts: int, undated: int) -> Self:
        """At most `texts` pairs could be found, and at most `undated` that lack a date: a folder
        of translations may lie among far more news."""
        sure = one_to_one(tried, tried.sure)
        return cls(
            float(np.median(tried.rendered[sure])) if len(sure) else 0.0,
            len(sure) >= max(TRANSLATED_SHARE * texts, 1)
            or bool((~tried.dated[sure]).sum() >= max(TRANSLATED_SHARE * undated, 1)),
            bool(tried.in_order[tried.named].sum() >= max(_MOSTLY * tried.named.sum(), 1)),
        )

    def accepts(self, tried: Tried) -> Bools:
        share = tried.rendered / self.rendered if self.rendered else np.ones(len(tried))
        by_content = tried.sure & (share >= _STRICT)
        # Their window has passed dated texts over, so a recurring notice is no late translation.
        by_content &= ~tried.dated | (tried.candidates.margin >= CLEAR_MARGIN)
        if self.translated:
            by_content |= ~tried.dated & self._likely(tried, share)
        else:
            firm = tried.odds_a_sentence >= _RARE_ODDS_A_SENTENCE
            by_content &= firm | (tried.rendered >= _RARE_RENDERED)
        # Texts written to a template all resemble each other, and none stands out.
        by_content &= (tried.candidates.margin >= _LEAST_MARGIN) | (share >= _TEMPLATE)
        by_name = tried.named & (tried.fit.covered.max(axis=1) >= _HALF) & (share >= _NAMED)
        return by_content | (self.named & (by_name | (tried.named & tried.in_order)))

    def _likely(self, tried: Tried, share: Floats) -> Bools:
        fit = tried.fit
        told = (fit.odds >= _CHANCE_ODDS) | ((fit.odds >= 0) & (tried.rendered >= _LIKELY_RENDERED))
        by_words = told & (fit.covered.min(axis=1) >= _HALF) & (share >= _LENIENT)
        firm = (fit.odds >= _LIKELY_ODDS) & (tried.odds_a_sentence >= 2 * _TOPIC_ODDS_A_SENTENCE)
        by_order = firm & tried.in_order & (share >= _ORDERED)
        # Abridged or unfinished: only the shorter text must be accounted for.
        part = (fit.covered.max(axis=1) >= _WHOLE) & (fit.odds >= 2 * _SURE_ODDS)
        return by_words | by_order | (part & (fit.rendered.max(axis=1) >= _STRICT * self.rendered))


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
