"""All the dictionaries of one project, behind one object."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from corpus.identity import term_id, term_ids
from corpus.languages import language
from corpus.languages.base import Word
from corpus.numeric.arrays import Bools, Ints, positions
from corpus.progress import Progress, silent
from corpus.readings import Readings
from corpus.seeds import default
from corpus.seeds.base import ENGLISH, Dictionary
from corpus.seeds.tables import Entries, Relation, entry_ids, index_entries, spelling_examples
from corpus.store import Store, decisions, models
from corpus.store import seeds as stored
from corpus.terms import Terms
from corpus.transliteration import TransliterationModel

_PIVOT_WEIGHT = 0.6


@dataclass(frozen=True)
class Seeds:
    """Matrices have the project's first language in their rows."""

    languages: tuple[str, str]
    own: Mapping[str, NDArray]  # the user's dictionaries and accepted entries
    with_default: bool
    spelling: TransliterationModel
    readings: Readings | None = None  # where a language has `many_readings`

    @classmethod
    def load(cls, store: Store, default_dictionary: bool, progress: Progress = silent) -> Self:
        languages = store.languages
        dictionary = default.for_learning(languages) if default_dictionary else None
        with_default = dictionary is not None
        if dictionary:
            default.folder(dictionary, progress)
        own = _own_tables(store, default_dictionary, with_default)
        spelling = TransliterationModel.read(_tables(dictionary, "spelling") if dictionary else own)
        if dictionary and languages != dictionary.languages:
            spelling = spelling.reversed()
        accepted = [(a, b, 1.0) for a, b, state in decisions.verdicts(store) if state == "accepted"]
        seeds = cls(languages, own, with_default, spelling, _readings(store))
        return seeds.adding(*entry_ids(accepted, languages)) if accepted else seeds

    def relearning(self, store: Store) -> Self:
        """With what all the words of the project now say of readings."""
        return replace(self, readings=_readings(store, anew=True))

    @property
    def is_empty(self) -> bool:
        return not self.with_default and not len(self.own["entries.left"])

    def adding(self, left: Ints, right: Ints, weight: float = 1.0) -> Self:
        """The same seeds with more entries, given as term ids."""
        old = Relation.read(self.own, "entries")
        merged = Relation.of(
            np.concatenate([old.left, left]),
            np.concatenate([old.right, right]),
            np.concatenate([old.weight, np.full(len(left), weight)]),
        )
        return replace(self, own={**self.own, **merged.arrays("entries")})

    def relation(self, name: str, first: Ints, second: Ints) -> sparse.csr_array:
        """One of the relations of `index_entries`, between two sorted lists of ids."""
        found = Relation.read(self.own, name).between(first, second)
        return found.maximum(self._default(name, first, second)) if self.with_default else found

    def entries(self, first: Terms, second: Terms) -> sparse.csr_array:
        """The weight of each entry whose two sides are both among the terms."""
        if not self.with_default:
            return self.relation("entries", first.ids, second.ids)
        names = [t.side.has_role("P")[t.starts[t.typical]] for t in (first, second)]
        found = self.between(first.ids, second.ids, (names[0], names[1]))
        if ENGLISH not in self.languages:
            return found
        if self.languages[0] == ENGLISH:
            return found.maximum(_loanwords(first, second))
        return sparse.csr_array(found.maximum(_loanwords(second, first).T))

    def between(self, first: Ints, second: Ints, names: tuple[Bools, Bools]) -> sparse.csr_array:
        """The entries between two sorted lists of ids, of which `names` marks the names."""
        found = self.relation("entries", first, second)
        if not self.with_default:
            return found
        # Folding loses the capital that tells Go from go.
        is_name = names[0][:, None] if self._in_order else names[1][None, :]
        found = sparse.csr_array(found.maximum(self._default("names", first, second) * is_name))
        found.eliminate_zeros()
        return found

    @cached_property
    def _dictionary(self) -> Dictionary:
        dictionary = default.for_learning(self.languages)
        assert dictionary
        return dictionary

    @property
    def _in_order(self) -> bool:
        return self.languages == self._dictionary.languages

    def _default(self, name: str, first: Ints, second: Ints) -> sparse.csr_array:
        relation = Relation.read(_tables(self._dictionary, name), name)
        if self._in_order:
            return relation.between(first, second)
        return relation.between(second, first).T.tocsr()


