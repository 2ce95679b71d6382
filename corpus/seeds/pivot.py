"""Two dictionaries with English, joined into one between their other languages.

Two words are likelier to translate each other the more of their glosses they share (Tanaka and
Umemura 1994). That is too unsure to show as a dictionary's word, so it only starts the learning.
"""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from heapq import nlargest

from corpus.languages import language
from corpus.seeds import commonness
from corpus.seeds.base import ENGLISH, Dictionary, Weighted

_WORDS_A_GLOSS = 8
_TRANSLATIONS = 4  # of a word
_LEAST_WEIGHT, _MOST_WEIGHT, _COGNATE_WEIGHT = 0.35, 0.75, 0.9

_ByGloss = dict[str, dict[str, float]]


class Pivot(Dictionary):
    def __init__(self, first: Dictionary, second: Dictionary) -> None:
        self._both = (first, second)
        self.name = f"{first.name} with {second.name}, through English"
        self.slug = f"{first.slug}+{second.slug}"
        self.languages = (first.languages[1], second.languages[1])
        self.rule_files = ("seeds/pivot.py", *first.rule_files, *second.rule_files)

    @property
    def digest(self) -> str:
        return hashlib.sha256("".join(one.digest for one in self._both).encode()).hexdigest()[:12]

    @property
    def date(self) -> str:
        return min(one.date for one in self._both)

    @property
    def credit(self) -> str:
        return " ".join(one.credit for one in self._both)

    @property
    def notice(self) -> tuple[str, ...]:
        lines = (line for one in self._both for line in one.notice)
        return (*lines, "The two are joined through English, for learning only.")

    def words(self) -> Iterator[Weighted]:
        return self._joined(*(_by_gloss(one.words()) for one in self._both))

    def names(self) -> Iterator[Weighted]:
        """A name in characters has too many homophones for its English spelling to tell which."""
        return self.by_sound()

    def by_sound(self) -> Iterator[Weighted]:
        return self._joined(*(_by_gloss(one.by_sound()) for one in self._both))

    def _joined(self, first: _ByGloss, second: _ByGloss) -> Iterator[Weighted]:
        glosses = [gloss for gloss in first if gloss in second]
        (a, a_totals), (b, b_totals) = (
            _likeliest(side, glosses, lang)
            for side, lang in zip((first, second), self.languages, strict=True)
        )
        spelt_a, spelt_b = (cache(language(lang).as_cognate) for lang in self.languages)
        shared: defaultdict[str, defaultdict[str, float]] = defaultdict(lambda: defaultdict(float))
        cognates: dict[tuple[str, str], None] = {}
        for gloss in glosses:
            for word in a[gloss]:
                for other in b[gloss]:
                    shared[word][other] += first[gloss][word] * second[gloss][other]
            written = {spelt_a(spelt_b(other)): other for other in second[gloss]}
            for word in first[gloss]:
                if alike := written.get(spelt_a(spelt_b(word))):
                    cognates[word, alike] = None
        yield from ((word, other, _COGNATE_WEIGHT) for word, other in cognates)
        for word, others in shared.items():
            dice = {o: 2 * both / (a_totals[word] + b_totals[o]) for o, both in others.items()}
            for other in nlargest(_TRANSLATIONS, others, key=lambda o: others[o] * dice[o] ** 0.5):
                if (word, other) not in cognates:
                    yield word, other, min(_LEAST_WEIGHT + dice[other] / 2, _MOST_WEIGHT)


def _by_gloss(entries: Iterable[Weighted]) -> _ByGloss:
    key = cache(language(ENGLISH).key)
    found: _ByGloss = defaultdict(dict)
    for gloss, word, weight in entries:
        found[key(gloss)].setdefault(word, weight)
    return found


def _likeliest(
    side: _ByGloss, glosses: list[str], lang: str
) -> tuple[dict[str, list[str]], Counter[str]]:
    """The commonest words of each gloss, and how many of the glosses each word has."""
    totals = Counter(word for gloss in glosses for word in side[gloss])
    frequency = commonness.per_million(lang, totals)
    return {
        gloss: nlargest(_WORDS_A_GLOSS, side[gloss], key=frequency.__getitem__) for gloss in glosses
    }, totals
