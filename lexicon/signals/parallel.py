"""Parallel text inside the corpus: a domain dictionary (Morin and Prochasson 2011), bilingual
templates (Gamallo 2007), and what the linked sentences say about each candidate."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Ints, positions, ranks_within
from corpus.numeric.matrices import cells, largest, row_dots, values_at
from corpus.numeric.nearest import Index
from corpus.terms import Terms
from lexicon.candidates import Candidates, Columns
from lexicon.ranking import Quotes
from lexicon.signals.templates import LEAST_DICE, most_similar
from lexicon.unpaired.counting import RELATIONS
from lexicon.unpaired.dependencies import templates
from lexicon.unpaired.inventory import Inventories
from lexicon.unpaired.space import Links

if TYPE_CHECKING:
    from lexicon.paired.parallel import Parallel

_LEAST_RATIO = 2 / 3
_LEAST_CONFIDENCE = 0.5  # of a sentence link
_LEAST_ALIGNED = 0.3
_PROPOSED = 4


def domain_dictionary(parallel: "Parallel", inventories: Inventories) -> sparse.csr_array:
    """Each word with the word that it is most often aligned to, if the two are about as frequent
    in the linked sentences."""
    rows, columns, counts = cells(parallel.alignment.counts(parallel.bitext, parallel.links))
    best = (ranks_within(rows, counts) == 0) & (counts >= _LEAST_ALIGNED)
    words = (rows[best], columns[best])
    frequencies, found = [], []
    for n, half in enumerate(parallel.bitext):
        terms = half.terms
        linked = np.isin(terms.side.sentence_of[terms.starts], _sentences(parallel)[n])
        frequencies.append(np.bincount(terms.term_of[linked], minlength=len(terms))[words[n]])
        found.append(inventories[n].terms.index(terms.ids[words[n]]))
    kept = np.minimum(*frequencies) > _LEAST_RATIO * np.maximum(*frequencies)
    kept &= np.minimum(*found) >= 0
    shape = (len(inventories[0]), len(inventories[1]))
    return sparse.csr_array(
        (np.ones(kept.sum(), np.float32), (found[0][kept], found[1][kept])), shape
    )


def learned_templates(
    parallel: "Parallel", inventories: Inventories, keys: tuple[Ints, Ints]
) -> Links:
    """Templates that stand in the same aligned segments. `keys` are those of the whole corpus."""
    in_segments = []
    for half, sentences, inventory, own in zip(
        parallel.bitext, _sentences(parallel), inventories, keys, strict=True
    ):
        found = templates(half.terms)
        word, relation = np.divmod(found.keys, RELATIONS)
        template = positions(
            own, inventory.terms.index(half.terms.ids[word]) * RELATIONS + relation
        )
        rows = template[found.events.contexts]
        in_segments.append(_in_links(half.terms, rows, len(own), found.events.starts, sentences))
    return most_similar(in_segments[0], in_segments[1], LEAST_DICE)


@dataclass(frozen=True)
class Testimony:
    """What the parallel text says in one direction. Matrices are sources by targets."""

    chances: sparse.csr_array  # from the ranker of paired text
    together: sparse.csr_array
    segments: tuple[sparse.csr_array, sparse.csr_array]  # terms by links
    index: Index
    quoted: tuple[Ints, Ints]  # the pair that each quote proves, -1 if it is not among the terms
    quotes: Quotes

    @classmethod
    def of(
        cls,
        parallel: "Parallel",
        inventories: Inventories,
        reverse: bool,
        sources: Ints,
        hidden: Ints,
    ) -> Self:
        """About the given sources, without the entries of the sources whose ids are `hidden`."""
        segments = []
        for half, sentences, inventory in zip(
            parallel.bitext, _sentences(parallel), inventories, strict=True
        ):
            rows = inventory.terms.index(half.terms.ids)[half.terms.term_of]
            segments.append(
                _in_links(half.terms, rows, len(inventory), half.terms.starts, sentences)
            )
        source, target = inventories[reverse].terms, inventories[not reverse].terms
        ids = source.ids[sources[np.diff(segments[reverse].indptr)[sources] > 0]]
        left, right, chances, together, quotes = parallel.ranked(
            reverse, ids, hidden if len(hidden) else None
        )
        rows, columns = source.index(left), target.index(right)
        kept = np.minimum(rows, columns) >= 0
        shape = (len(source), len(target))
        return cls(
            largest(rows[kept], columns[kept], chances[kept], shape),
            largest(rows[kept], columns[kept], together[kept].astype(np.float32), shape),
            (segments[reverse], segments[not reverse]),
            Index(segments[not reverse]),
            (rows[quotes.rows], columns[quotes.rows]),
            quotes,
        )

    def propose(self, sources: Ints) -> list[tuple[Ints, Ints]]:
        rows, targets, _ = cells(self.chances[sources])
        by_dice = self.index.nearest(self.segments[0], sources, _PROPOSED, dice=True)
        return [(sources[rows], targets), by_dice[:2]]

    def describe(self, candidates: Candidates) -> Columns:
        sources, targets = candidates.sources, candidates.targets
        both = row_dots(*self.segments, sources, targets)
        a, b = np.diff(self.segments[0].indptr)[sources], np.diff(self.segments[1].indptr)[targets]
        chances = values_at(self.chances, sources, targets)
        columns = {
            "probability": chances,
            "belief": np.log1p(300 * chances) / 5,
            "dice": 2 * both / (a + b + 1),
            "of_source": both / (a + 0.5),
            "of_target": both / (b + 0.5),
            "together": np.log1p(both),
            "source": np.log1p(a),
            "target": np.log1p(b) * (a > 0),
        }
        return {f"parallel.{name}": values.astype(np.float32) for name, values in columns.items()}


def _sentences(parallel: "Parallel") -> tuple[Ints, Ints]:
    links = parallel.links[parallel.links.confidence >= _LEAST_CONFIDENCE]
    return links.first, links.second


def _in_links(
    terms: Terms, rows: Ints, count: int, tokens: Ints, sentences: Ints
) -> sparse.csr_array:
    """Ones where an item (a row, or -1 for none) has a token in a linked sentence."""
    side, kept = terms.side, rows >= 0
    found = (side.sentence_of[tokens[kept]], rows[kept])
    shape = (len(side.sentence_bounds) - 1, count)
    in_sentences = sparse.csr_array((np.ones(kept.sum(), np.float32), found), shape)
    return in_sentences[sentences].sign().T.tocsr()
