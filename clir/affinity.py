"""What says, before any counting, that a word of one language may translate a word of the other."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from clir.bitext import Bitext
from corpus.arrays import Bools, Floats, Ints, bounds, owners, positions, ranges
from corpus.identity import term_ids
from corpus.languages import language
from corpus.matrices import cells, largest, row_dots, scaled
from corpus.seeds.project import Seeds
from corpus.seeds.tables import pieces
from corpus.terms import Terms

Cells = tuple[Ints, Ints, Floats]

_TERMS_AT_ONCE = 4000
_LEAST_LOOSE = 0.06
_LEAST_ODDS = 0.0


@dataclass(frozen=True)
class Affinity:
    """Strengths from 0 to 1 between one-word terms that meet in some pair."""

    listed: sparse.csr_array  # in the dictionary, alone or as parts of an entry
    same: sparse.csr_array  # written alike
    loose: sparse.csr_array  # their relatives are in the dictionary
    sound: sparse.csr_array

    @classmethod
    def of(cls, bitext: Bitext, seeds: Seeds, entries: sparse.csr_array) -> Self:
        first, second = (half.terms for half in bitext)
        meeting = _Meeting(*(half.in_pairs() for half in bitext))
        return cls(
            _spread(first, second, meeting.only(cells(entries))),
            identical(first, second),
            _loose(first, second, seeds, meeting),
            _spread(first, second, _sound(first, second, seeds, meeting), evenly=True),
        )

    def with_entries(self, bitext: Bitext, entries: sparse.csr_array) -> Self:
        meeting = _Meeting(*(half.in_pairs() for half in bitext))
        listed = _spread(bitext[0].terms, bitext[1].terms, meeting.only(cells(entries)))
        return type(self)(listed, self.same, self.loose, self.sound)

    def hiding(self, first: Bools, second: Bools) -> Self:
        """Without what the dictionary implies about the marked words."""
        loose = scaled(scaled(self.loose, ~first).T.tocsr(), ~second).T.tocsr()
        loose.eliminate_zeros()
        return type(self)(self.listed, self.same, loose, self.sound)

    def reversed(self) -> Self:
        return type(self)(*(matrix.T.tocsr() for matrix in vars(self).values()))

    def strongest(self) -> sparse.csr_array:
        return self.listed.maximum(self.same).maximum(self.sound).maximum(self.loose * 0.6)


def identical(first: Terms, second: Terms) -> sparse.csr_array:
    """Words that both languages write alike: numbers, and names kept in Latin letters."""
    rows, columns = [], []
    for own, other in ((first, second), (second, first)):
        words = np.flatnonzero(own.ends[own.typical] - own.starts[own.typical] == 1)
        key = language(other.side.lang).word_key
        vocabulary, tokens = own.side.vocabulary.words, own.side.tokens
        written = [vocabulary[n].surface for n in tokens[own.starts[own.typical[words]]].tolist()]
        found = other.index(term_ids([key(text) for text in written])[0])
        rows.append((words if own is first else found)[found >= 0])
        columns.append((found if own is first else words)[found >= 0])
    left, right = np.concatenate(rows), np.concatenate(columns)
    return _spread(first, second, (left, right, np.ones(len(left), np.float32)), evenly=True)


@dataclass(frozen=True)
class _Meeting:
    first: sparse.csr_array  # terms by pairs
    second: sparse.csr_array

    def only(self, found: Cells) -> Cells:
        met = row_dots(self.first, self.second, found[0], found[1]) > 0
        return found[0][met], found[1][met], found[2][met]

    def among(self, first: Ints, second: Ints) -> "list[tuple[Ints, Ints]]":
        """Which of these terms meet, in batches of rows."""
        columns = self.second[second].T.tocsr()
        batches = np.array_split(first, len(first) // _TERMS_AT_ONCE + 1)
        return (  # type: ignore[return-value]
            (batch[rows], second[found])
            for batch in batches
            for rows, found, _ in [cells(self.first[batch] @ columns)]
        )


def _spread(first: Terms, second: Terms, found: Cells, evenly: bool = False) -> sparse.csr_array:
    """From pairs of terms to every pair of their words."""
    rows, columns, weights = found
    (first_limits, first_words), (second_limits, second_words) = first.words, second.words
    sizes = np.diff(first_limits)[rows] * np.diff(second_limits)[columns]
    weights = weights * np.maximum(sizes, 1) ** (-0.1 if evenly else -0.4)
    left, entry = ranges(first_limits[rows], first_limits[rows + 1])
    right, at = ranges(second_limits[columns[entry]], second_limits[columns[entry] + 1])
    shape = (len(first), len(second))
    return largest(first_words[left[at]], second_words[right], weights[entry[at]], shape)


def word_pieces(terms: Terms) -> tuple[Ints, Ints, sparse.csr_array]:
    """The one-word terms, the ids of their pieces, and each piece's share in each term."""
    side = terms.side
    words = np.flatnonzero(np.bincount(terms.word_of + 1)[1:])
    tokens = side.tokens[terms.starts[terms.typical[words]]]
    cut = [pieces(side.lang, side.vocabulary.words[token].lemma) for token in tokens.tolist()]
    sizes = np.array([len(parts) for parts in cut], np.int64)
    every = term_ids([piece for parts in cut for piece in parts])[0]
    ids = np.unique(every)
    word = owners(bounds(sizes))
    shares = (1 / sizes[word]).astype(np.float32)
    found = (words[word], positions(ids, every))
    return words, ids, sparse.csr_array((shares, found), shape=(len(terms), len(ids)))


