"""One language's terms with their counts, apart from the text. Inventories of two texts add up."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from corpus import display
from corpus.boundaries import CLEAN, JOINED, MODIFIED, Edges, listable
from corpus.numeric.arrays import Bools, Floats, Ints, pair_keys, positions, ranges
from corpus.numeric.caching import cached_property
from corpus.side import ROLE_LETTERS
from corpus.terms import Terms, list_lines
from corpus.transliteration import Letters
from lexicon.phrases import Phrases

KINDS = ("N", "P", "A", "G", "V", "R")  # roles; any other counts as the last
# The columns of Facts.counts. A term stands ALONE where no longer term holds it, FREE where at most
# a joining word ties it to one, and WHOLE where at most a modifier does. It is IN_PROSE after an
# article or a joining word, as code seldom is.
FREQUENCY, UNTRANSLATED, ALONE, FREE, WHOLE, IN_PROSE, LINES = range(7)
KIND_COUNTS = slice(7, 7 + len(KINDS))

_RECURRING_COMPOUNDS, _OTHER_COMPOUNDS = 120_000, 50_000  # that may be answers
_LISTED_WORDS, _LISTED_COMPOUNDS, _LISTED_NAMES = 25_000, 15_000, 20_000
_FEW = 4000  # among more compounds than this, one that stands once seldom has a translation
_RECURRING = 3  # a word that stands this often is always listed
_WEEKS = 256
_IDEAL_SENTENCE = 22  # tokens


class Facts(NamedTuple):
    """One row a term."""

    counts: Ints
    weeks: Ints  # a bit for each week in which it stands, in a cycle of about five years
    first_day: Ints  # 0 if it has none
    places: Ints  # of two example sentences, as Side.places gives them
    cohesion: Floats  # SCP; 1 for a word
    standard: Ints  # 1 for a word of the language's word list, -1 for another, 0 if not known
    pos: Ints  # in display.PARTS_OF_SPEECH
    termlike: Bools  # it somewhere stands as a term, and is no date or clause
    listed: Bools  # an update ranks it
    borrowed: Bools  # only text outside the archive holds it


@dataclass(frozen=True)
class Inventory:
    """Terms keep their numbers as more are added. One that no text holds has frequency zero."""

    phrases: Phrases
    texts: list[str]  # as a glossary would list them
    facts: Facts
    sentences: int

    @classmethod
    def of(cls, terms: Terms, edges: Edges, translated: Bools | None = None) -> Self:
        """`translated` marks the texts that have a translation."""
        side, size = terms.side, len(terms)
        facts = Facts(
            _counts(terms, edges, translated),
            _weeks(terms),
            terms.first_days.astype(np.int32),
            _places(terms, edges),
            scp(terms),
            np.zeros(size, np.int8),
            display.parts_of_speech(terms),
            listable(terms, edges),
            *np.zeros((2, size), bool),
        )
        texts = display.Listing(terms).texts(np.arange(size))
        return cls(Phrases.of(terms), texts, facts, len(side.sentence_bounds) - 1)

    def __len__(self) -> int:
        return len(self.texts)

    @property
    def lang(self) -> str:
        return self.phrases.lang

    @property
    def ids(self) -> Ints:
        return self.phrases.ids

    @property
    def letters(self) -> Letters:
        return self.phrases.letters

    @property
    def listed(self) -> Bools:
        return self.facts.listed

    @cached_property
    def frequency(self) -> Ints:
        return self.facts.counts[:, FREQUENCY].copy()

    @cached_property
    def is_word(self) -> Bools:
        return self.phrases.sizes <= 1

    @cached_property
    def is_name(self) -> Bools:
        return 2 * self.facts.counts[:, KIND_COUNTS][:, KINDS.index("P")] > self.frequency

    @cached_property
    def lemmas(self) -> NDArray[np.object_]:
        """In lower case; empty for a compound."""
        lemmas, words = np.full(len(self), "", object), np.flatnonzero(self.is_word)
        lemmas[words] = [self.texts[word].lower() for word in words.tolist()]
        return lemmas

    @cached_property
    def word_count(self) -> int:
        return int(self.frequency[self.is_word & ~self.facts.borrowed].sum())

    @cached_property
    def week_count(self) -> int:
        return int(np.bitwise_count(np.bitwise_or.reduce(self.facts.weeks)).sum())

    @cached_property
    def by_id(self) -> Ints:
        return np.argsort(self.ids)

    def index(self, ids: Ints) -> Ints:
        """The term with each id, or -1."""
        return np.append(self.by_id, -1)[positions(self.ids[self.by_id], ids)]

    def scale(self, other: "Inventory") -> float:
        """What a count here must be multiplied by to compare with one in the other language."""
        return (other.word_count + 1) / (self.word_count + 1)

    def adding(self, more: Self, sign: int = 1, grows: bool = True) -> Self:
        """With the counts of more text, or with `sign` -1 without those of withdrawn text.
        With `sign` 0, the terms that are lacking are borrowed, and the others stay as they are."""
        numbers = self.index(more.ids)
        new = np.flatnonzero((numbers < 0) & (sign >= 0 and grows))
        numbers[new] = len(self) + np.arange(len(new))
        facts = Facts._make(
            np.pad(a, [(0, len(new))] + [(0, 0)] * (a.ndim - 1)) for a in self.facts
        )
        texts = self.texts + [""] * len(new)
        given = np.flatnonzero(numbers >= 0)
        rows = numbers[given]
        vacant = (facts.counts[rows, FREQUENCY] == 0) | (facts.borrowed[rows] & (sign > 0))
        taken, known = given[vacant & (sign >= 0)], given[~vacant & ~facts.borrowed[rows]]
        for own, other in zip(facts, more.facts, strict=True):
            own[numbers[taken]] = other[taken]
        facts.borrowed[numbers[taken]] = sign == 0
        for row, source in zip(numbers[taken].tolist(), taken.tolist(), strict=True):
            texts[row] = more.texts[source]
        if sign:
            _add(facts, numbers[known], Facts(*(array[known] for array in more.facts)), sign)
        phrases = self.phrases.adding(more.phrases, new, numbers) if len(new) else self.phrases
        return type(self)(phrases, texts, facts, self.sentences + sign * more.sentences)

    def without_documents(self, documents: Ints) -> Self:
        """Without their sentences as examples, and without the terms borrowed from them."""
        facts = self.facts
        lost = np.isin(facts.places[:, :, 0], documents)
        counts = facts.counts * ~(facts.borrowed & lost[:, 0])[:, None]
        places = facts.places * ~lost[:, :, None]
        listed = facts.listed & (counts[:, FREQUENCY] > 0)
        return replace(self, facts=facts._replace(counts=counts, places=places, listed=listed))

    def unlisted(self) -> Self:
        return replace(self, facts=self.facts._replace(listed=np.zeros(len(self), bool)))

    def listing(self, also: Bools | None = None) -> Self:
        """With these terms listed or, by default, those that the counts now call for: the words
        that recur, names, the lines of term lists, and the best other words and compounds."""
        if also is None:
            own = (self.letters.lengths > 0) & ~self.facts.borrowed
            words, names = own & self.is_word, own & self.is_name
            also = words & (names | (self.frequency >= _RECURRING))
            also |= own & (self.facts.counts[:, LINES] > 0)
            also[_best(words, self.frequency, _LISTED_WORDS)] = True
            for count, kind in ((_LISTED_COMPOUNDS, own & ~names), (_LISTED_NAMES, names)):
                best = self.best_compounds(count, kind)
                also[best[(self.frequency[best] > 1) | (np.arange(len(best)) < _FEW)]] = True
        listed = (self.listed | also) & (self.frequency > 0)
        return replace(self, facts=self.facts._replace(listed=listed))

    def best_compounds(self, count: int, among: Bools) -> Ints:
        """Frequent, cohesive and free-standing ones first."""
        worth = _worth(self.frequency, self.facts.counts[:, ALONE], self.phrases.sizes)
        wanted = among & ~self.is_word & self.facts.termlike
        return _best(wanted, worth * self.facts.cohesion**0.25, count)

    def with_word_list(self) -> Self:
        """Tells the language's own words from the slips, loans and code that its text holds."""
        words = np.flatnonzero(self.is_word & (self.facts.standard == 0) & ~self.facts.borrowed)
        if not len(words):
            return self
        from simplemma.strategies.dictionaries import DefaultDictionaryFactory

        try:
            known = DefaultDictionaryFactory(cache_max_size=0).get_dictionary(self.lang)
        except ValueError:  # simplemma lacks the language
            return self
        standard = self.facts.standard.copy()
        standard[words] = [2 * (lemma in known) - 1 for lemma in self.lemmas[words]]
        return replace(self, facts=self.facts._replace(standard=standard))


