"""The ranker's examples from the archive: terms whose dictionary entries it must find again."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Floats, Ints
from corpus.numeric.matrices import cells, largest, turned, values_at
from lexicon.archive.joined import Archive
from lexicon.comparable.seed_lexicon import in_text
from lexicon.pipeline.archive_evidence import ArchiveEvidence, Compared
from lexicon.pipeline.archive_ranking import Shortlists, cut, final_features
from lexicon.pipeline.pair_examples import Trial
from lexicon.ranking.network import Ranker
from lexicon.ranking.training import Examples, hash_split, never_trained_on

_UNANSWERED_WEIGHT = 0.15  # most such terms are only translated another way than the dictionary's
_WITHHELD_WEIGHT = 0.3
_SAME_WEIGHT = 0.12  # few people look up a word that stays as it is
_LEAST_SHARE = 0.05  # of its source's count; a rarer translation is not the one that the text uses
_WORD_ODDS = 3  # against drawing a common word, since dictionaries hold far more of them
_CLEARLY_ALIGNED = 0.6  # about one sure sentence


@dataclass(frozen=True)
class Labels:
    """In one direction. A source whose weights are zero is no example."""

    right: sparse.csr_array
    answered: Floats  # each source's weight if a right answer is proposed
    unanswered: Floats

    @classmethod
    def of(cls, archive: Archive, reverse: bool, trial: Trial | None, most: int) -> Self:
        """From `most` dictionary entries, and from what the `trial` of the pairs labelled."""
        source, target = archive.inventories[reverse], archive.inventories[not reverse]
        right = turned(in_text(archive.entries, archive.inventories), reverse)
        rows, columns, _ = cells(right)
        in_use = (
            target.frequency[columns]
            >= _LEAST_SHARE * source.scale(target) * source.frequency[rows]
        )
        same = values_at(turned(archive.cognates.identical, reverse), rows, columns)
        weights = np.where(np.bincount(rows, same, len(source)) > 0, _SAME_WEIGHT, 1.0)
        weights *= (
            (np.bincount(rows, in_use, len(source)) > 0)
            & source.listed
            & ~never_trained_on(source.ids)
        )
        # Of a rare common word, the dictionary's translation is often in the text only by chance.
        common = source.is_word & ~source.is_name
        weights *= np.where(common, np.minimum(source.frequency / 5, 1), 1)
        draws = hash_split(source.ids, 5) * np.where(common, _WORD_ODDS, 1) + 9 * (weights == 0)
        weights[np.argsort(draws)[most:]] = 0
        unanswered = weights * _UNANSWERED_WEIGHT
        if trial:
            told = np.isin(source.ids, trial.told)
            weights[told] = unanswered[told] = 0
            rows, columns = source.index(trial.right[0]), target.index(trial.right[1])
            held = np.minimum(rows, columns) >= 0
            weights[rows[held]] = trial.weights[held]
            right = right.maximum(
                largest(rows[held], columns[held], np.ones(held.sum()), right.shape)
            )
        return cls(right, weights, unanswered)

    @property
    def sources(self) -> Ints:
        return np.flatnonzero(self.answered + self.unanswered)


def examples(shortlists: Shortlists, labels: Labels) -> list[Examples]:
    """From the `examined` sources."""
    evidence, ranker, found = shortlists.evidence, shortlists.ranker, []
    for compared in shortlists.examined:
        proposed = compared.candidates
        found += _views(evidence, ranker, compared, labels, labels.unanswered)
        # The same terms with their right answers withheld teach that the best of the rest is wrong.
        right = values_at(labels.right, proposed.sources, proposed.targets) > 0
        again = np.isin(proposed.sources, proposed.sources[right])
        again &= hash_split(evidence.source.ids[proposed.sources], 6) < 1 / 3
        withheld = labels.answered * _WITHHELD_WEIGHT
        found += _views(evidence, ranker, compared.only(again & ~right), labels, withheld)
    return found


def labelled(
    evidence: ArchiveEvidence, compared: Compared, labels: Labels, unanswered: Floats
) -> Examples:
    """The candidates as the ranker first sees them, before there is a shortlist."""
    candidates, features = compared.candidates, evidence.features(compared)
    right = values_at(labels.right, candidates.sources, candidates.targets) > 0
    limits = candidates.bounds
    sources, answered = candidates.sources[limits[:-1]], np.logical_or.reduceat(right, limits[:-1])
    weights = np.where(answered, labels.answered[sources], unanswered[sources])
    if "alignment.total" in features:
        # Where the pairs clearly use a translation that the dictionary lacks, no label is sure.
        clear = (features["alignment.total"] > _CLEARLY_ALIGNED) & (features["sound.same"] == 0)
        in_pairs = np.logical_or.reduceat(right & (features["alignment.total"] > 0), limits[:-1])
        weights *= in_pairs | ~np.logical_or.reduceat(clear, limits[:-1]) | ~answered
    return Examples(features, limits, right, weights)


def _views(
    evidence: ArchiveEvidence,
    ranker: Ranker,
    compared: Compared,
    labels: Labels,
    unanswered: Floats,
) -> list[Examples]:
    """Every term's shortlist, and for a third of the terms all their candidates."""
    if not len(compared.candidates):
        return []
    first = labelled(evidence, compared, labels, unanswered)
    shortlist = cut(evidence, compared, ranker.probabilities(first.features, first.bounds))
    kept = shortlist.compared.candidates
    right = values_at(labels.right, kept.sources, kept.targets) > 0
    final = Examples(final_features(evidence, shortlist), kept.bounds, right, first.weights)
    drawn = hash_split(evidence.source.ids[kept.sources[kept.bounds[:-1]]], 7) < 1 / 3
    return [final.only(), first.only(weights=first.weights * drawn * 1.5)]
