"""The pieces of a document's terms that would mislead in its glossary."""

import numpy as np

from corpus.folding import fold
from corpus.numeric.arrays import Bools
from corpus.store import Store, termhood, terms
from corpus.termhood.assessment import Assessment
from corpus.termhood.kinds import PERSON, TERM
from corpus.termhood.spans import WHOLE
from corpus.terms import Terms
from lexicon import known
from lexicon.results import GOOD_ANSWER

_OFTEN_WHOLE = 0.5  # of its occurrences in the project


def misleading(store: Store, assessed: Assessment, wanted: Bools) -> Bools:
    """Of the wanted terms, those whose translation is likely the longer term's, or another sense's.

    What stands only inside longer terms here is kept if the project knows it as a term of its own.
    """
    found, lang = assessed.terms, assessed.terms.side.lang
    hosts = wanted[found.term_of] & (assessed.standing >= WHOLE)
    inside = np.bincount(found.term_of[_inside(found, hosts)], minlength=len(found))
    is_word = found.sizes == 1
    cut = ~_any(found, hosts)
    nested = wanted & ((inside == found.frequency) | cut)
    people = hosts & (assessed.nature == PERSON)[found.term_of]
    surname = wanted & is_word & _any(found, _inside(found, people))

    asked = np.flatnonzero(nested | surname)
    ids = found.ids[asked].tolist()
    rows = terms.by_id(store, lang, ids)
    learned = {key: row for key, row in rows.items() if row.score >= GOOD_ANSWER}
    backs = terms.by_form(store, store.other_language(lang), (fold(r.best) for r in rows.values()))
    whole = {row.id: row.whole for row in termhood.by_id(store, lang, learned)}
    texts = assessed.listing.texts(asked)
    entries = known.dictionary_entries(store, lang, list(zip(texts, ids, strict=True)))
    dropped = np.zeros(len(found), bool)
    for term, key, listed in zip(asked.tolist(), ids, entries, strict=True):
        if row := learned.get(key):
            back = backs.get(fold(row.best))
            mutual = back is not None and fold(back.best) == row.form
            own = mutual and (surname[term] or whole.get(key, 0) >= _OFTEN_WHOLE)
            dropped[term] = nested[term] and not own and fold(row.best) not in map(fold, listed)
        elif surname[term]:  # a dictionary cannot tell which of its readings this person uses
            dropped[term] = len(listed) > 1
        else:  # nor what a piece means in a compound
            doubtful = (is_word[term] or cut[term]) and assessed.nature[term] == TERM
            dropped[term] = doubtful and bool(listed)
    return dropped


def _inside(found: Terms, hosts: Bools) -> Bools:
    """The spans that lie within a longer one of the marked spans."""
    reach = np.zeros(len(found.side.tokens) + 1, np.int64)
    np.maximum.at(reach, found.starts[hosts] + 1, found.ends[hosts])
    from_before = np.maximum.accumulate(reach)[found.starts]
    return (from_before >= found.ends) | (reach[found.starts + 1] > found.ends)


def _any(found: Terms, spans: Bools) -> Bools:
    return np.bincount(found.term_of[spans], minlength=len(found)) > 0