def worth_keeping(terms: Terms, edges: Edges) -> Bools:
    """Every word, name and line of a list, and the best compounds that are not mere fragments."""
    side, size = terms.side, len(terms)
    loose = np.maximum(edges.left, edges.right)
    alone, whole = (
        np.bincount(terms.term_of[loose <= n], minlength=size) for n in (CLEAN, MODIFIED)
    )
    sizes, is_name = np.zeros(size, np.int64), np.zeros(size, bool)
    sizes[terms.term_of], is_name[terms.term_of] = terms.span_sums(side.content), _names(terms)
    kept = np.zeros(size, bool)
    kept[terms.term_of[(terms.ends - terms.starts == 1) | _lines(terms) | _sounded_runs(terms)]] = (
        True
    )
    worth = _worth(terms.frequency, alone, sizes) * np.where(is_name, 3, 1)
    recurring = _best(~kept & (terms.frequency > 1), worth, _RECURRING_COMPOUNDS)
    kept[_best(~kept & (terms.frequency == 1) & (whole > 0), worth, _OTHER_COMPOUNDS)] = True
    kept[recurring] = True
    return kept


def with_parts(terms: Terms, wanted: Ints) -> Bools:
    """The wanted terms, and all that stand inside them."""
    spans = terms.typical[wanted]
    inside, which = ranges(*(terms.span_bounds[edge[spans]] for edge in (terms.starts, terms.ends)))
    kept = np.zeros(len(terms), bool)
    kept[terms.term_of[inside[terms.ends[inside] <= terms.ends[spans][which]]]] = True
    return kept


