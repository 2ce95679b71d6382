"""Word vectors of phrases and of their sentences, and the dictionary between them."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from clir.document_alignment.similarity import plain_cosines
from clir.lexical_prior import identical
from corpus.numeric.arrays import Floats
from corpus.numeric.matrices import cells
from corpus.seeds.project import Seeds
from corpus.side import Side
from corpus.store import Store, pairs, postings
from corpus.terms import Terms
from lexicon.results import Sentence
from lexicon.web.measures import Dictionary, Vector, translated_cosine

_GLOSS_WORTH = 0.7
_LONGEST_PUBLISHED = 5  # words of a compound
_FLATTENING = 0.3  # a rare sense that the other side does hold is nearly as good as a common one

Sentences = Mapping[str, Sequence[Sentence]]  # by phrase


@dataclass(frozen=True)
class Vectors:
    words: Vector  # the phrase's own
    contexts: Vector  # the other words of its sentences


@dataclass(frozen=True)
class Contexts:
    """No similarity depends on which other phrases were analysed along with the two."""

    sources: dict[str, Vectors]
    targets: dict[str, Vectors]
    dictionary: Dictionary

    @classmethod
    def of(
        cls, store: Store, seeds: Seeds, lang: str, sources: Sentences, targets: Sentences
    ) -> Self:
        reverse = lang != store.languages[0]
        source, target = _words(lang, sources), _words(store.languages[not reverse], targets)
        matrix = _links(seeds, target, source).T if reverse else _links(seeds, source, target)
        dictionary: dict[int, dict[int, float]] = defaultdict(dict)
        for word, other, fit in zip(*(a.tolist() for a in cells(matrix.tocsr())), strict=True):
            dictionary[word][other] = fit
        return cls(_vectors(store, source, sources), _vectors(store, target, targets), dictionary)

    def of_words(self, source: str, target: str) -> float:
        a, b = self.sources[source].words, self.targets[target].words
        return translated_cosine(a, b, self.dictionary)

    def of_sentences(self, source: str, target: str) -> float | None:
        a, b = self.sources[source].contexts, self.targets[target].contexts
        return translated_cosine(a, b, self.dictionary) if a and b else None


def published_cosines(
    seeds: Seeds, lang: str, source: Sequence[Sentence], targets: Sentences
) -> dict[str, float | None]:
    """The paper's: plain frequencies of all the sentences' words, the phrase's own among them, with
    the source's shared out among all their translations. None where a side has no sentences."""
    reverse, longest = lang != seeds.languages[0], _LONGEST_PUBLISHED
    first = Terms.find(Side.of(lang, [_joined(source)]), longest=longest)
    texts = [_joined(own) for own in targets.values()]
    second = Terms.find(Side.of(seeds.languages[not reverse], texts), longest=longest)
    cosines: Floats = np.zeros(len(texts))
    if len(first) and len(second):
        entries = seeds.entries(second, first).T if reverse else seeds.entries(first, second)
        dictionary = entries.tocsr().maximum(identical(first, second))
        each = np.arange(len(texts))
        cosines = plain_cosines((first, second), dictionary, np.zeros_like(each), each)
    return {
        text: cosine if source and own else None
        for (text, own), cosine in zip(targets.items(), cosines.tolist(), strict=True)
    }


def _joined(sentences: Sequence[Sentence]) -> str:
    return "\n".join(sentence.text for sentence in sentences)


def _words(lang: str, sentences: Sentences) -> Terms:
    """Each phrase gives two texts: itself, and its sentences."""
    texts = [text for phrase, own in sentences.items() for text in (phrase, _joined(own))]
    return Terms.find(Side.of(lang, texts), longest=1)


def _links(seeds: Seeds, first: Terms, second: Terms) -> sparse.csr_array:
    if not len(first) or not len(second):
        return sparse.csr_array((len(first), len(second)))
    entries = seeds.entries(first, second).minimum(1).power(_FLATTENING)
    glosses = seeds.relation("glosses", first.ids, second.ids).minimum(1).power(_FLATTENING)
    return entries.maximum(_GLOSS_WORTH * glosses).maximum(identical(first, second).sign())


def _vectors(store: Store, words: Terms, sentences: Sentences) -> dict[str, Vectors]:
    """A context weighs by the roots of its count and of its rarity in the project's own news."""
    ids = words.ids.tolist()
    total, posted = pairs.counted(store), postings.of(store, words.side.lang, ids)
    rarity = [
        math.log((total + 3) / (posted[key].pairs + 2 if key in posted else 2)) for key in ids
    ]
    counts: list[dict[int, float]] = [{} for _ in words.side.numbers]
    for word, text, count in zip(*(a.tolist() for a in cells(words.in_texts)), strict=True):
        counts[text][word] = count
    return {
        phrase: Vectors(
            dict.fromkeys(own, 1.0),
            {word: math.sqrt(n * rarity[word]) for word, n in around.items() if word not in own},
        )
        for phrase, own, around in zip(sentences, counts[::2], counts[1::2], strict=True)
    }
