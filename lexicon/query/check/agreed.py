"""Findings about binding, accepted and forbidden terms."""

from collections.abc import Iterator

from rapidfuzz.fuzz import ratio

from corpus.folding import fold
from corpus.languages.base import CONTENT_ROLES
from corpus.languages.characters import plain
from lexicon.query.authority import Authority
from lexicon.query.check.renderings import Renderings
from lexicon.query.check.segments import Translated
from lexicon.query.check.spotting import Spot
from lexicon.results import GOOD_ANSWER, Finding, FindingKind

_WIDER = 2  # tokens on either side in which a longer term is looked for

Numbered = tuple[int, Finding]  # with its segment


class AgreedTerms:
    def __init__(self, translated: Translated, authority: Authority, known: Renderings) -> None:
        self._translated, self._authority, self._known = translated, authority, known
        self._agreed = authority.agreed
        self._nested = translated.by_segment(translated.source.spots(self._agreed))
        # In "background colour", only the longer term is held to its translation.
        self.spots = [self._outermost(spots) for spots in self._nested]
        self._rendered = [
            translated.renderings(number, self._targets(spots)) if spots else []
            for number, spots in enumerate(self._nested)
        ]
        forbidden = [term for term, _ in authority.forbidden.values()]
        self._forbidden = translated.by_segment(translated.target.spots(forbidden), in_target=True)
        # For each term, the segment, the term's spot and its rendering's, wherever they agree.
        self.uses: dict[str, list[tuple[int, Spot, Spot]]] = {}

    def findings(self) -> Iterator[Numbered]:
        for number, spots in enumerate(self.spots):
            barred = self._barred(number)
            for term in dict.fromkeys(spot.term for spot in spots):
                own = [spot for spot in spots if spot.term == term]
                instead = [one for one in barred if fold(term) in self._counterparts(one)]
                barred = [one for one in barred if one not in instead]
                for spot in instead:
                    yield self._finding("forbidden", number, own[0], spot)
                found = self._as_agreed(number, own[0], instead)
                self.uses.setdefault(term, []).extend((number, own[0], one) for one in found)
                if not (found or instead or self._is_next_door(number, term)):
                    yield from self._missing(number, own)
            for spot in barred:
                yield self._finding("forbidden", number, None, spot)

    def _outermost(self, spots: list[Spot]) -> list[Spot]:
        """Of two entries that fit the same words, such as Windows and window, the closer."""
        written = self._translated.source.written
        kept: dict[tuple[int, int], Spot] = {}
        for spot in sorted(spots, key=lambda spot: fold(spot.term) != fold(written(spot))):
            if not spot.inside_longer(spots):
                kept.setdefault(spot[:2], spot)
        return sorted(kept.values())

    def _targets(self, spots: list[Spot]) -> list[str]:
        return [target for spot in spots for target in self._agreed[spot.term]]

    def _as_agreed(self, number: int, spot: Spot, barred: list[Spot]) -> list[Spot]:
        """The agreed renderings of a term, but for those that are part of a forbidden one."""
        wanted = self._targets([one for one in self._nested[number] if one[:2] == spot[:2]])
        found = [one for one in self._rendered[number] if one.term in wanted]
        return [
            one for one in found if not (one.inside_longer(found) or any(map(one.within, barred)))
        ]

    def _barred(self, number: int) -> list[Spot]:
        """Forbidden terms, unless they are, or are part of, what was agreed for this segment."""
        spots, rendered = self._forbidden[number], self._rendered[number]
        if not spots:
            return []
        # A longer agreed term may stand here though its source is only implied.
        longer = [
            target
            for spot in spots
            for counterpart in self._counterparts(spot)
            for target in self._authority.binding(counterpart)
        ]
        agreed = rendered + self._translated.renderings(number, longer)
        return [
            spot
            for spot in spots
            if not spot.inside_longer(spots + agreed)
            and all(
                self._likeness(one) < self._likeness(spot) for one in agreed if one[:2] == spot[:2]
            )
        ]

    def _likeness(self, spot: Spot) -> float:
        """Keys do not tell e-mail from email, or サーバ from サーバー, but a glossary may."""
        return ratio(plain(self._translated.target.written(spot)).lower(), spot.term.lower())

    def _counterparts(self, forbidden: Spot) -> set[str]:
        return self._authority.forbidden[fold(forbidden.term)][1]

    def _is_next_door(self, number: int, term: str) -> bool:
        """Translators move words between sentences, and an alignment may cut in the wrong place.
        So a rendering in a neighbour counts, if nothing there calls for it."""
        translated = self._translated
        if translated.is_given:
            return False
        for other in (number - 1, number + 1):
            if 0 <= other < len(translated.segments) and self._share_a_paragraph(number, other):
                claimed = self._rendered[other]
                found = translated.renderings(other, self._agreed[term])
                if any(not any(map(one.within, claimed)) for one in found):
                    return True
        return False

    def _share_a_paragraph(self, number: int, other: int) -> bool:
        translated = self._translated
        first, second = (translated.segments[n] for n in sorted((number, other)))
        gaps = (
            translated.source.written((first.source[1], second.source[0])),
            translated.target.written((first.target[1], second.target[0])),
        )
        return any("\n" not in gap for gap in gaps)

    def _missing(self, number: int, spots: list[Spot]) -> Iterator[Numbered]:
        for spot in spots:
            if not self._is_part_of_another(number, spot):
                found = self._known.find(number, spot, self._agreed[spot.term])
                yield self._finding("missing", number, spot, found)
                return

    def _is_part_of_another(self, number: int, spot: Spot) -> bool:
        """As "bank" is of "river bank", if the project knows that term and finds it translated.
        A translation that merely builds on a rival of the agreed one is no excuse."""
        source, (first, last) = self._translated.source, spot.tokens
        wider = [
            source.written(source.characters(start, end))
            for start in range(max(first - _WIDER, 0), first + 1)
            for end in range(last, min(last + _WIDER, len(source.roles)) + 1)
            if (start, end) != spot.tokens
            and {source.roles[start], source.roles[end - 1]} <= set(CONTENT_ROLES)
        ]
        self._known.learn([spot.term, *wider])
        rivals = [fold(one.target) for one in self._known.known(spot.term) if one.together]
        targets = [
            one.target
            for text in wider
            for one in self._known.known(text)
            if one.score >= GOOD_ANSWER and not any(r in fold(one.target) for r in rivals)
        ]
        span = self._translated.segments[number].target
        return bool(self._translated.target.spots(targets, span))

    def _finding(
        self, kind: FindingKind, number: int, spot: Spot | None, found: tuple | None
    ) -> Numbered:
        translated = self._translated
        if spot:
            term, expected = spot.term, self._agreed[spot.term]
        else:
            assert isinstance(found, Spot)
            counterparts = sorted(self._counterparts(found) - {""})
            term, expected = "", [t for one in counterparts for t in self._authority.binding(one)]
        written = translated.target.written(found) if found else ""
        place, sentences = translated.segments[number].place, translated.quoted(number, spot, found)
        return number, Finding(
            kind, term, tuple(dict.fromkeys(expected)), written, place, *sentences
        )
