"""All the dictionaries of one project, behind one object."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from corpus.identity import term_id, term_ids
from corpus.languages import language
from corpus.numeric.arrays import Bools, Ints, positions
from corpus.progress import Progress, silent
from corpus.seeds import default, editions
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

    @classmethod
    def load(cls, store: Store, default_dictionary: bool, progress: Progress = silent) -> Self:
        languages = store.languages
        with_default = default_dictionary and set(languages) == set(default.LANGUAGES)
        if with_default:
            default.folder(progress)
        own = _own_tables(store, default_dictionary, with_default)
        spelling = TransliterationModel.read(_default_tables() if with_default else own)
        if with_default and languages != default.LANGUAGES:
            spelling = spelling.reversed()
        accepted = [(a, b, 1.0) for a, b, state in decisions.verdicts(store) if state == "accepted"]
        seeds = cls(languages, own, with_default, spelling)
        return seeds.adding(*entry_ids(accepted, languages)) if accepted else seeds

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
        if self.languages == default.LANGUAGES:
            return found.maximum(_loanwords(first, second))
        return sparse.csr_array(found.maximum(_loanwords(second, first).T))

    def between(self, first: Ints, second: Ints, names: tuple[Bools, Bools]) -> sparse.csr_array:
        """The entries between two sorted lists of ids, of which `names` marks the names."""
        found = self.relation("entries", first, second)
        if not self.with_default:
            return found
        # Folding loses the capital that tells Go from go.
        is_name = names[0][:, None] if self.languages == default.LANGUAGES else names[1][None, :]
        found = sparse.csr_array(found.maximum(self._default("names", first, second) * is_name))
        found.eliminate_zeros()
        return found

    def _default(self, name: str, first: Ints, second: Ints) -> sparse.csr_array:
        relation = Relation.read(_default_tables(), name)
        if self.languages == default.LANGUAGES:
            return relation.between(first, second)
        return relation.between(second, first).T.tocsr()


def _default_tables() -> dict[str, NDArray]:
    return {file.stem: np.load(file, mmap_mode="r") for file in default.folder().glob("*.npy")}


def _loanwords(english: Terms, japanese: Terms) -> sparse.csr_array:
    """The origins that UniDic gives for the loanwords in the text."""
    vocabulary = japanese.side.vocabulary
    glossed = [number for number, word in enumerate(vocabulary.words) if word.gloss]
    origins, _ = term_ids([language("en").key(vocabulary.words[n].gloss) for n in glossed])
    relation = Relation.of(origins, vocabulary.keys[glossed], np.full(len(glossed), 0.8))
    return relation.between(english.ids, japanese.ids)


def _own_tables(store: Store, default_dictionary: bool, with_default: bool) -> dict[str, NDArray]:
    edition = default_dictionary and "ja" in store.languages and editions.current().digest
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


def _through_pivots(store: Store, default_dictionary: bool) -> Entries:
    """Terms of the two languages that share a translation in a third."""
    sides: list[dict[tuple[str, int], list[str]]] = []
    for lang in store.languages:
        sides.append(defaultdict(list))
        for term, third, pivot in stored.pivot_entries(store, lang):
            form = language("en").key(pivot) if third == "en" else pivot.casefold()
            sides[-1][third, term_id(form)].append(term)
    if default_dictionary and "ja" in store.languages:
        japanese = store.languages.index("ja")
        english = [key for third, key in sides[1 - japanese] if third == "en"]
        for key, found in (default.translations("en", english) if english else {}).items():
            sides[japanese]["en", key] += found[:10]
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
