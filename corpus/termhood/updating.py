"""The work of the termhood stage: from stored texts and the lexicon to rows of its table."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from corpus.numeric.arrays import Bools, Ints, positions
from corpus.progress import Progress
from corpus.store import Store, termhood, texts
from corpus.store.termhood import Row
from corpus.termhood import bilingual
from corpus.termhood.assessment import Assessment, assess, termhood_of
from corpus.termhood.bilingual import Ranked
from corpus.termhood.odds import DECISIVE, WEAK
from corpus.termhood.profiles import Profiles
from corpus.termhood.teaching import Lesson
from corpus.terms import Terms

_MOST_STRAYS = 500  # new terms of the lexicon that no new text holds; more mean it was relearned
_NEW_TEXTS = """
    SELECT number FROM texts WHERE lang = ?1 AND NOT stale AND number IN (
        SELECT number FROM texts WHERE number > ?2
        UNION SELECT first FROM pairs WHERE second > ?2
        UNION SELECT second FROM pairs WHERE first > ?2
    )
"""


class _Part(NamedTuple):
    profiles: Profiles
    lexicon: list[Ranked]


def of_all_texts(store: Store, progress: Progress) -> dict[str, Profiles]:
    parts = {}
    for done, lang in enumerate(store.languages):
        progress("Weighing terms", done, len(store.languages))
        lexicon = bilingual.ranked(store, lang)
        found = assess(Terms.find(texts.load(store, lang, texts.originals(store, lang))))
        parts[lang] = _Part(_profiles(found, lexicon), lexicon)
    for lang, part in parts.items():
        other = parts[store.other_language(lang)]
        bilingual.weigh(*part, *other)
    return {lang: part.profiles for lang, part in parts.items()}


def of_new_texts(store: Store, last_text: int) -> dict[str, Profiles] | None:
    """From the new texts and the older ones now paired with them. None if that will not do."""
    parts = {}
    for lang in store.languages:
        if (part := _new_part(store, lang, last_text)) is None:
            return None
        parts[lang] = part
    revised = {lang: part.profiles for lang, part in parts.items()}
    for lang, part in parts.items():
        other = store.other_language(lang)
        lexicon = bilingual.translations_of(store, part.lexicon, other)
        stored = Profiles.read(termhood.by_id(store, other, _ids(lexicon).tolist()))
        bilingual.weigh(*part, revised[other].joined(stored), lexicon)
    return revised


def _new_part(store: Store, lang: str, last_text: int) -> _Part | None:
    side = texts.load(store, lang, [row[0] for row in store.rows(_NEW_TEXTS, lang, last_text)])
    found = assess(Terms.find(side))
    terms = found.terms
    unassessed = np.array(termhood.unassessed(store, lang), np.int64)
    strays = unassessed[terms.index(unassessed) < 0]
    if len(strays) > _MOST_STRAYS:
        return None
    lexicon = bilingual.ranked(store, lang, [*terms.ids.tolist(), *strays.tolist()])
    stored = Profiles.read(termhood.by_id(store, lang, terms.ids.tolist()))
    is_new = side.numbers[side.text_of[terms.starts]] > last_text
    at = terms.index(stored.ids)
    # Whichever has seen more of a term knows better.
    older = stored.count >= terms.frequency[at]
    stored.count += np.bincount(terms.term_of[is_new], minlength=len(terms))[at]
    profiles = stored.only(older).joined(_profiles(found, lexicon)).joined(stored)
    profiles.count[positions(profiles.ids, stored.ids)] = stored.count
    return _Part(profiles, lexicon)


def _profiles(found: Assessment, lexicon: Sequence[Ranked]) -> Profiles:
    """Of the lexicon's terms, and of those that are listed or nearly so."""
    at = found.terms.index(_ids(lexicon))
    kept: Bools = found.odds >= -WEAK
    kept[at[at >= 0]] = True
    kept[found.entry[kept]] = True
    spelt = np.full(len(kept), None, object)
    spelt[at[at >= 0]] = np.array([row.text for row in lexicon], object)[at >= 0]
    unranked = kept.copy()
    unranked[at[at >= 0]] = False
    spelt[unranked] = found.listing.texts(np.flatnonzero(unranked))
    strays = [_stray(lexicon[n]) for n in np.flatnonzero(at < 0).tolist()]
    return Profiles.of(found, np.flatnonzero(kept), spelt[kept]).joined(Profiles.read(strays))


def _stray(row: Ranked) -> Row:
    """A phrase that fits no pattern of a term, and that a dictionary brought into the lexicon."""
    return Row(row.id, row.text, "word", 0, row.count, False, row.id, -DECISIVE, 0, 1, False)


def _ids(rows: Sequence[Ranked]) -> Ints:
    return np.array([row.id for row in rows], np.int64)


def write(store: Store, revised: dict[str, Profiles], whole: bool) -> None:
    for lang, profiles in revised.items():
        taught = Lesson.learn(store, lang).odds(profiles.texts, profiles.nature)
        termhood.write(store, lang, profiles.rows(profiles.total_odds(taught)), whole)


def teach_again(store: Store) -> None:
    """After decisions have changed. Only the rows that they move are written."""
    for lang in store.languages:
        rows = termhood.above(store, lang, 0)
        profiles = Profiles.read(rows)
        odds = profiles.total_odds(Lesson.learn(store, lang).odds(profiles.texts, profiles.nature))
        moved = np.abs(termhood_of(odds) - [row.termhood for row in rows]) > 1e-6
        termhood.write(store, lang, profiles.only(moved).rows(odds[moved]), whole=False)
