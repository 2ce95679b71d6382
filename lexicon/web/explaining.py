"""How far a phrase of the other language follows from a term's parts, word by word."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from clir.lexical_prior import sound_strength
from corpus.identity import term_ids
from corpus.languages import language
from corpus.languages.base import Word
from corpus.numeric.matrices import cells
from corpus.seeds.project import Seeds
from corpus.seeds.tables import rooted_side
from corpus.transliteration import Letters
from lexicon.web.parts import Parts
from lexicon.web.phrases import is_content

_LONGEST_PART = 5  # words
_LONGEST_NAME = 3  # words that a tagger may make of one name
_BY_SOUND, _BY_RELATIVE = 0.3, 0.03  # the chance of such a translation, at its surest
_LEAST_SOUND = 0.3
_LIKE_LENGTH = (0.6, 0.7)  # for two words, and for a word and a run, of which it may be only a part
_LEAST_CHANCE = 0.001


class _Match(NamedTuple):
    source: range
    target: range
    chance: float
    by_sound: bool = False


@dataclass(frozen=True)
class Explanation:
    chances: tuple[float, ...]  # of each part's translation
    missing: int  # words of the term that nothing translates
    extra: int  # words of the phrase that translate nothing
    affixes: int  # the same, of its affixes and single characters
    swaps: int  # pairs of parts in an unusual order
    copied: int  # parts left as they are
    untranslated: int  # of those, the ones that have a likelier translation
    sounded: int  # parts matched by sound alone
    derivation: tuple[tuple[str, str], ...]

    @property
    def is_complete(self) -> bool:
        return not (self.missing or self.extra)

    @cached_property
    def fit(self) -> float:
        """From 0 to 1: a rough worth, for choosing what to search for next."""
        flaws = 0.02**self.missing * 0.03**self.extra * 0.3 ** (self.affixes + self.swaps)
        return math.prod(self.chances) ** 0.5 * flaws


class Explainer:
    def __init__(self, parts: Parts, seeds: Seeds) -> None:
        self._parts, self._seeds, self._rules = parts, seeds, language(parts.other)
        self._listed: dict[str, dict[range, float]] = defaultdict(dict)
        self._best: dict[range, float] = {}
        for option in parts.options:
            span = range(option.start, option.end)
            self._best[span] = max(self._best.get(span, 0), option.chance)
            stems = "".join(map(self._rules.stem, option.text.split()))
            for key in {stems, self._rules.key(option.text)} - {""}:
                self._listed[key][span] = self._listed[key].get(span, 0) + option.chance
        self._stems: dict[Word, str] = {}
        self._related: dict[Word, dict[int, float]] = defaultdict(dict)
        self._spoken = dict(_spoken(parts.lang, list(parts.words)))
        self._sounds: dict[str, dict[range, float]] = {}
        self._done: dict[tuple[Word, ...], Explanation] = {}

    def explain(self, phrases: Iterable[tuple[Word, ...]]) -> dict[tuple[Word, ...], Explanation]:
        """These phrases' explanations, among those of all the earlier ones."""
        new = {own: [*filter(is_content, own)] for own in set(phrases) - self._done.keys()}
        if not new:
            return self._done
        words = list({word for own in new.values() for word in own} - self._stems.keys())
        self._stems |= {word: self._rules.stem(word.surface) for word in words}
        if words and self._parts.words:
            self._relate(words)
        self._listen(
            {sound for own in new.values() for _, sound in _spoken(self._parts.other, own)}
        )
        self._done |= {phrase: self._explained(own) for phrase, own in new.items()}
        return self._done

    def _relate(self, words: list[Word]) -> None:
        """Words whose relatives are in a dictionary together, as translator and 翻訳."""
        languages, parts = self._seeds.languages, self._parts
        sides = {parts.lang: list(parts.words), parts.other: words}
        ids, owners = [], []
        for side, lang in enumerate(languages):
            is_rooted = side == rooted_side(languages)
            keys = [
                next(iter(language(lang).pieces(w.lemma)), "")
                if is_rooted
                else language(lang).word_key(w.lemma)
                for w in sides[lang]
            ]
            distinct, owner = np.unique(term_ids(keys)[0], return_inverse=True)
            ids.append(distinct)
            owners.append(owner)
        matrix = self._seeds.relation("glosses", *ids)[owners[0]][:, owners[1]]
        matrix = matrix if parts.lang == languages[0] else matrix.T.tocsr()
        for place, word, weight in zip(*(a.tolist() for a in cells(matrix)), strict=True):
            self._related[words[word]][place] = _BY_RELATIVE * min(weight, 1) ** 0.5

    def _listen(self, sounds: set[str]) -> None:
        new = sorted(sounds - self._sounds.keys())
        self._sounds |= {sound: {} for sound in new}
        spoken = list(self._spoken.items())
        if not new or not spoken:
            return
        model = self._seeds.spelling
        model = model if self._parts.lang == self._seeds.languages[0] else model.reversed()
        left, right = np.indices((len(spoken), len(new))).reshape(2, -1)
        own = Letters.of([sound for _, sound in spoken])
        strength = sound_strength(model.evidence(own, Letters.of(new), left, right, screen=True))
        for at in np.flatnonzero(strength >= _LEAST_SOUND).tolist():
            self._sounds[new[right[at]]][spoken[left[at]][0]] = _BY_SOUND * float(strength[at])

    def _matches(self, words: list[Word]) -> Iterator[_Match]:
        for start, word in enumerate(words):
            alone, key = range(start, start + 1), ""
            for end in range(start + 1, min(start + _LONGEST_PART, len(words)) + 1):
                key += self._stems[words[end - 1]]
                for span, chance in self._listed.get(key, {}).items():
                    yield _Match(span, range(start, end), chance)
            if word.lemma != word.surface:
                for span, chance in self._listed.get(self._rules.word_key(word.lemma), {}).items():
                    yield _Match(span, alone, chance)
            for place, chance in self._related.get(word, {}).items():
                yield _Match(range(place, place + 1), alone, chance)
        for span, sound in _spoken(self._parts.other, words):
            for source, chance in self._sounds[sound].items():
                short, long = sorted((len(sound), len(self._spoken[source])))
                alike = short >= _LIKE_LENGTH[len(span) + len(source) > 2] * long
                if alike and min(len(span), len(source)) == 1:
                    yield _Match(source, span, chance, True)

    def _explained(self, words: list[Word]) -> Explanation:
        """Each word takes part in one match, and those that cover most go first."""
        parts, kept = self._parts, []
        sources, targets = set(range(len(parts.words))), set(range(len(words)))
        for match in sorted(self._matches(words), key=_worth, reverse=True):
            if sources.issuperset(match.source) and targets.issuperset(match.target):
                sources.difference_update(match.source)
                targets.difference_update(match.target)
                kept.append(match)
        kept.sort(key=lambda match: match.target.start)
        order = [parts.in_order(match.source.start) for match in kept]
        derivation = tuple(
            (
                _written(parts.lang, parts.words, match.source),
                _written(parts.other, words, match.target),
            )
            for match in kept
        )
        affixes = sum(
            words[at].role in "FS"
            or (len(words[at].surface) == 1 and self._rules.is_native(words[at]))
            for at in targets
        )
        pairs = zip(kept, derivation, strict=True)
        copies = [match for match, (a, b) in pairs if a.casefold() == b.casefold()]
        return Explanation(
            tuple(min(max(match.chance, _LEAST_CHANCE), 1) for match in kept),
            len(sources),
            len(targets) - affixes,
            affixes,
            sum(a > b for a, b in combinations(order, 2)),
            len(copies),
            sum(2 * match.chance < self._best.get(match.source, 0) for match in copies),
            sum(match.by_sound for match in kept),
            derivation,
        )


def _worth(match: _Match) -> tuple[float, int, int]:
    worth = (len(match.source) + len(match.target)) * match.chance**0.1
    return worth, -match.source.start, -match.target.start


def _written(lang: str, words: Iterable[Word], span: range) -> str:
    return language(lang).separator.join(
        word.surface for word in list(words)[span.start : span.stop]
    )


def _spoken(lang: str, words: list[Word]) -> Iterator[tuple[range, str]]:
    """Runs of words that may sound like their translation: all but common words in kanji."""
    for start in range(len(words)):
        sound = ""
        for end, word in enumerate(words[start : start + _LONGEST_NAME], start + 1):
            if word.role != "P" and language(lang).is_native(word):
                break
            sound += word.reading or word.lemma
            yield range(start, end), sound
