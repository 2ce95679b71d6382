"""What dictionaries and people already say about terms."""

from collections.abc import Sequence

from corpus.folding import fold
from corpus.seeds import default
from corpus.store import Store, seeds
from lexicon.query import queries
from lexicon.update import MARKS


def dictionary_entries(
    store: Store, lang: str, terms: Sequence[tuple[str, int | None]]
) -> list[list[str]]:
    """For each text, with its id if that is known: the user's entries, then the default ones."""
    reverse = lang != store.languages[0]
    own = seeds.translations(store, [text for text, _ in terms], reverse)
    found = [own.get(fold(text), []) for text, _ in terms]
    if not uses_default(store):
        return found
    ids = [[key] if key is not None else queries.ids(lang, text) for text, key in terms]
    listed = default.translations(lang, [key for keys in ids for key in keys])
    return [
        list(dict.fromkeys([*entries, *(text for key in keys for text in listed[key])]))
        for entries, keys in zip(found, ids, strict=True)
    ]


def uses_default(store: Store) -> bool:
    """As of the last update, so that a look-up need not read the settings."""
    wanted = store.get(MARKS, {}).get("seeds", (0, False))[1]
    return wanted and set(store.languages) == set(default.LANGUAGES)
