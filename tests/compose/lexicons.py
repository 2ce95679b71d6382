"""Tiny projects in memory. All sample text is model-written."""

from dataclasses import dataclass

import numpy as np

from corpus.display import Listing
from corpus.identity import term_ids
from corpus.languages import language
from corpus.numeric.matrices import scaled
from corpus.seeds.project import Seeds
from corpus.seeds.tables import index_entries
from corpus.side import Side
from corpus.terms import Terms
from corpus.transliteration import TransliterationModel
from lexicon.candidates import Candidates
from lexicon.compose import Composer
from lexicon.signals.composition import describe


def ids_of(lang, phrases):
    return term_ids([language(lang).key(phrase) for phrase in phrases])[0]


def terms_of(lang, lines):
    return Terms.find(Side.of(lang, ["\n".join(lines)]), also=ids_of(lang, lines))


def find(terms, *phrases):
    found = terms.index(ids_of(terms.side.lang, phrases))
    assert (found >= 0).all(), phrases
    return found


@dataclass
class Lexicon:
    composer: Composer

    @classmethod
    def of(cls, entries, hidden=(), reverse=False, **lines):
        """`lines` has each language's text; `entries` is written "a=b, c=d" in that order."""
        languages = tuple(lines)
        pairs = [(*entry.strip().split("="), 1.0) for entry in entries.split(",") if entry]
        seeds = Seeds(
            languages, index_entries(pairs, languages), False, TransliterationModel.learn([])
        )
        source, target = (terms_of(lang, text) for lang, text in lines.items())
        known = seeds.entries(source, target)
        if reverse:
            source, target, known = target, source, known.T.tocsr()
        hidden_ids = ids_of(source.side.lang, hidden)
        known = scaled(known, ~np.isin(source.ids, hidden_ids))
        return cls(Composer.learn(source, target, known, seeds, hidden_ids))

    def attested(self, phrase):
        _, targets, scores = self.composer.attested(find(self.composer.source, phrase))
        return self._texts(targets[np.argsort(-scores)])

    def composed(self, phrase):
        """Every combination that the target attests, however unlikely."""
        found = self.composer.combiner.combine(find(self.composer.source, phrase))
        return self._texts(found.indices[np.argsort(-found.data)])

    def best(self, phrase):
        candidates = Candidates.of(self.composer.propose(find(self.composer.source, phrase)))
        chances = describe(self.composer, candidates)["composition.probability"]
        return self._texts(candidates.targets[[chances.argmax()]])[0]

    def columns(self, source, target):
        found = describe(self.composer, self._pair(source, target))
        return {name.removeprefix("composition."): float(v[0]) for name, v in found.items()}

    def derivation(self, source, target):
        return self.composer.derivations(self._pair(source, target)).get(0)

    def _pair(self, source, target):
        return Candidates(find(self.composer.source, source), find(self.composer.target, target))

    def _texts(self, targets):
        return Listing(self.composer.target).texts(targets)
