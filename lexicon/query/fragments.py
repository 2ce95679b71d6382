"""Pieces of longer terms, which tend to be given the translation of the whole."""

from collections.abc import Sequence
from dataclasses import replace

from corpus.folding import fold
from corpus.store import Store, terms
from corpus.store.terms import TermRow
from corpus.termhood.kinds import NAME_KINDS
from lexicon.results import GOOD_ANSWER, Translation

_DOUBT = 0.9 * GOOD_ANSWER


def mistranslated(store: Store, lang: str, rows: Sequence[TermRow]) -> set[int]:
    """The ids of the fragments, like States and million. A name whose translation leads back to it
    is not among them: a surname may always follow its given name, and still be right."""
    sql = "SELECT id, kind FROM termhood WHERE id IN {} AND lang = ? AND fragment"
    kinds = dict(store.rows_in(sql, (row.id for row in rows), lang))
    names = [row for row in rows if kinds.get(row.id) in NAME_KINDS]
    back = terms.by_form(store, store.other_language(lang), (fold(row.best) for row in names))
    return kinds.keys() - {
        row.id
        for row in names
        if (reverse := back.get(fold(row.best))) and fold(reverse.best) == row.form
    }


def doubted(learned: Sequence[Translation], entries: Sequence[str]) -> list[Translation]:
    """A fragment's translations: none is a good answer unless a dictionary has it too."""
    listed = set(map(fold, entries))
    found = (t if fold(t.target) in listed else replace(t, score=t.score * _DOUBT) for t in learned)
    return sorted(found, key=lambda one: -one.score)
