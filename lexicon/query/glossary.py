"""A glossary for one document: its terms, each with its best translation or with none."""

from dataclasses import replace

import numpy as np

from corpus import display
from corpus.boundaries import MID_WORD, MODIFIED, edges, listable
from corpus.numeric.arrays import Bools, ranges
from corpus.side import Side
from corpus.store import Store, decisions, terms
from corpus.terms import Terms
from lexicon.query import known, queries
from lexicon.query.lookup import Request, answers_from
from lexicon.results import GOOD_ANSWER, Answer, Entry, Example, Sentence


def glossary(store: Store, text: str, lang: str) -> list[Entry]:
    """In the order of the text. Single common words that a dictionary has are left out."""
    with store.reading():
        turn = lang != store.languages[0]
        accepted = [row[turn] for row in decisions.verdicts(store) if row[2] == "accepted"]
        settled = np.array(
            [key for one in accepted for key in queries.ids(lang, one)[:1]], np.int64
        )
        found = Terms.find(Side.of(lang, [text]), also=settled)
        rows = terms.by_id(store, lang, found.ids.tolist())
        texts = display.Listing(found).texts(np.arange(len(found)))
        ids = found.ids.tolist()
        entries = known.dictionary_entries(store, lang, list(zip(texts, ids, strict=True)))
        listed = np.array([bool(some) for some in entries], bool)
        learned = np.isin(found.ids, [row.id for row in rows.values() if row.score >= GOOD_ANSWER])
        pos = display.parts_of_speech(found)
        kinds = np.array(pos, str)
        everyday = (found.sizes == 1) & (kinds != "name") & (listed | (kinds != "noun"))
        wanted = _worth_listing(found, listed | learned) & ~everyday | np.isin(found.ids, settled)
        chosen = list(dict.fromkeys(found.term_of[wanted[found.term_of]].tolist()))
        own = {texts[term]: rows[ids[term]] for term in chosen if ids[term] in rows}
        request = Request(lang=lang, top=1, examples=1)
        answers = answers_from(store, [texts[term] for term in chosen], own, request)
    return [
        replace(_entry(found, term, answers[texts[term]]), source=texts[term], pos=pos[term])
        for term in chosen
    ]


def _worth_listing(found: Terms, answered: Bools) -> Bools:
    """The longest terms that have an answer; and of the rest, whole names, whole compounds of
    nouns, and whatever comes back."""
    side, around = found.side, edges(found)
    compound = found.sizes[found.term_of] > 1
    usable = listable(found, around)[found.term_of] & around.whole
    known_span = answered[found.term_of] & (usable | (compound & (np.maximum(*around) < MID_WORD)))
    known_span &= ~_inside(found, known_span)
    in_known = np.zeros(len(side.tokens) + 1, bool)  # the token goes on with a known compound
    in_known[ranges(found.starts[known_span] + 1, found.ends[known_span])[0]] = True
    plain = found.span_sums(side.has_role("JCAGD") & ~in_known[:-1] & ~in_known[1:]) == 0
    named = found.span_sums(side.has_role("NAGV")) == 0
    recurs = (np.maximum(*around) < MODIFIED) & (found.frequency[found.term_of] > 1)
    open_span = usable & ~answered[found.term_of] & (plain | named | recurs)
    open_span &= ~in_known[found.starts] & ~in_known[found.ends]
    open_span &= ~_inside(found, open_span | known_span)
    return np.bincount(found.term_of[known_span | open_span], minlength=len(found)) > 0


def _inside(found: Terms, spans: Bools) -> Bools:
    """Which spans lie within a longer one of those marked."""
    outer = np.flatnonzero(spans)
    inner, which = ranges(
        found.span_bounds[found.starts[outer]], found.span_bounds[found.ends[outer]]
    )
    within = (found.ends[inner] <= found.ends[outer[which]]) & (inner != outer[which])
    return np.bincount(inner[within], minlength=len(spans)) > 0


def _entry(found: Terms, term: int, answer: Answer) -> Entry:
    count = int(found.frequency[term])
    entry = Entry(answer.term, "", answer.lang, answer.target_lang, 0.0, count=count)
    if not answer.confident:
        span = found.by_term[1][found.by_term[0][term : term + 1]]
        _, start, end, first, last = found.side.places(found.starts[span], found.ends[span])[
            0
        ].tolist()
        sentence = Sentence(found.side.contents[0][start:end], first - start, last - start)
        return replace(entry, example=Example(sentence, None))
    best = answer.translations[0]
    return replace(
        entry,
        target=best.target,
        score=best.score,
        origin="dictionary" if best.in_dictionary else best.origin,
        state=best.state,
        example=best.examples[0] if best.examples else None,
    )