def restricted(terms: Terms, edges: Edges, kept: Bools) -> tuple[Terms, Edges]:
    spans = kept[terms.term_of]
    return terms.only(kept), Edges(edges.left[spans], edges.right[spans])


def scp(terms: Terms) -> Floats:
    """Symmetric conditional probability (Silva et al. 1999): the squared count of a term over the
    mean product of its two parts' counts, at every place where it can be cut."""
    starts, ends = terms.starts[terms.typical], terms.ends[terms.typical]
    tokens, term = ranges(starts, ends)
    content = terms.side.content[tokens]
    tokens, term = tokens[content], term[content]
    cuts = np.flatnonzero(term[:-1] == term[1:])
    whole = term[cuts]
    spans = pair_keys(terms.starts, terms.ends)

    def count(first: Ints, last: Ints) -> Floats:
        # A part that is no term is taken to stand only in this one.
        span = positions(spans, pair_keys(first, last))
        part = np.where(span >= 0, terms.term_of[span], whole)
        return np.maximum(terms.frequency[part], terms.frequency[whole]).astype(np.float64)

    products = count(starts[whole], tokens[cuts] + 1) * count(tokens[cuts + 1], ends[whole])
    number, total = (np.bincount(whole, weights, len(terms)) for weights in (None, products))
    squares = terms.frequency.astype(np.float64) ** 2
    return np.where(number > 0, squares * number / np.maximum(total, 1), 1).astype(np.float32)


def _worth(frequency: Ints, alone: Ints, sizes: Ints) -> Floats:
    # An occurrence inside a longer term counts for little, and so does each further word.
    return (alone + 0.15 * frequency) / np.maximum(sizes - 1, 1)


def _best(wanted: Bools, worth: Floats | Ints, count: int) -> Ints:
    found = np.flatnonzero(wanted)
    return found[np.argsort(-worth[found], kind="stable")[:count]]


