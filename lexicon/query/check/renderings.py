"""Telling how a term was rendered in one segment, where no glossary says what to look for."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from rapidfuzz.fuzz import ratio

from corpus.boundaries import edges
from corpus.folding import fold
from corpus.languages.base import CONTENT_ROLES
from corpus.store import Store
from corpus.store.sentences import Span
from corpus.terms import Terms
from lexicon.query.answering import stored_answers
from lexicon.query.check.segments import Translated
from lexicon.query.check.spotting import Spot
from lexicon.results import Translation

_PLAUSIBLE = 0.05  # a learned score
_ALIKE = 70  # of 100: two spellings of one word


class Renderings:
    def __init__(self, store: Store, translated: Translated) -> None:
        self._store, self._translated = store, translated
        self._known: dict[str, list[Translation]] = {}

    def learn(self, texts: Iterable[str]) -> None:
        """Fetch what the project knows of these source texts, all at once."""
        new = list(set(texts) - self._known.keys())
        lang = self._translated.source.rules.code
        for text, answer in stored_answers(self._store, lang, new, top=20).items():
            self._known[text] = [one for one in answer.translations if one.score >= _PLAUSIBLE]

    def known(self, text: str) -> list[Translation]:
        if text not in self._known:
            self.learn([text])
        return self._known[text]

    def find(self, number: int, spot: Spot, alike: Sequence[str] = ()) -> Span | None:
        """The best known translation that the segment has, or the term left as it is; else a
        compound that translates the term's words, or that is spelt nearly like one of `alike`."""
        known = self._targets(spot.term)
        targets = [*known, spot.term]
        found = self._translated.target.spots(targets, self._translated.segments[number].target)
        if found := [one for one in found if not one.inside_longer(found)]:
            return min(found, key=lambda one: targets.index(one.term))[:2]
        return self._composed(number, spot) or self._spelt_alike(number, [*alike, *known[:1]])

    def words(self, spot: Spot) -> list[str]:
        source = self._translated.source
        return [
            source.side.vocabulary.words[source.side.tokens[token]].lemma
            for token in range(*spot.tokens)
            if source.roles[token] in CONTENT_ROLES
        ]

    @cached_property
    def _compounds(self) -> list[list[Spot]]:
        """The whole nouns and compounds of each segment's translation."""
        target = self._translated.target
        found = Terms.find(target.side)
        is_nominal = found.span_sums(target.side.has_role("NP")) > 0
        spans = np.stack([found.starts, found.ends], 1)[edges(found).whole & is_nominal].tolist()
        spots = [Spot(*target.characters(start, end), "", (start, end)) for start, end in spans]
        return self._translated.by_segment(spots, in_target=True)

    def _composed(self, number: int, spot: Spot) -> Span | None:
        """At least half of the words must be translated in it, and each of the others may stand
        for one word that nothing explains. Of two that fit equally, neither is taken."""
        words = self.words(spot)
        if len(words) < 2:
            return None
        self.learn(words)
        target = self._translated.target
        clues = {text: n for n, w in enumerate(words) for text in (w, *self._targets(w))}
        parts = target.spots(clues, self._translated.segments[number].target)
        fits = []
        for compound in self._compounds[number]:
            own = [part for part in parts if part.within(compound)]
            covered = len({clues[part.term] for part in own})
            explained = {token for part in own for token in range(*part.tokens)}
            others = [t for t in range(*compound.tokens) if t not in explained]
            strangers = sum(target.roles[token] in CONTENT_ROLES for token in others)
            is_joined = any(target.roles[token] in "JC" for token in others)
            is_loose = strangers and is_joined and not target.rules.head_first
            if 2 * covered >= len(words) == covered + strangers and not is_loose:
                fits.append((covered, compound))
        best = [compound for covered, compound in fits if covered == max(fits)[0]]
        return best[0][:2] if len({fold(target.written(one)) for one in best}) == 1 else None

    def _targets(self, text: str) -> list[str]:
        return [one.target for one in self.known(text)]

    def _spelt_alike(self, number: int, texts: Sequence[str]) -> Span | None:
        written = self._translated.target.written
        scored = [
            (ratio(fold(text), fold(written(compound))), compound)
            for compound in self._compounds[number]
            for text in texts
        ]
        return max(scored)[1][:2] if scored and max(scored)[0] >= _ALIKE else None
