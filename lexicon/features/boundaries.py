"""Whether a candidate stands as a whole phrase in the paired text."""

import numpy as np

from corpus.boundaries import CUT, JOINED, MID_WORD, MODIFIED, Edges
from corpus.idf import Idf
from corpus.numeric.arrays import Floats, pair_keys, positions
from corpus.terms import Terms
from lexicon.candidates import Features
from lexicon.parallel.cooccurrences import Cooccurrences

_EDGES = {"joined": JOINED, "modified": MODIFIED, "cut": CUT, "mid_word": MID_WORD}


def attachments(terms: Terms, frequency: Floats) -> Floats:
    """For each span, how surely its term always comes with the word before it, and after it."""
    places = pair_keys(terms.starts, terms.ends)
    own = frequency[terms.term_of]
    # From each gap between tokens, the steps to take in the next word, over any joining words.
    words = np.flatnonzero(~terms.side.has_role("JT"))
    gaps = np.arange(len(terms.side.tokens) + 1)
    following = np.searchsorted(words, gaps)
    back, on = (
        gaps - np.append(-1, words)[following],
        np.append(words, len(gaps))[following] + 1 - gaps,
    )
    found = []
    for before, after in ((1, 0), (0, 1)):
        starts, ends = terms.starts, terms.ends
        longer = positions(
            places,
            pair_keys(np.maximum(starts - before * back[starts], 0), ends + after * on[ends]),
        )
        found.append(np.minimum((own[longer] - 0.7) / own, 1) * (longer >= 0) * (starts >= before))
    return np.array(found, np.float32)


def features(
    cooccurrences: Cooccurrences,
    edges: tuple[Edges, Edges],
    attached: tuple[Floats, Floats],
    idf: tuple[Idf, Idf],
) -> Features:
    """Each pair of arguments has the source language first."""
    at, pairs = cooccurrences.at, cooccurrences.candidates
    flags = {"whole": edges[1].whole[at.target]}
    for name, kind in _EDGES.items():
        flags[f"left_{name}"] = edges[1].left[at.target] == kind
        flags[f"right_{name}"] = edges[1].right[at.target] == kind
    flags["source_left"] = edges[0].left[at.source] >= MODIFIED
    flags["source_right"] = edges[0].right[at.source] >= MODIFIED
    for who, values in (
        ("target", attached[1][:, at.target]),
        ("source", attached[0][:, at.source]),
    ):
        flags[f"{who}_attached_left"], flags[f"{who}_attached_right"] = values
    means = cooccurrences.mean(np.stack(list(flags.values()), axis=1, dtype=np.float32))
    found = {f"boundaries.{name}": row for name, row in zip(flags, means, strict=True)}
    found["boundaries.ever_whole"] = cooccurrences.best(flags["whole"].astype(np.float32))
    source, target = (
        own.weights[terms] / np.log(own.total + 20)
        for own, terms in zip(idf, (pairs.sources, pairs.targets), strict=True)
    )
    return found | {
        "boundaries.source_idf": source,
        "boundaries.target_idf": target,
        "boundaries.idf_apart": np.abs(source - target),
    }
