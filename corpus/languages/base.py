"""What the rest of the product knows about a language."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from enum import IntFlag, auto
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from settings.errors import YakugoError

if TYPE_CHECKING:  # keys are made on the look-up path, which must not load NumPy
    import numpy as np
    from numpy.typing import NDArray

    from corpus.languages.rules import Rules


class Word(NamedTuple):
    """One reading of one written form."""

    surface: str
    lemma: str  # as a glossary would list it; a name keeps its spelling
    tag: str  # Universal Dependencies part of speech
    role: str  # one letter of ROLES
    reading: str = ""  # sound in lower-case Latin letters, for words in another script
    gloss: str = ""  # an English origin that the tagger's own dictionary gives


class Piece(NamedTuple):
    """A part of a word that carries meaning."""

    name: str  # the same for néphr-, rénal and rein
    written: str
    meaning: str = ""  # the everyday word for a neoclassical part


class Sense(IntFlag):
    """What a name names."""

    GIVEN_NAME = auto()
    PERSON = auto()
    PLACE = auto()
    COUNTRY = auto()
    ORGANISATION = auto()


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
    """All that is special to a language. Cheap to make: taggers and tables load on first use."""

    folder: Path  # of its data files
    rules: Rules  # its plain facts: dates, encodings, the order of names and so on
    code: str
    name: str
    spaced: bool  # spaces mark where its words end; in Korean they mark whole phrases
    head_first: bool  # the head noun opens a compound, as in French
    term_pattern: str  # a regular expression over ROLES; a term of several tokens matches it whole
    term_words: int  # most content tokens in a term
    months: tuple[tuple[str, ...], ...]  # for each month, its lower-case names and abbreviations
    function_words: frozenset[str]  # frequent words that tell this language's prose from others'
    separator = " "  # between the words of a phrase
    many_readings = False  # a character is read in several ways, so people also type the reading
    declines = False  # a phrase changes with its case, and is listed by `citation_form`
    omits_joiners = False  # a glossary leaves out the joining word after a noun, as Chinese does 的
    modules: tuple[str, ...] = ()  # that only its extra installs

    # Analysis and identity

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

    def name_senses(self, names: Sequence[str]) -> list[int]:
        """The Sense that its tagger's dictionary finds likeliest for each name, or 0."""
        return [0] * len(names)

    def usual_spelling(self, word: Word) -> str:
        """As lists of its words have it, in lower case."""
        return word.surface.lower()

    def spellings(self, phrase: str) -> list[str]:
        """The phrase in each of the language's ways of writing, which all have one key."""
        return [phrase]

    def spelt_as(self, phrase: str, sample: str) -> str:
        """The one of its `spellings` that suits a sample of text."""
        return phrase

    def citation_form(self, words: Sequence[Word], written: str, keep_number: bool) -> str:
        """A phrase as a glossary would list it, in a language that `declines`."""
        return written

    # Script and sound

    @abstractmethod
    def romanise(self, text: str) -> str:
        """Its sound in Latin letters, as far as its spelling shows that."""

    def by_sound(self, text: str) -> bool:
        """Whether it is written the way that foreign words are."""
        return True

    def is_native(self, word: Word) -> bool:
        """Whether its spelling shows a word to be no loanword, as kanji do."""
        return False

    def transliterations(self) -> Sequence[tuple[str, str]]:
        """Examples of how it writes foreign words, each after the word in Latin letters."""
        return ()

    def character_readings(self, words: Iterable[tuple[str, str]]) -> dict[str, dict[str, float]]:
        """With `many_readings`, each character's weighted readings, from those of some words."""
        return {}

    def spelt_out(self, text: str) -> str:
        """If the text only says how another word is read, that sound as English would write it."""
        return ""

    def as_cognate(self, word: str) -> str:
        """A word of another language in the same script, with this language's characters."""
        return word

    @abstractmethod
    def bits(self, character: str) -> float:
        """How surprising a character is in its text, for telling languages and encodings apart."""

    # Compounds

    @abstractmethod
    def pieces(self, word: str) -> list[str]:
        """What a word shares with its relatives in a dictionary, such as its root or its kanji."""

    @abstractmethod
    def roots(self, lemma: str) -> list[str]:
        """The parts of a word that may also stand in others."""

    def morphemes(self, lemma: str, known: Container[str]) -> list[Piece]:
        """The parts of a word, which may also be cut where `known` roots meet."""
        return [Piece(root, root) for root in self.roots(lemma)]

    @abstractmethod
    def units(self, phrase: str) -> list[str]:
        """A typed phrase, cut by string rules wherever one term inside it may end."""

    def join(self, parts: Sequence[tuple[str, str]]) -> str:
        """A compound of these terms, each with its part of speech; the modifiers come first."""
        texts = [text for text, _ in parts]
        return (" " if all(map(str.isascii, texts)) else self.separator).join(texts)

    def conjugations(self, word: str, part_of_speech: str) -> str | None:
        """Its classes of inflection as EDICT names them, or None in a language without any."""
        return None

    # Installation

    @property
    def install_command(self) -> str:
        """What installs its extra; empty if it needs none, or has it."""
        from importlib.util import find_spec

        return "" if all(map(find_spec, self.modules)) else f"pip install 'yakugo[{self.code}]'"

    def require(self) -> None:
        """Refuse to go on without its extra."""
        if command := self.install_command:
            raise YakugoError(
                f"{self.name} needs packages that are not installed. Run: {command}  "
                f'(with uv, in the folder of yakugo: uv tool install ".[{self.code}]")'
            )
