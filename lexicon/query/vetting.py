"""Which translations are sound enough for a glossary, which is trusted without a second look.

A translation that leads back to its term needs only a good score. The less the other language
bears it out, the higher its score must be.
"""

from collections.abc import Sequence
from typing import NamedTuple

from corpus.folding import fold, unaccented
from corpus.languages import language
from corpus.store import Store, terms
from corpus.store.terms import TermRow
from corpus.termhood.acronyms import abbreviates
from corpus.termhood.kinds import NAME_KINDS, Kind
from lexicon.results import GOOD_ANSWER

_LIKELY, _SURE, _CERTAIN, _NEVER = 0.7, 0.9, 0.98, 2.0
_LONGEST_ACRONYM = 6


class _Profile(NamedTuple):
    id: int
    text: str
    kind: Kind
    entry: int


class Vetting:
    def __init__(self, store: Store, lang: str) -> None:
        self._store, self._lang, self._other = store, lang, store.other_language(lang)
        sql = "SELECT id, text, kind, entry FROM termhood WHERE lang = ?"
        self._own = {row[0]: _Profile._make(row) for row in store.rows(sql, lang)}
        self._theirs = {row[1].lower(): _Profile._make(row) for row in store.rows(sql, self._other)}

    def unsound(self, rows: Sequence[TermRow]) -> set[int]:
        """The ids of the rows whose best translation falls short."""
        store, own = self._store, self._own
        known = [row for row in rows if row.id in own]
        backs = terms.by_form(store, self._other, (fold(row.best) for row in known))
        variants = (own[row.id].entry for row in known if own[row.id].entry != row.id)
        heads = terms.by_id(store, self._lang, variants)
        return {
            row.id
            for row in known
            if row.score
            < self._needed(row, backs.get(fold(row.best)), heads.get(own[row.id].entry))
        }

    def _needed(self, row: TermRow, back: TermRow | None, head: TermRow | None) -> float:
        """`back` is the translation's own row, and `head` that of the term's long form."""
        kind, theirs = self._own[row.id].kind, self._theirs.get(row.best.lower())
        returned = fold(back.best) if back and back.score >= GOOD_ANSWER else ""
        if _is_acronym(row.text):
            return self._needed_by_acronym(row, returned, head)
        if kind == "person" and theirs and theirs.kind == "none":  # it comes with a title
            return _SURE if row.unpaired else _LIKELY
        mutual = returned == row.form or bool(head and returned == head.form)
        # It may translate only a part: measles vaccination → rougeole → measles.
        partial = bool(returned) and not mutual and returned in row.form
        if not row.unpaired:
            # Translators add a word to explain a name, and drop it again: Otenmon Gate.
            glossed = language(self._lang).spaced or kind == "place"
            return _SURE if partial and not glossed else GOOD_ANSWER
        if partial or (kind in NAME_KINDS and _is_respelt(row)):
            return _CERTAIN
        return _LIKELY if mutual or (theirs and not returned) else _SURE

    def _needed_by_acronym(self, row: TermRow, returned: str, head: TermRow | None) -> float:
        """Unrelated acronyms look alike, so only aligned text or the long form can tell."""
        if row.best.islower() and len(row.best) <= len(row.text) + 1:  # ERC → arc
            return _NEVER
        if head and head.id != row.id and head.score >= GOOD_ANSWER:
            short, long = (self._theirs.get(text.lower()) for text in (row.best, head.best))
            if (short and long and short.entry == long.entry) or abbreviates(row.best, head.best):
                return GOOD_ANSWER
            if row.unpaired:
                return _NEVER
        if not row.unpaired:
            return GOOD_ANSWER if fold(row.best) == row.form else _LIKELY
        same_letters = sorted(row.form) == sorted(fold(row.best))  # HIV and VIH
        return _SURE if returned == row.form and same_letters else _CERTAIN


def _is_acronym(text: str) -> bool:
    capitals = sum(map(str.isupper, text))
    return len(text) <= _LONGEST_ACRONYM and (text.isupper() or 2 * capitals > len(text))


def _is_respelt(row: TermRow) -> bool:
    """In one alphabet, a name that differs a little is often another's: Lusaka, Masaka."""
    one, other = unaccented(row.form), unaccented(fold(row.best))
    return one != other and one.isascii() and other.isascii() and " " not in row.text
