"""The pieces of a document's terms that would mislead in its glossary.

What stands only inside something longer tends to get that term's translation, or a dictionary's
other sense. It is kept if the project knows it as a term of its own.
"""

import numpy as np

from corpus.folding import fold
from corpus.numeric.arrays import Bools, Ints
from corpus.store import Store, termhood, terms
from corpus.store.terms import TermRow
from corpus.termhood.assessment import Assessment
from corpus.termhood.kinds import PERSON, TERM
from corpus.termhood.spans import WHOLE
from corpus.terms import Terms
from lexicon import known
from lexicon.results import GOOD_ANSWER, Answer

_OFTEN_WHOLE = 0.5  # of its occurrences in the project
_UNMODIFIED = 0.7  # the standing of a phrase with no modifier beside it


def misleading(store: Store, assessed: Assessment, wanted: Bools) -> Bools:
    """Of the wanted terms."""
    found, standing = assessed.terms, assessed.standing
    nature, is_word = assessed.nature[found.term_of], found.sizes == 1
    hosts = wanted[found.term_of] & (standing >= WHOLE)
    in_names = _inside(found, hosts & (nature < TERM))
    cut = ~_any(found, hosts)
    nested = cut | ~_any(found, ~_inside(found, hosts))
    modified = ~_any(found, standing >= _UNMODIFIED)
    surname = _any(found, in_names & (nature == PERSON))

    # The Republic of a country's name is no term of the document, nor the Troy of a set phrase.
    dropped = is_word & (assessed.nature == TERM) & ~_any(found, ~in_names)
    dropped |= is_word & ~_any(found, ~_inside(found, _set_phrases(store, assessed, wanted)))

    asked = np.flatnonzero(wanted & ~dropped & (nested | modified | surname))
    ids = found.ids[asked].tolist()
    rows = terms.by_id(store, found.side.lang, ids)
    learned = {key: row for key, row in rows.items() if row.score >= GOOD_ANSWER}
    established = _established(store, found.side.lang, learned)
    texts, entries = assessed.listing.texts(asked), _entries(store, assessed, asked)
    for term, key, text, listed in zip(asked.tolist(), ids, texts, entries, strict=True):
        is_name = assessed.nature[term] < TERM
        if row := learned.get(key):
            own = key in established or (not cut[term] and fold(row.best) in map(fold, listed))
            # "States official" shares its id, and so its row, with "state official".
            own &= fold(text).removesuffix("s") == row.form.removesuffix("s")
            dropped[term] = (nested[term] or (modified[term] and not is_name)) and not own
        elif is_name:  # a dictionary cannot tell which of a name's readings is meant
            dropped[term] = (is_word[term] and nested[term]) or (surname[term] and len(listed) > 1)
        else:
            dropped[term] = bool(listed) and (cut[term] or (is_word[term] and nested[term]))
    return dropped & wanted


def _established(store: Store, lang: str, rows: dict[int, TermRow]) -> set[int]:
    """The ids of those that mostly stand whole in the project, and translate back."""
    backs = terms.by_form(store, store.other_language(lang), (fold(r.best) for r in rows.values()))
    return {
        profile.id
        for profile in termhood.by_id(store, lang, rows)
        if profile.whole >= _OFTEN_WHOLE
        and (back := backs.get(fold(rows[profile.id].best)))
        and fold(back.best) == rows[profile.id].form
    }


def _set_phrases(store: Store, assessed: Assessment, wanted: Bools) -> Bools:
    """The spans of the dictionaries' phrases that hold a name, and that are not wanted."""
    found = assessed.terms
    is_name = np.append(wanted & (assessed.nature < TERM), False)[found.word_of]
    spans = (assessed.standing >= WHOLE) & (found.span_sums(is_name) > 0)
    asked = np.flatnonzero(_any(found, spans) & ~wanted & (assessed.nature == TERM))
    listed = np.zeros(len(found), bool)
    listed[asked] = [*map(bool, _entries(store, assessed, asked))]
    return spans & listed[found.term_of]


def _entries(store: Store, assessed: Assessment, asked: Ints) -> list[list[str]]:
    found = assessed.terms
    phrases = zip(assessed.listing.texts(asked), found.ids[asked].tolist(), strict=True)
    return known.dictionary_entries(store, found.side.lang, list(phrases))


def _inside(found: Terms, hosts: Bools) -> Bools:
    """The spans that lie within a longer one of the marked spans."""
    reach = np.zeros(len(found.side.tokens) + 1, np.int64)
    np.maximum.at(reach, found.starts[hosts] + 1, found.ends[hosts])
    from_before = np.maximum.accumulate(reach)[found.starts]
    return (from_before >= found.ends) | (reach[found.starts + 1] > found.ends)


def _any(found: Terms, spans: Bools) -> Bools:
    return np.bincount(found.term_of[spans], minlength=len(found)) > 0


def is_proved_by_a_piece(answer: Answer) -> bool:
    """Whether a common phrase got its best translation as the start of a name: "US state" from
    US State Department. A person's word, or a dictionary's, settles it."""
    best = answer.translations[0]
    sentence = best.example.source if best.example else None
    if sentence is None or best.in_dictionary or best.state == "accepted":
        return False
    ours, theirs = (text.rpartition(" ")[2] for text in (answer.query, sentence.term))
    is_capitalised, following = ours.islower() and theirs.istitle(), sentence.text[sentence.end :]
    return is_capitalised and following[:1] == " " and following[1:2].isupper()
