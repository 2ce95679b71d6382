"""Where terms stand whole: as a line of a term list, or as a full noun phrase in prose."""

import numpy as np

from corpus.numeric.arrays import Bools, Ints, bounds, owners
from corpus.side import Side
from corpus.terms import Terms

_LONGEST_LINE = 30  # tokens
_LIST_SHARE = 0.9


def span_ids(side: Side, starts: Ints, ends: Ints) -> tuple[Ints, Ints, Ints]:
    """The id and shift of each span's joined stems, and the ids of all their beginnings."""
    ids, shifts = np.zeros(len(starts), np.int64), np.ones(len(starts), np.int64)
    beginnings = [ids[:0]]
    going, size = np.flatnonzero(ends > starts), 0
    while len(going):
        words = side.tokens[starts[going] + size]
        ids[going] += shifts[going] * side.vocabulary.stems[words]
        shifts[going] *= side.vocabulary.shifts[words]
        beginnings.append(ids[going])
        size += 1
        going = going[ends[going] - starts[going] > size]
    return ids, shifts, np.concatenate(beginnings)


def list_lines(side: Side) -> tuple[Ints, Ints]:
    """The token spans of the lines of term lists: texts nearly all of short, unpunctuated lines."""
    starts, ends = side.sentence_bounds[:-1], side.sentence_bounds[1:]
    stops = np.array([word.surface[-1:] in ".。!?:;" for word in side.vocabulary.words], bool)
    is_line = (ends - starts <= _LONGEST_LINE) & ~stops[side.tokens[ends - 1]]
    text = owners(side.text_bounds)
    sizes = np.diff(side.text_bounds)
    is_list = np.bincount(text, is_line, len(sizes)) >= _LIST_SHARE * sizes
    content = bounds(side.content)  # type: ignore[arg-type]
    kept = is_line & is_list[text] & (content[ends] > content[starts])
    return starts[kept], ends[kept]


def line_ids(side: Side) -> Ints:
    """For `Terms.find`: a line of a term list is a term, whatever its parts of speech."""
    return span_ids(side, *list_lines(side))[0]


def whole_counts(terms: Terms) -> Ints:
    """How often each term is more than a fragment: no word of a longer term touches it."""
    side = terms.side
    size = len(side.tokens)
    compound = terms.ends - terms.starts > 1
    edges = np.bincount(terms.starts[compound] + 1, minlength=size + 1)
    is_inside: Bools = np.cumsum(edges - np.bincount(terms.ends[compound], minlength=size + 1)) > 0
    is_inside[1:-1] &= _touching(side)
    whole = ~is_inside[terms.starts] & ~is_inside[terms.ends]
    return np.bincount(terms.term_of[whole], minlength=len(terms))


def _touching(side: Side) -> Bools:
    """For each gap between tokens, whether no joining word or article stands at it."""
    joins = side.has_role("JTC")
    return ~joins[:-1] & ~joins[1:]
