"""Many analysed texts of one language, laid end to end as integer arrays."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from typing import Self

import numpy as np

from corpus.identity import term_ids
from corpus.languages import language
from corpus.languages.base import CONTENT_ROLES, ROLES, Word
from corpus.languages.many import analyse_many
from corpus.numeric.arrays import Bools, Ints, bounds, owners
from corpus.numeric.caching import cached_property
from corpus.transliteration import Letters

ROLE_LETTERS = "".join(ROLES)
_LIST_MARKS = ("・", "/")


@dataclass(frozen=True)
class Vocabulary:
    lang: str
    words: list[Word]
    keys: Ints  # the id of each word alone
    stems: Ints  # the id of its share of a compound
    shifts: Ints

    @classmethod
    def of(cls, lang: str, words: list[Word]) -> Self:
        forms = [_forms(lang, word.lemma, word.surface) for word in words]
        keys, _ = term_ids([key for key, _ in forms])
        return cls(lang, words, keys, *term_ids([stem for _, stem in forms]))

    def __reduce__(self) -> tuple[Callable[..., "Vocabulary"], tuple]:
        """One string travels between processes many times quicker than its words would."""
        fields = "\t".join(chain.from_iterable(self.words))
        return _received, (self.lang, fields, self.keys, self.stems, self.shifts)

    @cached_property
    def roles(self) -> Ints:
        """Indices into ROLE_LETTERS."""
        return np.array([ROLE_LETTERS.index(word.role) for word in self.words], np.int8)

    @cached_property
    def letters(self) -> Letters:
        """Each word's sound in Latin letters; of a common noun, without its inflection."""
        return Letters.of([word.reading or word.lemma for word in self.words])

    @cached_property
    def native(self) -> Bools:
        """Words whose spelling shows them to be no loanwords, as kanji do."""
        return np.array(list(map(language(self.lang).is_native, self.words)), bool)

    @cached_property
    def spelt_by_sound(self) -> Bools:
        """Words that may sound like their translation: names, and all that are not native."""
        return (self.roles == ROLE_LETTERS.index("P")) | ~self.native


@dataclass(frozen=True)
class Side:
    lang: str
    vocabulary: Vocabulary
    tokens: Ints  # indices into the vocabulary
    starts: Ints  # of each token, in the content of its document
    ends: Ints
    sentence_bounds: Ints  # sentence s is tokens[sentence_bounds[s]:sentence_bounds[s + 1]]
    text_bounds: Ints  # text t is the sentences from text_bounds[t] to text_bounds[t + 1]
    numbers: Ints  # of each text in the store
    documents: Ints  # the number of each text's document
    days: Ints  # the ordinal of each text's date; 0 where it has none
    contents: list[str]  # of each text's document; empty if loaded without them

    @classmethod
    def of(cls, lang: str, contents: Sequence[str]) -> Self:
        """Analyse texts that are not in the store."""
        found, numbers = analyse_many(language(lang), contents), np.arange(len(contents))
        return cls(
            lang,
            Vocabulary.of(lang, found.words),
            *found[1:],
            numbers,
            numbers,
            np.zeros_like(numbers),
            list(contents),
        )

    @classmethod
    def of_nouns(cls, lang: str, nouns: Sequence[str]) -> Self:
        """One text with a noun on each line, made without the tagger."""
        words = [Word(noun, noun, "NOUN", "N") for noun in nouns]
        edges = bounds(np.array([len(noun) + 1 for noun in nouns], np.int64)).astype(np.int32)
        lines, none = np.arange(len(nouns) + 1, dtype=np.int32), np.zeros(1, np.int64)
        layout = (edges[:-1], edges[1:] - 1, lines, np.array([0, len(nouns)]), none, none, none)
        return cls(lang, Vocabulary.of(lang, words), lines[:-1], *layout, ["\n".join(nouns)])

    @cached_property
    def roles(self) -> Ints:
        roles = self.vocabulary.roles.take(self.tokens)
        # Inside a foreign name a middle dot parts words, but beside kanji it parts a list.
        marks = np.flatnonzero(self.marked(lambda word: word.surface in _LIST_MARKS)[1:-1]) + 1
        native = self.native
        roles[marks[native[marks - 1] | native[marks + 1]]] = ROLE_LETTERS.index("C")
        return roles

    @cached_property
    def sentence_of(self) -> Ints:
        """The sentence of each token."""
        return owners(self.sentence_bounds)

    @cached_property
    def token_bounds(self) -> Ints:
        """Text t is tokens[token_bounds[t]:token_bounds[t + 1]]."""
        return self.sentence_bounds[self.text_bounds]

    @cached_property
    def text_of(self) -> Ints:
        """The text of each token."""
        return owners(self.token_bounds)

    @cached_property
    def content(self) -> Bools:
        """Which tokens carry meaning."""
        return self.has_role(CONTENT_ROLES) & (self.vocabulary.keys != 0).take(self.tokens)

    @property
    def native(self) -> Bools:
        return self.vocabulary.native.take(self.tokens)

    @property
    def stemmed(self) -> Bools:
        """Which tokens have a share in a compound's key."""
        return (self.vocabulary.stems != 0).take(self.tokens)

    def marked(self, test: Callable[[Word], object]) -> Bools:
        """The tokens whose word passes a test."""
        words = self.vocabulary.words
        return np.fromiter(map(test, words), bool, len(words)).take(self.tokens)

    def index(self, numbers: Ints) -> Ints:
        """Where the texts with these stored numbers stand."""
        order = np.argsort(self.numbers)
        return order[np.searchsorted(self.numbers, numbers, sorter=order)]

    def has_role(self, letters: str) -> Bools:
        wanted = sum(1 << n for n, letter in enumerate(ROLE_LETTERS) if letter in letters)
        return (self._role_bits & wanted) > 0

    @cached_property
    def _role_bits(self) -> Ints:
        return np.int16(1) << self.roles

    def written(self, start: int, end: int) -> str:
        """The tokens from start to end, as the text spells them."""
        return self.contents[self.text_of[start]][self.starts[start] : self.ends[end - 1]]

    def places(self, starts: Ints, ends: Ints) -> Ints:
        """For token spans: document number, then the sentence's and the span's character range."""
        sentences = self.sentence_of[starts]
        return np.stack(
            [
                self.documents[self.text_of[starts]],
                self.starts[self.sentence_bounds[sentences]],
                self.ends[self.sentence_bounds[sentences + 1] - 1],
                self.starts[starts],
                self.ends[ends - 1],
            ],
            axis=1,
        ).astype(np.int32)


def _received(lang: str, fields: str, keys: Ints, stems: Ints, shifts: Ints) -> Vocabulary:
    each = map(sys.intern, fields.split("\t"))
    return Vocabulary(lang, list(map(Word, *[each] * len(Word._fields))), keys, stems, shifts)


@lru_cache(200_000)
def _forms(lang: str, lemma: str, surface: str) -> tuple[str, str]:
    return language(lang).word_key(lemma), language(lang).stem(surface)
