"""A glossary for one document: its terms, each with its best translation or with none."""

from dataclasses import replace

import numpy as np

from corpus import display
from corpus.numeric.arrays import Bools
from corpus.side import Side
from corpus.store import Store, binding, terms
from corpus.termhood.assessment import Assessment
from corpus.termhood.kinds import LISTED, NAME, NONE
from corpus.termhood.project import assess_with
from corpus.termhood.spans import WHOLE
from corpus.terms import Terms
from lexicon import known, queries
from lexicon.query import namesakes, pieces
from lexicon.query.answering import Request, answers_from
from lexicon.query.authority import Authority
from lexicon.results import GOOD_ANSWER, Answer, Entry, Example, Sentence

# The least termhood of what a dictionary or the lexicon speaks for.
_SET_PHRASE, _SPECIAL_WORD = 0.3, 0.7


def glossary(store: Store, text: str, lang: str) -> list[Entry]:
    """Binding terms first, then the best terms, each beside its variants."""
    with store.reading():
        keys = {term: queries.ids(lang, term)[:1] for term in Authority(store, lang).agreed}
        settled = np.array([key for own in keys.values() for key in own], np.int64)
        found = Terms.find(Side.of(lang, [text]), also=settled)
        assessed = assess_with(store, found)
        bound = [key for term, _ in binding.entries(store, lang) for key in keys.get(term, ())]
        is_bound = np.isin(found.ids, bound)
        is_accepted = np.isin(found.ids, settled) & assessed.listed
        wanted = _worth_listing(store, assessed) | _known_parts(store, assessed)
        wanted &= ~pieces.misleading(store, assessed, wanted)
        chosen = np.flatnonzero(wanted | is_accepted | is_bound)
        heads = assessed.entry[chosen]
        first_span = found.by_term[1][found.by_term[0][heads]]
        order = (chosen != heads, first_span, -assessed.termhood[heads], ~is_bound[chosen])
        chosen = chosen[np.lexsort(order)]
        texts = assessed.listing.texts(chosen)
        ids = found.ids[chosen].tolist()
        rows = terms.by_id(store, lang, ids)
        own = {name: rows[key] for name, key in zip(texts, ids, strict=True) if key in rows}
        answers = answers_from(store, texts, own, Request(lang=lang, examples=1))
        pos = np.array(display.PARTS_OF_SPEECH, object)[display.parts_of_speech(found)]
        heads = assessed.entry[chosen]
        names = {
            name: n for name, n in zip(texts, chosen.tolist(), strict=True) if pos[n] == "name"
        }
        answers |= namesakes.as_read(store, found, names, answers)
    has_variants = np.bincount(heads, minlength=len(found)) > 1
    return [
        replace(
            _entry(found, term, answers[name]),
            source=name,
            pos=pos[term],
            concept=head_name if has_variants[head] else "",
        )
        for term, name, head, head_name in zip(
            chosen.tolist(), texts, heads.tolist(), assessed.listing.texts(heads), strict=True
        )
    ]


def _worth_listing(store: Store, assessed: Assessment) -> Bools:
    """The listed terms. A dictionary tips the balance both ways: a translator knows its single
    common words, and wants its set phrases."""
    found = assessed.terms
    possible = np.flatnonzero((assessed.nature != NONE) & ~assessed.fragment & (assessed.whole > 0))
    asked = list(zip(assessed.listing.texts(possible), found.ids[possible].tolist(), strict=True))
    in_dictionary = np.zeros(len(found), bool)
    in_dictionary[possible] = [*map(bool, known.dictionary_entries(store, found.side.lang, asked))]
    is_common_word = (found.sizes == 1) & (assessed.nature > NAME)
    is_set_phrase = (found.sizes > 1) & (assessed.termhood >= _SET_PHRASE)
    is_easy = is_common_word & (assessed.termhood < _SPECIAL_WORD)
    return np.where(in_dictionary, is_set_phrase | (assessed.listed & ~is_easy), assessed.listed)


def _known_parts(store: Store, assessed: Assessment) -> Bools:
    """The project's translated terms, though here they are only part of a new compound; and that
    compound, if it may be a term."""
    found = assessed.terms
    possible = (found.sizes > 1) & (assessed.nature != NONE) & ~assessed.fragment
    rows = store.rows_in(
        "SELECT id FROM terms JOIN termhood USING (lang, id) "
        "WHERE id IN {} AND lang = ? AND score >= ? AND termhood >= ?",
        found.ids[possible].tolist(),
        found.side.lang,
        GOOD_ANSWER,
        LISTED,
    )
    parts = np.isin(found.ids, [row[0] for row in rows])
    opens, closes = np.zeros((2, len(found.side.tokens)), bool)
    opens[found.starts[parts[found.term_of]]] = closes[found.ends[parts[found.term_of]] - 1] = True
    hosts = (
        (found.span_sums(opens) > 0) & (found.span_sums(closes) > 0) & (assessed.standing >= WHOLE)
    )
    is_host = np.bincount(found.term_of[hosts], minlength=len(found)) > 0
    return parts | (is_host & possible & (assessed.termhood >= _SET_PHRASE))


def _entry(found: Terms, term: int, answer: Answer) -> Entry:
    count = int(found.frequency[term])
    entry = Entry(answer.term, "", answer.lang, answer.target_lang, 0.0, count=count)
    if not answer.confident or pieces.is_proved_by_a_piece(answer):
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
        origin=best.listed_origin,
        state=best.state,
        example=best.example,
    )