def _add(facts: Facts, rows: Ints, more: Facts, sign: int) -> None:
    facts.counts[rows] = np.maximum(facts.counts[rows] + sign * more.counts, 0)
    if sign > 0:
        facts.weeks[rows] |= more.weeks
        facts.termlike[rows] |= more.termlike
        days = np.sort([facts.first_day[rows], more.first_day], axis=0)
        facts.first_day[rows] = np.where(days[0] > 0, *days)
        for slot in (0, 1):
            empty = facts.places[rows, slot, 0] == 0
            facts.places[rows[empty], slot] = more.places[empty, 0]
            more.places[empty, 0] = more.places[empty, 1]


def _names(terms: Terms) -> Bools:
    side = terms.side
    return terms.span_sums(side.has_role("P").astype(np.int8) - side.has_role("NA")) > 0


def _sounded_runs(terms: Terms) -> Bools:
    """The spans that are an unbroken run of katakana or names, which the tagger may have cut up."""
    side = terms.side
    sounded = side.vocabulary.spelt_by_sound[side.tokens] & side.has_role("NPS")
    glued = np.zeros(len(sounded) + 1, bool)
    glued[1:-1] = (side.starts[1:] == side.ends[:-1]) & sounded[1:] & sounded[:-1]
    inner = terms.span_sums(glued[:-1]) == terms.ends - terms.starts - 1
    return inner & ~glued[terms.starts] & ~glued[terms.ends]


def _lines(terms: Terms) -> Bools:
    side = terms.side
    sentence = side.sentence_of[terms.starts]
    fills = terms.ends - terms.starts == np.diff(side.sentence_bounds)[sentence]
    return fills & list_lines(side)[sentence]


def _counts(terms: Terms, edges: Edges, translated: Bools | None) -> Ints:
    side, loose = terms.side, np.maximum(edges.left, edges.right)
    kind_of = np.array([KINDS.index(r) if r in KINDS else len(KINDS) - 1 for r in ROLE_LETTERS])
    single = terms.ends - terms.starts == 1
    kinds = np.where(single, kind_of.astype(np.int8)[side.roles[terms.starts]], _names(terms))
    every = np.ones(len(loose), bool)
    marked = (
        every,
        every if translated is None else ~translated[side.text_of[terms.starts]],
        *(loose <= level for level in (CLEAN, JOINED, MODIFIED)),
        np.append(False, side.has_role("JT"))[terms.starts],
        _lines(terms),
        *(kinds == kind for kind in range(len(KINDS))),
    )
    counts = [np.bincount(terms.term_of[spans], minlength=len(terms)) for spans in marked]
    return np.stack(counts, axis=1).astype(np.int32)


def _weeks(terms: Terms) -> NDArray:
    weeks = np.zeros((len(terms), _WEEKS // 64), np.uint64)
    if terms.side.days.any():
        in_texts = terms.in_texts
        days, starts = terms.side.days[in_texts.indices], in_texts.indptr[:-1]
        for shift in (-3, 3):  # a story lasts some days, and so may straddle two weeks
            word, bit = np.divmod((days + shift) // 7 % _WEEKS, 64)
            bits = (days > 0).astype(np.uint64) << bit.astype(np.uint64)
            for column in range(weeks.shape[1]):
                weeks[:, column] |= np.bitwise_or.reduceat(bits * (word == column), starts)
    return weeks


def _places(terms: Terms, edges: Edges) -> Ints:
    """Two sentences for each term, of middling length, in which it stands whole if it ever does."""
    side = terms.side
    sentence = side.sentence_of[terms.starts]
    misfit = np.abs(np.diff(side.sentence_bounds) - _IDEAL_SENTENCE)[sentence] + 20 * ~edges.whole
    best = terms.best_spans(-misfit)
    again = sentence == sentence[best][terms.term_of]
    second = terms.best_spans(-misfit - 10**6 * again)
    places = [side.places(terms.starts[spans], terms.ends[spans]) for spans in (best, second)]
    return np.stack([places[0], places[1] * ~again[second, None]], axis=1)
