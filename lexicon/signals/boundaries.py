"""Whether a candidate is a whole phrase, and whether its shape suits the source term's."""

import numpy as np

from clir.pseudo_parallel import Half
from corpus.boundaries import CUT, JOINED, MID_WORD, MODIFIED, Edges
from corpus.languages import language
from corpus.numeric.arrays import Bools, Floats, Ints, pair_keys, positions
from corpus.side import in_kanji
from corpus.terms import Terms
from lexicon.candidates import Columns
from lexicon.paired.meetings import Meetings

_EDGES = {"joined": JOINED, "modified": MODIFIED, "cut": CUT, "mid_word": MID_WORD}
_SHAPES = (
    "words",
    "letters",
    "name",
    "number",
    "joiner",
    "verbal",
    "affix",
    "latin",
    "rarity",
    "kanji",
    "short_last",
    "short_first",
    "name_last",
    "name_first",
)


def shapes(half: Half) -> Floats:
    """One row for each of _SHAPES, one column a term."""
    terms, side = half.terms, half.terms.side
    starts, ends = terms.starts[terms.typical], terms.ends[terms.typical]
    sizes = np.maximum(terms.sizes, 1)
    latin = side.marked(lambda word: not word.reading)
    short = side.marked(lambda word: len(word.surface) == 1)

    def count(tokens: Bools) -> Ints:
        return terms.span_sums(tokens)[terms.typical]

    rows = (
        np.log(sizes),
        np.log(terms.letters.lengths + 2),
        count(side.has_role("P")) / sizes,
        np.minimum(count(side.has_role("D")), 1),
        np.minimum(count(side.has_role("JC")), 2),
        side.has_role("VGAR")[ends - 1],
        side.has_role("F")[ends - 1] | side.has_role("S")[starts],
        count(latin & side.content) / sizes * (not language(side.lang).spaced),
        half.idf.weights / np.log(half.idf.total + 20),
        count(side.marked(in_kanji) & side.content) / sizes,
        short[ends - 1],
        short[starts],
        side.has_role("P")[ends - 1],
        side.has_role("P")[starts],
    )
    return np.array(rows, np.float32)


def attachments(terms: Terms, frequency: Floats) -> Floats:
    """For each span, how surely its term always comes with the token before it, and after it."""
    places = pair_keys(terms.starts, terms.ends)
    own = frequency[terms.term_of]
    found = []
    for before, after in ((1, 0), (0, 1)):
        longer = positions(places, pair_keys(terms.starts - before, terms.ends + after))
        found.append(np.minimum((own[longer] - 0.7) / own, 1) * (longer >= 0))
    return np.array(found, np.float32)


def describe(
    meetings: Meetings,
    edges: tuple[Edges, Edges],
    forms: tuple[Floats, Floats],
    attached: tuple[Floats, Floats],
    spaced: bool,
) -> Columns:
    """`spaced` says whether the target language separates its words."""
    at, pairs = meetings.at, meetings.candidates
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
    means = meetings.mean(np.stack(list(flags.values()), axis=1, dtype=np.float32))
    columns = {f"boundaries.{name}": row for name, row in zip(flags, means, strict=True)}
    columns["boundaries.ever_whole"] = meetings.best(flags["whole"].astype(np.float32))
    for name, source, target in zip(_SHAPES, *forms, strict=True):
        columns[f"boundaries.source_{name}"] = source[pairs.sources]
        columns[f"boundaries.target_{name}"] = target[pairs.targets]
    for name in ("letters", "rarity", "number"):
        apart = columns[f"boundaries.source_{name}"] - columns[f"boundaries.target_{name}"]
        columns[f"boundaries.{name}_apart"] = np.abs(apart)
    columns["boundaries.spaced"] = np.full(len(pairs), spaced, np.float32)
    return columns
