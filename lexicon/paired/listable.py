"""Which terms the lexicon lists unasked. Any other phrase is ranked when someone looks it up."""

import numpy as np

from corpus.arrays import Bools
from corpus.languages import language
from corpus.terms import Terms
from lexicon.paired.edges import CUT, MID_WORD, Edges


def listable(terms: Terms, edges: Edges) -> Bools:
    """Words, and compounds that somewhere stand as a whole phrase."""
    side = terms.side
    single = terms.ends - terms.starts == 1
    spaced = language(side.lang).spaced
    lexical = side.has_role("NPAVGR")[terms.starts] & (terms.letters.lengths[terms.term_of] > 1)
    free = edges.whole
    if spaced:  # a word may modify another, and a surname follow a given name
        limit = np.where(side.has_role("P")[terms.starts], CUT, MID_WORD)
        free = (edges.left < MID_WORD) & (edges.right < limit)
    measure = side.marked(lambda word: word.surface[0].isdigit())[terms.starts]
    nominal = terms.span_sums(side.has_role("NP")) > 0
    if spaced and not language(side.lang).head_first:
        nominal &= ~side.has_role("G")[terms.ends - 1]  # a clause: "rebels claimed"
    dated = terms.span_sums(side.has_role("D")) > terms.span_sums(side.has_role("P"))
    # "A of B" is a term only if it is a name or comes back.
    joined = terms.span_sums(side.has_role("JC")) > 0
    named = terms.span_sums(side.has_role("NAG")) == 0
    settled = ~(joined | dated) | (named & spaced) | (terms.frequency[terms.term_of] > 1)
    stands = np.where(single, lexical & free, edges.whole & nominal & settled)
    return np.bincount(terms.term_of[stands & ~measure], minlength=len(terms)) > 0
