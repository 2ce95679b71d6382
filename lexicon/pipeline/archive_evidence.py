"""The evidence of the archive: the candidates that it proposes, and their features.

Each source term gets the generators that can say something about it. What its pairs proposed, if
it stands in any, is ranked beside the rest, with the features that the pairs gave it.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from clir.lexical_prior import LexicalPrior, sound_strength
from corpus.numeric.arrays import Bools, Floats, Ints, batches, distinct
from corpus.numeric.matrices import cells, row_dots, turned, unit_rows, with_values
from corpus.numeric.memory import release_memory
from corpus.numeric.nearest import Index, strongest
from corpus.readings import Readings
from corpus.transliteration import TransliterationModel
from corpus.workers import Workers
from lexicon.archive.joined import Archive
from lexicon.candidates import Candidates, Features
from lexicon.comparable.contexts import projected
from lexicon.comparable.embeddings import Mapped
from lexicon.comparable.inventory import Inventory
from lexicon.comparable.seed_lexicon import in_text
from lexicon.compose.composer import Composer
from lexicon.features import (
    composition,
    context,
    coverage,
    dates,
    frequency,
    hubness,
    reading,
    shapes,
    spelling,
    transliteration,
)
from lexicon.features.relatives import Relatives
from lexicon.pipeline.ranking import Ranking

_BY_SOUND = 10  # candidates a source
# Contexts propose only for terms that recur. Rare terms and compounds would crowd the common words
# out of a single search, so those are searched apart: so many candidates, among so many targets.
_RECURRING = 4
_AMONG_WORDS, _AMONG_OTHERS = (24, 7000), (10, 12_000)
# The space of low rank blurs a word that is rarer than this, so its full vectors are searched too.
_SHARP_FROM, _BY_FULL_VECTORS = 100, 8
_SEARCHED_AT_ONCE = 1000
_FOR_NAMES = 0.3  # of those candidates; a name's contexts mostly lead to other names


class Compared(NamedTuple):
    """Candidates, with the measures that rivals are compared by."""

    candidates: Candidates
    contexts: Features
    odds: Floats  # log odds by sound

    def only(self, kept: Bools) -> "Compared":
        contexts = {name: values[kept] for name, values in self.contexts.items()}
        return Compared(self.candidates[kept], contexts, self.odds[kept])


@dataclass(frozen=True)
class ArchiveEvidence:
    """In one direction, for the sources that it was made for. Matrices are sources by targets."""

    source: Inventory
    target: Inventory
    paired: Ranking
    entries: sparse.csr_array  # the dictionary's answers; empty when they are to be found again
    claims: sparse.csr_array  # all the entries, targets by sources
    parts: sparse.csr_array
    prior: LexicalPrior
    cognates: sparse.csr_array
    read_alike: sparse.csr_array
    readings: Readings | None
    model: TransliterationModel
    orthography: spelling.Orthography
    seed_lexicon: sparse.csr_array
    composer: Composer
    relatives: Relatives
    embeddings: Mapped
    searched: list[tuple[Ints, Floats]]  # targets and their places, for each search by context
    by_full_vectors: Candidates
    neighbours: hubness.Neighbours

    @classmethod
    def of(
        cls,
        archive: Archive,
        reverse: bool,
        sources: Ints,
        paired: Ranking,
        blind: bool,
        workers: Workers,
    ) -> Self:
        """`blind` leaves out the sources' own entries. No feature depends on them."""
        a, b, transfer = archive.corpora[reverse], archive.corpora[not reverse], archive.transfer
        entries, parts, odds, same, cognates, seed_lexicon = (
            turned(matrix, reverse)
            for matrix in (
                in_text(archive.entries, archive.inventories),
                archive.parts,
                archive.cognates.odds,
                archive.cognates.identical,
                archive.cognates.strengths,
                transfer.seed_lexicon,
            )
        )
        empty = sparse.csr_array(entries.shape, dtype=np.float32)
        embeddings = Mapped.of(a.embedding.vectors, b.embedding.vectors, seed_lexicon, sources)
        searched, by_full_vectors = [], Candidates.joined([])
        if (a.inventory.frequency[sources] >= _RECURRING).any():
            held = b.embedding.vectors.terms
            held = held[np.argsort(-b.inventory.frequency[held], kind="stable")]
            held = held[b.inventory.frequency[held] > 1]
            words = held[b.inventory.is_word[held]][: _AMONG_WORDS[1]]
            others = held[~np.isin(held, words)][: _AMONG_OTHERS[1]]
            searched = [(targets, embeddings.places(targets)) for targets in (words, others)]
            unlisted = sources if blind else sources[np.diff(entries.indptr)[sources] == 0]
            by_full_vectors = _by_full_vectors(archive, reverse, unlisted, np.sort(words), workers)
        return cls(
            a.inventory,
            b.inventory,
            paired,
            empty if blind else entries,
            entries.T.tocsr(),
            parts,
            LexicalPrior(empty, same, empty, with_values(odds, sound_strength(odds.data))),
            cognates,
            turned(archive.cognates.read_alike, reverse),
            next((index.table for index in archive.cognates.readings), None),
            transfer.spelling.reversed() if reverse else transfer.spelling,
            transfer.orthographies[reverse],
            seed_lexicon,
            Composer.of(archive.compositions[reverse], parts),
            Relatives.of(a.families, b.families, seed_lexicon, sources),
            embeddings,
            searched,
            by_full_vectors,
            archive.neighbours[reverse],
        )

    def propose(self, sources: Ints) -> Candidates:
        source = self.source
        by_sound = strongest(self.cognates[sources], _BY_SOUND) + self.prior.same[sources]
        by_sound += strongest(self.read_alike[sources], _BY_SOUND)
        rows, targets, _ = cells(by_sound + self.entries[sources])
        paired = self.paired.candidates[np.isin(self.paired.candidates.sources, sources)]
        alike = self.by_full_vectors[np.isin(self.by_full_vectors.sources, sources)]
        # A name of one word has no parts, and little but its sound unless it recurs.
        recurs, is_word = source.frequency[sources] >= _RECURRING, source.is_word[sources]
        has_parts = recurs | ~(is_word & source.is_name[sources])
        # An entry that stands in the text would outweigh whatever contexts found.
        is_listed = self.entries.indptr[sources + 1] > self.entries.indptr[sources]
        has_parts &= ~(is_word & is_listed)
        recurs &= ~is_listed
        counts, is_name = (_AMONG_WORDS[0], _AMONG_OTHERS[0]), source.is_name[sources]
        found = Candidates.of(
            (sources[rows], targets),
            (paired.sources, paired.targets),
            (alike.sources, alike.targets),
            self.composer.propose(sources[has_parts]),
            self.relatives.propose(sources[has_parts]),
            *(
                self.embeddings.nearest(sources[own], *among, round(count * share))
                for count, among in zip(counts, self.searched, strict=False)
                for own, share in ((recurs & ~is_name, 1), (recurs & is_name, _FOR_NAMES))
            ),
        )
        return found[self.target.frequency[found.targets] > 0]

    def compare(
        self, archive: Archive, reverse: bool, proposed: list[Candidates], workers: Workers
    ) -> list[Compared]:
        """One kind of context at a time, since the vectors take much memory."""
        cosines: list[dict[str, Floats]] = [{} for _ in proposed]
        targets = distinct(Candidates.joined(proposed).targets)
        for name in archive.transfer.links if proposed else ():
            vectors = workers.share(_vectors(archive, name, not reverse, targets))
            calls = (
                (
                    _vectors(archive, name, reverse, own),
                    vectors,
                    left,
                    np.searchsorted(targets, one.targets),
                )
                for one in proposed
                for own, left in [np.unique(one.sources, return_inverse=True)]
            )
            for found, values in zip(cosines, workers.map_compiled(row_dots, calls), strict=True):
                found[name] = values
            del vectors
            release_memory()
        shared = workers.share(self)
        given = ((shared, *both) for both in zip(proposed, cosines, strict=True))
        return list(workers.map_compiled(ArchiveEvidence._compared, given))

    def _compared(self, candidates: Candidates, cosines: dict[str, Floats]) -> Compared:
        both = (self.source.phrases, self.target.phrases)
        pairs = (candidates.sources, candidates.targets)
        contexts = context.features(cosines, self.embeddings.cosines(*pairs))
        return Compared(candidates, contexts, transliteration.whole_odds(self.model, *both, *pairs))

    def features(self, compared: Compared) -> Features:
        candidates, contexts, odds = compared
        sides, both = (self.source, self.target), (self.source.phrases, self.target.phrases)
        covered = coverage.measure(*both, self.parts, self.prior, candidates)
        found = contexts | transliteration.features(
            self.model, *both, candidates, odds, covered.translated
        )
        found |= (
            hubness.features(self.neighbours, candidates, found)
            | coverage.features(covered)
            | shapes.features(*both, candidates)
            | spelling.features(*sides, self.orthography, self.seed_lexicon, candidates)
            | self.relatives.features(candidates)
            | frequency.features(*sides, candidates)
            | frequency.taken("entries", *sides, self.claims, candidates)
            | dates.features(*sides, candidates)
            | composition.features(self.composer, candidates)
            | reading.features(self.readings, *both, candidates)
        )
        # Where both stages give a feature, the pairs know more: they compared every word they hold.
        given, rows = self.from_pairs(candidates)
        for name, values in self.paired.features.items() if len(rows) else ():
            found.setdefault(name, np.zeros(len(candidates), np.float32))[rows] = values[given]
        return found

    def competition(self, candidates: Candidates, chances: Floats) -> Features:
        """The features that need every source to have been ranked once."""
        claims = self.neighbours[hubness.CHANCE]
        taken = frequency.taken("rivals", self.source, self.target, claims, candidates)
        return taken | hubness.competition(self.neighbours, candidates, chances)

    def from_pairs(self, candidates: Candidates) -> tuple[Ints, Ints]:
        """The candidates that the pairs proposed: their rows in `paired`, and their rows here."""
        given = self.paired.candidates.index(candidates.sources, candidates.targets)
        return given[given >= 0], np.flatnonzero(given >= 0)


