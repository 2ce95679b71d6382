"""Terms as a glossary would list them."""

import unicodedata

import numpy as np

from corpus.identity import term_ids
from corpus.languages import language
from corpus.numeric.arrays import Bools, Ints, bounds, distinct, scrambled
from corpus.numeric.caching import cached_property
from corpus.side import ROLE_LETTERS
from corpus.terms import Terms

PARTS_OF_SPEECH = ("noun", "name", "verb", "adj", "adv", "other")
_ALWAYS_PLURAL = 4  # occurrences, none of them singular


def parts_of_speech(terms: Terms) -> Ints:
    """Of every term, in PARTS_OF_SPEECH."""
    side = terms.side
    kinds = {"N": "noun", "P": "name", "A": "adj", "V": "verb", "G": "verb", "R": "adv"}
    labels = sorted(PARTS_OF_SPEECH)
    label_of = np.array([labels.index(kinds.get(letter, "other")) for letter in ROLE_LETTERS])
    mostly_name = terms.span_sums(side.has_role("P").astype(np.int8) - side.has_role("NA")) >= 0
    compound = np.where(mostly_name, *(np.int8(ROLE_LETTERS.index(letter)) for letter in "PN"))
    roles = np.where(terms.ends - terms.starts == 1, side.roles.take(terms.starts), compound)
    cells = terms.term_of * np.int64(len(labels)) + label_of.take(roles)
    counts = np.bincount(cells, minlength=len(terms) * len(labels)).reshape(-1, len(labels))
    return np.array(list(map(PARTS_OF_SPEECH.index, labels)), np.int8)[counts.argmax(axis=1)]


class Listing:
    """Common words in their dictionary form; names and Japanese compounds as written."""

    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        side = terms.side
        # A capital is only the sentence's or the headline's unless a name follows at once.
        proper = {word.surface for word in side.vocabulary.words if word.role == "P"}
        names = side.marked(lambda word: word.surface in proper and not word.surface.islower())
        self._spans = _nearest_to_lemmas(terms, names)
        names = np.append(names, False)
        self._named = names[terms.starts] | (
            names[terms.starts + 1] & (terms.ends > terms.starts + 1)
        )
        # A capital that a compound always has, even after a lower-case word, is its own too.
        lower = side.marked(lambda word: word.surface.islower())
        capital = side.marked(lambda word: word.surface.istitle())[terms.starts]
        always = np.bincount(terms.term_of[~capital], minlength=len(terms)) == 0
        inside = np.append(False, lower)
        inside[side.sentence_bounds] = False
        own = np.bincount(terms.term_of[inside[terms.starts]], minlength=len(terms)) > 0
        self._named |= (always & own)[terms.term_of] & (terms.ends > terms.starts + 1)
        self._joins = bounds(side.has_role("J"))
        self._texts = np.full(len(terms), None, object)
        self._known = np.zeros(len(terms), bool)

    def texts(self, wanted: Ints) -> list[str]:
        new = distinct(wanted[~self._known[wanted]])
        self._texts[new] = _listed(self._terms, self._spans[new], self._named, self._joins)
        self._known[new] = True
        return self._texts[wanted].tolist()

    def as_at(self, spans: Ints) -> list[str]:
        """The terms as they are written there. A single word keeps its dictionary form, unless it
        is a noun that is all but always inflected, as portapapeis is."""
        terms, side = self._terms, self._terms.side
        own = terms.term_of[spans]
        texts, starts = self.texts(own), terms.starts[spans]
        single = terms.ends[spans] - starts == 1
        plural = self._inflected[starts] & self._always_inflected[own]
        plural &= (side.roles[starts] == ROLE_LETTERS.index("N")) & (
            not language(side.lang).declines
        )
        for n in np.flatnonzero(single & plural).tolist():
            texts[n] = side.vocabulary.words[side.tokens[starts[n]]].surface.lower()
        other = np.flatnonzero(~single & ~self.is_usual(spans))
        written = _listed(terms, spans[other], self._named, self._joins)
        for n, text in zip(other.tolist(), written, strict=True):
            texts[n] = text[0].lower() + text[1:] if texts[n].islower() else text
        return texts

    def spellings(self, spans: Ints) -> Ints:
        """A number for each way of writing a term, letter case aside."""
        return self._spelt[self._terms.ends[spans]] - self._spelt[self._terms.starts[spans]]

    def is_usual(self, spans: Ints) -> Bools:
        """Which have the spelling that their term's listed form is made from."""
        return self.spellings(spans) == self.spellings(self._spans[self._terms.term_of[spans]])

    def stands_as_listed(self, spans: Ints) -> Bools:
        """Never in a language without inflection, which cannot show the form that is meant."""
        terms, rules = self._terms, language(self._terms.side.lang)
        own, starts, ends = terms.term_of[spans], terms.starts[spans], terms.ends[spans]
        made_singular = self._inflected[ends - 1] & (self._joins[ends] == self._joins[starts])
        made_singular &= (terms.frequency[own] < _ALWAYS_PLURAL) & (not rules.head_first)
        same = self.is_usual(spans) & ~made_singular
        return np.where(ends - starts == 1, ~self._inflected[starts], same) & rules.spaced

    @cached_property
    def _spelt(self) -> Ints:
        side = self._terms.side
        ids, _ = term_ids([word.surface.lower() for word in side.vocabulary.words])
        return bounds(scrambled(ids)[side.tokens])

    @cached_property
    def _always_inflected(self) -> Bools:
        terms = self._terms
        plain = np.bincount(terms.term_of, ~self._inflected[terms.starts], len(terms))
        return (plain <= 0.05 * terms.frequency) & (terms.frequency >= _ALWAYS_PLURAL)

    @cached_property
    def _inflected(self) -> Bools:
        side = self._terms.side
        changed = side.marked(lambda word: word.surface.lower() != word.lemma.lower())
        return changed & language(side.lang).spaced


