"""The occurrences of source terms that ranking looks at: a bounded, fixed sample of each term's."""

from typing import NamedTuple

import numpy as np

from corpus.numeric.arrays import Bools, Floats, Ints, bounds_of, pair_keys, ranges, ranks_within
from corpus.terms import Terms
from lexicon.parallel.corpus import Linking

SAMPLED_PAIRS = 20  # the first, in the order of the pairs' keys
_IN_A_PAIR = 4
_IN_ALL = 30
_HEADING = 0.2  # of a link's confidence; a heading shows where its translation ends


class Occurrences(NamedTuple):
    """Sorted by source and pair: sources[n] has the occurrences from bounds[n] to bounds[n + 1]."""

    sources: Ints
    bounds: Ints
    pairs: Ints
    spans: Ints
    first_link: Ints  # the links of the occurrence's sentence, best first
    last_link: Ints
    weights: Floats  # how surely its sentence has a counterpart


def sample(
    direction: Linking, sources: Ints, headings: Bools | None = None, withheld: Bools | None = None
) -> Occurrences:
    """Within a pair, the spans that are `headings` go first. Those that are `withheld` are taken
    only of a term that has no others."""
    terms, in_pairs = direction.source.terms, direction.source.in_pairs
    firsts = in_pairs.indptr[sources]
    at, source = ranges(firsts, np.minimum(in_pairs.indptr[sources + 1], firsts + SAMPLED_PAIRS))
    pairs = in_pairs.indices[at]
    low, high = spans_in_texts(
        direction.source.terms, sources[source], direction.source.texts[pairs]
    )
    at, stop = ranges(low, np.minimum(high, low + 4 * _IN_A_PAIR))
    spans = terms.by_term[1][at]
    if withheld is not None:
        has_others = np.bincount(source[stop], ~withheld[spans], len(sources)) > 0
        allowed = ~withheld[spans] | ~has_others[source[stop]]
        spans, stop = spans[allowed], stop[allowed]
    keys = pair_keys(pairs[stop], terms.side.sentence_of[terms.starts[spans]])
    first_link = np.searchsorted(direction.aligned.keys, keys)
    last_link = np.searchsorted(direction.aligned.keys, keys, "right")
    weights = np.append(direction.aligned.confidence, 0)[first_link] * (last_link > first_link)
    most = np.clip(_IN_ALL // np.bincount(source), 1, _IN_A_PAIR)
    worth = weights if headings is None else weights + _HEADING * headings[spans]
    kept = ranks_within(stop, worth) < most[source[stop]]
    return Occurrences(
        sources.astype(np.int64),
        bounds_of(source[stop[kept]], len(sources)),
        pairs[stop[kept]].astype(np.int64),
        spans[kept],
        first_link[kept],
        last_link[kept],
        weights[kept].astype(np.float32),
    )


def spans_in_texts(terms: Terms, wanted: Ints, texts: Ints) -> tuple[Ints, Ints]:
    """The range in `terms.by_term` of each wanted term's spans in its text."""
    keys = pair_keys(wanted, texts)
    return np.searchsorted(terms.term_and_text, keys), np.searchsorted(
        terms.term_and_text, keys, "right"
    )