def _vectors(archive: Archive, name: str, side: int, terms: Ints) -> sparse.csr_array:
    """One kind of context, in the space that both languages share. A row for each term."""
    weighted = archive.corpora[side].contexts[name].weighted(terms)
    return unit_rows(projected(weighted, archive.transfer.links[name], side))


def _by_full_vectors(
    archive: Archive, reverse: bool, sources: Ints, targets: Ints, workers: Workers
) -> Candidates:
    """For common words, the targets with the highest sum of cosines over the kinds of context."""
    source = archive.inventories[reverse]
    frequency, is_common = source.frequency[sources], (source.is_word & ~source.is_name)[sources]
    sources = sources[is_common & (frequency >= _RECURRING) & (frequency < _SHARP_FROM)]
    if not len(sources) or not len(targets):
        return Candidates.joined([])

    def vectors(side: int, terms: Ints) -> sparse.csr_array:
        return sparse.hstack(
            [_vectors(archive, n, side, terms) for n in archive.transfer.links], "csr"
        )

    index = workers.share(Index(vectors(not reverse, targets)))
    parts = batches(sources, _SEARCHED_AT_ONCE)
    calls = ((index, vectors(reverse, own), np.arange(len(own)), _BY_FULL_VECTORS) for own in parts)
    results = zip(parts, workers.map_compiled(Index.nearest, calls), strict=True)
    return Candidates.of(*((own[rows], targets[found]) for own, (rows, found, _) in results))