def _loose(first: Terms, second: Terms, seeds: Seeds, meeting: _Meeting) -> sparse.csr_array:
    (a_words, a_ids, a), (b_words, b_ids, b) = word_pieces(first), word_pieces(second)
    reached = a @ seeds.relation("pieces", a_ids, b_ids)
    found = []
    for rows, columns in meeting.among(
        a_words[np.diff(reached.indptr)[a_words] > 0], b_words[np.diff(b.indptr)[b_words] > 0]
    ):
        strength = row_dots(reached, b, rows, columns)
        kept = strength > _LEAST_LOOSE / 3
        found.append((rows[kept], columns[kept], np.minimum(3 * strength[kept], 1)))
    shape = (len(first), len(second))
    related = largest(*map(np.concatenate, zip(*found, strict=True)), shape)
    glosses = meeting.only(cells(seeds.relation("glosses", first.ids, second.ids)))
    return related.maximum(_spread(first, second, glosses))


def _sound(first: Terms, second: Terms, seeds: Seeds, meeting: _Meeting) -> Cells:
    """Word against word, and against short compounds, since scripts cut names differently."""
    (a_words, a_compounds), (b_words, b_compounds) = _by_sound(first), _by_sound(second)
    groups = [(a_words, b_words)]
    if not (language(first.side.lang).spaced and language(second.side.lang).spaced):
        groups += [(a_words, b_compounds), (a_compounds, b_words)]
    found = []
    for group in groups:
        for rows, columns in meeting.among(*group):
            odds = seeds.spelling.evidence(first.letters, second.letters, rows, columns, True)
            kept = odds > _LEAST_ODDS
            found.append((rows[kept], columns[kept], sound_strength(odds[kept])))
    rows, columns, strengths = map(np.concatenate, zip(*found, strict=True))
    return rows, columns, strengths


def sound_strength(odds: Floats) -> Floats:
    """From log odds, allowing for the many words that each is compared with."""
    return 1 / (1 + np.exp((4.0 - odds) / 1.5))


def _by_sound(terms: Terms) -> tuple[Ints, Ints]:
    side = terms.side
    spoken = terms.span_sums(side.vocabulary.spelt_by_sound[side.tokens] & side.content)
    length = (terms.ends - terms.starts)[terms.typical]
    usable = (spoken[terms.typical] == length) & (terms.letters.lengths > 1)
    longest = 2 if language(side.lang).spaced else 3
    compounds = usable & (length > 1) & (length <= longest)
    return np.flatnonzero(usable & (length == 1)), np.flatnonzero(compounds)
