"""What the rest of the product knows about a language."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:  # keys are made on the look-up path, which must not load NumPy
    import numpy as np
    from numpy.typing import NDArray


class Word(NamedTuple):
    """One reading of one written form."""

    surface: str
    lemma: str  # as a glossary would list it; a name keeps its spelling
    tag: str  # Universal Dependencies part of speech
    role: str  # one letter of ROLES
    reading: str = ""  # sound in lower-case Latin letters, for words in another script
    gloss: str = ""  # an English origin that the tagger's own dictionary gives


# The alphabet of term patterns.
ROLES = {
    "N": "common noun",
    "P": "proper noun",
    "A": "adjective",
    "G": "participle or gerund, which may modify a noun",
    "V": "other verb",
    "R": "adverb that carries meaning",
    "D": "number",
    "F": "bound prefix",
    "S": "bound suffix",
    "J": "joining word inside a term: of, de, の",
    "T": "article",
    "C": "and",
    "H": "hyphen, middle dot or other mark written inside a term",
    "O": "anything else",
}
CONTENT_ROLES = "NPAGVRDFS"
LONGEST_WORD = 60  # characters; a longer token has role O


@dataclass(frozen=True)
class Analysis:
    """One text as tokens. `text[starts[i]:ends[i]]` is where token i was written."""

    words: list[Word]  # distinct
    tokens: NDArray[np.int32]  # indices into words
    starts: NDArray[np.int32]
    ends: NDArray[np.int32]
    sentence_ends: NDArray[np.int32]  # one past the last token of each sentence


class Language(ABC):
    """Cheap to make: taggers and lemma tables load on first use."""

    code: str
    name: str
    spaced: bool  # words are written with spaces between them
    head_first: bool  # the head noun opens a compound, as in French
    term_pattern: str  # a regular expression over ROLES; a term of several tokens matches it whole
    term_words: int  # most content tokens in a term
    months: tuple[tuple[str, ...], ...]  # for each month, its lower-case names and abbreviations
    function_words: frozenset[str]  # frequent words that tell this language's prose from others'

    @abstractmethod
    def analyse(self, text: str) -> Analysis:
        """Split into sentences and tokens, tag and lemmatise. A line break ends a sentence."""

    @abstractmethod
    def stem(self, surface: str) -> str:
        """A token's share of a compound's key, whatever its context: folded, without number or
        gender, and empty for joining words, articles and hyphens, so that variants agree."""

    @abstractmethod
    def word_key(self, lemma: str) -> str:
        """The identity of a word that stands alone."""

    @abstractmethod
    def key(self, phrase: str) -> str:
        """The identity of a dictionary entry or query, by string rules alone: `word_key` for one
        word, else the joined stems of the tokens that `analyse` would find."""
