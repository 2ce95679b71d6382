"""What dictionaries and people already say about terms."""

from collections.abc import Sequence

from corpus.folding import fold
from corpus.languages import language
from corpus.seeds import commonness, default
from corpus.seeds.base import ENGLISH, Dictionary
from corpus.store import Store, seeds
from lexicon import queries
from lexicon.plan import MARKS

_RARE = 0.05  # occurrences in a million words; what is not listed is taken to be this rare
_WEIGHT_POWER = 8  # a later sense must be some twenty times as common to pass a first one
_SAMPLED_WORDS = 200

Listed = dict[int, list[tuple[str, float]]]
Asked = Sequence[tuple[str, int | None]]  # each text, with its id if that is known


def dictionary_entries(store: Store, lang: str, terms: Asked) -> list[list[str]]:
    """The user's entries, then the default ones."""
    return [list({**own, **usual}) for own, usual in _weighted(store, lang, terms)]


def commonest_first(store: Store, lang: str, terms: Asked) -> list[list[str]]:
    """The same, with each of the two groups in the order in which a reader should meet them."""
    found, other = _weighted(store, lang, terms), store.other_language(lang)
    rivals = {text for groups in found for group in groups if len(group) > 1 for text in group}
    frequency = commonness.per_million(other, rivals)

    def ordered(group: dict[str, float], by_editors: bool) -> list[str]:
        if len(group) < 2:
            return list(group)
        worth = {}
        for place, (text, weight) in enumerate(group.items(), 1):
            common = frequency.get(text, 0) + _RARE
            # Editors put a word's usual gloss first, but gave no order to its synonyms.
            worth[text] = weight**_WEIGHT_POWER * (common**0.15 / place if by_editors else common)
        return sorted(worth, key=lambda text: -worth[text])

    return [
        list(dict.fromkeys(ordered(own, False) + ordered(usual, lang != ENGLISH)))
        for own, usual in found
    ]


def _weighted(store: Store, lang: str, terms: Asked) -> list[tuple[dict[str, float], ...]]:
    own = seeds.translations(store, [text for text, _ in terms], lang != store.languages[0])
    found: list[tuple[dict[str, float], ...]] = [
        (dict.fromkeys(own.get(fold(text), ()), 1.0), {}) for text, _ in terms
    ]
    if dictionary := default_in_use(store):
        ids = [[key] if key is not None else queries.ids(lang, text) for text, key in terms]
        listed = default.weighted(dictionary, lang, [key for keys in ids for key in keys])
        if dictionary.one_spelling and lang == ENGLISH:
            listed = _as_the_text_spells(store, dictionary.languages[1], listed)
        for (_, usual), keys in zip(found, ids, strict=True):
            for key in keys:
                for text, weight in listed[key]:
                    usual.setdefault(text, weight)
    return found


def _as_the_text_spells(store: Store, lang: str, listed: Listed) -> Listed:
    words = store.rows("SELECT fields FROM words WHERE lang = ? LIMIT ?", lang, _SAMPLED_WORDS)
    sample, spelt_as = "".join(row[0].partition("\t")[0] for row in words), language(lang).spelt_as
    return {
        key: [(spelt_as(text, sample), weight) for text, weight in entries]
        for key, entries in listed.items()
    }


def default_in_use(store: Store) -> Dictionary | None:
    """The default dictionary whose entries look-ups show."""
    return default.direct(store.languages) if wants_default(store) else None


def uses_default(store: Store) -> bool:
    return default_in_use(store) is not None


def wants_default(store: Store) -> bool:
    """As of the last update, so that a look-up need not read the settings."""
    return store.get(MARKS, {}).get("seeds", (0, False))[1]
