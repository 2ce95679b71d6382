"""Binary dependencies found by patterns over tags, and the two templates that each one gives.

From of(import, sugar), "import" stands in <[NOUN] of sugar> and "sugar" in <import of [NOUN]>.
"""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from corpus.languages import SHIPPED_FOLDER, language
from corpus.languages.base import Word
from corpus.numeric.arrays import Ints, bounds_of
from corpus.terms import Terms
from lexicon.comparable.contexts import RELATIONS, Contexts
from settings.errors import YakugoError

GRAMMAR_FILE = "templates.toml"
# The names that all languages share, which is what lets a template be carried across.
_PREPOSITIONS = (
    "other",
    "of",
    "to",
    "in",
    "for",
    "with",
    "on",
    "against",
    "without",
    "between",
    "from",
    "as",
)
_PLAIN = ("adjective", "subject", "object", "adverb", "and")
_GOVERNING = ("noun", "verb")  # each is followed by one relation a preposition
_CLASS_OF_ROLE = dict(zip("NPAGVRC", "NNAGVRC", strict=True))
_PASSED_OVER = ("DET", "NUM", "ADV")


@dataclass(frozen=True)
class _Pattern:
    tags: str
    head_first: bool
    relation: int
    by_preposition: bool


@dataclass(frozen=True)
class Grammar:
    patterns: list[_Pattern]
    prepositions: dict[str, int]
    classes: dict[str, str]  # of words that patterns name by a letter of their own

    def class_of(self, word: Word) -> str:
        lemma = word.lemma.lower()
        if lemma in self.classes:
            return self.classes[lemma]
        if word.role in _CLASS_OF_ROLE:
            return _CLASS_OF_ROLE[word.role]
        if (
            word.role == "J"
            or word.tag == "ADP"
            or (word.tag == "PART" and lemma in self.prepositions)
        ):
            return "p"
        if word.tag == "AUX":
            return "a"
        return "" if word.role in "THFS" or word.tag in _PASSED_OVER else "x"


def templates(terms: Terms) -> Contexts:
    """A multi-word term stands in the templates of its words that reach outside it."""
    heads, dependents, relations = map(np.concatenate, zip(*_dependencies(terms), strict=True))
    slots, others = np.concatenate([heads, dependents]), np.concatenate([dependents, heads])
    kinds = np.concatenate([2 * relations, 2 * relations + 1])
    order = np.argsort(slots, kind="stable")
    order = order[terms.word_of[others[order]] >= 0]
    others, limits = others[order], bounds_of(slots[order], len(terms.side.tokens))
    keys = terms.word_of[others] * np.int64(RELATIONS) + kinds[order]
    return Contexts.of(keys, others, others + 1, limits[:-1], limits[1:])


def _dependencies(terms: Terms) -> Iterator[tuple[Ints, Ints, Ints]]:
    side, grammar = terms.side, _grammar(terms.side.lang)
    words = side.vocabulary.words
    classes = np.array([ord(grammar.class_of(word) or "\0") for word in words], np.int8)
    preposition = np.array([grammar.prepositions.get(w.lemma.lower(), 0) for w in words], np.int8)
    places = np.flatnonzero(classes[side.tokens]).astype(np.int32)
    tags, sentence = classes[side.tokens[places]], side.sentence_of[places]
    opening = {
        tag: np.flatnonzero(tags == ord(tag)) for tag in {p.tags[0] for p in grammar.patterns}
    }
    for pattern in grammar.patterns:
        last = len(pattern.tags) - 1
        at = opening[pattern.tags[0]]
        at = at[: np.searchsorted(at, len(tags) - last)]
        for offset in range(1, last + 1):
            at = at[tags[at + offset] == ord(pattern.tags[offset])]
        at = at[sentence[at] == sentence[at + last]]
        relations = np.full(len(at), pattern.relation, np.int8)
        if pattern.by_preposition:
            relations += preposition[side.tokens[places[at + pattern.tags.index("p")]]]
        head, dependent = (at, at + last) if pattern.head_first else (at + last, at)
        yield places[head], places[dependent], relations


@cache
def _grammar(lang: str) -> Grammar:
    """A language that has no grammar file borrows that of one with the same word order."""
    like = "es" if language(lang).head_first else "en"
    folders = (language(lang).folder, SHIPPED_FOLDER / like)
    path = next(folder / GRAMMAR_FILE for folder in folders if (folder / GRAMMAR_FILE).is_file())
    return read_grammar(path)


def read_grammar(path: Path) -> Grammar:
    try:
        data = tomllib.loads(path.read_text("utf-8-sig"))
        patterns = [
            _pattern(name, tags) for name, line in data["patterns"].items() for tags in line.split()
        ]
        prepositions = {
            word: _PREPOSITIONS.index(name)
            for name, line in data.get("prepositions", {}).items()
            for word in line.split()
        }
        classes = {w: c for c, line in data.get("classes", {}).items() for w in line.split()}
        if not patterns or any(len(letter.encode()) != 1 for letter in classes.values()):
            raise ValueError("it needs patterns, and a class is one ASCII letter")
    except (ValueError, KeyError, AttributeError) as error:
        raise YakugoError(
            f"{path}: not a usable grammar ({error}). Mend it after the model of "
            f"{SHIPPED_FOLDER / 'en' / GRAMMAR_FILE}, or remove it."
        ) from None
    return Grammar(patterns, prepositions, classes)


def _pattern(name: str, written: str) -> _Pattern:
    """`written` is like "*NpN": one letter a word, and a star at the end where the head is."""
    tags = written.strip("*")
    if len(tags) < 2 or len(written) != len(tags) + 1:
        raise ValueError(f"{written} needs two letters or more, and a star at one end")
    if name in _PLAIN:
        return _Pattern(tags, written[0] == "*", _PLAIN.index(name), False)
    if name not in _GOVERNING:
        raise ValueError(f"{name} is none of {', '.join(_PLAIN + _GOVERNING)}")
    # Two nouns side by side are in the relation that other languages mark with "of".
    implied = 0 if "p" in tags else _PREPOSITIONS.index("of")
    first = len(_PLAIN) + _GOVERNING.index(name) * len(_PREPOSITIONS)
    return _Pattern(tags, written[0] == "*", first + implied, "p" in tags)
