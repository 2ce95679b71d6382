"""A new document's terms, in the light of what a project already knows."""

from dataclasses import replace

import numpy as np

from corpus.folding import fold
from corpus.identity import term_ids
from corpus.languages import language
from corpus.numeric.arrays import Bools, Ints
from corpus.side import Side
from corpus.store import Store, termhood
from corpus.termhood.assessment import NEVER, Assessment, assess
from corpus.termhood.kinds import NAME, NONE, TERM
from corpus.termhood.odds import STRONG
from corpus.termhood.profiles import Profiles
from corpus.termhood.spans import WHOLE
from corpus.termhood.teaching import Lesson
from corpus.terms import Terms

_OUTNUMBERED = 5


def candidates(store: Store, side: Side) -> Terms:
    """Those that fit the language's patterns, and whatever a person has accepted."""
    accepted = Lesson.learn(store, side.lang).accepted if side.lang in store.languages else []
    return Terms.find(side, also=_ids(side.lang, accepted), lines=True)


def assess_with(store: Store, terms: Terms) -> Assessment:
    """Accepted terms are always listed, and ignored ones never."""
    found, lang = assess(terms), terms.side.lang
    if lang not in store.languages or not len(terms):
        return found
    every = np.arange(len(terms))
    own = Profiles.of(found, every, found.listing.texts(every))
    stored = Profiles.read(termhood.by_id(store, lang, terms.ids.tolist()))
    at = terms.index(stored.ids)
    # What is a term elsewhere is one here only where it stands whole.
    stands = (np.bincount(terms.term_of, found.standing >= WHOLE)[at] > 0) & (stored.count > 1)
    at, stored = at[stands], stored.only(stands)
    # One document may take Korean for a name, where the project has seen that it is not.
    mistaken = (own.nature[at] < TERM) & (stored.nature >= TERM) & (stored.odds < -STRONG)
    mistaken &= stored.count > _OUTNUMBERED * own.count[at]
    own.odds[at] = np.where(mistaken, stored.odds, np.maximum(own.odds[at], stored.odds))
    own.bilingual[at] = stored.bilingual
    vague = mistaken | ((own.nature[at] == NAME) & (stored.nature < NAME))
    own.nature[at[vague]] = stored.nature[vague]

    lesson = Lesson.learn(store, lang)
    odds = own.total_odds(lesson.odds(own.texts, own.nature))
    accepted = _among(own, lang, lesson.accepted)
    odds[accepted] = -2 * NEVER
    own.nature[accepted & (own.nature == NONE)] = TERM
    ignored = _among(own, lang, lesson.ignored)
    odds[ignored], own.nature[ignored] = NEVER, NONE
    entry = np.where(ignored | ignored[found.entry], every, found.entry)
    return replace(
        found, odds=odds, nature=own.nature, fragment=own.fragment & ~accepted, entry=entry
    )


def _among(profiles: Profiles, lang: str, phrases: list[str]) -> Bools:
    """However they are inflected."""
    forms = set(map(fold, phrases))
    spelt = np.array([bool(forms) and fold(text) in forms for text in profiles.texts], bool)
    return spelt | np.isin(profiles.ids, _ids(lang, phrases))


def _ids(lang: str, phrases: list[str]) -> Ints:
    return term_ids([language(lang).key(phrase) for phrase in phrases])[0]