def _listed(terms: Terms, spans: Ints, named: Bools, joins: Ints) -> list[str]:
    side, rules = terms.side, language(terms.side.lang)
    words = side.vocabulary.words
    starts, ends = terms.starts[spans], terms.ends[spans]
    columns = (
        side.text_of[starts],
        side.starts[starts],
        side.starts[ends - 1],
        side.ends[ends - 1],
        side.tokens[starts],
        side.tokens[ends - 1],
        ends - starts,
        terms.frequency[terms.term_of[spans]],
        named[spans],
        joins[ends] > joins[starts],
        starts,
    )
    texts = []
    for text, start, last_start, end, first, last, size, count, is_name, joined, at in zip(
        *(column.tolist() for column in columns), strict=True
    ):
        content, opening, closing = side.contents[text], words[first], words[last]
        if size == 1:
            written = opening.surface if is_name and opening.lemma.islower() else opening.lemma
        elif rules.declines:
            own = [words[token] for token in side.tokens[at : at + size].tolist()]
            written = rules.citation_form(own, content[start:end], count >= _ALWAYS_PLURAL)
        elif not rules.spaced:
            written = content[start:end]
        else:
            # The last noun of "board of directors" is not its head.
            singular = not (rules.head_first or joined) and closing.role == "N"
            singular &= count < _ALWAYS_PLURAL
            written = content[start:last_start] + closing.lemma if singular else content[start:end]
            if not is_name and opening.lemma.islower():
                written = written.lower() if written.isupper() else written[0].lower() + written[1:]
        texts.append(written)
    return [" ".join(unicodedata.normalize("NFKC", text).split()) for text in texts]


def _needless_joiners(terms: Terms) -> Ints:
    """How many each span holds, in a language that `omits_joiners`."""
    side = terms.side
    return terms.span_sums(side.has_role("J") & np.append(False, side.has_role("NPA")[:-1]))


def _nearest_to_lemmas(terms: Terms, is_name: Bools) -> Ints:
    """Each term's commonest spelling among those least inflected, and not a headline's."""
    side = terms.side
    if not language(side.lang).spaced:
        if language(side.lang).omits_joiners:
            return terms.best_spans(-_needless_joiners(terms) - 1 / (terms.spelling_counts + 1))
        return terms.typical
    inflected = side.marked(lambda w: w.role in "NA" and w.surface.lower() != w.lemma.lower())
    if language(side.lang).declines:  # inside a closed compound, an ending only links two parts
        inflected[:-1] &= (side.ends[:-1] != side.starts[1:]) | ~side.content[1:]
    # After a joining word, the plural belongs to the term: board of directors.
    joiners = np.append(np.flatnonzero(side.has_role("J")), len(side.tokens))
    heads = np.minimum(terms.ends, joiners[bounds(side.has_role("J"))[terms.starts]])
    before = bounds(inflected)
    changes = (before[heads] - before[terms.starts]) * (terms.ends - terms.starts > 1)
    names = terms.span_sums(is_name)
    fewest = names[terms.best_spans(-names)]
    plainer = np.bincount(terms.term_of, names == fewest[terms.term_of]) >= terms.frequency / 4
    changes += 2 * names * plainer[terms.term_of]
    # "States official", cut out of "United States official", is no way to spell "state official".
    changes += 4 * (np.append(False, is_name)[terms.starts] & is_name[terms.starts])
    return terms.best_spans(-changes - 1 / (terms.spelling_counts + 1))
