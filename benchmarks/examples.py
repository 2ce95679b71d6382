"""The examples that the shipped ranker is trained on."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from benchmarks.sets import Bench, store_of
from clir import stored
from clir.document_alignment.pairing import Pairing, all_pairs
from clir.pseudo_parallel import load_bitext
from clir.word_alignment import FIRST_JUMPS
from corpus.numeric.arrays import Ints
from corpus.numeric.matrices import largest, turned
from corpus.progress import silent
from corpus.seeds.project import Seeds
from corpus.store import Store
from corpus.store.pairs import Linked
from corpus.workers import Workers
from lexicon import queries
from lexicon.archive import selection
from lexicon.archive.joined import Archive
from lexicon.archive.selection import Selection
from lexicon.comparable.seed_lexicon import in_text
from lexicon.parallel.tally import tallied
from lexicon.pipeline import archive_examples, pair_ranking, self_learning
from lexicon.pipeline.archive_evidence import ArchiveEvidence
from lexicon.pipeline.archive_examples import Labels
from lexicon.pipeline.budget import Budget
from lexicon.pipeline.pair_evidence import PairedText
from lexicon.pipeline.pair_examples import Trials
from lexicon.pipeline.ranking import Ranking
from lexicon.pipeline.tuning import sure_translations
from lexicon.ranking.network import Ranker, Rankers
from lexicon.ranking.training import Examples, hash_split
from settings.learning import PairingSettings

# Sets, and how many samples of their pairs are tried. Independently written news has few pairs,
# so its one sample is tried again with other entries hidden.
PAIRS = {"alt": 1, "debian": 1, "wikinews": 2, "kyoto": 2, "medical": 1, "software": 1}
FIRST_PAIRS, FIRST_ARCHIVES = ("wikinews", "medical"), ("medical", "phenotypes", "wikinews")
# "by dictionary": the set as it is, labelled by its dictionary. "split": one language from half of
# the pairs and the other from the rest, labelled by what the pairs say. This shows names, compounds
# and terms with no translation in the text. "by its pairs": the untranslated text, labelled so.
ARCHIVES = (
    *((name, "by dictionary") for name in ("wind", "phenotypes", "medical", "wikinews")),
    ("software", "by its pairs"),
    ("alt", "split"),
    ("alt", "split small"),
    ("kyoto", "split"),
    ("kyoto-unpaired", "by dictionary"),
)
_MOST_TOKENS = {"kyoto": 2_000_000}  # of both languages, to save time
_AMPLE = Budget.of(8)
_SMALL_SPLITS = (2, 2, 4, 4, 6, 6, 10, 16, 30, 60)  # pairs; so little text holds few translations
_LABELLED = 3000  # terms of each language
_SURE, _RIGHT = 0.8, 0.15  # a term's first answer from its pairs, and its other right ones
_UNANSWERED_WEIGHT = 0.25  # the text may hold another right translation than the pairs'


@dataclass
class Gatherer:
    bench: Bench
    workers: Workers
    _pairings: dict[str, Pairing] = field(default_factory=dict)
    _trials: dict[str, Trials] = field(default_factory=dict)

    def in_pairs(self, name: str) -> Examples:
        parts = []
        with store_of(self.bench.analysed(name)) as store:
            counted = self._pairing(store, name).counted
            for draw in range(PAIRS[name]):
                pairs = counted[draw * len(counted) // PAIRS[name] :] + counted
                trials = Trials.of_sample(
                    store,
                    pairs[: len(counted)],
                    _seeds(store),
                    self.workers,
                    draw,
                    self._gold(name),
                )
                self._trials.setdefault(name, trials)
                parts.append(trials.examples)
        found = Examples.joined(parts)
        return replace(found, weights=found.weights / found.weights.mean())

    def unranked(self, name: str) -> Examples:
        """All the candidates of some terms. No term has been ranked, so none has rivals."""
        with store_of(self.bench.analysed(name)) as store:
            chosen = _first_tokens(store, selection.select(store, set()), 600_000)
            archive = self._counted(store, chosen, np.zeros((2, 0), np.int64))
        parts = []
        for reverse in (False, True):
            labels = self._without_gold(
                name, archive, reverse, Labels.of(archive, reverse, None, 1200)
            )
            evidence = ArchiveEvidence.of(
                archive, reverse, labels.sources, Ranking.joined([]), True, self.workers
            )
            candidates = evidence.propose(labels.sources)
            [compared] = evidence.compare(archive, reverse, [candidates], self.workers)
            found = archive_examples.labelled(evidence, compared, labels, labels.unanswered)
            silence = np.zeros(len(candidates), np.float32)
            rivals = dict.fromkeys(evidence.competition(candidates, silence), silence)
            parts.append(replace(found, features=found.features | rivals).only())
        found = Examples.joined(parts)
        return replace(found, weights=found.weights / found.weights.mean())

    def in_archive(self, name: str, how: str, ranker: Ranker) -> Examples:
        parts = []
        with store_of(self.bench.analysed(name)) as store:
            trials = self._trials.get(name) if how == "by dictionary" else None
            learning = self_learning.SelfLearning(
                Rankers(ranker, ranker), _seeds(store), self.workers, silent, trials
            )
            for archive, labels in self._labelled(store, name, how, trials, ranker):
                labels = [
                    self._without_gold(name, archive, bool(n), own) for n, own in enumerate(labels)
                ]
                parts.append(learning.run(archive, labels)[1])
        found = Examples.joined(parts)
        return replace(found, weights=found.weights / found.weights.mean())

    def _labelled(
        self, store: Store, name: str, how: str, trials: Trials | None, ranker: Ranker
    ) -> Iterator[tuple[Archive, list[Labels]]]:
        if how == "by dictionary":
            archive = self._as_it_is(store, name, trials, ranker)
            own = trials.directions if trials else [None, None]
            yield archive, [Labels.of(archive, bool(n), own[n], _LABELLED) for n in (0, 1)]
            return
        paired, linked = self._aligned(store, name)
        pairs, taught = [row.pair for row in linked], np.zeros((2, 0), np.int64)
        if how == "by its pairs":
            chosen = selection.select(store, _translated(linked))
            selections = [chosen._replace(translated=[[], []])]
            trials = Trials.of_sample(store, pairs, _seeds(store), self.workers)
            taught = sure_translations(trials, ranker, self.workers)
        else:
            edges = [0, len(pairs)] if how == "split" else np.cumsum([0, *_SMALL_SPLITS]).tolist()
            selections = [
                Selection(
                    [[p.first for p in pairs[a:b:2]], [p.second for p in pairs[a + 1 : b : 2]]],
                    [[], []],
                )
                for a, b in pairwise(edges)
            ]
        for chosen in selections:
            archive = self._counted(store, chosen, taught)
            yield archive, [self._said_by_pairs(paired, archive, bool(n), ranker) for n in (0, 1)]

    def _as_it_is(self, store: Store, name: str, trials: Trials | None, ranker: Ranker) -> Archive:
        taught, translated = np.zeros((2, 0), np.int64), set()
        if trials:
            taught = sure_translations(trials, ranker, self.workers)
            translated = _translated(self._aligned(store, name)[1])
        chosen = selection.select(store, translated)
        return self._counted(store, chosen, taught)

    def _said_by_pairs(
        self, paired: PairedText, archive: Archive, reverse: bool, ranker: Ranker
    ) -> Labels:
        source, target = archive.inventories[reverse], archive.inventories[not reverse]
        evidence = paired.evidence(reverse)
        a, b = evidence.source.phrases.ids, evidence.target.phrases.ids
        # Terms that recur are likelier to have their translation in the other half.
        terms = np.flatnonzero(np.isin(a, source.ids[source.listed & source.facts.termlike]))
        draws = hash_split(a[terms], 8) / np.minimum(evidence.source.pairs[terms], 4)
        terms = np.sort(terms[np.argsort(draws)[: 3 * _LABELLED]])
        said = Ranking.joined(
            [
                replace(r, features={})
                for r in pair_ranking.rankings(evidence, ranker, terms, self.workers, False)
            ]
        )
        rows, columns = (
            source.index(a[said.candidates.sources]),
            target.index(b[said.candidates.targets]),
        )
        held = (said.scores >= _RIGHT) & (columns >= 0)
        right = largest(rows[held], columns[held], np.ones(held.sum()), (len(source), len(target)))
        right = right.maximum(turned(in_text(archive.entries, archive.inventories), reverse))
        weights = np.zeros(len(source))
        weights[rows[said.scores >= _SURE]] = 1
        weights[source.is_word & ~source.is_name] *= 0.5
        # Pairs are sure of a word that was left untranslated, though it is seldom what people want.
        copied = (right * turned(archive.cognates.identical, reverse)).sum(axis=1) > 0
        weights[copied & ~source.is_name] *= 0.1
        return Labels(right, weights, weights * _UNANSWERED_WEIGHT)

    def _aligned(self, store: Store, name: str) -> tuple[PairedText, list[Linked]]:
        counted = self._pairing(store, name).counted
        sizes = _sizes(store)
        tokens = np.cumsum([sizes[pair.first] + sizes[pair.second] for pair in counted])
        some = counted[: np.searchsorted(tokens, _MOST_TOKENS.get(name, np.inf))]
        bitext, nothing = load_bitext(store, some), np.zeros(0, stored.WORD_COUNT)
        corpus, tally = tallied(bitext, some, _seeds(store), nothing, FIRST_JUMPS, self.workers)
        return PairedText.of(corpus, len(some), self.workers), tally.linked

    def _counted(self, store: Store, chosen: Selection, taught: Ints) -> Archive:
        archive = self_learning.count(
            store, chosen, _seeds(store), taught, None, _AMPLE, self.workers, silent
        )
        assert archive is not None
        return archive

    def _pairing(self, store: Store, name: str) -> Pairing:
        if name not in self._pairings:
            self._pairings[name] = all_pairs(
                store, _seeds(store), PairingSettings(), self.workers, silent
            )
        return self._pairings[name]

    def _gold(self, name: str) -> Ints:
        """The ids of both sides of every gold list of a set."""
        first, second = self.bench.analysed(name).languages
        ids = []
        for file in ("terms.tsv", "apart.tsv"):
            for term in (
                self.bench.gold(name, file) if (self.bench.data / name / file).exists() else ()
            ):
                ids += queries.ids(first, term.source)
                ids += [key for target in term.targets for key in queries.ids(second, target)]
        return np.array(ids, np.int64)

    def _without_gold(self, name: str, archive: Archive, reverse: bool, labels: Labels) -> Labels:
        usable = ~np.isin(archive.inventories[reverse].ids, self._gold(name))
        return Labels(labels.right, labels.answered * usable, labels.unanswered * usable)


def _seeds(store: Store) -> Seeds:
    return Seeds.load(store, default_dictionary=store.languages == ("en", "ja"))


def _translated(linked: list[Linked]) -> set[int]:
    return selection.translated_texts((*row.pair[:3], row.links) for row in linked)


def _sizes(store: Store) -> dict[int, int]:
    return dict(store.rows("SELECT number, size FROM texts"))


def _first_tokens(store: Store, chosen: Selection, most: int) -> Selection:
    sizes = _sizes(store)
    ends = [
        np.searchsorted(np.cumsum([sizes[n] for n in own]), most / 2) + 1
        for own in chosen.untranslated
    ]
    return chosen._replace(
        untranslated=[own[:end] for own, end in zip(chosen.untranslated, ends, strict=True)]
    )
