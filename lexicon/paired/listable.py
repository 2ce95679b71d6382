"""Which terms the lexicon lists unasked. Any other phrase is ranked when someone looks it up."""

import numpy as np

from corpus.languages import language
from corpus.numeric.arrays import Bools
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
    stands = np.where(single, lexical & free, edges.whole & _settled(terms, spaced)) & ~measure
    return np.bincount(terms.term_of[stands], minlength=len(terms)) > 0


def _settled(terms: Terms, spaced: bool) -> Bools:
    """Which spans are likelier a compound than a date, a clause or a passing phrase."""
    side = terms.side

    def has(roles: str) -> Bools:
        return terms.span_sums(side.has_role(roles)) > 0

    long_noun = side.marked(lambda word: word.role in "NP" and len(word.surface) > 1)
    nominal = np.where(has("D"), terms.span_sums(long_noun) > 0, has("NP"))
    loose = has("JC") | (has("D") & ~has("P"))
    if spaced and not language(side.lang).head_first:
        # "rebels claimed" and "phoned Obama" are clauses; "floating lighthouse" is not.
        verbal, name = side.has_role("G"), np.append(side.has_role("PD"), False)
        nominal &= ~verbal[terms.ends - 1] & (terms.span_sums(verbal & name[1:]) == 0)
        loose |= (terms.span_sums(verbal) > verbal[terms.starts]) & ~has("H")
    return nominal & (~loose | (spaced & ~has("NAG")) | (terms.frequency[terms.term_of] > 1))
