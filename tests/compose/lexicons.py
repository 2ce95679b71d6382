"""Tiny projects in memory. All sample text is model-written."""

from dataclasses import dataclass

import numpy as np

from corpus.identity import term_ids
from corpus.languages import language
from corpus.numeric.matrices import scaled, turned
from corpus.seeds.project import Seeds
from corpus.seeds.tables import index_entries
from corpus.side import Side
from corpus.transliteration import TransliterationModel
from corpus.workers import Workers
from lexicon.archive.cognates import Cognates
from lexicon.archive.corpus import take_inventory
from lexicon.baselines.corpora import Corpora
from lexicon.baselines.daille_morin2008 import Composition
from lexicon.candidates import Candidates
from lexicon.comparable.seed_lexicon import dictionary_entries
from lexicon.compose import sounds
from lexicon.compose.composer import Composer
from lexicon.compose.dictionary import Dictionary
from lexicon.compose.model import Model
from lexicon.compose.segmentation import Segmentation
from lexicon.features.composition import features


def ids_of(lang, phrases):
    return term_ids([language(lang).key(phrase) for phrase in phrases])[0]


def segmented(lang, lines):
    _, inventory = take_inventory(Side.of(lang, ["\n".join(lines)]), None)
    return Segmentation.of(inventory.listing())


def find(terms, *phrases):
    found = terms.index(ids_of(terms.lang, phrases))
    assert (found >= 0).all(), phrases
    return found


@dataclass
class Lexicon:
    composer: Composer
    published: Composition
    source: object
    target: object

    @classmethod
    def of(cls, entries, hidden=(), reverse=False, **lines):
        """`lines` has each language's text; `entries` is written "a=b, c=d" in that order."""
        languages = tuple(lines)
        pairs = [(*entry.strip().split("="), 1.0) for entry in entries.split(",") if entry]
        seeds = Seeds(
            languages, index_entries(pairs, languages), False, TransliterationModel.learn([])
        )
        sides = [segmented(lang, text) for lang, text in lines.items()]
        both, workers = tuple(side.inventory for side in sides), Workers(1)
        known = dictionary_entries(seeds, both)
        cognates = Cognates.find(both, known, seeds, workers)
        alike = [turned(m, reverse) for m in sounds.alike(*sides, cognates.odds, seeds.spelling)]
        source, target = sides[::-1] if reverse else sides
        known = scaled(
            turned(known, reverse), ~np.isin(source.inventory.ids, ids_of(source.lang, hidden))
        )
        known.eliminate_zeros()
        model = Model.learn(source, target, Dictionary.of(source, target, known), alike)
        sure = turned(cognates.beyond_doubt(both), reverse)
        corpora = Corpora((), (source, target), known, sure, None, reverse, workers)
        return cls(Composer.of(model, known), Composition(corpora), *corpora.inventories)

    def attested(self, phrase):
        (_, targets, scores), _ = self.published.rank(find(self.source, phrase))
        return [self.target.texts[target] for target in targets[np.argsort(-scores)]]

    def best(self, phrase):
        candidates = Candidates.of(self.composer.propose(find(self.source, phrase)))
        chances = features(self.composer, candidates)["composition.probability"]
        return self.target.texts[candidates.targets[chances.argmax()]]

    def columns(self, source, target):
        found = features(self.composer, self._pair(source, target))
        return {name.removeprefix("composition."): float(v[0]) for name, v in found.items()}

    def derivation(self, source, target):
        return self.composer.derivations(self._pair(source, target)).get(0)

    def _pair(self, source, target):
        return Candidates(find(self.source, source), find(self.target, target))
