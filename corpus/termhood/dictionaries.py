"""What the installed dictionaries say: which phrases are headwords, and what each name names.

JMnedict holds names from all over the world, as English spells them.
"""

import json
from collections.abc import Iterable
from contextlib import closing
from typing import Any

from corpus.languages.base import Sense
from corpus.seeds import editions
from corpus.seeds.jmdict import HEADWORD_TABLES
from corpus.store import read_only

_SENSES = {
    **dict.fromkeys(("given", "masc", "fem"), Sense.GIVEN_NAME.value),
    **dict.fromkeys(("surname", "person"), Sense.PERSON.value),
    **dict.fromkeys(("place", "station"), Sense.PLACE.value),
    **dict.fromkeys(("company", "organization"), Sense.ORGANISATION.value),
}
# The range takes in a remark in brackets: Paris (France).
_IN_LATIN = """
    SELECT value, y.text FROM json_each(?)
    CROSS JOIN NETransGloss g ON g.text >= value AND g.text < value || ' )'
    CROSS JOIN NETransType y USING (tid) WHERE g.text = value OR g.text >= value || ' ('
"""


def headwords(lang: str, phrases: Iterable[str]) -> set[str]:
    """Those that JMdict lists. It knows English and Japanese."""
    tables = HEADWORD_TABLES.get(lang, ())
    sql = "SELECT text FROM {} WHERE text IN (SELECT value FROM json_each(?))"
    wanted = list(phrases)
    return {row[0] for table in tables for row in _rows(sql.format(table), wanted)}


def ordinary_words(lang: str, words: Iterable[str]) -> set[str]:
    """Those lower-case words that simplemma lists, and not also as a name."""
    from simplemma.strategies.dictionaries import DEFAULT_DICTIONARY_FACTORY

    try:
        listed = DEFAULT_DICTIONARY_FACTORY.get_dictionary(lang)
    except ValueError:  # simplemma lacks the language
        return set()
    return {word for word in words if listed.get(word, "").islower() and word.title() not in listed}


def senses_in_latin(names: Iterable[str]) -> dict[str, int]:
    """The Sense flags of each name that JMnedict lists."""
    found: dict[str, int] = {}
    for name, kind in _rows(_IN_LATIN, names):
        found[name] = found.get(name, 0) | _SENSES.get(kind, 0)
    return found


def _rows(sql: str, wanted: Iterable[str]) -> list[Any]:
    with closing(read_only.connect(editions.installed().database)) as db:
        return db.execute(sql, (json.dumps(sorted(set(wanted))),)).fetchall()