def _tables(dictionary: Dictionary, name: str) -> dict[str, NDArray]:
    files = default.folder(dictionary).glob(f"{name}.*.npy")
    return {file.stem: np.load(file, mmap_mode="r") for file in files}


def _loanwords(english: Terms, other: Terms) -> sparse.csr_array:
    """The origins that the tagger's dictionary gives for the loanwords in the text."""
    vocabulary = other.side.vocabulary
    glossed = [number for number, word in enumerate(vocabulary.words) if word.gloss]
    origins, _ = term_ids([language(ENGLISH).key(vocabulary.words[n].gloss) for n in glossed])
    relation = Relation.of(origins, vocabulary.keys[glossed], np.full(len(glossed), 0.8))
    return relation.between(english.ids, other.ids)


def _own_tables(store: Store, default_dictionary: bool, with_default: bool) -> dict[str, NDArray]:
    edition = default_dictionary and (default.digest(store.languages) or False)
    stamp = np.array([str(stored.revision(store)), str(default_dictionary), str(edition)])
    tables = models.load(store, "seeds")
    if tables is None or not np.array_equal(tables["stamp"], stamp):
        entries = [(first, second, 1.0) for first, second in stored.entries(store)]
        entries += _through_pivots(store, default_dictionary)
        tables = index_entries(entries, store.languages) | {"stamp": stamp}
        if not with_default:
            tables |= TransliterationModel.learn(
                spelling_examples(entries, store.languages)
            ).arrays()
        if not store.db.in_transaction:  # a look-up reads from one state, and must not write
            models.save(store, "seeds", tables, compress=True)
    return tables


def _readings(store: Store, anew: bool = False) -> Readings | None:
    """Learned from the project's own words, and again when those have grown by a tenth."""
    lang = next((code for code in store.languages if language(code).many_readings), None)
    if lang is None:
        return None
    tables, size = models.load(store, "readings"), store.value("SELECT max(number) FROM words") or 0
    if tables and not anew and size <= 1.1 * tables.pop("words"):
        return Readings(**tables)
    sql = "SELECT fields FROM words JOIN spread USING (lang, key) WHERE lang = ? AND texts"
    words = (Word._make(row[0].split("\t")) for row in store.rows(sql, lang))
    found = Readings.learn(lang, sorted({(word.surface, word.reading) for word in words}))
    if not store.db.in_transaction:
        models.save(store, "readings", found._asdict() | {"words": np.array(size)})
    return found


def _through_pivots(store: Store, default_dictionary: bool) -> Entries:
    """Terms of the two languages that share a translation in a third."""
    sides: list[dict[tuple[str, int], list[str]]] = []
    for lang in store.languages:
        sides.append(defaultdict(list))
        for term, third, pivot in stored.pivot_entries(store, lang):
            form = language(ENGLISH).key(pivot) if third == ENGLISH else pivot.casefold()
            sides[-1][third, term_id(form)].append(term)
    given = [[key for third, key in side if third == ENGLISH] for side in sides]
    for side, lang, english in zip(sides, store.languages, given[::-1], strict=True):
        if default_dictionary and english and (dictionary := default.with_english(lang)):
            for key, found in default.translations(dictionary, ENGLISH, english).items():
                side[ENGLISH, key] += found[:10]
    return [
        (first, second, _PIVOT_WEIGHT)
        for pivot, firsts in sides[0].items()
        for first in firsts
        for second in sides[1].get(pivot, ())
    ]


def pair_matrix(first: Terms, second: Terms, left: Ints, right: Ints) -> sparse.csr_array:
    """Ones for the pairs of ids that are both among the terms."""
    rows, columns = positions(first.ids, left), positions(second.ids, right)
    kept = (rows >= 0) & (columns >= 0)
    cells = (rows[kept], columns[kept])
    ones = np.ones(kept.sum(), np.float32)
    return sparse.csr_array((ones, cells), shape=(len(first), len(second))).minimum(1)
