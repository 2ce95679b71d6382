"""The work of the termhood stage: from stored texts and the lexicon to rows of its table."""

from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from corpus.numeric.arrays import positions
from corpus.numeric.memory import release_memory
from corpus.side import Side
from corpus.store import Store, termhood, texts
from corpus.store.termhood import Row
from corpus.termhood import bilingual
from corpus.termhood.assessment import assess, termhood_of
from corpus.termhood.bilingual import Ranked
from corpus.termhood.odds import DECISIVE
from corpus.termhood.profiles import Profiles
from corpus.termhood.teaching import Lesson
from corpus.terms import Terms
from corpus.workers import Workers

_SHARD = 2_000_000  # tokens assessed together, which bounds the memory
_MOST_STRAYS = 500  # new terms of the lexicon that no new text holds; more mean it was relearned
_NEW_TEXTS = """
    SELECT number FROM texts WHERE +lang = ?1 AND NOT stale AND number IN (
        SELECT number FROM texts WHERE number > ?2
        UNION SELECT first FROM pairs WHERE second > ?2
        UNION SELECT second FROM pairs WHERE first > ?2
    )
"""


class _Part(NamedTuple):
    profiles: Profiles
    lexicon: Ranked


def of_all_texts(store: Store, workers: Workers) -> dict[str, Profiles]:
    languages = store.languages
    lexicons = {lang: bilingual.ranked(store, lang) for lang in languages}
    found = dict.fromkeys(languages, Profiles.read([]))
    for shards in zip_longest(*(_shards(store, lang) for lang in languages), fillvalue=[]):
        sides = (texts.load(store, *both) for both in zip(languages, shards, strict=True))
        calls = ((found[side.lang], side, lexicons[side.lang]) for side in sides)
        found = dict(zip(languages, workers.map_compiled(_grown, calls), strict=True))
        release_memory()
    first, second = (_Part(_with_strays(found[c], lexicons[c]), lexicons[c]) for c in languages)
    bilingual.weigh(*first, *second)
    bilingual.weigh(*second, *first)
    return dict(zip(languages, (first.profiles, second.profiles), strict=True))


def _shards(store: Store, lang: str) -> list[list[int]]:
    size = store.value("SELECT total(size) FROM texts WHERE lang = ?", lang)
    parts = np.array_split(texts.originals(store, lang), size // _SHARD + 1)
    return [part.tolist() for part in parts]


def _grown(earlier: Profiles, side: Side, lexicon: Ranked) -> Profiles:
    return earlier.merged(_profiles(Terms.find(side, lines=True), lexicon, earlier))


def of_new_texts(store: Store, last_text: int) -> dict[str, Profiles] | None:
    """From the new texts and the older ones now paired with them. None if that will not do."""
    parts = {}
    for lang in store.languages:
        if (part := _new_part(store, lang, last_text)) is None:
            return None
        parts[lang] = part
    for lang, part in parts.items():
        other = store.other_language(lang)
        lexicon = bilingual.translations_of(store, part.lexicon, other)
        stored = Profiles.read(termhood.by_id(store, other, lexicon.ids.tolist()))
        bilingual.weigh(*part, parts[other].profiles.joined(stored), lexicon)
    return {lang: part.profiles for lang, part in parts.items()}


def _new_part(store: Store, lang: str, last_text: int) -> _Part | None:
    side = texts.load(store, lang, [row[0] for row in store.rows(_NEW_TEXTS, lang, last_text)])
    terms = Terms.find(side, lines=True)
    unassessed = np.array(termhood.unassessed(store, lang), np.int64)
    strays = unassessed[terms.index(unassessed) < 0]
    if len(strays) > _MOST_STRAYS:
        return None
    lexicon = bilingual.ranked(store, lang, [*terms.ids.tolist(), *strays.tolist()])
    stored = Profiles.read(termhood.by_id(store, lang, terms.ids.tolist()))
    profiles = stored.merged(_profiles(terms, lexicon, stored))
    is_old = side.numbers[side.text_of[terms.starts]] <= last_text
    counted_twice = np.bincount(terms.term_of[is_old], minlength=len(terms))
    profiles.count[positions(profiles.ids, stored.ids)] -= counted_twice[terms.index(stored.ids)]
    return _Part(_with_strays(profiles, lexicon), lexicon)


def _profiles(terms: Terms, lexicon: Ranked, earlier: Profiles) -> Profiles:
    """Of the terms that are listed or nearly so, and of those that are known already."""
    found = assess(terms, needed=np.concatenate([earlier.ids, lexicon.ids]))
    spelt = found.texts.copy()
    for known in (earlier, lexicon):
        at = found.terms.index(known.ids)
        spelt[at[at >= 0]] = known.texts[at >= 0]
    kept = spelt != ""
    return Profiles.of(found, np.flatnonzero(kept), spelt[kept])


def _with_strays(profiles: Profiles, lexicon: Ranked) -> Profiles:
    """A stray fits no pattern of a term: a dictionary brought it into the lexicon."""
    missing = positions(profiles.ids, lexicon.ids) < 0
    strays = [
        Row(key, text, "word", 0, count, False, key, -DECISIVE, 0, 1, False)
        for key, count, text, *_ in zip(*(column[missing] for column in lexicon), strict=True)
    ]
    return profiles.joined(Profiles.read(strays))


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
