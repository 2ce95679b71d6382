"""Utsuro et al. (2004), section 2.3: association over a pseudo-parallel corpus.

The unit is a source article with all its counterparts. For each pair of terms, a table counts the
units that hold both, only one, or neither, and `lexicon.stats` turns it into a score. The paper's
second step, on the web, is in `lexicon.web.method`.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Floats, Ints, ranks_within
from corpus.numeric.matrices import cells
from lexicon.candidates import Candidates
from lexicon.parallel.corpus import Linking
from lexicon.stats import Measure


class Rest(NamedTuple):
    """The pairs that are not loaded. Each counts as a unit."""

    pairs: int
    sources: Ints  # those that hold each term
    targets: Ints


class Association:
    def __init__(self, linking: Linking, fitness: Floats, rest: Rest) -> None:
        """`fitness` says how nearly each target span is a whole phrase."""
        self._terms = source, target = linking.source.terms, linking.target.terms
        pairs, units = len(linking.source.texts), len(source.side.numbers)
        cells = (np.arange(pairs), linking.source.texts)
        unit_of_pair = sparse.csr_array((np.ones(pairs, "f"), cells), (pairs, units))
        self._source = source.in_texts.sign()
        self._target = (linking.target.in_pairs @ unit_of_pair).sign().T.tocsr()
        self._source_counts = np.diff(self._source.indptr) + rest.sources
        self._target_counts = self._target.sum(axis=0) + rest.targets
        self._units = units + rest.pairs
        self._wholeness = np.bincount(target.term_of, fitness) / target.frequency

    def rank(self, sources: Ints, measure: Measure, top: int) -> tuple[Candidates, Floats, Ints]:
        """Also gives the units that hold both terms, the source, and the target."""
        row, targets, both = cells(self._source[sources] @ self._target)
        sources = sources[row]
        with_source, with_target = self._source_counts[sources], self._target_counts[targets]
        # Of a very common source, the loaded units are a sample.
        both = np.minimum(both * with_source / np.diff(self._source.indptr)[sources], with_target)
        counts = np.stack([both.round(), with_source, with_target], dtype=float)
        scores = measure(counts[0], counts[1], counts[2], self._units)
        # Of equal scores, phrases that stand whole and as often as the source go first.
        apart = np.abs(
            np.log(self._terms[1].frequency[targets] / self._terms[0].frequency[sources])
        )
        scores = scores * (1 + 1e-9 * (self._wholeness[targets] - 0.3 * apart))
        kept = np.flatnonzero((ranks_within(row, scores) < top) & (scores > 0))
        kept = kept[np.lexsort((targets[kept], row[kept]))]
        found = Candidates(sources[kept].astype(np.int64), targets[kept].astype(np.int64))
        return found, scores[kept], counts.T[kept].astype(np.int32)
