"""Paired texts with their sentence links and word alignment, and the same from either language."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
from scipy import sparse

from clir import stored
from clir.lexical_prior import Knowledge, LexicalPrior
from clir.pseudo_parallel import Bitext, Half, load_bitext
from clir.sentence_alignment import Links, link
from clir.word_alignment import Alignment, Learned, align
from corpus.numeric.arrays import Floats, Ints, bounds_of, pair_keys
from corpus.numeric.matrices import renumbered
from corpus.readings import Readings
from corpus.seeds.project import Seeds
from corpus.store import Store
from corpus.store.pairs import Linked
from corpus.transliteration import TransliterationModel
from corpus.workers import Workers

_LINKS_AT_ONCE = 40_000


@dataclass(frozen=True)
class ParallelCorpus:
    bitext: Bitext
    knowledge: Knowledge
    prior: LexicalPrior
    links: Links
    alignment: Alignment

    @classmethod
    def learn(
        cls, bitext: Bitext, knowledge: Knowledge, earlier: Learned, workers: Workers
    ) -> tuple[Self, Floats]:
        """Link and align. Also returns the aligner's jump counts."""
        prior = knowledge.prior(bitext)
        strongest = prior.strongest()
        batches = np.array_split(np.arange(len(bitext[0].texts)), workers.count)
        links = Links.joined(
            list(workers.in_threads(link, ((bitext, strongest, b) for b in batches)))
        )
        prior, parts = knowledge.with_readings(prior, bitext, links), []
        strongest = prior.strongest()
        for first in range(0, max(len(links), 1), _LINKS_AT_ONCE):
            some = links[first : first + _LINKS_AT_ONCE]
            alignment, jumps = align(bitext, some, strongest, earlier, workers)
            earlier = earlier.adding(alignment.counts(bitext, some), jumps)
            parts.append(alignment.shifted(first))
        return cls(bitext, knowledge, prior, links, Alignment.joined(parts)), earlier.jumps

    @classmethod
    def load(
        cls,
        store: Store,
        seeds: Seeds,
        rows: Sequence[Linked],
        workers: Workers,
        also: Ints | None = None,
    ) -> Self:
        bitext = load_bitext(store, [row.pair for row in rows], also)
        knowledge = Knowledge.of(bitext, seeds, workers)
        links, alignment = stored.unpacked(bitext, rows)
        prior = knowledge.with_readings(knowledge.prior(bitext), bitext, links)
        return cls(bitext, knowledge, prior, links, alignment)

    def within(self, bitext: Bitext) -> Self:
        """For the same text with more terms."""
        a, b = bitext
        rows, columns = (
            a.terms.index(self.bitext[0].terms.ids),
            b.terms.index(self.bitext[1].terms.ids),
        )

        def moved(owner: Knowledge | LexicalPrior) -> dict[str, Any]:
            return {
                name: renumbered(value, rows, columns, (len(a.terms), len(b.terms)))
                for name, value in vars(owner).items()
                if sparse.issparse(value)
            }

        knowledge = replace(self.knowledge, **moved(self.knowledge))
        prior = LexicalPrior(**moved(self.prior))
        return replace(self, bitext=(a, b), knowledge=knowledge, prior=prior)


class Spans(NamedTuple):
    """One language's arrays, as compiled code takes them."""

    texts: Ints  # of each pair
    text_bounds: Ints
    sentence_bounds: Ints
    words: Ints  # of each token; -1 for function words
    span_bounds: Ints
    starts: Ints
    ends: Ints
    term_of: Ints

    @classmethod
    def of(cls, half: Half) -> Self:
        terms, side = half.terms, half.terms.side
        return cls(
            half.texts,
            side.text_bounds,
            side.sentence_bounds,
            terms.word_of,
            terms.span_bounds,
            terms.starts,
            terms.ends,
            terms.term_of,
        )


class Aligned(NamedTuple):
    """Links sorted by pair and source sentence; link k has the token pairs from bounds[k] on."""

    keys: Ints  # pair_keys(pair, source sentence)
    sentences: Ints  # of the target
    similarity: Floats
    confidence: Floats
    bounds: Ints
    source: Ints
    target: Ints
    of_source: Floats
    of_target: Floats


@dataclass(frozen=True)
class Linking:
    """Linked and aligned texts, seen from the source language."""

    source: Half
    target: Half
    aligned: Aligned

    @staticmethod
    def turned(bitext: Bitext, links: Links, alignment: Alignment, reverse: bool) -> "Linking":
        turn = slice(None, None, -1 if reverse else 1)
        source_sentences, target_sentences = (links.first, links.second)[turn]
        keys = pair_keys(links.pairs, source_sentences)
        order = np.lexsort((-links.confidence, keys))
        new_link = np.argsort(order)[alignment.links]
        moved = np.argsort(new_link, kind="stable")
        aligned = Aligned(
            keys[order],
            target_sentences[order],
            links.similarity[order],
            links.confidence[order],
            bounds_of(new_link, len(links)),
            *(tokens[moved] for tokens in (alignment.first, alignment.second)[turn]),
            *(chances[moved] for chances in (alignment.of_first, alignment.of_second)[turn]),
        )
        return Linking(bitext[reverse], bitext[not reverse], aligned)


@dataclass(frozen=True)
class Direction(Linking):
    """With what the dictionaries say, the source language in the rows."""

    entries: sparse.csr_array  # seeds, and what an earlier round learned
    prior: LexicalPrior
    strongest: sparse.csr_array
    spelling: TransliterationModel
    readings: Readings | None

    @classmethod
    def of(
        cls, corpus: ParallelCorpus, reverse: bool, learned: sparse.csr_array | None = None
    ) -> Self:
        known = corpus.knowledge
        linking = cls.turned(corpus.bitext, corpus.links, corpus.alignment, reverse)
        entries = known.entries if learned is None else known.entries.maximum(learned)
        prior = corpus.prior.reversed() if reverse else corpus.prior
        return cls(
            linking.source,
            linking.target,
            linking.aligned,
            entries.T.tocsr() if reverse else entries,
            prior,
            prior.strongest(),
            known.spelling.reversed() if reverse else known.spelling,
            known.readings,
        )
