"""Findings about terms that one translation renders in several ways."""

from collections.abc import Iterator, Sequence

import numpy as np

from corpus.boundaries import edges
from corpus.folding import fold
from corpus.store import Store
from corpus.termhood.project import assess_with
from corpus.terms import Terms
from lexicon.query.check.renderings import Renderings
from lexicon.query.check.segments import Translated
from lexicon.query.check.spotting import Spot, Text
from lexicon.results import Finding

Use = tuple[int, Spot, Spot]  # a segment, the term there, and its rendering


def varied(translated: Translated, uses: Sequence[Use]) -> Iterator[tuple[int, Finding]]:
    """One finding for each rendering but the commonest, where it first stands. Inflections and
    longer or shorter cuts are one rendering."""
    target = translated.target
    ways: dict[str, list[Use]] = {}
    for use in uses:
        form = _form(target, use[2])
        same = (way for way in ways if _is_one_way(target, way, form))
        ways.setdefault(next(same, form), []).append(use)
    usual, *others = sorted(ways.values(), key=lambda way: -len(way)) or [[]]
    beside_usual = {number for number, _, _ in usual}
    for way in others:
        # In one segment, the other may render something else.
        if alone := [use for use in way if use[0] not in beside_usual]:
            number, spot, rendering = alone[0]
            expected, found = _form(target, usual[0][2]), target.written(rendering)
            place = translated.segments[number].place
            quoted = translated.quoted(number, spot, rendering)
            yield number, Finding("inconsistent", spot.term, (expected,), found, place, *quoted)


def _form(target: Text, rendering: Spot) -> str:
    """As listed; but as written, where only the spelling differs in a language without plurals."""
    written, key = target.written(rendering), target.rules.key
    is_respelt = not target.rules.spaced and key(written) == key(rendering.term)
    return written if is_respelt else rendering.term


def _is_one_way(target: Text, first: str, second: str) -> bool:
    a, b = target.rules.key(first), target.rules.key(second)
    if a == b and not target.rules.spaced:  # サーバ beside サーバー is a fault; 背景の色 is none
        return fold(first).replace("の", "") == fold(second).replace("の", "")
    return a in b or b in a


def unsettled_uses(
    store: Store, translated: Translated, known: Renderings, settled: Sequence[Spot]
) -> Iterator[list[Use]]:
    """For each recurring term of the source that no one has settled, its renderings."""
    recurring = _recurring(store, translated, settled)
    known.learn([*recurring, *(w for spots in recurring.values() for w in known.words(spots[0]))])
    for spots in recurring.values():
        places = {translated.segment_at(spot.start): spot for spot in spots}
        found = {number: known.find(number, spot) for number, spot in places.items()}
        seen = list({translated.target.written(span) for span in found.values() if span})
        uses = []
        for number, spot in places.items():
            if span := found[number] or (seen and known.find(number, spot, seen)):
                uses.append((number, spot, Spot(*span, translated.target.written(span), (0, 0))))
        if len({fold(rendering.term) for _, _, rendering in uses}) > 1:
            yield uses


def _recurring(
    store: Store, translated: Translated, settled: Sequence[Spot]
) -> dict[str, list[Spot]]:
    """The terms that stand whole more than once, and where. General words have many right
    translations, so they are left alone."""
    source = translated.source
    found = Terms.find(source.side)
    assessed = assess_with(store, found)
    taken = np.zeros(len(source.roles), bool)
    for spot in settled:
        taken[slice(*spot.tokens)] = True
    is_free = edges(found).whole & (found.span_sums(taken) == 0)
    spans = np.flatnonzero(is_free & assessed.listed[found.term_of])
    spans = spans[np.bincount(found.term_of[spans], minlength=1)[found.term_of[spans]] > 1]
    texts = assessed.listing.texts(found.term_of[spans])
    spots: dict[str, list[Spot]] = {}
    tokens = zip(found.starts[spans].tolist(), found.ends[spans].tolist(), strict=True)
    for text, (start, end) in zip(texts, tokens, strict=True):
        spots.setdefault(text, []).append(Spot(*source.characters(start, end), text, (start, end)))
    return spots
