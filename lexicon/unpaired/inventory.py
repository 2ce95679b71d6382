"""One language's terms, what kind each is, and which of them the lexicon lists."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from simplemma.strategies.dictionaries import DEFAULT_DICTIONARY_FACTORY, DefaultDictionaryFactory

from corpus.numeric.arrays import Bools, Floats, Ints, pair_keys, positions, ranges
from corpus.side import ROLE_LETTERS, Side
from corpus.terms import Terms
from lexicon.compose.spans import line_ids

KINDS = ("N", "P", "A", "G", "V", "R")  # roles; any other counts as the last
SMALL = 1_500_000  # tokens; in a side up to this size, terms seen once are kept
_LEAST_COUNT = 3
_MOST_COMPOUNDS = 15_000


@dataclass(frozen=True)
class Inventory:
    """Each array has one value a term."""

    terms: Terms
    is_word: Bools
    kinds: Floats  # the share of its occurrences in each of KINDS
    alone: Floats  # the share of its occurrences that lie in no longer term
    in_prose: Floats  # the share that follows an article or a joining word, as code seldom does
    cohesion: Floats  # SCP; 1 for a word
    listed: Bools
    standard: Floats  # 1 for a word of the language's word list, -1 for another word, else 0
    lemmas: NDArray[np.object_]  # in lower case; empty for a compound

    @classmethod
    def of(cls, side: Side, also: Ints | None = None) -> Self:
        """The terms with the ids in `also` are listed, however rare."""
        small = len(side.tokens) <= SMALL
        if small:
            also = line_ids(side) if also is None else np.append(also, line_ids(side))
        phrases = None if also is None else np.setdiff1d(also, _content_keys(side))
        terms = Terms.find(side, min_count=1 if small else _LEAST_COUNT, also=phrases)
        starts, ends = terms.starts[terms.typical], terms.ends[terms.typical]
        is_word = ends - starts == 1
        alone, cohesion = _alone(terms), scp(terms)
        spelt = terms.letters.lengths > 0
        listed = is_word & spelt & (terms.frequency >= (1 if small else _LEAST_COUNT))
        listed[_best_compounds(terms, ~is_word & spelt, alone, cohesion)] = True
        if also is not None:
            listed |= np.isin(terms.ids, also)
        words = side.vocabulary.words
        heads = np.where(is_word, side.tokens[starts], -1).tolist()
        lemmas = np.array([words[n].lemma.lower() if n >= 0 else "" for n in heads], object)
        return cls(
            terms,
            is_word,
            _kinds(terms),
            alone,
            _in_prose(terms),
            cohesion,
            listed,
            _standard(side.lang, lemmas, small),
            lemmas,
        )

    def __len__(self) -> int:
        return len(self.terms)

    @property
    def frequency(self) -> Ints:
        return self.terms.frequency

    @property
    def lang(self) -> str:
        return self.terms.side.lang


Inventories = tuple[Inventory, Inventory]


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
        # A part that fits no pattern is taken to stand only in this term.
        span = positions(spans, pair_keys(first, last))
        part = np.where(span >= 0, terms.term_of[span], whole)
        return np.maximum(terms.frequency[part], terms.frequency[whole]).astype(np.float64)

    products = count(starts[whole], tokens[cuts] + 1) * count(tokens[cuts + 1], ends[whole])
    number, total = (np.bincount(whole, weights, len(terms)) for weights in (None, products))
    squares = terms.frequency.astype(np.float64) ** 2
    return np.where(number > 0, squares * number / np.maximum(total, 1), 1).astype(np.float32)


def _content_keys(side: Side) -> Ints:
    """Words need not be searched for, which takes a pass over the text for each length."""
    return side.vocabulary.keys[np.flatnonzero(np.bincount(side.tokens[side.content]))]


def _alone(terms: Terms) -> Floats:
    reach = np.maximum.accumulate(terms.ends)
    longest = np.diff(terms.starts, append=-1) != 0
    outermost = longest & (np.diff(reach, prepend=0) > 0)
    return (np.bincount(terms.term_of, outermost, len(terms)) / terms.frequency).astype(np.float32)


def _standard(lang: str, lemmas: NDArray[np.object_], keep_list: bool) -> Floats:
    """Tells the language's own words from the slips, loans and code that its text also holds."""
    lists = DEFAULT_DICTIONARY_FACTORY if keep_list else DefaultDictionaryFactory(cache_max_size=0)
    try:
        known = lists.get_dictionary(lang)
    except ValueError:  # simplemma lacks the language
        return np.zeros(len(lemmas), np.float32)
    return np.array([bool(lemma) * (2 * (lemma in known) - 1) for lemma in lemmas], np.float32)


def _in_prose(terms: Terms) -> Floats:
    led = np.append(False, terms.side.has_role("JT"))[terms.starts]
    return (np.bincount(terms.term_of, led, len(terms)) / (terms.frequency + 1)).astype(np.float32)


def _kinds(terms: Terms) -> Floats:
    side = terms.side
    kind_of = np.array([KINDS.index(r) if r in KINDS else len(KINDS) - 1 for r in ROLE_LETTERS])
    is_name = terms.span_sums(side.has_role("P")) > terms.span_sums(side.has_role("NA"))
    votes = np.where(terms.ends - terms.starts == 1, kind_of[side.roles[terms.starts]], is_name)
    cells = terms.term_of * np.int64(len(KINDS)) + votes
    counts = np.bincount(cells, minlength=len(terms) * len(KINDS)).reshape(-1, len(KINDS))
    return (counts / terms.frequency[:, None]).astype(np.float32)


def _best_compounds(terms: Terms, allowed: Bools, alone: Floats, cohesion: Floats) -> Ints:
    """Frequent, cohesive and free-standing ones first. A line of a term list always counts."""
    side = terms.side
    sentence = side.sentence_of[terms.starts]
    fills = terms.ends - terms.starts == np.diff(side.sentence_bounds)[sentence]
    is_line = np.bincount(terms.term_of, fills, len(terms)) > 0
    found = np.flatnonzero(allowed & ((alone > 0) | (terms.frequency > 2)))
    worth = terms.frequency * (alone + 0.15) * cohesion**0.25 / np.maximum(terms.sizes - 1, 1)
    best = found[np.argsort(-worth[found], kind="stable")[:_MOST_COMPOUNDS]]
    return np.concatenate([best, np.flatnonzero(allowed & is_line)])
