"""Window contexts: a term and its translation stand among words that translate each other."""

from functools import partial

import numpy as np
from scipy import sparse
from scipy.special import xlogy

from corpus.numeric.arrays import Bools, Floats, Ints
from corpus.numeric.matrices import cells, row_dots, scaled, unit_rows
from corpus.numeric.nearest import strongest
from corpus.workers import Workers
from lexicon.candidates import Candidates, Columns
from lexicon.unpaired.counting import RELATIONS, Contexts, Table, count
from lexicon.unpaired.inventory import Inventory
from lexicon.unpaired.space import Space
from settings.unpaired import UnpairedSettings

_NEAR, _WIDE = 3, 15  # content words on each side
_CONTEXTS_KEPT = 500
_NEAR_READ, _WIDE_READ = 3000, 1000  # occurrences of a term
_LEAST_UNIT_COUNT = 5


def mutual_information(counts: sparse.csr_array, totals: Ints) -> sparse.csr_array:
    """log(aN / ((a + b)(a + c))), where positive. `totals` are the a + c of each column."""
    rows, columns, a = cells(counts)
    expected = counts.sum(axis=1)[rows] * (totals / max(totals.sum(), 1))[columns]
    return _like(counts, np.maximum(np.log(a / expected), 0))


def log_likelihood(counts: sparse.csr_array, totals: Ints) -> sparse.csr_array:
    """Dunning's ratio over the table a, b, c, d, for positive association only."""
    rows, columns, found = cells(counts)
    a, n = found.astype(np.float64), float(totals.sum())
    row, column = counts.sum(axis=1, dtype=np.float64)[rows], totals[columns].astype(np.float64)
    inner = (a, row - a, column - a, n - row - column + a, n)
    margins = (row, column, n - row, n - column)
    ratio = sum(xlogy(x, x) for x in inner) - sum(xlogy(x, x) for x in margins)
    return _like(counts, np.where(a * n > row * column, np.maximum(ratio, 0), 0))


def emphasis(counts: sparse.csr_array, totals: Ints) -> sparse.csr_array:
    """The ranker's weights: mutual information, tempered by the count that it rests on."""
    information = mutual_information(counts, totals).data
    return strongest(_like(counts, information**0.75 * counts.data**0.25), _CONTEXTS_KEPT)


def windows(inventory: Inventory, wanted: Bools, workers: Workers) -> dict[str, Table]:
    """A narrow window finds words of one kind, and a wide one words of one subject."""
    terms = inventory.terms
    words = inventory.is_word & (inventory.frequency > 1)
    units = words | (inventory.listed & (inventory.frequency >= _LEAST_UNIT_COUNT))
    counted = partial(count, wanted=wanted, workers=workers, weighting=emphasis)
    return {
        "near": counted(terms, Contexts.window(terms, _NEAR, units), most=_NEAR_READ),
        "wide": counted(terms, Contexts.window(terms, _WIDE, words, True), most=_WIDE_READ),
    }


def describe(near: Space, wide: Space, candidates: Candidates) -> Columns:
    pairs = (candidates.sources, candidates.targets)
    return {"context.near": row_dots(*near, *pairs), "context.wide": row_dots(*wide, *pairs)}


def published_space(
    source: Inventory,
    target: Inventory,
    dictionary: sparse.csr_array,
    sources: Ints,
    options: UnpairedSettings,
    workers: Workers,
) -> Space:
    """The standard approach (Morin and Prochasson 2011): the sources' vectors, translated, and
    the vectors of all targets. A word's weight is shared among its translations by their
    frequency. The multi-word terms that the dictionary holds are contexts too."""
    weigh = mutual_information if options.association == "mi" else log_likelihood
    in_entries = (np.diff(dictionary.indptr) > 0, dictionary.sum(axis=0) > 0)
    wanted = (np.isin(np.arange(len(source)), sources), target.listed & (target.frequency > 1))
    tables = []
    for side, listed, rows in zip((source, target), in_entries, wanted, strict=True):
        units = (side.is_word & (side.frequency > 1)) | listed
        contexts = Contexts.window(side.terms, options.window, units)
        tables.append(count(side.terms, contexts, rows, workers, weigh))
    a_terms, b_terms = (table.keys // RELATIONS for table in tables)
    shares = sparse.csr_array(dictionary[a_terms][:, b_terms].sign() * target.frequency[b_terms])
    translated = tables[0].values @ scaled(shares, 1 / np.maximum(shares.sum(axis=1), 1))
    vectors = tables[1].values
    if options.similarity == "cosine":
        return unit_rows(translated), unit_rows(vectors)
    return translated, vectors


def _like(matrix: sparse.csr_array, data: Floats) -> sparse.csr_array:
    return sparse.csr_array((data.astype(np.float32), matrix.indices, matrix.indptr), matrix.shape)
