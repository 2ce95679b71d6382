"""How alike two articles in different languages are: the cosine of translated word vectors."""

import numpy as np
from scipy import sparse

from corpus.idf import Idf
from corpus.numeric.arrays import Floats, Ints, owners, ranges
from corpus.numeric.matrices import row_dots, shared_out, unit_rows
from corpus.terms import Terms


def within_window(
    first_days: Ints, second_days: Ints, before: int, after: int
) -> tuple[Ints, Ints]:
    """Every pair of texts whose dates allow it. Both sides are in date order."""
    second, first = ranges(
        np.searchsorted(second_days, first_days - before),
        np.searchsorted(second_days, first_days + after, "right"),
    )
    return first, second


def weighted_cosines(
    terms: tuple[Terms, Terms],
    idfs: tuple[Idf, Idf],
    dictionary: sparse.csr_array,
    first: Ints,
    second: Ints,
) -> Floats:
    """The mean of the tf-idf cosines in each language's own words."""
    total = np.zeros(len(first), np.float32)
    for own, other, into, pairs in (
        (0, 1, dictionary.T.tocsr(), (first, second)),
        (1, 0, dictionary, (second, first)),
    ):
        native = _weighted(_word_counts(terms[own]), idfs[own])
        translated = terms[other].in_texts.T @ _translations(into, terms[own], idfs[own])
        total += row_dots(native, _weighted(translated.tocsr(), idfs[own]), *pairs) / 2
    return total


def plain_cosines(
    terms: tuple[Terms, Terms], dictionary: sparse.csr_array, first: Ints, second: Ints
) -> Floats:
    """The paper's measure: word frequencies, the first language translated into the second."""
    shares = shared_out(dictionary, np.ones(dictionary.shape[1], np.float32)) @ _made_of(terms[1])
    translated = unit_rows((terms[0].in_texts.T @ shares).tocsr())
    return row_dots(translated, unit_rows(_word_counts(terms[1])), first, second)


def _word_counts(terms: Terms) -> sparse.csr_array:
    words = terms.word_of
    cells = (terms.side.text_of[words >= 0], words[words >= 0])
    shape = (len(terms.side.numbers), len(terms))
    return sparse.csr_array((np.ones(len(cells[0]), np.float32), cells), shape=shape)


def _made_of(terms: Terms) -> sparse.csr_array:
    limits, words = terms.words
    ones = np.ones(len(words), np.float32)
    return sparse.csr_array((ones, (owners(limits), words)), shape=(len(terms), len(terms)))


def _translations(dictionary: sparse.csr_array, into: Terms, idf: Idf) -> sparse.csr_array:
    """Each term's share in the other language's words; common translations get more."""
    return shared_out(dictionary, np.sqrt(idf.texts + 0.5)).sqrt() @ _made_of(into)


def _weighted(counts: sparse.csr_array, idf: Idf) -> sparse.csr_array:
    counts.data = np.log1p(counts.data) * idf.weights[counts.indices]
    return unit_rows(counts)
